//! The program behind `cargo xtask`.
//!
//! The launcher links only `tanglewood-core`, which builds in about half the time of the whole tool,
//! and runs most commands itself. For `book`, `serve`, `check` and `lsp` it has cargo build and run
//! the whole tool, with the same arguments.

use std::io;
use std::process::{Command, ExitCode};

use tanglewood_core::commands::{Cli, Outcome};
use tanglewood_core::util::diagnostic::{Result, error};
use tanglewood_core::{cargo, commands};

fn main() -> ExitCode {
    commands::exit_code(commands::run(Cli::parse_as("xtask"), |_| run_full_tool()))
}

fn run_full_tool() -> Result<Outcome> {
    let mut cargo = cargo::program();
    cargo.args(["run", "--package", "tanglewood-cli", "--bin", "xtask", "--features", "alias"]);
    cargo.arg("--").args(std::env::args_os().skip(1));
    hand_over(cargo).map_err(|cause| {
        error(format!("cannot run `cargo`: {cause}"))
            .help("check that it is installed and on the PATH")
            .into()
    })
}

/// Replaces this process with `command`, so that signals reach the full tool. Returns only on an error.
#[cfg(unix)]
fn hand_over(mut command: Command) -> io::Result<Outcome> {
    Err(std::os::unix::process::CommandExt::exec(&mut command))
}

/// Runs `command` and waits for it, since other systems cannot replace a process.
#[cfg(not(unix))]
fn hand_over(mut command: Command) -> io::Result<Outcome> {
    Ok(if command.status()?.success() { Outcome::Passed } else { Outcome::Failed })
}
