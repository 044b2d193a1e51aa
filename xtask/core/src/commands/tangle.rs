//! `tangle`: write the files that the book generates, or with `--check` verify that they are
//! current.
//!
//! Other commands that need current files, such as `test` and `serve`, begin by calling
//! [`write_generated_files`] or [`write_generated_files_then`].

use std::collections::HashMap;
use std::mem::ManuallyDrop;
use std::path::Path;

use crate::commands::{Print, load_project};
use crate::project;
use crate::project::Book;
use crate::project::generated::sync::Change;
pub use crate::project::generated::sync::Overwrite;
use crate::project::includes::Includes;
use crate::project::watch::Watcher;
use crate::util::diagnostic::{Diagnostic, Diagnostics, Result, Severity};
use crate::util::terminal::say;

/// Runs `tangle`. This leaks the book to save time, so call it only just before the program exits.
pub fn run(root: &Path, overwrite: Overwrite) -> Result {
    let lock = project::lock_project(root)?;
    // Freeing every line of every chapter would add about 5% to the command's time.
    let project = ManuallyDrop::new(load_project(root)?);
    let book = ManuallyDrop::new(Book::new(&project)?);
    let changes = warn_and_write(&book, overwrite)?;
    drop(lock);
    if changes.is_empty() {
        say!("up to date ({} generated)", book.outputs.len());
    }
    for change in changes {
        say!("{change}");
    }
    Ok(())
}

/// Tangles the book at `root`, and writes the files that have changed.
pub fn write_generated_files(root: &Path, overwrite: Overwrite) -> Result {
    write_generated_files_then(root, overwrite, |_, _| Ok(()))
}

/// Like [`write_generated_files`], but then passes the book and the changes to `then`. The book
/// borrows from a project that is loaded here, so it cannot be returned.
pub fn write_generated_files_then<T>(
    root: &Path,
    overwrite: Overwrite,
    then: impl FnOnce(&Book, &[Change]) -> Result<T>,
) -> Result<T> {
    let lock = project::lock_project(root)?;
    let project = load_project(root)?;
    let book = Book::new(&project)?;
    let changes = warn_and_write(&book, overwrite)?;
    // Unlock the project before calling `then`, which may take as long as a run of the tests.
    drop(lock);
    then(&book, &changes)
}

/// Prints the warnings about chunks, and writes the files that have changed.
fn warn_and_write(book: &Book, overwrite: Overwrite) -> Result<Vec<Change>> {
    book.graph.unused_chunk_warnings(book.chapters).print();
    book.graph.warnings().print();
    book.generated_files()?.apply(overwrite)
}

/// Makes `watcher` ignore the changes that tangling made, and watch the files that the book
/// includes.
pub fn update_watcher(watcher: &Watcher, book: &Book, changes: &[Change]) {
    let texts: HashMap<&str, &str> =
        book.outputs.iter().map(|output| (output.path, &*output.text)).collect();
    for change in changes {
        watcher.ignore_own_write(change.path(), texts.get(change.path()).copied());
    }
    watcher.add_files(Includes::load(book.project).files);
}

/// Runs `tangle --check`, which writes nothing.
pub fn check(root: &Path) -> Result {
    let _lock = project::lock_project(root)?;
    let project = load_project(root)?;
    let book = Book::new(&project)?;
    find_differences(&book).into_result(())?;
    say!("up to date ({} generated)", book.outputs.len());
    Ok(())
}

/// Returns an error for each generated file that differs from the book, and for each unused chunk.
/// An unused chunk is only a warning in a plain `tangle`. Other warnings about chunks are printed.
pub fn find_differences(book: &Book) -> Diagnostics {
    book.graph.warnings().print();
    let mut diagnostics = Diagnostics::default();
    diagnostics.collect_errors(
        book.generated_files().and_then(|generated| generated.differences().into_result(())),
    );
    for unused in book.graph.unused_chunk_warnings(book.chapters).iter() {
        diagnostics.push(Diagnostic { severity: Severity::Error, ..unused.clone() });
    }
    diagnostics
}
