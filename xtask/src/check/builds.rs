//! Building every package that the book tangles into, and naming the Rust files that no build read.

use std::collections::HashSet;
use std::path::PathBuf;

use tanglewood_core::cargo::packages::PackageIndex;
use tanglewood_core::cargo::workspace::{BookWorkspaces, Workspace};
use tanglewood_core::cargo::{CargoRun, SourceMap, Verbosity, dep_info, workspace};
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::project::{Book, read};
use tanglewood_core::util::diagnostic::{Result, warning};
use tanglewood_core::util::paths;

use super::progress_log::ProgressLog;

/// Gives the workspaces that were built, and whether every Rust file was in one of the builds.
pub fn check(book: &Book) -> Result<(Vec<Workspace>, bool)> {
    let BookWorkspaces { workspaces, unbuilt_warnings: mut warnings } =
        BookWorkspaces::find(book.root, &book.outputs)?;
    let progress = ProgressLog::start();
    let mut built = vec![];
    for mut workspace in workspaces {
        if workspace.packages.is_empty() {
            workspace.select_defaults();
        }
        if workspace.packages.is_empty() {
            continue;
        }
        progress.set(format!("to build `{}`", workspace.packages[0].name));
        let mut sources = HashSet::new();
        let mut run = build(book, &workspace, &["build"], &mut sources)?;
        if run.is_built {
            run = build(book, &workspace, &["test", "--no-run"], &mut sources)?;
        }
        // A package off to the side may need what only its own machine has.
        if !run.is_built && !run.has_compile_errors() && workspace.folder != book.root {
            let folder = paths::strip_folder(book.root, &workspace.folder).unwrap_or_default();
            warnings.push(
                warning(format!("cargo cannot build `{folder}` here")).note(run.errors().trim()),
            );
            continue;
        }
        run.require_built()?;
        let mut unread = unread(book, &workspace, &sources);
        // Features need not build together, so a failure here only leaves the files unread.
        if !unread.is_empty() {
            build(
                book,
                &workspace,
                &["check", "--all-targets", "--all-features", "--keep-going"],
                &mut sources,
            )?;
            unread = self::unread(book, &workspace, &sources);
        }
        let help = "name it in a `mod` or as a target; if it is behind a feature or a `cfg`, build with that";
        warnings
            .extend(workspace::unbuilt_files_warning(&unread).map(|warning| warning.help(help)));
        built.push(workspace);
    }
    let is_all_built = warnings.is_empty();
    book.project.sink.emit(warnings);
    Ok((built, is_all_built))
}

/// Runs cargo with `words`, and adds the files that it read to `sources`.
fn build(
    book: &Book,
    workspace: &Workspace,
    words: &[&str],
    sources: &mut HashSet<PathBuf>,
) -> Result<CargoRun> {
    let mut command = workspace.cargo(words[0]);
    command.args(&words[1..]);
    let mut map = SourceMap::new(book.root, &book.outputs, workspace.root_folder());
    let run = CargoRun::build(command, &mut map, Verbosity::Hidden)?;
    sources.extend(
        run.artifacts
            .iter()
            .flat_map(|artifact| dep_info::source_files(artifact, workspace.root_folder())),
    );
    Ok(run)
}

/// The Rust files of the workspace's packages that are not among `sources`.
fn unread<'b>(
    book: &'b Book,
    workspace: &Workspace,
    sources: &HashSet<PathBuf>,
) -> Vec<&'b Output<'b>> {
    let mut unread = vec![];
    for output in book.outputs.iter().filter(|output| output.path.ends_with(".rs")) {
        let manifest =
            PackageIndex::on_disk(book.root).owner_or_root(output.path).join("Cargo.toml");
        let is_ours = workspace.packages.iter().any(|package| package.manifest_path == manifest);
        let is_read =
            read::real_path(&book.root.join(output.path)).is_ok_and(|own| sources.contains(&own));
        if is_ours && !is_read {
            unread.push(output);
        }
    }
    unread
}
