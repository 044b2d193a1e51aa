//! Compiling and running the Rust blocks that are not chunks.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::{Value, json};

use super::harness::Harness;
use crate::cargo::process::{self, Ending, Limits};
use crate::cargo::workspace::Workspace;
use crate::cargo::{Map, Mapped, Run, Verbosity};
use crate::literate::parse::Part;
use crate::literate::tangle::Output;
use crate::project::{Book, Project, includes, settings};
use crate::text::diagnostic::{Diagnostic, Report, Result, error};
use crate::text::{items, rust};

/// Gives the number of examples that were tried against the `workspaces`.
pub fn check(book: &Book, workspaces: &[Workspace], within: Range<usize>) -> Result<usize> {
    // Examples are of the project's own workspace, if it has one.
    let own = workspaces.first().filter(|first| first.folder == book.root);
    let workspaces = own.map_or(workspaces, std::slice::from_ref);
    let of_book = settings::for_mdbook(&book.project.config)?.rust.edition.map(|year| json!(year));
    let of_crate = own.map_or("2024", |own| own.packages[0].edition.as_str());
    let usual = of_book.as_ref().and_then(Value::as_str).unwrap_or(of_crate);

    let mut by_edition: BTreeMap<&str, Vec<Example>> = BTreeMap::new();
    let all = book.chapters[within].iter().flat_map(|chapter| &chapter.examples);
    for (part, number) in all.filter(|part| !has(part, "ignore")).zip(1..) {
        let mut marks = part.fence.info.iter().filter_map(|word| word.strip_prefix("edition"));
        let edition = marks.find(|year| year.parse::<u16>().is_ok()).unwrap_or(usual);
        by_edition.entry(edition).or_default().push(Example::new(book.project, part, number));
    }
    let mut report = Report::default();
    for (edition, examples) in &by_edition {
        let programs: Vec<Output> = examples.iter().flat_map(Example::programs).collect();
        let harness = Harness::new(book.root, workspaces, edition, &programs)?;
        report.absorb(try_all(&harness, examples, &programs));
    }
    report.or(by_edition.values().map(Vec::len).sum())
}

fn try_all(harness: &Harness, examples: &[Example], programs: &[Output]) -> Result {
    let folder = &harness.scratch.folder;
    let mut map = Map::new(folder, programs, folder);
    let mut build = harness.cargo("build");
    build.args(["--examples", "--tests", "--keep-going"]);
    let built = Run::build(build, &mut map, Verbosity::Hidden)?;

    let mut report = Report::default();
    for example in examples {
        // An example that was never compiled has neither passed nor failed to.
        if !example.targets.iter().all(|target| built.has_tried(&target.name)) {
            let message = format!("the examples cannot be built\n\n{}", built.errors().trim_end());
            return Err(error(message).into());
        }
        report.absorb(example.judge(&built, harness, &mut map));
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

impl Target {
    fn new(folder: &str, number: usize) -> Self {
        let name = format!("book-{folder}-{number}");
        Self { path: format!("{folder}/{name}.rs"), name, is_test: folder == "tests" }
    }
}

impl<'a> Example<'a> {
    fn new(project: &Project, part: &'a Part, number: usize) -> Self {
        let lines = includes::expanded(project, part).into_iter();
        let (origins, mut code): (_, String) = lines.map(|(at, line)| (at, line + "\n")).unzip();
        for mark in Vec::from_iter(rust::hiding_marks(&code)) {
            code.replace_range(mark..=mark, " ");
        }
        let mut targets = vec![Target::new("examples", number)];
        if items::has_tests(&code) {
            targets.push(Target::new("tests", number));
        }
        Self { part, code, origins, targets }
    }

    fn programs(&self) -> impl Iterator<Item = Output<'_>> {
        self.targets.iter().map(|target| self.program(target))
    }

    fn program<'t>(&'t self, target: &'t Target) -> Output<'t> {
        let items = items::parse(&self.code);
        let has_main = match &items {
            Some(items) => items.iter().any(|item| item.key == "fn main"),
            None => self.code.contains("fn main("),
        };
        let around = if has_main || target.is_test {
            ["", ""]
        } else if self.code.trim_end().ends_with(">(())") {
            // As in a doc test, this ending allows `?`.
            ["fn main() -> Result<(), impl std::fmt::Debug> {", "}"]
        } else {
            ["fn main() {", "}"]
        };
        // A test inside a function is never run, so the tests go without the statements around them.
        let mut code = self.code.clone();
        for item in items.iter().flatten().rev().filter(|item| target.is_test && item.is_statement)
        {
            let blank = self.code[item.range.clone()].replace(|c| c != '\n', " ");
            code.replace_range(item.range.clone(), &blank);
        }
        Output::example(
            &target.path,
            self.part,
            around,
            self.origins.iter().copied().zip(code.split('\n')),
        )
    }

    fn fault(&self, message: impl Into<String>) -> Diagnostic {
        error(message).at(self.part.fence.opening())
    }

    fn judge(&self, built: &Run, harness: &Harness, map: &mut Map) -> Result {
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
        let mut codes = self.part.error_codes();
        let fault = match codes.find(|&code| errors.iter().all(|found| found.code() != Some(code)))
        {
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

    fn run(&self, harness: &Harness, map: &mut Map) -> Result {
        let should_panic = has(self.part, "should_panic");
        for Target { name, is_test, .. } in &self.targets {
            let (subcommand, kind) =
                if *is_test { ("test", "--test") } else { ("run", "--example") };
            let mut run = harness.cargo(subcommand);
            run.args([kind, name]);
            let Run { ending, printed, .. } = Run::program(run, &[], map, Limits::RUN)?;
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
                    .note(map.text(process::abridge(&printed).trim()))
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
