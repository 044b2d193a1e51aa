//! `tangle`: write the book's files, or check that they are written.

use std::path::Path;

use crate::project;
use crate::project::generated::sync::Change;
use crate::project::includes::Includes;
use crate::project::watch::Watcher;
use crate::project::{Book, Project};
use crate::util::diagnostic::{Diagnostic, Report, Result, Severity, say};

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
    let turn = project::take_turn(root)?;
    let project = Project::load(root)?;
    let book = Book::new(&project)?;
    Report(book.web.unused(book.chapters)).print();
    book.web.doubts().print();
    let changes = book.survey()?.apply(force)?;
    drop(turn);
    then(&book, &changes)
}

/// Tells `watcher` what tangling changed, and what the book reads.
pub fn inform(watcher: &Watcher, book: &Book, changes: &[Change]) {
    for change in changes {
        watcher.accept(change.path());
    }
    watcher.follow(Includes::of(book.project).files);
}

pub fn check(root: &Path) -> Result {
    let _turn = project::take_turn(root)?;
    let project = Project::load(root)?;
    let book = Book::new(&project)?;
    drift(&book).or(())?;
    say!("up to date ({} generated)", book.outputs.len());
    Ok(())
}

/// Every way in which the files and the chunks disagree.
pub fn drift(book: &Book) -> Report {
    book.web.doubts().print();
    let mut report = Report::default();
    report.absorb(book.survey().and_then(|survey| survey.drift().or(())));
    for unused in book.web.unused(book.chapters) {
        report.push(Diagnostic { severity: Severity::Error, ..unused });
    }
    report
}
