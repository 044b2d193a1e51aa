//! `tangle`: write the book's files, or check that they are written.

use std::path::Path;

use crate::project;
use crate::project::generated::sync::Change;
use crate::project::includes::Includes;
use crate::project::watch::Watcher;
use crate::project::{Book, Project};
use crate::util::diagnostic::{Diagnostic, Diagnostics, Result, Severity, say};

pub fn run(root: &Path, force: bool) -> Result {
    tangled(root, force, |book, changes| {
        if changes.is_empty() {
            say!("up to date ({} generated)", book.outputs.len());
        }
        for change in changes {
            say!("{change}");
        }
        Ok(())
    })
}

/// Writes the book's files, then hands the book and the changes to `then`.
pub fn tangled<T>(
    root: &Path,
    force: bool,
    then: impl FnOnce(&Book, &[Change]) -> Result<T>,
) -> Result<T> {
    let turn = project::lock_project(root)?;
    let project = Project::load(root)?;
    let book = Book::new(&project)?;
    Diagnostics(book.graph.unused_chunk_warnings(book.chapters)).print();
    book.graph.warnings().print();
    let changes = book.generated_files()?.apply(force)?;
    drop(turn);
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
    let project = Project::load(root)?;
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
    for unused in book.graph.unused_chunk_warnings(book.chapters) {
        diagnostics.push(Diagnostic { severity: Severity::Error, ..unused });
    }
    diagnostics
}
