//! Trying the examples against the finished crate, and then those that fail against their own chapter's.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::{Value, json};

use super::example::Example;
use super::harness::Harness;
use super::messages::Messages;
use super::progress::Progress;
use super::trial::{Finding, Trial};
use crate::cargo::workspace::Workspace;
use crate::cargo::{Map, Run, Verbosity};
use crate::literate::tangle::{Banner, Budget, Output, tangle};
use crate::project::{Book, settings};
use crate::text::diagnostic::{Diagnostic, Failure, Report, Result, Severity, error};

/// Tries the examples of the chapters at the positions `within`, and gives their number.
pub fn check(
    book: &Book,
    workspaces: &[Workspace],
    within: Range<usize>,
    messages: &mut Messages,
) -> Result<usize> {
    let mut budget = Budget::for_excerpts();
    let mut examples = vec![];
    let all = book.chapters.iter().flat_map(|chapter| &chapter.examples);
    for (part, number) in all.filter(|part| !part.has_word("ignore")).zip(1..) {
        if within.contains(&part.chapter) {
            examples.push(Example::new(book, part, number, &mut budget)?);
        }
    }
    // Examples are of the project's own workspace, if it has one.
    let own = workspaces.first().filter(|first| first.folder == book.root);
    let of_book = settings::for_mdbook(&book.project.config)?.rust.edition.map(|year| json!(year));
    let of_crate = own.map_or("2024", |own| own.packages[0].edition.as_str());
    let mut runner = Runner {
        book,
        edition: of_book.as_ref().and_then(Value::as_str).unwrap_or(of_crate),
        takes_all: own.is_none(),
        progress: Progress::start(),
        refusals: BTreeMap::new(),
    };

    let mut report = Report::default();
    for (example, failure) in runner.try_all(workspaces, &Vec::from_iter(&examples))? {
        match runner.try_in_own_chapter(example)? {
            Earlier::Holds => {}
            Earlier::IsTheSame => _ = report.absorb::<()>(Err(failure)),
            Earlier::Fails => {
                report.absorb::<()>(Err(failure));
                let note = "that is with the finished crate; with that of its own chapter, the example fails too";
                report.push(Diagnostic::new(Severity::Note, note).at(example.part.fence.opening()));
            }
        }
    }
    for example in &examples {
        if let Some(refusal) = runner.refusals.get(&example.part.id()) {
            report.absorb(messages.compare(example.part, refusal));
        }
    }
    report.or(examples.len())
}

/// How an example does with the crate of its own chapter.
enum Earlier {
    Holds,
    Fails,
    /// That is the finished crate.
    IsTheSame,
}

struct Runner<'r> {
    book: &'r Book<'r>,
    /// For an example that names none.
    edition: &'r str,
    /// Whether examples get every workspace, or only the first.
    takes_all: bool,
    progress: Progress,
    /// The errors of the examples that are meant to have some, by their place.
    refusals: BTreeMap<(usize, usize), Finding>,
}

impl Runner<'_> {
    /// Gives those that do not do as they are marked to, each with the reason.
    fn try_all<'e, 'a>(
        &mut self,
        workspaces: &[Workspace],
        examples: &[&'e Example<'a>],
    ) -> Result<Vec<(&'e Example<'a>, Failure)>> {
        let workspaces =
            if self.takes_all { workspaces } else { &workspaces[..workspaces.len().min(1)] };
        let mut by_edition: BTreeMap<&str, Vec<&Example>> = BTreeMap::new();
        for &example in examples {
            by_edition.entry(example.edition().unwrap_or(self.edition)).or_default().push(example);
        }
        let mut failures = vec![];
        let mut done = 0;
        for (edition, group) in by_edition {
            self.progress.at(format!("to build the examples of edition {edition}"));
            let programs: Vec<Output> = group.iter().flat_map(|own| own.programs()).collect();
            let harness = Harness::new(self.book.root, workspaces, edition, &programs)?;
            let folder = &harness.scratch.folder;
            let mut map = Map::new(folder, &programs, folder);
            let mut build = harness.cargo("build");
            build.args(["--examples", "--tests", "--keep-going"]);
            let built = Run::build(build, &mut map, Verbosity::Hidden)?;
            if !group.iter().all(|example| example.was_tried(&built)) {
                let message =
                    format!("the examples cannot be built\n\n{}", built.errors().trim_end());
                return Err(error(message).into());
            }
            for example in group {
                done += 1;
                let place = example.part.fence.opening();
                self.progress.at(format!("example {done} of {}: {place}", examples.len()));
                match example.judge(&built, &harness, &mut map) {
                    Ok(()) if example.part.has_word("compile_fail") => {
                        let errors = example.errors(&built).into_iter().cloned().collect();
                        self.refusals.insert(example.part.id(), Finding::Refused(errors));
                    }
                    Ok(()) => {}
                    Err(failure) => failures.push((example, failure)),
                }
            }
        }
        Ok(failures)
    }

    /// Tries the crate at the end of the example's chapter, and then where the example stands.
    fn try_in_own_chapter(&mut self, example: &Example) -> Result<Earlier> {
        let book = self.book;
        let mut outcome = Earlier::IsTheSame;
        let mut tried = vec![];
        for web in [book.web.as_of(example.part.chapter), book.web.before(example.part)] {
            let outputs = tangle(&web, Banner::With)?;
            let has_rust = outputs.iter().any(|output| output.path.ends_with(".rs"));
            if !has_rust || are_same(&outputs, &book.outputs) || are_same(&outputs, &tried) {
                continue;
            }
            // A state that cannot be built is no excuse for the example.
            let trial = Trial::new(book)?;
            let failures =
                trial.workspaces(&outputs).and_then(|own| self.try_all(&own, &[example]));
            if failures.is_ok_and(|failures| failures.is_empty()) {
                return Ok(Earlier::Holds);
            }
            outcome = Earlier::Fails;
            tried = outputs;
        }
        Ok(outcome)
    }
}

fn are_same(ours: &[Output], theirs: &[Output]) -> bool {
    ours.len() == theirs.len()
        && ours.iter().zip(theirs).all(|(a, b)| a.path == b.path && a.text == b.text)
}
