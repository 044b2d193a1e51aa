//! The slower checks, which follow a save. Cargo runs on a copy, so no file of the project changes.

use std::collections::HashSet;
use std::sync::mpsc::Sender;
use std::sync::{Arc, mpsc};

use tanglewood_core::cargo::copy::Destination;
use tanglewood_core::cargo::workspace::BookWorkspaces;
use tanglewood_core::cargo::{CargoRun, MappedMessage, ScratchFolder, SourceMap, Verbosity, copy};
use tanglewood_core::literate::parse::Mark;
use tanglewood_core::literate::states::StateEnd;
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::literate::{BookPos, states};
use tanglewood_core::project::Book;
use tanglewood_core::util::diagnostic::{Diagnostic, Diagnostics, Result, Severity, warning};

use super::draft::Draft;
use super::{Event, draft};
use crate::check::quick_checks;

/// A book, and the position of the chapter that was saved.
pub type Save = (Arc<Draft>, usize);

pub fn start(events: Sender<Event>) -> Sender<Save> {
    let (sender, saves) = mpsc::channel::<Save>();
    std::thread::spawn(move || {
        while let Ok(first) = saves.recv() {
            let (draft, chapter) = saves.try_iter().last().unwrap_or(first);
            let _ = events.send(Event::Checked(check(&draft, chapter)));
        }
    });
    sender
}

fn check(draft: &Draft, chapter: usize) -> Vec<Diagnostic> {
    let (project, graph) = (&draft.project, draft.graph());
    let outputs = draft::outputs(&graph);
    let book = Book { project, root: &project.root, chapters: draft.chapters(), graph, outputs };
    let mut diagnostics = quick_checks(&book);
    if book.outputs.iter().any(|output| output.path.ends_with(".rs")) {
        let outcome = compile_states(&book, chapter, &mut diagnostics);
        diagnostics.collect_errors(outcome);
    }
    diagnostics.iter().cloned().collect()
}

/// Compiles the finished book, and as many states of `chapter` as it takes to hold all its blocks.
fn compile_states(book: &Book, chapter: usize, diagnostics: &mut Diagnostics) -> Result {
    let scratch = ScratchFolder::open(book.root, "editor")?;
    diagnostics.extend(compile(book, &book.outputs, &scratch)?);

    let blocks = |outputs: &[Output]| -> HashSet<BookPos> {
        let all = outputs.iter().flat_map(|output| &output.positions).map(|own| own.part.id());
        all.filter(|id| id.chapter == chapter).collect()
    };
    let mut compiled = blocks(&book.outputs);
    for state in states::all(book.chapters).iter().rev() {
        if state.chapter_index != chapter
            || matches!(state.end, StateEnd::Block(_, Mark::CompileFail))
        {
            continue;
        }
        let outputs = draft::outputs(&state.graph(&book.graph));
        let held = blocks(&outputs);
        if !held.is_subset(&compiled) {
            compiled.extend(held);
            // Code that is still to be used draws warnings that mean nothing.
            let found = compile(book, &outputs, &scratch)?.into_iter();
            diagnostics.extend(found.filter(|own| own.severity == Severity::Error));
        }
    }
    Ok(())
}

fn compile(book: &Book, outputs: &[Output], scratch: &ScratchFolder) -> Result<Vec<Diagnostic>> {
    scratch.write_files(copy::assemble(book, outputs, Destination::Project)?)?;
    let mut found = vec![];
    for workspace in BookWorkspaces::find(&scratch.folder, outputs)?.workspaces {
        if workspace.metadata.packages.is_empty() {
            continue;
        }
        let mut command = scratch.cargo(&workspace.folder, "check");
        command.args(["--workspace", "--all-targets", "--keep-going"]);
        let mut map = SourceMap::new(&scratch.folder, outputs, workspace.root_folder());
        let run = CargoRun::build(command, &mut map, Verbosity::Hidden)?;
        if !run.is_built && !run.has_compile_errors() {
            found.push(warning("cargo cannot check the code").note(run.errors().trim()));
        }
        let mut messages = run.warnings.clone();
        messages.extend(run.into_errors());
        found.extend(messages.iter().filter_map(MappedMessage::diagnostic).cloned());
    }
    Ok(found)
}
