//! `build`, `test`, `clippy` and `watch`: tangle, run cargo, and report in the book's terms.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::Outcome;
use super::tangle::{inform, tangled};
use crate::cargo::needs::Needs;
use crate::cargo::process::{self, Bounds, Ending, Stream};
use crate::cargo::{self, Map, Mapped, manifest};
use crate::literate::tangle::Output;
use crate::project::watch::Watcher;
use crate::text::diagnostic::{Result, say, use_color};
use crate::text::limits;

pub fn run(
    root: &Path,
    subcommand: &str,
    arguments: &[String],
    watcher: Option<&Watcher>,
) -> Result<Outcome> {
    let (format, arguments) = take_format(arguments);
    let own = || arguments.iter().take_while(|argument| **argument != "--");
    let names_packages = own().any(|argument| {
        matches!(*argument, "--workspace" | "--all")
            || ["-p", "--package", "--manifest-path"].iter().any(|flag| argument.starts_with(flag))
    });
    let result = tangled(root, false, |book, changes| {
        let outputs = &book.outputs;
        if let Some(watcher) = watcher {
            inform(watcher, book, changes);
            watcher.follow(inputs(root, outputs));
        }
        let mut command = if names_packages {
            cargo::command(root, subcommand)
        } else {
            cargo::workspace::on_book(root, subcommand, outputs)?
        };
        let color = if format.contains("json") { format.contains("ansi") } else { use_color() };
        command.arg(if color {
            "--message-format=json-diagnostic-rendered-ansi"
        } else {
            "--message-format=json"
        });
        command.args(&arguments);
        let mut relay = Relay {
            map: Map::new(root, outputs),
            format: &format,
            color,
            shown: HashSet::new(),
            is_built: false,
        };
        // A save ends a run in progress, which is the way out of a test that loops.
        let is_outdated = || watcher.is_some_and(Watcher::is_outdated);
        match process::run(command, Bounds::Until(&is_outdated), |stream, line| {
            relay.line(stream, line)
        })? {
            Ending::Success => Ok(Outcome::Passed),
            _ => Ok(Outcome::Failed),
        }
    });
    // An editor should mark a faulty chunk as it does faulty code.
    if format.contains("json")
        && let Err(failure) = &result
    {
        failure
            .report()
            .0
            .iter()
            .take(limits::DIAGNOSTICS)
            .for_each(|diagnostic| say!("{}", cargo::json::message(diagnostic)));
    }
    result
}

pub fn watch(root: &Path, arguments: &[String]) -> Result {
    let watcher = Watcher::new(root);
    loop {
        let result = run(root, "test", arguments, Some(&watcher));
        if !watcher.is_outdated() {
            let outcome = result.inspect_err(|failure| failure.print()).unwrap_or(Outcome::Failed);
            let verdict = if outcome == Outcome::Passed { "passed" } else { "failed" };
            say!("[{verdict}; waiting for a change, Ctrl-C to stop]");
        }
        watcher.wait();
    }
}

/// Every file that a build reads, as far as its manifests and its code name them.
fn inputs(root: &Path, outputs: &[Output]) -> impl Iterator<Item = PathBuf> {
    let needs = Needs::gather(root, outputs, &|_| false);
    let settings = [manifest::FILE, manifest::CONFIG, "rust-toolchain.toml"];
    let above = root.ancestors().flat_map(move |folder| settings.map(|name| folder.join(name)));
    needs.files.into_keys().chain(needs.strays).chain(above)
}

/// Separates `--message-format` from the other arguments: cargo is always asked for JSON.
fn take_format(arguments: &[String]) -> (String, Vec<&str>) {
    let (mut format, mut rest) = (String::new(), vec![]);
    let mut arguments = arguments.iter().map(String::as_str);
    while let Some(argument) = arguments.next() {
        match argument.strip_prefix("--message-format=") {
            Some(value) => format += value,
            None if argument == "--message-format" => {
                format += arguments.next().unwrap_or_default()
            }
            None if argument == "--" => rest.extend([argument].into_iter().chain(&mut arguments)),
            None => rest.push(argument),
        }
    }
    (format, rest)
}

/// Passes cargo's output on, mapped.
struct Relay<'a> {
    map: Map<'a>,
    format: &'a str,
    color: bool,
    /// A library compiled both by itself and for its tests says everything twice.
    shown: HashSet<String>,
    /// Once the build is over, whatever looks like cargo's JSON is a test's own output.
    is_built: bool,
}

impl Relay<'_> {
    fn line(&mut self, stream: Stream, line: &str) {
        let json = (stream == Stream::Out && !self.is_built && line.starts_with("{\"reason\":"))
            .then(|| serde_json::from_str::<Value>(line));
        let Some(Ok(mut json)) = json else { return stream.emit(&self.map.text(line)) };
        self.is_built = json["reason"] == "build-finished";
        let message = serde_json::from_value(json["message"].clone()).ok();
        let mapped = message.map(|message| Mapped::new(message, &self.map));
        if self.format.contains("json") {
            match mapped.and_then(|mapped| mapped.json(self.color)) {
                Some(message) => {
                    json["message"] = message;
                    say!("{json}");
                }
                None => stream.emit(line),
            }
        } else if let Some(mapped) = mapped {
            let text =
                if self.format == "short" { mapped.short() } else { mapped.render(self.color) };
            if self.shown.insert(text.clone()) {
                Stream::Err.emit(&text);
            }
        }
    }
}
