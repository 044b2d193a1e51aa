//! `trace`: tangle, and show what the code does with some operations.

use std::path::Path;

use super::tangle::tangled;
use crate::util::diagnostic::{Result, say};

pub fn run(root: &Path, operations: &str) -> Result {
    let drawn = tangled(root, false, |book, _| crate::cargo::trace::run(book, &[operations]))?;
    say!("{}", drawn.trim_end());
    Ok(())
}
