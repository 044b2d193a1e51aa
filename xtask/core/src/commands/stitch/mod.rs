//! `stitch`: carry edits in generated files back into the chapters.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::Path;

use crate::commands::{Print, load_project};
use crate::literate::stitch::{Rewrite, stitch};
use crate::literate::tangle::Output;
use crate::project;
use crate::project::backup::Backup;
use crate::project::generated::status::{FileStatus, GeneratedFile, GeneratedFiles};
use crate::project::generated::sync;
use crate::project::write::Batch;
use crate::project::{Book, read};
use crate::util::diagnostic::{Diagnostic, Diagnostics, Failure, Result, error, warning};
use crate::util::diff;
use crate::util::source::Source;
use crate::util::terminal::say;
use crate::util::tool_name::TOOL;

pub fn run(root: &Path, dry_run: bool, takes_restored: bool) -> Result {
    let _turn = project::lock_project(root)?;
    let project = load_project(root)?;
    let book = Book::new(&project)?;
    let survey = book.generated_files()?;

    let edits = choose(root, &survey, takes_restored).map_err(|cause| refusal(&survey, cause))?;
    if edits.is_empty() {
        say!("no generated file was edited");
        return Ok(());
    }
    let texts = edits.iter().map(|edit| (&*edit.target.path, &*edit.text)).collect();
    let rewrites =
        stitch(book.chapters, &book.outputs, &texts).map_err(|cause| refusal(&survey, cause))?;

    for (&index, rewrite) in &rewrites {
        let Source { path, text, .. } = &*book.chapters[index].source;
        say!("{}", diff::unified([text, &rewrite.apply(text)], [path, path]));
    }
    if !dry_run {
        write(&book, &survey, &edits, &rewrites)?;
    }
    let (stitched, merged) =
        if dry_run { ("would stitch", "would merge") } else { ("stitched", "merged") };
    for &index in rewrites.keys() {
        say!("{stitched} {}", book.chapters[index].source.path);
    }
    for edit in edits.iter().filter(|edit| edit.text != edit.target.text_on_disk) {
        say!("{merged} the book's newer changes into {}", edit.target.path);
    }
    Ok(())
}

/// An edited file, and the text that the book is to give for it.
struct Edit<'s> {
    target: &'s GeneratedFile<'s>,
    text: String,
}

/// Its advice may lead to `tangle --force`, so it names all that this would replace.
fn refusal(survey: &GeneratedFiles, cause: Failure) -> Failure {
    let at_stake =
        survey.files.iter().filter(|target| target.has_user_edits() && target.output.is_some());
    let paths: Vec<String> = at_stake.map(|target| format!("`{}`", target.path)).collect();
    let mut headline = error("nothing was stitched");
    if !paths.is_empty() {
        headline = headline.note(format!("the book lacks what is in {}", paths.join(", ")));
    }
    Failure::new(headline, Some(cause))
}

/// The edits that are to be carried back.
fn choose<'s>(
    root: &Path,
    survey: &'s GeneratedFiles,
    takes_restored: bool,
) -> Result<Vec<Edit<'s>>> {
    let mut diagnostics = Diagnostics::default();
    let mut edits = vec![];
    for target in &survey.files {
        let path = &target.path;
        if !target.has_user_edits() && target.status != FileStatus::Restored {
            continue;
        }
        let Some(output) = target.output else {
            if target.has_user_edits() {
                sync::orphan(target).print();
            }
            continue;
        };
        if target.text_on_disk.contains('\0') {
            // It is not text. Reading it again says where and why.
            diagnostics.collect_errors(read::source(root, path));
        }
        if let Some(at) = target.conflict() {
            diagnostics.push(conflict(target, at));
        } else if target.status == FileStatus::Restored && !takes_restored {
            warning(format!("`{path}` is an earlier output of the tool, not an edit, so it is left out"))
                .help(format!("`{TOOL} tangle` brings it up to date; `{TOOL} stitch --restored` takes the book back to it"))
                .print();
        } else if let Some(text) = with_both_changes(survey, target, output) {
            edits.push(Edit { target, text });
        } else {
            diagnostics.push(no_base(target, output));
        }
    }
    diagnostics.into_result(edits)
}

/// The edited file, with whatever has changed in the book since. Nothing if the two collide.
fn with_both_changes(
    survey: &GeneratedFiles,
    target: &GeneratedFile,
    output: &Output,
) -> Option<String> {
    match target.status {
        // The very point is to undo what the book has gained, but not what was never tangled.
        FileStatus::Restored => {
            survey.lock.has_hash_of(output.path, &output.text).then(|| target.text_on_disk.clone())
        }
        FileStatus::Edited => match survey.base_of(output)? {
            base if base == output.text => Some(target.text_on_disk.clone()),
            base => diffy::merge(&base, &target.text_on_disk, &output.text).ok(),
        },
        _ => None,
    }
}

fn conflict(target: &GeneratedFile, at: usize) -> Diagnostic {
    let file = Source::new(&*target.path, &*target.text_on_disk);
    let force = if target.has_user_edits() { " --force" } else { "" };
    error(format!("`{}` holds git's conflict markers", target.path))
        .at(file.row_span(file.row_at(at)))
        .help(format!("make the chapters say what you want, and run `{TOOL} tangle{force}`, which keeps a backup"))
}

fn no_base(target: &GeneratedFile, output: &Output) -> Diagnostic {
    let path = &target.path;
    let message = if target.status == FileStatus::Foreign {
        format!("the tool did not write `{path}`, so it cannot tell what was edited")
    } else {
        format!("`{path}` and its chunks have both changed since the last tangle")
    };
    error(message).at(output.definition.span()).note(target.diff()).help(format!(
        "undo one side; or merge by hand and run `{TOOL} tangle --force`, which keeps a backup"
    ))
}

fn write(
    book: &Book,
    survey: &GeneratedFiles,
    edits: &[Edit],
    rewrites: &BTreeMap<usize, Rewrite>,
) -> Result {
    let mut batch = Batch::default();
    let mut backup = Backup::new("stitch");
    book.rewrite(rewrites, &mut backup, &mut batch)?;
    // From now on `tangle` may replace these, and an editor that still has the old chapter open may save it.
    for Edit { target, text } in edits {
        backup.keep(&target.path, target.confirm()?);
        if *text != target.text_on_disk {
            batch.write(target.real.clone(), &**text);
        }
    }
    survey.record_stitched(
        &Vec::from_iter(edits.iter().map(|edit| (&*edit.target.path, &*edit.text))),
        &mut batch,
    );
    backup.commit(book.project, batch)
}
