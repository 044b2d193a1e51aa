//! Running the book's `trace` example on a reader's operations.

use super::process::{ExitReason, Limits};
use super::workspace::Workspace;
use super::{CargoRun, SourceMap, manifest, process};
use crate::project::Book;
use crate::util::diagnostic::{Result, error};
use crate::util::waiting::waiting_for;

/// Whether the example has the function that a live playground calls.
pub fn supports_playground(book: &Book) -> bool {
    book.outputs
        .iter()
        .any(|output| output.path == "examples/trace.rs" && output.text.contains("pub fn frames("))
}

/// Builds and runs the example, and gives what it printed or why it failed.
pub fn run(book: &Book, arguments: &[&str]) -> Result<String> {
    let root = book.root;
    // Cargo would look further up, and might find another project's.
    if !root.join(manifest::FILE).is_file() {
        return Err(manifest::missing_error("this command").into());
    }
    let mut workspace = Workspace::load(root)?;
    workspace.select(root);
    let mut map = SourceMap::new(root, &book.outputs, workspace.root_folder());
    let mut command = workspace.cargo("run");
    command.args(["--example", "trace"]).env("RUST_BACKTRACE", "0");
    let run = waiting_for("cargo to build and run the example `trace`", || {
        CargoRun::program(command, arguments, &mut map, Limits::RUN)
    })?;
    let message = match run.exit.limit_message() {
        _ if !run.is_built => format!("the example `trace` does not build\n\n{}", run.errors()),
        Some(overrun) => format!("the trace {overrun}"),
        None if run.exit == ExitReason::Success => return Ok(run.output),
        None => map.rewrite_locations(process::abridge(&run.output).trim()),
    };
    Err(error(message).into())
}
