//! The `tanglewood` program under a second name, for `cargo xtask`. `Cargo.toml` says why.

fn main() -> std::process::ExitCode {
    tanglewood_cli::main()
}
