//! One Rust block that is not a chunk: the program that it stands for, and whether that does as it is marked to.

use tanglewood_core::cargo::process::{ExitReason, Limits};
use tanglewood_core::cargo::{CargoRun, MappedMessage, SourceMap, process};
use tanglewood_core::literate::graph::Viewpoint;
use tanglewood_core::literate::parse::{Part, Role};
use tanglewood_core::literate::tangle::{Budget, LineOrigin, Output, excerpt};
use tanglewood_core::project::{Book, BookLayout, includes};
use tanglewood_core::util::diagnostic::{Diagnostic, Result, error};
use tanglewood_core::util::{limits, rust_items};

use super::package::Harness;
use super::wrap_main;
use super::wrap_main::Kind;

/// How the names of the programs begin. The author never wrote those, and is not shown them.
const PREFIXES: [&str; 2] = ["book-examples-", "book-tests-"];

#[derive(Clone)]
pub struct Example<'a> {
    pub part: &'a Part,
    /// With the includes in place.
    written: String,
    /// What is compiled: the same, with the hidden lines shown.
    pub code: String,
    /// One for each line of that.
    origins: Vec<LineOrigin<'a>>,
    /// The program; then, if it has tests, a target for those.
    targets: Vec<Target>,
    /// The edition that the block names, or else the book.
    pub edition: Option<&'a str>,
    is_from_mdbook: bool,
}

#[derive(Clone)]
struct Target {
    name: String,
    path: String,
    kind: Kind,
}

impl Target {
    fn new(kind: Kind, number: usize) -> Self {
        let folder = if kind == Kind::Program { "examples" } else { "tests" };
        let name = format!("book-{folder}-{number}");
        Self { path: format!("{folder}/{name}.rs"), name, kind }
    }

    /// What names it to cargo.
    fn words(&self) -> [&str; 2] {
        [if self.kind == Kind::Program { "--example" } else { "--test" }, &self.name]
    }
}

impl<'a> Example<'a> {
    pub fn new(
        book: &Book<'a>,
        part: &'a Part,
        number: usize,
        edition: Option<&'a str>,
        budget: &mut Budget,
    ) -> Result<Self> {
        let lines = lines(book, part, budget)?.into_iter();
        let (origins, written): (_, String) = lines.map(|(at, line)| (at, line + "\n")).unzip();
        let code = wrap_main::revealed(&written);
        let is_from_mdbook = book.project.layout == BookLayout::InPlace;
        let runs_tests = book.project.settings.example_tests.unwrap_or(!is_from_mdbook);
        let kinds = if part.options().test_harness {
            vec![Kind::CrateRoot]
        } else if runs_tests && rust_items::has_tests(&code) {
            vec![Kind::Program, Kind::Tests]
        } else {
            vec![Kind::Program]
        };
        let targets = kinds.into_iter().map(|kind| Target::new(kind, number)).collect();
        let edition = part.options().edition.as_deref().or(edition);
        Ok(Self { part, written, code, origins, targets, edition, is_from_mdbook })
    }

    /// The example in the edition that `mdbook test` takes if none is named, if it may be meant for that.
    pub fn in_rustdocs_edition(&self) -> Option<Self> {
        let may_be_old = self.is_from_mdbook && self.edition.is_none();
        may_be_old.then(|| Self { edition: Some("2015"), ..self.clone() })
    }

    /// The example with a `#` that opens a line of a string left there, if that makes a difference.
    pub fn with_strings_whole(&self) -> Option<Self> {
        let code = wrap_main::revealed_outside_strings(&self.written);
        (code != self.code).then(|| Self { code, ..self.clone() })
    }

    /// An example that was never compiled has neither passed nor failed to.
    pub fn was_tried(&self, built: &CargoRun) -> bool {
        self.targets.iter().all(|target| built.has_compiled(&target.name))
    }

    /// The compiler's errors, from the first of its targets that has any.
    pub fn errors<'r>(&self, built: &'r CargoRun) -> Vec<&'r MappedMessage> {
        let mut each = self.targets.iter().map(|target| built.errors_in(&target.name));
        each.find(|errors| !errors.is_empty()).unwrap_or_default()
    }

    /// What names its targets to cargo.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.targets.iter().flat_map(Target::words)
    }

    pub fn programs(&self) -> impl Iterator<Item = Output<'_>> {
        self.targets
            .iter()
            .map(|own| wrap_main::make(&own.path, self.part, own.kind, &self.code, &self.origins))
    }

    fn fault(&self, message: impl Into<String>) -> Diagnostic {
        error(message).at(self.part.fence.opening())
    }

    pub fn judge(&self, built: &CargoRun, harness: &Harness, map: &mut SourceMap) -> Result {
        let mut errors = self.errors(built);
        if self.part.options().compile_fail() {
            return self.expect_errors(&errors);
        }
        if self.part.options().no_run {
            // rustdoc does not link what it will not run.
            errors.retain(|error| !error.title().starts_with("linking with"));
        }
        if !errors.is_empty() {
            return Err(self.refusal(&errors).into());
        }
        if self.part.options().no_run { Ok(()) } else { self.run(harness, map) }
    }

    /// One error for the example. In a fragment, the others mostly follow from the first.
    fn refusal(&self, errors: &[&MappedMessage]) -> Diagnostic {
        let first = errors[0];
        let mut fault = first.diagnostic().cloned().unwrap_or_else(|| error(first.title()));
        leave_out_harness(&mut fault);
        let seen = first.compiled_line().trim();
        match fault.labels.iter().find(|label| label.primary).cloned() {
            None => fault = fault.at(self.part.fence.opening()),
            Some(mut label) => {
                let source = label.span.source.clone();
                let row = source.row_span(source.row_at(label.span.range.start));
                // After an include or a substitution, the columns are not the chapter's.
                if !source.text[row.range.clone()].trim_end().ends_with(seen) {
                    label.span = row;
                    fault.labels = vec![label];
                    fault.children.retain(|child| child.labels.is_empty());
                    fault = fault.note(format!("as it is compiled, the line is `{seen}`"));
                }
            }
        }
        if errors.len() > 1 {
            fault = fault.note(format!("this example has {} errors in all", errors.len()));
        }
        fault.help(
            "this example does not compile; mend it, or mark it `ignore` if it is only a fragment",
        )
    }

    fn expect_errors(&self, errors: &[&MappedMessage]) -> Result {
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

    fn run(&self, harness: &Harness, map: &mut SourceMap) -> Result {
        let should_panic = self.part.options().should_panic;
        let time = if self.is_from_mdbook { limits::MDBOOK_RUN_TIME } else { limits::RUN_TIME };
        for target in &self.targets {
            let mut run = harness.cargo(if target.kind == Kind::Program { "run" } else { "test" });
            run.args(target.words());
            let CargoRun { exit: ending, output: printed, .. } =
                CargoRun::program(run, &[], map, Limits { time, ..Limits::RUN })?;
            // rustdoc takes any failure for a panic.
            let has_panicked = self.is_from_mdbook || printed.contains("panicked");
            let fault = match ending.limit_message() {
                Some(overrun) => self
                    .fault(format!("this example {overrun}"))
                    .help("mend it, or mark it `no_run`"),
                None if ending == ExitReason::Success => continue,
                None if should_panic && has_panicked => return Ok(()),
                None if should_panic => self
                    .fault("this example fails when it is run, but not by a panic")
                    .help("make it panic, or mark it `no_run`"),
                None => {
                    let printed = map.rewrite_locations(&process::abridge(&printed));
                    let own = Vec::from_iter(printed.lines().filter(|line| !names_harness(line)));
                    let help = if target.kind == Kind::Tests {
                        "mend it, or leave the tests in examples unrun with `example-tests = false` under `[tanglewood]`"
                    } else {
                        "mend it, or mark it `should_panic`, `no_run` or `ignore`"
                    };
                    self.fault("this example fails when it is run")
                        .note(own.join("\n").trim())
                        .help(help)
                }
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

fn names_harness(text: &str) -> bool {
    PREFIXES.iter().any(|prefix| text.contains(prefix))
}

/// Drops all that points into the lines around the example. What was suggested there is kept as words.
fn leave_out_harness(fault: &mut Diagnostic) {
    for label in fault.labels.extract_if(.., |label| names_harness(&label.span.source.path)) {
        if let Some(code) = label.replacement.filter(|code| !code.trim().is_empty()) {
            fault.message += &format!(": `{}`", code.trim());
        }
    }
    fault.children.retain(|child| !names_harness(&child.message));
    for child in &mut fault.children {
        leave_out_harness(child);
    }
}

/// An example that refers to chunks, with those in place as they are where it stands.
pub fn expansion<'a>(
    book: &Book<'a>,
    example: &'a Part,
    budget: &mut Budget,
) -> Result<Output<'a>> {
    excerpt(&book.graph, &[example], Viewpoint { place: example.id(), looks_ahead: true }, budget)
}

/// The lines of an example, with its includes and its chunks in place.
fn lines<'a>(
    book: &Book<'a>,
    example: &'a Part,
    budget: &mut Budget,
) -> Result<Vec<(LineOrigin<'a>, String)>> {
    let mut own = vec![vec![]; example.lines.len()];
    for (index, text) in includes::expand_example(book.project, example) {
        own[index].push((LineOrigin { part: example, index, indent: 0 }, text));
    }
    if example.references().next().is_none() {
        return Ok(own.concat());
    }
    let whole = expansion(book, example, budget)?;
    let mut lines = vec![];
    for (row, text) in whole.text.split_terminator('\n').enumerate() {
        let Some(at) = whole.origin(row) else { continue };
        if at.part.role == Role::Example {
            lines.append(&mut own[at.line_index]);
        } else {
            let indent = whole.expansions[at.expansion].indent.len();
            lines.push((
                LineOrigin { part: at.part, index: at.line_index, indent },
                text.to_owned(),
            ));
        }
    }
    Ok(lines)
}
