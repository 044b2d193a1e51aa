//! The `tanglewood` program.

fn main() -> std::process::ExitCode {
    tanglewood_cli::main()
}
