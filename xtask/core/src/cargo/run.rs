//! One run of cargo, and what came of it.

use std::collections::HashSet;
use std::process::Command;

use cargo_metadata::Artifact;

use super::events::{Event, EventReader, ReadJsonUntil};
use super::process::{ExitReason, Limits, StopPolicy, Stream};
use super::{MappedMessage, SourceMap, process};
use crate::util::diagnostic::{Result, error};
use crate::util::terminal::use_color;

/// Whether cargo may show its progress.
#[derive(Clone, Copy, PartialEq)]
pub enum Verbosity {
    Shown,
    Hidden,
}

pub struct CargoRun {
    pub exit: ExitReason,
    pub is_built: bool,
    pub artifacts: Vec<Artifact>,
    /// The compiler's errors, each with the name of its target.
    errors: Vec<(String, MappedMessage)>,
    pub warnings: Vec<MappedMessage>,
    /// What cargo itself, and any program that it ran, printed.
    pub output: String,
    color: bool,
}

impl CargoRun {
    /// Runs a cargo command that only compiles.
    pub fn build(command: Command, map: &mut SourceMap, verbosity: Verbosity) -> Result<Self> {
        Self::new(command, &[], StopPolicy::None, map, verbosity)
    }

    /// Runs a cargo command that goes on to run a program or tests, which get the `arguments`.
    pub fn program(
        command: Command,
        arguments: &[&str],
        map: &mut SourceMap,
        limits: Limits,
    ) -> Result<Self> {
        Self::new(command, arguments, StopPolicy::Limited(limits), map, Verbosity::Hidden)
    }

    fn new(
        mut command: Command,
        arguments: &[&str],
        bounds: StopPolicy,
        map: &mut SourceMap,
        verbosity: Verbosity,
    ) -> Result<Self> {
        command.arg("--message-format=json");
        if verbosity == Verbosity::Hidden {
            command.args(["--quiet", "--color=never"]).env_remove("CARGO_TERM_PROGRESS_WHEN");
        }
        if !arguments.is_empty() {
            command.arg("--").args(arguments);
        }
        let mut run = Self {
            exit: ExitReason::Failure,
            is_built: false,
            artifacts: vec![],
            errors: vec![],
            warnings: vec![],
            output: String::new(),
            color: verbosity == Verbosity::Shown && use_color(),
        };
        let mut reader = EventReader::new(ReadJsonUntil::BuildSucceeded);
        run.exit = process::run(command, bounds, |stream, line| {
            if stream == Stream::Err && verbosity == Verbosity::Shown {
                stream.emit(line);
            }
            run.record(reader.read(line), line, map);
        })?;
        run.is_built = reader.build_succeeded();
        Ok(run)
    }

    fn record(&mut self, event: Event, line: &str, map: &mut SourceMap) {
        match event {
            Event::Artifact(artifact) => {
                map.note(&artifact);
                self.artifacts.push(*artifact);
            }
            Event::CompilerMessage(found) => {
                let mapped = MappedMessage::new(found.message, map);
                if mapped.is_error() {
                    self.errors.push((found.target.name, mapped));
                } else {
                    self.warnings.push(mapped);
                }
            }
            Event::PlainOutput => self.output += line,
            Event::BuildFinished | Event::OtherJson => {}
        }
    }

    pub fn errors_in(&self, target: &str) -> Vec<&MappedMessage> {
        self.errors.iter().filter(|(own, _)| own == target).map(|(_, error)| error).collect()
    }

    /// Whether the compiler gave a verdict on a target, either way.
    pub fn has_compiled(&self, target: &str) -> bool {
        self.artifacts.iter().any(|artifact| artifact.target.name == target)
            || !self.errors_in(target).is_empty()
    }

    /// Whether the compiler refused some code. A build can also fail for want of a crate or a network.
    pub fn has_compile_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether it refused some line. It also gives errors for want of a linker, say.
    pub fn has_error_in_source(&self) -> bool {
        self.errors.iter().any(|(_, error)| error.primary_span().is_some())
    }

    pub fn in_color(self) -> Self {
        Self { color: true, ..self }
    }

    /// The compiler's errors, or what cargo itself said if there were none.
    pub fn errors(&self) -> String {
        let mut seen = HashSet::new();
        let rendered = self.errors.iter().map(|(_, error)| error.render(self.color));
        let text: String = rendered.filter(|text| seen.insert(text.clone())).collect();
        if text.is_empty() { self.output.clone() } else { text }
    }

    /// The compiler's first error about a line, and a count of the others.
    pub fn first_error(&self) -> String {
        let about_lines = self.errors.iter().filter(|(_, error)| error.primary_span().is_some());
        let mut seen = HashSet::new();
        let mut errors = about_lines.map(|(_, error)| error.render(self.color));
        let first = errors.next().unwrap_or_default();
        match errors.filter(|text| *text != first && seen.insert(text.clone())).count() {
            0 => first,
            1 => first + "There is 1 more error.",
            more => first + &format!("There are {more} more errors."),
        }
    }

    /// The compiler's errors, each once, by target.
    pub fn into_errors(mut self) -> Vec<MappedMessage> {
        self.errors.sort_by(|a, b| a.0.cmp(&b.0));
        let mut seen = HashSet::new();
        let errors = self.errors.into_iter().map(|(_, error)| error);
        errors.filter(|error| seen.insert(error.render(false))).collect()
    }

    /// Fails, with the errors, unless the build succeeded.
    pub fn require_built(self) -> Result<Self> {
        if self.is_built {
            return Ok(self);
        }
        Err(error(format!("the crate does not build\n\n{}", self.errors().trim_end())).into())
    }
}
