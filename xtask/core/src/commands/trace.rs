//! `trace`: tangle, and show what the code does with some operations.

use std::path::Path;

use super::tangle::{Overwrite, write_generated_files_then};
use crate::util::diagnostic::Result;
use crate::util::terminal::say;

pub fn run(root: &Path, operations: &str) -> Result {
    let drawn = write_generated_files_then(root, Overwrite::No, |book, _| {
        crate::cargo::trace::run(book, &[operations])
    })?;
    say!("{}", drawn.trim_end());
    Ok(())
}
