//! One Rust block that is not a chunk: the program that it stands for, and whether that does as it is marked to.

use super::harness::Harness;
use crate::cargo::process::{self, Ending, Limits};
use crate::cargo::{Map, Mapped, Run};
use crate::literate::parse::{Part, Role};
use crate::literate::tangle::{Budget, Origin, Output, excerpt};
use crate::literate::web::View;
use crate::project::{Book, includes};
use crate::text::diagnostic::{Diagnostic, Report, Result, error};
use crate::text::{items, rust};

pub struct Example<'a> {
    pub part: &'a Part,
    /// What is compiled: with the includes in place and the hidden lines shown.
    code: String,
    /// One for each line of that.
    origins: Vec<Origin<'a>>,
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
    pub fn new(
        book: &Book<'a>,
        part: &'a Part,
        number: usize,
        budget: &mut Budget,
    ) -> Result<Self> {
        let lines = lines(book, part, budget)?.into_iter();
        let (origins, mut code): (_, String) = lines.map(|(at, line)| (at, line + "\n")).unzip();
        for mark in Vec::from_iter(rust::hiding_marks(&code)) {
            code.replace_range(mark..=mark, " ");
        }
        let mut targets = vec![Target::new("examples", number)];
        if items::has_tests(&code) {
            targets.push(Target::new("tests", number));
        }
        Ok(Self { part, code, origins, targets })
    }

    /// The edition that the block names, if it does.
    pub fn edition(&self) -> Option<&'a str> {
        let mut years = self.part.fence.info.iter().filter_map(|word| word.strip_prefix("edition"));
        years.find(|year| year.parse::<u16>().is_ok())
    }

    /// An example that was never compiled has neither passed nor failed to.
    pub fn was_tried(&self, built: &Run) -> bool {
        self.targets.iter().all(|target| built.has_tried(&target.name))
    }

    /// The compiler's errors, from the first of its targets that has any.
    pub fn errors<'r>(&self, built: &'r Run) -> Vec<&'r Mapped> {
        let mut each = self.targets.iter().map(|target| built.errors_in(&target.name));
        each.find(|errors| !errors.is_empty()).unwrap_or_default()
    }

    pub fn programs(&self) -> impl Iterator<Item = Output<'_>> {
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

    pub fn judge(&self, built: &Run, harness: &Harness, map: &mut Map) -> Result {
        let errors = self.errors(built);
        if self.part.has_word("compile_fail") {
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
        if self.part.has_word("no_run") { Ok(()) } else { self.run(harness, map) }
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
        let should_panic = self.part.has_word("should_panic");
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

/// An example that refers to chunks, with those in place as they are where it stands.
pub fn expansion<'a>(
    book: &Book<'a>,
    example: &'a Part,
    budget: &mut Budget,
) -> Result<Output<'a>> {
    excerpt(&book.web, &[example], View { place: example.id(), looks_ahead: true }, budget)
}

/// The lines of an example, with its includes and its chunks in place.
fn lines<'a>(
    book: &Book<'a>,
    example: &'a Part,
    budget: &mut Budget,
) -> Result<Vec<(Origin<'a>, String)>> {
    let mut own = vec![vec![]; example.lines.len()];
    for (index, text) in includes::expanded(book.project, example) {
        own[index].push((Origin { part: example, index, indent: 0 }, text));
    }
    if example.references().next().is_none() {
        return Ok(own.concat());
    }
    let whole = expansion(book, example, budget)?;
    let mut lines = vec![];
    for (row, text) in whole.text.split_terminator('\n').enumerate() {
        let Some(at) = whole.origin(row) else { continue };
        if at.part.role == Role::Example {
            lines.append(&mut own[at.index]);
        } else {
            let indent = whole.uses[at.within].indent.len();
            lines.push((Origin { part: at.part, index: at.index, indent }, text.to_owned()));
        }
    }
    Ok(lines)
}
