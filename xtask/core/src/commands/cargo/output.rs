//! Passing cargo's output on, with its places moved to the chapters.

use std::collections::HashSet;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use super::arguments::{CargoArguments, MessageFormat};
use super::snapshots::ChangedSnapshots;
use crate::cargo::events::{Event, EventReader, ReadJsonUntil};
use crate::cargo::process::{ExitReason, StopPolicy, Stream};
use crate::cargo::{MappedMessage, SourceMap, dep_info, process};
use crate::project::watch::Watcher;
use crate::project::{Book, walk};
use crate::util::diagnostic::Result;
use crate::util::paths;
use crate::util::terminal::{say, use_color};

pub struct OutputForwarder<'a> {
    pub map: SourceMap<'a>,
    top: PathBuf,
    request: &'a CargoArguments,
    watcher: Option<&'a Watcher>,
    /// A library compiled both by itself and for its tests says everything twice.
    shown: HashSet<String>,
    reader: EventReader,
    /// Where to note the snapshots that differ. `None` unless the command is `test`.
    snapshots: Option<&'a mut ChangedSnapshots>,
}

impl<'a> OutputForwarder<'a> {
    pub fn new(
        book: &'a Book,
        top: PathBuf,
        request: &'a CargoArguments,
        watcher: Option<&'a Watcher>,
    ) -> Self {
        let map = SourceMap::new(book.root, &book.outputs, &top);
        Self {
            map,
            top,
            request,
            watcher,
            shown: HashSet::new(),
            reader: EventReader::new(ReadJsonUntil::BuildIsOver),
            snapshots: None,
        }
    }

    /// A run of tests shows each warning on one line, so that a failure still fits the screen.
    pub fn for_tests(self, snapshots: &'a mut ChangedSnapshots) -> Self {
        Self { snapshots: Some(snapshots), ..self }
    }

    fn color(&self) -> bool {
        match self.request.format {
            MessageFormat::Human | MessageFormat::Short => use_color(),
            MessageFormat::Json => false,
            MessageFormat::JsonWithColor => true,
        }
    }

    pub fn run(&mut self, mut command: Command) -> Result<ExitReason> {
        let format = if self.color() { "json-diagnostic-rendered-ansi" } else { "json" };
        command.arg(format!("--message-format={format}")).args(&self.request.forwarded);
        if self.request.accepts_snapshots {
            command.env("INSTA_UPDATE", "always");
        }
        // A save ends a run in progress, which is the way out of a test that loops.
        let watcher = self.watcher;
        let is_outdated = || watcher.is_some_and(Watcher::is_outdated);
        let bounds =
            if watcher.is_some() { StopPolicy::Until(&is_outdated) } else { StopPolicy::None };
        process::run(command, bounds, |stream, line| self.line(stream, line))
    }

    fn line(&mut self, stream: Stream, line: &str) {
        let event = if stream == Stream::Out { self.reader.read(line) } else { Event::PlainOutput };
        match event {
            Event::PlainOutput => {
                if self.snapshots.as_mut().is_none_or(|snapshots| snapshots.record_and_filter(line))
                {
                    stream.emit(&self.map.rewrite_locations(line));
                }
                return;
            }
            Event::CompilerMessage(found) => {
                let files = found
                    .message
                    .spans
                    .iter()
                    .map(|span| paths::resolve_dots(&self.top.join(&span.file_name)));
                self.follow(files.collect());
                return self.message(line, &MappedMessage::new(found.message, &self.map));
            }
            Event::Artifact(artifact) => {
                self.map.note(&artifact);
                if self.watcher.is_some() {
                    self.follow(dep_info::source_files(&artifact, &self.top));
                }
            }
            Event::BuildFinished | Event::OtherJson => {}
        }
        if self.request.format.is_json() {
            stream.emit(line);
        }
    }

    /// Watches files that the build read. What a build script wrote for it is no person's doing.
    fn follow(&self, mut files: Vec<PathBuf>) {
        if let Some(watcher) = self.watcher {
            files.retain(|file| !file.ancestors().any(walk::is_build_output));
            watcher.add_files(files);
        }
    }

    fn message(&mut self, line: &str, mapped: &MappedMessage) {
        if !self.request.format.is_json() {
            let is_warning_in_test = self.snapshots.is_some() && mapped.is_warning();
            let text = if self.request.format == MessageFormat::Short || is_warning_in_test {
                mapped.short()
            } else {
                mapped.render(self.color())
            };
            if self.shown.insert(text.clone()) {
                Stream::Err.emit(&text);
            }
        } else if let Some(message) = mapped.json(self.color())
            && let Ok(mut json) = serde_json::from_str::<Value>(line)
        {
            json["message"] = message;
            say!("{json}");
        } else {
            Stream::Out.emit(line);
        }
    }
}
