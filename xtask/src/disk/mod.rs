//! The edge: reading files, writing them, and keeping generated files in step with the book.

pub mod lock;
pub mod read;
pub mod sync;
pub mod write;

use std::path::Path;

use crate::diagnostic::{Report, error};

/// Explains a failed file operation: `doing` is a verb such as "read".
pub fn failure(doing: &str, path: &Path) -> impl FnOnce(std::io::Error) -> Report {
    move |cause| {
        let here = std::env::current_dir().unwrap_or_default();
        let path = path.strip_prefix(here).unwrap_or(path).display();
        error(format!("cannot {doing} `{path}`: {cause}"))
            .help("check that the path is of the right kind, that you may use it, and that the disk has room")
            .into()
    }
}
