//! Running the book's `trace` example on a reader's operations.

use crate::cargo::process::{self, Ending};
use crate::cargo::{self, Map, Verbosity};
use crate::project::Book;
use crate::text::diagnostic::{Result, error};

/// Whether the example has the function that a live playground calls.
pub fn is_live(book: &Book) -> bool {
    book.outputs
        .iter()
        .any(|output| output.path == "examples/trace.rs" && output.text.contains("pub fn frames("))
}

/// Builds and runs the example, and gives what it printed or why it failed.
pub fn run(book: &Book, arguments: &[&str]) -> Result<String> {
    let Book { root, outputs, .. } = book;
    let map = Map::new(root, outputs);
    let mut build = cargo::on_package(root, "build")?;
    build.args(["--example", "trace"]);
    let built = cargo::build(build, &map, Verbosity::Hidden)?;
    let Some(mut command) = built.executable("trace").filter(|_| built.succeeded) else {
        return Err(
            error(format!("the example `trace` does not build\n\n{}", built.errors())).into()
        );
    };
    command.args(arguments).current_dir(root).env("RUST_BACKTRACE", "0");
    let (ending, text) = process::capture(command)?;
    match ending.overrun() {
        Some(overrun) => Err(error(format!("the trace {overrun}")).into()),
        None if ending == Ending::Success => Ok(text),
        None => Err(error(map.text(process::abridge(&text).trim())).into()),
    }
}
