//! `stitch`: carry edits in generated files back into the chapters.

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::Path;

use crate::literate::stitch::{Rewrite, stitch};
use crate::literate::tangle::Output;
use crate::project::backup::Backup;
use crate::project::survey::{State, Survey, Target};
use crate::project::write::Batch;
use crate::project::{self, Book, Project, read, sync};
use crate::text::diagnostic::{Diagnostic, Failure, Report, Result, error, say, warning};
use crate::text::invocation::TOOL;
use crate::text::source::Source;
use crate::text::{diff, encoding, limits};

pub fn run(root: &Path, dry_run: bool, takes_restored: bool) -> Result {
    let _turn = project::take_turn(root)?;
    let project = Project::load(root)?;
    let book = Book::new(&project)?;
    let survey = book.survey()?;

    let refuse = |cause| Failure::new(stakes(&survey), Some(cause));
    let edited = choose(root, &survey, takes_restored).map_err(refuse)?;
    if edited.is_empty() {
        say!("no generated file was edited");
        return Ok(());
    }
    let texts = edited.iter().map(|target| (&*target.path, &*target.found)).collect();
    let rewrites = stitch(book.chapters, &book.outputs, &texts).map_err(refuse)?;

    for (&index, rewrite) in &rewrites {
        let Source { path, text, .. } = &*project.chapters[index].source;
        say!("{}", diff::unified([text, &rewrite.apply(text)], [path, path]));
    }
    if !dry_run {
        write(&project, &survey, &edited, &rewrites)?;
    }
    let verb = if dry_run { "would stitch" } else { "stitched" };
    rewrites.keys().for_each(|&index| say!("{verb} {}", project.chapters[index].source.path));
    Ok(())
}

/// Heads a refusal. Its advice may lead to `tangle --force`, so it names all that this would replace.
fn stakes(survey: &Survey) -> Diagnostic {
    let at_stake =
        survey.targets.iter().filter(|target| target.is_at_stake() && target.output.is_some());
    let paths: Vec<String> = at_stake.map(|target| format!("`{}`", target.path)).collect();
    let refusal = error("nothing was stitched");
    if paths.is_empty() {
        return refusal;
    }
    refusal.note(format!("the book lacks what is in {}", paths.join(", ")))
}

/// The files whose edits are to be carried back.
fn choose<'s>(
    root: &Path,
    survey: &'s Survey,
    takes_restored: bool,
) -> Result<Vec<&'s Target<'s>>> {
    let (mut report, mut edited) = (Report::default(), vec![]);
    let is_candidate = |target: &&Target| target.is_at_stake() || target.state == State::Restored;
    for target in survey.targets.iter().filter(is_candidate) {
        let path = &target.path;
        let Some(output) = target.output else {
            if target.is_at_stake() {
                sync::orphan(target).print();
            }
            continue;
        };
        if target.found.contains('\0') {
            // It is not text. Reading it again says where and why.
            report.absorb(read::source(root, path));
        }
        if let Some(at) = target.conflict() {
            report.push(conflict(target, at));
        } else if target.state == State::Restored && !takes_restored {
            warning(format!("`{path}` is an earlier output of the tool, not an edit, so it is left out"))
                .help(format!("`{TOOL} tangle` brings it up to date; `{TOOL} stitch --restored` takes the book back to it"))
                .print();
        } else if survey.is_as_tangled(output) {
            edited.push(target);
        } else {
            report.push(no_base(target, output));
        }
    }
    report.or(edited)
}

fn conflict(target: &Target, at: usize) -> Diagnostic {
    let file = Source::new(&*target.path, &*target.found);
    let force = if target.is_at_stake() { " --force" } else { "" };
    error(format!("`{}` holds git's conflict markers", target.path))
        .at(file.row_span(file.row_at(at)))
        .help(format!("make the chapters say what you want, and run `{TOOL} tangle{force}`, which keeps a backup"))
}

fn no_base(target: &Target, output: &Output) -> Diagnostic {
    let path = &target.path;
    let message = if target.state == State::Foreign {
        format!("the tool did not write `{path}`, so it cannot tell what was edited")
    } else {
        format!("`{path}` and its chunks have both changed since the last tangle")
    };
    error(message).at(output.definition.span()).note(target.diff()).help(format!(
        "undo one side; or merge by hand and run `{TOOL} tangle --force`, which keeps a backup"
    ))
}

fn write(
    project: &Project,
    survey: &Survey,
    edited: &[&Target],
    rewrites: &BTreeMap<usize, Rewrite>,
) -> Result {
    let root = &project.root;
    let (mut batch, mut backup) = (Batch::default(), Backup::new("stitch"));
    for (&index, rewrite) in rewrites {
        let source = &project.chapters[index].source;
        let path = root.join(&source.path);
        let bytes = read::bytes(&path, limits::FILE_BYTES)?.unwrap_or_default();
        let (text, encoding) = encoding::decode(&source.path, bytes.clone())?;
        if encoding::with_lf(text.clone()) != source.text {
            let message = format!("`{}` was saved just now", source.path);
            return Err(error(message).help("stitch again").into());
        }
        backup.keep(&source.path, bytes);
        // Write through a link to the chapter, not over it.
        let real = read::real_path(&path).map_err(project::failure("open", &path))?;
        batch.write_durably(real, encoding.encode(&rewrite.apply(&text)));
    }
    // From now on `tangle` may replace these, and an editor that still has the old chapter open may save it.
    for target in edited {
        backup.keep(&target.path, target.confirm()?);
    }
    survey.adopt(edited, &mut batch);
    backup.commit(root, batch)
}
