//! `build`, `test`, `clippy` and `watch`: tangle, run cargo, and report in the book's terms.

mod arguments;
mod output;
mod snapshots;

use std::path::{Path, PathBuf};
use std::process::Command;

pub use self::arguments::CargoArguments;
use self::arguments::{PACKAGE_FLAGS, TARGET_FLAGS};
use self::output::OutputForwarder;
use self::snapshots::{ChangedSnapshots, ShownSnapshots};
use super::Outcome;
use super::tangle::{Overwrite, update_watcher, write_generated_files_then};
use crate::cargo;
use crate::cargo::failure_page::FramesFile;
use crate::cargo::process::{ExitReason, Stream};
use crate::cargo::workspace::{BookWorkspaces, Workspace};
use crate::cargo::{config, failure_page, manifest};
use crate::commands::Print;
use crate::project::watch::Watcher;
use crate::project::{Book, BookLayout};
use crate::util::diagnostic::{Result, warning};
use crate::util::paths;
use crate::util::terminal::say;

/// The subcommands of cargo that the tool wraps.
#[derive(Clone, Copy, PartialEq)]
pub enum Subcommand {
    Build,
    Clippy,
    Test,
}

impl Subcommand {
    fn name(self) -> &'static str {
        match self {
            Self::Build => "build",
            Self::Clippy => "clippy",
            Self::Test => "test",
        }
    }
}

pub fn run(
    root: &Path,
    subcommand: Subcommand,
    request: &CargoArguments,
    watcher: Option<&Watcher>,
) -> Result<Outcome> {
    let result = write_generated_files_then(root, Overwrite::No, |book, changes| {
        if let Some(watcher) = watcher {
            update_watcher(watcher, book, changes);
            for folder in root.ancestors() {
                watcher.add_files(
                    [manifest::FILE, config::FILE, "rust-toolchain.toml"]
                        .map(|name| folder.join(name)),
                );
            }
        }
        if subcommand == Subcommand::Test {
            return test(book, request, watcher);
        }
        let mut outcome = Outcome::Passed;
        for (command, top) in commands(book, subcommand, request)? {
            if OutputForwarder::new(book, top, request, watcher).run(command)?
                != ExitReason::Success
            {
                outcome = Outcome::Failed;
            }
        }
        Ok(outcome)
    });
    // An editor should mark a faulty chunk as it does faulty code.
    if request.format.is_json()
        && let Err(failure) = &result
    {
        for diagnostic in failure.diagnostics().iter() {
            say!(
                "{}",
                cargo::json_diagnostic::message(diagnostic, BookLayout::of(root).config_path())
            );
        }
    }
    result
}

/// Runs the tests, and then says what their outcome means for the book.
fn test(book: &Book, request: &CargoArguments, watcher: Option<&Watcher>) -> Result<Outcome> {
    let snapshots = ShownSnapshots::find(book)?;
    snapshots.remove_outdated_pending()?;
    let mut changed = ChangedSnapshots::default();
    let mut outcome = Outcome::Passed;
    let mut page = None;
    for (mut command, top) in commands(book, Subcommand::Test, request)? {
        let frames = FramesFile::offer_to(&mut command)?;
        let mut relay = OutputForwarder::new(book, top, request, watcher).for_tests(&mut changed);
        if relay.run(command)? != ExitReason::Success {
            outcome = Outcome::Failed;
            page = page.or(frames.page(&relay.map)?);
        }
    }
    if request.accepts_snapshots {
        snapshots.report_accepted()?;
    } else {
        changed.report(book);
    }
    failure_page::save(book.root, page.as_deref())?;
    if page.is_some() {
        Stream::Err
            .emit(&format!("To step through the failing run, open {}\n", failure_page::PATH));
    }
    Ok(outcome)
}

pub fn watch(root: &Path, request: &CargoArguments) -> Result {
    let watcher = Watcher::new(root);
    loop {
        let result = run(root, Subcommand::Test, request, Some(&watcher));
        if !watcher.is_outdated() {
            let outcome = result.inspect_err(|failure| failure.print()).unwrap_or(Outcome::Failed);
            let verdict = if outcome == Outcome::Passed { "passed" } else { "failed" };
            say!("[{verdict}; waiting for a change, Ctrl-C to stop]");
        }
        watcher.wait();
    }
}

/// A command for each workspace that is to be run, with the top of that workspace.
fn commands(
    book: &Book,
    subcommand: Subcommand,
    request: &CargoArguments,
) -> Result<Vec<(Command, PathBuf)>> {
    let root = book.root;
    if let Some(path) = request.value_of("--manifest-path") {
        let folder = root.join(path).with_file_name("");
        // If cargo cannot load it, the command itself will say so.
        let top = Workspace::load(&folder).map_or(folder, |found| found.root_folder().to_owned());
        return Ok(vec![(cargo::command(root, subcommand.name()), top)]);
    }
    let BookWorkspaces { mut workspaces, unbuilt_warnings: strays } =
        BookWorkspaces::find(root, &book.outputs)?;
    if request.has_any(&PACKAGE_FLAGS) && workspaces.is_empty() {
        workspaces.push(Workspace::load(root)?);
    }
    strays.print();
    if let Some(own) = workspaces.first_mut().filter(|first| first.folder == root) {
        own.select_defaults();
    }
    if workspaces.is_empty() {
        return Err(manifest::missing_error("this command").into());
    }
    if workspaces.len() > 1 && workspaces[0].metadata.packages.is_empty() {
        workspaces.remove(0);
    }
    let is_whole = request.has_any(&["--workspace", "--all"]) && !request.has_any(&["--exclude"]);
    if request.has_any(&TARGET_FLAGS) || (request.has_any(&PACKAGE_FLAGS) && !is_whole) {
        for other in workspaces.split_off(1) {
            let folder = paths::strip_folder(root, &other.folder).unwrap_or_default();
            warning(format!("`{folder}` is another workspace, and is left out"))
                .help(format!("to run this there, add `--manifest-path {folder}/Cargo.toml`"))
                .print();
        }
    }
    if request.has_any(&PACKAGE_FLAGS) {
        for workspace in &mut workspaces {
            workspace.packages.clear();
        }
    }
    Ok(workspaces
        .iter()
        .map(|own| (own.cargo(subcommand.name()), own.root_folder().to_owned()))
        .collect())
}
