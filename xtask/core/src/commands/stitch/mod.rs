//! `stitch`: carry edits in generated files back into the chapters.
//!
//! This file chooses the edited files, and merges each with whatever has changed in the book since
//! the file was tangled. `literate::stitch` then works out how to rewrite the chapters so that they
//! give those texts. If any file cannot be stitched, nothing is written.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::Path;

use crate::commands::{Print, load_project};
use crate::literate::stitch::{Rewrite, stitch};
use crate::literate::tangle::Output;
use crate::project;
use crate::project::backup::Backup;
use crate::project::generated::merge::{MergeError, Origin, merge};
use crate::project::generated::status::{FileStatus, GeneratedFile, GeneratedFiles};
use crate::project::generated::sync;
use crate::project::write::Batch;
use crate::project::{Book, read};
use crate::util::diagnostic::{Diagnostic, Diagnostics, Failure, Result, error, warning};
use crate::util::diff;
use crate::util::source::Source;
use crate::util::terminal::say;
use crate::util::tool_name::TOOL;

/// `dry_run` only prints the changes. `include_restored` also stitches the files that hold an
/// earlier output of the tool, which takes the book back to that output.
pub fn run(root: &Path, dry_run: bool, include_restored: bool) -> Result {
    let _lock = project::lock_project(root)?;
    let project = load_project(root)?;
    let book = Book::new(&project)?;
    let generated = book.generated_files()?;

    let edits = collect_edits(root, &generated, include_restored)
        .map_err(|cause| nothing_stitched_error(&generated, cause))?;
    if edits.is_empty() {
        say!("no generated file was edited");
        return Ok(());
    }
    generated.require_readable_bases()?;
    let texts = edits.iter().map(|edit| (&*edit.file.path, &*edit.text)).collect();
    let rewrites = stitch(book.chapters, &book.outputs, &texts)
        .map_err(|cause| nothing_stitched_error(&generated, cause))?;

    for (&index, rewrite) in &rewrites {
        let Source { path, text, .. } = &*book.chapters[index].source;
        say!("{}", diff::unified([text, &rewrite.apply(text)], [path, path]));
    }
    for Edit { file, text } in edits.iter().filter(|edit| edit.differs_from_disk()) {
        let on_disk = file.content.text().unwrap_or_default();
        say!("{}", diff::unified([on_disk, text], [&file.path, &file.path]));
    }
    if !dry_run {
        write_changes(&book, &generated, &edits, &rewrites)?;
    }
    let stitched = if dry_run { "would stitch" } else { "stitched" };
    let merged = if dry_run { "would merge" } else { "merged" };
    for &index in rewrites.keys() {
        say!("{stitched} {}", book.chapters[index].source.path);
    }
    for edit in edits.iter().filter(|edit| edit.differs_from_disk()) {
        say!("{merged} the book's newer changes into {}", edit.file.path);
    }
    Ok(())
}

/// An edited file, and the text that the book must give for it after the stitch.
struct Edit<'s> {
    file: &'s GeneratedFile<'s>,
    text: String,
}

impl Edit<'_> {
    /// Whether changes from the book were merged in, so that the file must be written too.
    fn differs_from_disk(&self) -> bool {
        self.file.content.text() != Some(&self.text)
    }
}

/// Returns the error "nothing was stitched", followed by `cause`. The advice in `cause` may be to
/// run `tangle --force`, so a note names every file whose edits that command would overwrite.
fn nothing_stitched_error(generated: &GeneratedFiles, cause: Failure) -> Failure {
    let edited_files =
        generated.files.iter().filter(|file| file.has_user_edits() && file.output.is_some());
    let paths: Vec<String> = edited_files.map(|file| format!("`{}`", file.path)).collect();
    let mut headline = error("nothing was stitched");
    if !paths.is_empty() {
        headline = headline.note(format!("the book lacks what is in {}", paths.join(", ")));
    }
    Failure::new(headline, Some(cause))
}

/// Returns the edits to stitch, or an error for each edited file that cannot be stitched.
fn collect_edits<'s>(
    root: &Path,
    generated: &'s GeneratedFiles,
    include_restored: bool,
) -> Result<Vec<Edit<'s>>> {
    let mut diagnostics = Diagnostics::default();
    let mut edits = vec![];
    for file in &generated.files {
        let path = &file.path;
        if !file.has_user_edits() && file.status != FileStatus::Restored {
            continue;
        }
        let Some(output) = file.output else {
            if file.has_user_edits() {
                sync::edited_orphan_warning(file).print();
            }
            continue;
        };
        let Some(text) = file.content.text() else {
            diagnostics.append(not_text_errors(root, generated, file, output));
            continue;
        };
        if let Some(offset) = file.conflict_marker_offset() {
            diagnostics.push(conflict_error(file, text, offset));
        } else if file.status == FileStatus::Restored && !include_restored {
            warning(format!("`{path}` is an earlier output of the tool, not an edit, so it is left out"))
                .help(format!("`{TOOL} tangle` brings it up to date; `{TOOL} stitch --restored` takes the book back to it"))
                .print();
        } else {
            match merge_with_book(generated, file.status, text, output) {
                Ok(text) => edits.push(Edit { file, text }),
                Err(MergeError::AmbiguousBase(origins)) => {
                    diagnostics.push(ambiguous_base_error(file, output, origins));
                }
                Err(MergeError::Conflict | MergeError::UnknownBase) => {
                    diagnostics.push(cannot_merge_error(file, output));
                }
            }
        }
    }
    diagnostics.into_result(edits)
}

/// Returns a file's `text`, merged with whatever has changed in the book since the file was
/// tangled.
fn merge_with_book(
    generated: &GeneratedFiles,
    status: FileStatus,
    text: &str,
    output: &Output,
) -> std::result::Result<String, MergeError> {
    match status {
        // A restored file holds an earlier output of the tool. Stitching it is meant to undo the book's
        // later changes, so nothing is merged. This is allowed only if the lock file has the hash of
        // the book's current output. Otherwise the book has a change that was never tangled, and
        // stitching would lose it.
        FileStatus::Restored if generated.lock.has_hash_of(output.path, &output.text) => {
            Ok(text.to_owned())
        }
        FileStatus::Edited => merge(text, &output.text, &generated.base_candidates(output)),
        _ => Err(MergeError::UnknownBase),
    }
}

/// The errors for a file that is not text. There is always at least one.
fn not_text_errors(
    root: &Path,
    generated: &GeneratedFiles,
    file: &GeneratedFile,
    output: &Output,
) -> Diagnostics {
    let mut errors = Diagnostics::default();
    // Read the file as text, only to get the decoding error, which says where and why. If the read
    // succeeds, the file must have been saved just now, and `read_if_unchanged` reports that.
    errors.collect_errors(read::source(root, &file.path).and_then(|_| file.read_if_unchanged()));
    // If the book has changed too, fixing the encoding may not be enough. To find out, try to merge a
    // made-up edit that replaces the whole file. That merge succeeds only if the book is unchanged.
    let is_book_unchanged = file.status == FileStatus::Edited
        && merge_with_book(generated, file.status, "\0", output).is_ok();
    if !is_book_unchanged {
        errors.push(cannot_merge_error(file, output));
    }
    errors
}

fn conflict_error(file: &GeneratedFile, text: &str, offset: usize) -> Diagnostic {
    let source = Source::new(&*file.path, text);
    let force = if file.has_user_edits() { " --force" } else { "" };
    error(format!("`{}` holds git's conflict markers", file.path))
        .at(source.row_span(source.row_at(offset)))
        .help(format!("make the chapters say what you want, and run `{TOOL} tangle{force}`, which keeps a backup"))
}

/// The error for a file whose edit has no known base, or conflicts with the book's changes.
fn cannot_merge_error(file: &GeneratedFile, output: &Output) -> Diagnostic {
    let path = &file.path;
    let message = if file.status == FileStatus::Foreign {
        format!("the tool did not write `{path}`, so it cannot tell what was edited")
    } else {
        format!("`{path}` and its chunks have both changed since the last tangle")
    };
    error(message).at(output.first_part.span()).note(file.diff()).help(format!(
        "undo one side; or merge by hand and run `{TOOL} tangle --force`, which keeps a backup"
    ))
}

/// The error for a file that may have been edited from either of two texts.
fn ambiguous_base_error(file: &GeneratedFile, output: &Output, origins: [Origin; 2]) -> Diagnostic {
    error(format!("cannot tell which version of `{}` you edited", file.path))
        .at(output.first_part.span())
        .note(format!(
            "it may be {}\nor {}, and they would be stitched differently",
            origins[0].description(),
            origins[1].description()
        ))
        .note(file.diff())
        .help(format!(
            "make your edit in the chapter, and run `{TOOL} tangle --force`, which keeps a backup"
        ))
}

/// Backs up the chapters and the edited files, and then writes the changes and the updated records
/// in one batch.
fn write_changes(
    book: &Book,
    generated: &GeneratedFiles,
    edits: &[Edit],
    rewrites: &BTreeMap<usize, Rewrite>,
) -> Result {
    let mut batch = Batch::default();
    let mut backup = Backup::new("stitch");
    book.stage_rewrites(rewrites, &mut backup, &mut batch)?;
    // Back up every edited file, even if it does not change here. An editor that still has the old
    // chapter open may save it over the stitched one, and `tangle` would then replace the file.
    for edit in edits {
        backup.add(&edit.file.path, edit.file.read_if_unchanged()?);
        if edit.differs_from_disk() {
            batch.write(edit.file.real_path.clone(), &*edit.text);
        }
    }
    let stitched: Vec<_> = edits.iter().map(|edit| (&*edit.file.path, &*edit.text)).collect();
    generated.record_stitched(&stitched, &mut batch);
    backup.commit(book.project, batch)
}
