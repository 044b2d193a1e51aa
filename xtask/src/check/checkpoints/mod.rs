//! Holding each state of the crate to what the book says of it, so that code which is later replaced cannot rot.

pub mod missing_chunks;
pub mod runner;

use std::collections::HashSet;
use std::ops::Range;

use tanglewood_core::cargo::{MappedMessage, process};
use tanglewood_core::literate::parse::{Mark, Part, Role};
use tanglewood_core::literate::states::{BookState, StateEnd};
use tanglewood_core::literate::tangle::{Banner, Budget, Output, tangle};
use tanglewood_core::literate::{BookPos, states};
use tanglewood_core::project::Book;
use tanglewood_core::util::diagnostic::{Diagnostic, Diagnostics, Failure, Result, error, warning};
use tanglewood_core::util::terminal::say;

use self::runner::{StateRunner, TestOutcome};
use super::examples::block;
use super::messages::Messages;
use super::progress_log::ProgressLog;

/// Tries the states of the chapters at the positions `within`. Gives the number of tests that passed.
pub fn check(book: &Book, within: Range<usize>, messages: &mut Messages) -> Result<usize> {
    let mut states = states::all(book.chapters);
    states.retain(|state| within.contains(&state.chapter_index));
    let mut trial = StateRunner::new(book)?;
    let progress = ProgressLog::start();
    let mut diagnostics = Diagnostics::default();
    let mut built = HashSet::new();
    let mut tests = 0;
    for (number, state) in (1..).zip(&states) {
        progress.set(format!("state {number} of {}: {state}", states.len()));
        let graph = state.graph(&book.graph);
        // With the banner, each line has the number that it has in the project.
        let outputs = tangle(&graph, Banner::With)?;
        built.extend(parts_of(&outputs).map(Part::id));
        let has_rust = outputs.iter().any(|output| output.path.ends_with(".rs"));
        let finding = match state.end {
            _ if has_rust => trial.test(&outputs),
            StateEnd::Block(..) => Err(error("the book has no Rust file yet").into()),
            StateEnd::SubChapter | StateEnd::Chapter => continue,
        };
        let mut fault = match &finding {
            Ok(finding) => judge(state, finding, &outputs).err(),
            Err(cause) => {
                Some(Failure::new(headline(state), None).with(cause.diagnostics().clone()))
            }
        };
        match &finding {
            Ok(TestOutcome::Passed(count)) => tests += count,
            Ok(TestOutcome::CompileErrors(errors)) => {
                fault = fault.map(|own| {
                    own.with(Diagnostics::from_iter(missing_chunks::notes(
                        book, &graph, &outputs, errors,
                    )))
                })
            }
            Ok(TestOutcome::Failed(_)) => {
                fault = fault.map(|own| {
                    own.with(Diagnostics::from_iter(missing_chunks::notes(
                        book,
                        &graph,
                        &outputs,
                        &[],
                    )))
                })
            }
            Err(_) => {}
        }
        if let (None, Ok(finding), StateEnd::Block(part, _)) = (&fault, &finding, state.end) {
            fault = messages.compare(part, finding).err();
        }
        match fault {
            None if matches!(finding, Ok(TestOutcome::Passed(0))) => {
                say!("ok     {state} (no test was run)")
            }
            None => say!("ok     {state}"),
            Some(fault) if matches!(state.end, StateEnd::SubChapter) => {
                say!("warned {state}");
                book.project.sink.emit(fault.into_diagnostics().into_warnings());
            }
            Some(fault) => {
                say!("FAILED {state}");
                diagnostics.collect_errors::<()>(Err(fault));
            }
        }
    }
    if within == (0..book.chapters.len()) {
        book.project.sink.emit(never_built(book, built));
    }
    diagnostics.into_result(tests)
}

fn parts_of<'a>(outputs: &[Output<'a>]) -> impl Iterator<Item = &'a Part> {
    outputs.iter().flat_map(|output| &output.positions).map(|position| position.part)
}

fn headline(state: &BookState) -> Diagnostic {
    let message = match state.end {
        StateEnd::Block(_, mark) => {
            format!("the crate is not as `{}` says, just after this block", mark.word())
        }
        StateEnd::SubChapter | StateEnd::Chapter => {
            format!("the crate fails as it stands at the end of {state}")
        }
    };
    error(message).at(state.span())
}

/// Fails unless what was found is what the state is meant to do.
fn judge(state: &BookState, finding: &TestOutcome, outputs: &[Output]) -> Result {
    let (block, mark) = match state.end {
        StateEnd::Block(part, mark) => (Some(part), mark),
        StateEnd::SubChapter | StateEnd::Chapter => (None, Mark::Checkpoint),
    };
    let reason = match (finding, mark) {
        (TestOutcome::Passed(_), Mark::Checkpoint) | (TestOutcome::Failed(_), Mark::TestFail) => {
            return Ok(());
        }
        (TestOutcome::CompileErrors(errors), Mark::CompileFail) => {
            let mut codes = block.into_iter().flat_map(Part::error_codes);
            match codes.find(|&code| errors.iter().all(|found| found.code() != Some(code))) {
                Some(code) => {
                    format!("it does not build, but not with {code}\n\n{}", shown(errors))
                }
                None => return Ok(()),
            }
        }
        (TestOutcome::CompileErrors(errors), _) => {
            format!("the crate does not build\n\n{}", shown(errors))
        }
        (TestOutcome::Failed(_), Mark::CompileFail) => "it builds, though a test fails".into(),
        (TestOutcome::Failed(printed), _) => {
            format!("a test fails\n\n{}", process::abridge(printed))
        }
        (TestOutcome::Passed(0), _) => "it builds, and has no test to run".into(),
        (TestOutcome::Passed(_), _) => "it builds, and its tests pass".into(),
    };
    let mut headline = headline(state);
    if let Some(block) = block {
        if parts_of(outputs).all(|part| part.id() != block.id()) {
            headline = headline.note("no file uses this chunk yet");
        }
        headline = headline.help("mend the code or the mark; the reason follows");
    } else {
        headline = headline.help("the reason follows");
    }
    Err(Failure::new(headline, Some(error(reason).into())))
}

fn shown(errors: &[MappedMessage]) -> String {
    errors.iter().map(|error| error.render(false)).collect::<String>().trim_end().to_owned()
}

/// A warning for each Rust block that is replaced before any state holds it.
fn never_built(book: &Book, mut built: HashSet<BookPos>) -> Diagnostics {
    built.extend(parts_of(&book.outputs).map(Part::id));
    let mut budget = Budget::for_excerpts();
    for example in book.chapters.iter().flat_map(|chapter| &chapter.examples) {
        if example.references().next().is_some() && example.options().is_compiled() {
            let whole = block::expand_references(book, example, &mut budget);
            built.extend(parts_of(whole.ok().as_slice()).map(Part::id));
        }
    }
    // Those have a warning of their own.
    built.extend(book.graph.dropped_parts().iter().map(|(part, _)| part.id()));
    let mut diagnostics = Diagnostics::default();
    for part in book.chapters.iter().flat_map(|chapter| &chapter.parts) {
        if part.role != Role::Override && part.options().is_rust() && !built.contains(&part.id()) {
            diagnostics.push(
                warning(format!("no state that was tried holds this part of `<<{}>>`", part.name))
                    .at(part.span())
                    .help("mark it, or a later block that it is in force at, `checkpoint`, `test_fail` or `compile_fail`"),
            );
        }
    }
    diagnostics
}
