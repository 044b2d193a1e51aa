//! `tangle`: write the book's files, or check that they are written.

use std::path::Path;

use crate::commands::{Print, load_project};
use crate::project;
use crate::project::Book;
use crate::project::generated::sync::Change;
use crate::project::includes::Includes;
use crate::project::watch::Watcher;
use crate::util::diagnostic::{Diagnostic, Diagnostics, Result, Severity};
use crate::util::terminal::say;

/// Whether to replace generated files that were edited by hand.
#[derive(Clone, Copy, PartialEq)]
pub enum Overwrite {
    Yes,
    No,
}

pub fn run(root: &Path, overwrite: Overwrite) -> Result {
    write_generated_files_then(root, overwrite, |book, changes| {
        if changes.is_empty() {
            say!("up to date ({} generated)", book.outputs.len());
        }
        for change in changes {
            say!("{change}");
        }
        Ok(())
    })
}

/// Tangles the book at `root`, and writes the files that have changed.
pub fn write_generated_files(root: &Path, overwrite: Overwrite) -> Result {
    write_generated_files_then(root, overwrite, |_, _| Ok(()))
}

/// Does the same, and then passes the book and the changes to `then`. The book borrows from a
/// project that is loaded here, so it cannot be returned.
pub fn write_generated_files_then<T>(
    root: &Path,
    overwrite: Overwrite,
    then: impl FnOnce(&Book, &[Change]) -> Result<T>,
) -> Result<T> {
    let lock = project::lock_project(root)?;
    let project = load_project(root)?;
    let book = Book::new(&project)?;
    book.graph.unused_chunk_warnings(book.chapters).print();
    book.graph.warnings().print();
    let changes = book.generated_files()?.apply(overwrite == Overwrite::Yes)?;
    drop(lock);
    then(&book, &changes)
}

/// Tells `watcher` what tangling changed, and what the book reads.
pub fn update_watcher(watcher: &Watcher, book: &Book, changes: &[Change]) {
    for change in changes {
        watcher.ignore_own_write(change.path());
    }
    watcher.add_files(Includes::load(book.project).files);
}

pub fn check(root: &Path) -> Result {
    let _turn = project::lock_project(root)?;
    let project = load_project(root)?;
    let book = Book::new(&project)?;
    find_differences(&book).into_result(())?;
    say!("up to date ({} generated)", book.outputs.len());
    Ok(())
}

/// Every way in which the files and the chunks disagree.
pub fn find_differences(book: &Book) -> Diagnostics {
    book.graph.warnings().print();
    let mut diagnostics = Diagnostics::default();
    diagnostics.collect_errors(
        book.generated_files().and_then(|survey| survey.differences().into_result(())),
    );
    for unused in book.graph.unused_chunk_warnings(book.chapters).iter() {
        diagnostics.push(Diagnostic { severity: Severity::Error, ..unused.clone() });
    }
    diagnostics
}
