//! Running cargo and other programs, and pointing what they say at the chapters.

pub mod config;
pub mod copy;
pub mod dep_info;
pub mod events;
pub mod failure_page;
pub mod json_diagnostic;
pub mod libtest;
pub mod manifest;
mod mapped_message;
mod source_map;

pub mod packages;
pub mod process;
mod run;
mod scratch;
mod span_mapper;
mod spawn;
pub mod trace;
pub mod workspace;

use std::path::Path;
use std::process::Command;

pub use self::mapped_message::MappedMessage;
pub use self::run::{CargoRun, Verbosity};
pub use self::scratch::ScratchFolder;
use self::source_map::SourceLine;
pub use self::source_map::SourceMap;
use crate::util::terminal::use_color;

/// `cargo SUBCOMMAND` in `folder`, for the tool to run with its output piped.
pub fn command(folder: &Path, subcommand: &str) -> Command {
    let mut command = program();
    command.current_dir(folder).arg(subcommand);
    if use_color() {
        // Cargo sees only a pipe, and would drop its colours and its progress bar.
        command.env("CARGO_TERM_COLOR", "always");
        command.env("CARGO_TERM_PROGRESS_WHEN", "always").env("CARGO_TERM_PROGRESS_WIDTH", "80");
    }
    command
}

/// `cargo`, with no arguments yet.
pub fn program() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    // `cargo xtask` describes the tool's package to the tool. Build scripts that watch
    // these variables would see them change and run again.
    for (name, _) in std::env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            command.env_remove(name);
        }
    }
    command
}
