//! Trying the examples against the finished crate, and then those that fail against their own chapter's.

pub mod block;
mod extra_crates;
mod package;
mod wrap_main;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use serde_json::{Value, json};
use tanglewood_core::cargo::workspace::Workspace;
use tanglewood_core::cargo::{CargoRun, MappedMessage, SourceMap, Verbosity};
use tanglewood_core::literate::BookPos;
use tanglewood_core::literate::tangle::{Banner, Budget, Output, tangle};
use tanglewood_core::project::{Book, settings};
use tanglewood_core::util::diagnostic::{Diagnostics, Failure, Result, error};

use self::block::Example;
use self::extra_crates::Crates;
use self::package::Harness;
use super::checkpoints::runner::{StateRunner, TestOutcome};
use super::messages::Messages;
use super::progress_log::ProgressLog;

/// How many examples cargo builds at a time, so that a long check can say where it is.
const BATCH: usize = 32;

/// Tries the examples of the chapters at the positions `within`, and gives their number.
pub fn check(
    book: &Book,
    workspaces: &[Workspace],
    within: Range<usize>,
    messages: &mut Messages,
) -> Result<usize> {
    let of_book = settings::for_mdbook(&book.project.config)?.rust.edition.map(|year| json!(year));
    let of_book = of_book.as_ref().and_then(Value::as_str);
    let mut budget = Budget::for_excerpts();
    let mut examples = vec![];
    let all = book.chapters.iter().flat_map(|chapter| &chapter.examples);
    for (part, number) in all.filter(|part| part.options().is_compiled()).zip(1..) {
        if within.contains(&part.chapter) {
            examples.push(Example::new(book, part, number, of_book, &mut budget)?);
        }
    }
    // Examples are of the project's own workspace, if it has one.
    let own = workspaces.first().filter(|first| first.folder == book.root);
    let of_crate = own.map_or("2024", |own| own.packages[0].edition.as_str());
    let runner = Runner {
        book,
        edition: of_crate,
        takes_all: own.is_none(),
        crates: OnceCell::new(),
        progress: ProgressLog::start(),
    };

    let mut verdicts = runner.try_every_way(workspaces, &Vec::from_iter(&examples))?;
    let mut diagnostics = Diagnostics::default();
    for example in &examples {
        let mut verdict = verdicts.remove(&example.part.id()).expect("each has been tried");
        let mut fails_earlier_too = false;
        if verdict.failure.is_some() {
            match runner.try_in_own_chapter(example)? {
                Earlier::Holds(earlier) => verdict = earlier,
                Earlier::IsTheSame => {}
                Earlier::Fails => fails_earlier_too = true,
            }
        }
        if let Some(failure) = verdict.failure {
            let mut fault = failure.headline().clone();
            if fails_earlier_too {
                fault = fault.note("that is with the finished crate; with that of its own chapter, the example fails too");
            }
            diagnostics.push(fault);
        } else if example.part.options().compile_fail() {
            diagnostics.collect_errors(
                messages.compare(example.part, &TestOutcome::CompileErrors(verdict.errors)),
            );
        }
    }
    diagnostics.into_result(examples.len())
}

struct Verdict {
    /// Why it does not do as it is marked to, if it does not.
    failure: Option<Failure>,
    errors: Vec<MappedMessage>,
}

impl Verdict {
    /// Whether a crate that the example did not get could change this.
    fn may_lack_a_crate(&self) -> bool {
        let has = |code| self.errors.iter().any(|error| error.code() == Some(code));
        has("E0432") || has("E0433") || has("E0463")
    }
}

/// By the place of each example.
type Verdicts = BTreeMap<BookPos, Verdict>;

/// How an example does with the crate of its own chapter.
enum Earlier {
    Holds(Verdict),
    Fails,
    /// That is the finished crate.
    IsTheSame,
}

struct Runner<'r> {
    book: &'r Book<'r>,
    /// For an example that has none from its block or from the book.
    edition: &'r str,
    /// Whether examples get every workspace, or only the first.
    takes_all: bool,
    crates: OnceCell<Crates>,
    progress: ProgressLog,
}

impl Runner<'_> {
    /// Tries each example with the book's packages; then with the other crates that it names; then in its other readings.
    fn try_every_way(&self, workspaces: &[Workspace], examples: &[&Example]) -> Result<Verdicts> {
        let taken = if self.takes_all { workspaces.len() } else { 1 };
        let own = Vec::from_iter(workspaces.iter().take(taken));
        let mut verdicts = self.try_all("", &own, examples)?;

        let mut by_crates: BTreeMap<BTreeSet<String>, Vec<&Example>> = BTreeMap::new();
        let crates = || self.crates.get_or_init(|| Crates::find(self.book.project));
        for &example in examples {
            let mut names = BTreeSet::new();
            if verdicts[&example.part.id()].may_lack_a_crate() {
                names = crates().named_in(&example.code);
                names.retain(|name| !provides(&own, name));
            }
            by_crates.entry(names).or_default().push(example);
        }
        for (names, group) in by_crates {
            let more = if names.is_empty() { vec![] } else { crates().load(&names)? };
            let mut all = own.clone();
            all.extend(&more);
            let label: String = names.iter().map(|name| format!("-{name}")).collect();
            if !names.is_empty() {
                verdicts.extend(self.try_all(&label, &all, &group)?);
            }
            for read in [Example::in_rustdocs_edition, Example::with_strings_whole] {
                let failed = group.iter().filter(|own| verdicts[&own.part.id()].failure.is_some());
                let again: Vec<Example> = failed.filter_map(|own| read(own)).collect();
                let tried =
                    self.try_all(&format!("{label}-again"), &all, &Vec::from_iter(&again))?;
                for (place, verdict) in tried {
                    // An old edition hides crates, which must not pass for the error that was meant.
                    if verdict.failure.is_none() && !verdict.may_lack_a_crate() {
                        verdicts.insert(place, verdict);
                    }
                }
            }
        }
        Ok(verdicts)
    }

    /// `label` keeps the builds of different rounds apart, so that the next check can use them all.
    fn try_all(
        &self,
        label: &str,
        workspaces: &[&Workspace],
        examples: &[&Example],
    ) -> Result<Verdicts> {
        let mut by_edition: BTreeMap<&str, Vec<&Example>> = BTreeMap::new();
        for &example in examples {
            by_edition.entry(example.edition.unwrap_or(self.edition)).or_default().push(example);
        }
        let mut verdicts = Verdicts::new();
        let again = if label.is_empty() { "" } else { " again" };
        let count = examples.len();
        for (edition, group) in by_edition {
            let programs: Vec<Output> = group.iter().flat_map(|own| own.programs()).collect();
            let name = format!("{edition}{label}");
            let harness = Harness::new(self.book.root, &name, workspaces, edition, &programs)?;
            let folder = &harness.scratch.folder;
            let mut map = SourceMap::new(folder, &programs, folder);
            for batch in group.chunks(BATCH) {
                let [first, last] = [1, batch.len()].map(|more| verdicts.len() + more);
                self.progress.set(format!("to build examples {first} to {last} of {count}{again}"));
                let mut build = harness.cargo("build");
                build.arg("--keep-going").args(batch.iter().flat_map(|own| own.words()));
                let built = CargoRun::build(build, &mut map, Verbosity::Hidden)?;
                if !batch.iter().all(|example| example.was_tried(&built)) {
                    let message =
                        format!("the examples cannot be built\n\n{}", built.errors().trim_end());
                    return Err(error(message).into());
                }
                for (example, number) in batch.iter().zip(first..) {
                    let place = example.part.fence.opening();
                    self.progress.set(format!("example {number} of {count}{again}: {place}"));
                    let failure = example.judge(&built, &harness, &mut map).err();
                    let errors = example.errors(&built).into_iter().cloned().collect();
                    verdicts.insert(example.part.id(), Verdict { failure, errors });
                }
            }
        }
        Ok(verdicts)
    }

    /// Tries the crate at the end of the example's chapter, and then where the example stands.
    fn try_in_own_chapter(&self, example: &Example) -> Result<Earlier> {
        let book = self.book;
        let mut outcome = Earlier::IsTheSame;
        let mut tried = vec![];
        for graph in
            [book.graph.at_end_of_chapter(example.part.chapter), book.graph.before(example.part)]
        {
            let outputs = tangle(&graph, Banner::With)?;
            let has_rust = outputs.iter().any(|output| output.path.ends_with(".rs"));
            if !has_rust || are_same(&outputs, &book.outputs) || are_same(&outputs, &tried) {
                continue;
            }
            // A state that cannot be built is no excuse for the example.
            let trial = StateRunner::new(book)?;
            let verdicts =
                trial.workspaces(&outputs).and_then(|own| self.try_every_way(&own, &[example]));
            let verdict = verdicts.ok().and_then(|all| all.into_values().next());
            if let Some(verdict) = verdict.filter(|own| own.failure.is_none()) {
                return Ok(Earlier::Holds(verdict));
            }
            outcome = Earlier::Fails;
            tried = outputs;
        }
        Ok(outcome)
    }
}

/// Whether an example that is built with these has the crate `name` already.
fn provides(workspaces: &[&Workspace], name: &str) -> bool {
    let packages = workspaces.iter().flat_map(|workspace| &workspace.packages);
    let mut targets = packages.flat_map(|package| &package.targets);
    targets.any(|own| !own.is_bin() && own.name.replace('-', "_") == name)
}

fn are_same(ours: &[Output], theirs: &[Output]) -> bool {
    ours.len() == theirs.len()
        && ours.iter().zip(theirs).all(|(a, b)| a.path == b.path && a.text == b.text)
}
