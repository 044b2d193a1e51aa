//! Building the crate, then compiling and running the Rust blocks that are not chunks.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::harness::Harness;
use crate::cargo::process::{self, Ending};
use crate::cargo::workspace::{self, Workspace};
use crate::cargo::{self, Built, Map, Mapped, Verbosity};
use crate::literate::parse::Part;
use crate::literate::tangle::Output;
use crate::project::{Project, includes, settings};
use crate::text::diagnostic::{Diagnostic, Report, Result, error};
use crate::text::items::{Item, items};
use crate::text::rust;

/// Gives the number of examples that were tried.
pub fn check(project: &Project, outputs: &[Output]) -> Result<usize> {
    let root = &*project.root;
    let workspace = root.join("Cargo.toml").exists().then(|| Workspace::load(root)).transpose()?;
    let packages = workspace.as_ref().map_or(vec![], |found| found.book_packages(root, outputs));
    if workspace.is_some() {
        for (subcommand, flag) in [("build", None), ("test", Some("--no-run"))] {
            let mut build = workspace::on_packages(root, subcommand, &packages);
            build.args(flag);
            cargo::build(build, &Map::new(root, outputs), Verbosity::Hidden)?.or_fail()?;
        }
    }

    let of_book = settings::for_mdbook(&project.config)?.rust.edition.map(|year| json!(year));
    let of_crate = packages.first().map_or("2024", |package| package.edition.as_str());
    let usual = of_book.as_ref().and_then(Value::as_str).unwrap_or(of_crate);
    let mut by_edition: BTreeMap<&str, Vec<Example>> = BTreeMap::new();
    let all = project.chapters.iter().flat_map(|chapter| &chapter.examples);
    for (part, number) in all.filter(|part| !has(part, "ignore")).zip(1..) {
        let mut marks = part.fence.info.iter().filter_map(|word| word.strip_prefix("edition"));
        let edition = marks.find(|year| year.parse::<u16>().is_ok()).unwrap_or(usual);
        by_edition.entry(edition).or_default().push(Example::new(project, part, number));
    }
    let mut report = Report::default();
    for (edition, examples) in &by_edition {
        let code = workspace.as_ref().map(|found| (found, &*packages));
        report.absorb(try_all(&Harness::new(root, code, edition)?, examples));
    }
    report.or(by_edition.values().map(Vec::len).sum())
}

fn try_all(harness: &Harness, examples: &[Example]) -> Result {
    let programs: Vec<Output> = examples.iter().flat_map(Example::programs).collect();
    harness.lay_out(&programs)?;
    let map = Map::alone(&harness.folder, &programs);
    let mut build = harness.cargo("build");
    build.args(["--examples", "--tests", "--keep-going"]);
    let built = cargo::build(build, &map, Verbosity::Hidden)?;

    let mut report = Report::default();
    for example in examples {
        // An example that was never compiled has neither passed nor failed to.
        if !example.targets.iter().all(|target| built.has_tried(&target.name)) {
            return Err(error(format!(
                "the examples cannot be built\n\n{}",
                built.errors().trim_end()
            ))
            .into());
        }
        report.absorb(example.judge(&built, harness, &map));
    }
    report.or(())
}

fn has(example: &Part, attribute: &str) -> bool {
    example.fence.info.iter().any(|word| word == attribute)
}

struct Example<'a> {
    part: &'a Part,
    /// What is compiled: with the includes in place and the hidden lines shown.
    code: String,
    /// For each line of that, the line of the block that it comes from.
    origins: Vec<usize>,
    /// The program; then, if it has tests, a target for those.
    targets: Vec<Target>,
}

struct Target {
    name: String,
    path: String,
    is_test: bool,
}

impl<'a> Example<'a> {
    fn new(project: &Project, part: &'a Part, number: usize) -> Self {
        let target = |folder: &str| {
            let name = format!("book-{folder}-{number}");
            Target { path: format!("{folder}/{name}.rs"), name, is_test: folder == "tests" }
        };
        let lines = includes::expanded(project, part).into_iter();
        let (origins, mut code): (_, String) = lines.map(|(at, line)| (at, line + "\n")).unzip();
        for mark in Vec::from_iter(rust::hiding_marks(&code)) {
            code.replace_range(mark..=mark, " ");
        }
        let has_tests = items(&code, 0..code.len()).iter().any(|item| item.has_tests);
        Self {
            part,
            code,
            origins,
            targets: [target("examples")]
                .into_iter()
                .chain(has_tests.then(|| target("tests")))
                .collect(),
        }
    }

    fn programs(&self) -> impl Iterator<Item = Output<'_>> {
        self.targets.iter().map(|target| {
            let code = &self.code;
            let items = items(code, 0..code.len());
            let has_main = items.iter().any(|item| item.kind == "fn" && item.name == "main");
            let around = if has_main || target.is_test {
                ["", ""]
            } else if code.trim_end().ends_with(">(())") {
                // As in a doc test, this ending allows `?`.
                ["fn main() -> Result<(), impl std::fmt::Debug> {", "}"]
            } else {
                ["fn main() {", "}"]
            };
            // A test inside a function is never run, so the tests go without the statements around them.
            let rows = |item: &Item| {
                code[..item.range.start].matches('\n').count()
                    ..=code[..item.range.end].matches('\n').count()
            };
            let left_out: Vec<_> = items
                .iter()
                .filter(|item| target.is_test && item.is_statement())
                .map(rows)
                .collect();
            let lines = self.origins.iter().copied().zip(code.split('\n')).enumerate();
            let kept = lines.filter(|(row, _)| !left_out.iter().any(|rows| rows.contains(row)));
            Output::example(&target.path, self.part, around, kept.map(|(_, line)| line))
        })
    }

    fn fault(&self, message: impl Into<String>) -> Diagnostic {
        error(message).at(self.part.fence.opening())
    }

    fn judge(&self, built: &Built, harness: &Harness, map: &Map) -> Result {
        let errors = self
            .targets
            .iter()
            .map(|target| built.errors_in(&target.name))
            .find(|errors| !errors.is_empty());
        let errors = errors.unwrap_or_default();
        if has(self.part, "compile_fail") {
            return self.expect_errors(&errors);
        }
        if let Some(first) = errors.first() {
            Report(errors.iter().filter_map(|error| error.diagnostic().cloned()).collect())
                .or(())?;
            return Err(self
                .fault("this example does not compile")
                .note(first.short().trim_end())
                .into());
        }
        if has(self.part, "no_run") { Ok(()) } else { self.run(harness, map) }
    }

    fn expect_errors(&self, errors: &[&Mapped]) -> Result {
        let is_code = |word: &&String| word.starts_with('E') && word[1..].parse::<u16>().is_ok();
        let mut codes = self.part.fence.info.iter().filter(is_code);
        let fault = match codes.find(|code| errors.iter().all(|found| found.code() != Some(code))) {
            _ if errors.is_empty() => self
                .fault("this example compiles, but is marked `compile_fail`")
                .help("remove the mark, or break it again"),
            Some(code) => self
                .fault(format!("this example fails to compile, but not with {code}"))
                .help("remove `compile_fail` to see why it fails"),
            None => return Ok(()),
        };
        Err(fault.into())
    }

    fn run(&self, harness: &Harness, map: &Map) -> Result {
        let should_panic = has(self.part, "should_panic");
        for Target { name, is_test, .. } in &self.targets {
            let (subcommand, kind) =
                if *is_test { ("test", "--test") } else { ("run", "--example") };
            let mut run = harness.cargo(subcommand);
            // In this form cargo keeps the crate's warnings off the terminal.
            run.args([kind, name, "--quiet", "--color=never", "--message-format=json"]);
            let (ending, printed) = process::capture(run)?;
            let printed = cargo::after_build(&printed);
            let fault = match ending.overrun() {
                Some(overrun) => self
                    .fault(format!("this example {overrun}"))
                    .help("mend it, or mark it `no_run`"),
                None if ending == Ending::Success => continue,
                None if should_panic && printed.contains("panicked") => return Ok(()),
                None if should_panic => self
                    .fault("this example fails when it is run, but not by a panic")
                    .help("make it panic, or mark it `no_run`"),
                None => self
                    .fault("this example fails when it is run")
                    .note(map.text(process::abridge(printed).trim()))
                    .help("mend it, or mark it `should_panic` if it is meant to panic"),
            };
            return Err(fault.into());
        }
        if should_panic {
            let fault = self.fault("this example is marked `should_panic`, but does not");
            return Err(fault.help("remove the mark, or make it panic").into());
        }
        Ok(())
    }
}
