//! Reading what weaving needs beside the chapters: snapshots and tables.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use tanglewood_core::cargo::packages;
use tanglewood_core::literate::parse::Embed;
use tanglewood_core::literate::snapshot::Snapshot;
use tanglewood_core::project::includes::Includes;
use tanglewood_core::project::{Project, git, read, walk};
use tanglewood_core::util::diagnostic::{Diagnostics, Result};
use tanglewood_core::util::paths;

use crate::weave::{RenderOptions, WeaveInputs};

pub fn load(project: &Project, includes: Includes, options: RenderOptions) -> Result<WeaveInputs> {
    let mut diagnostics = includes.broken;
    let root = &project.root;
    let mut data = WeaveInputs {
        options,
        faint: project.settings.faint.clone(),
        trees: project.settings.trees.clone(),
        snapshots: snapshots(root, std::slice::from_ref(root), &mut diagnostics),
        tables: HashMap::new(),
        includes: includes.in_exercises,
    };
    let embeds: Vec<&Embed> = project.chapters.iter().flat_map(|own| &own.embeds).collect();
    let mut names = embeds.iter().flat_map(|embed| embed.snapshots());
    if names.any(|name| !data.snapshots.contains_key(name)) {
        for (name, found) in snapshots(root, &other_packages(project), &mut diagnostics) {
            data.snapshots.entry(name).or_insert(found);
        }
    }
    for name in embeds.iter().filter_map(|embed| embed.data_file()) {
        if let Some(path) = paths::normalize(name)
            && let Some(Some(source)) = diagnostics.collect_errors(read::source(root, &path))
        {
            data.tables.insert(name.clone(), source);
        }
    }
    diagnostics.into_result(data)
}

/// The snapshots of some packages, each under every name that it answers to.
fn snapshots(
    root: &Path,
    packages: &[PathBuf],
    diagnostics: &mut Diagnostics,
) -> HashMap<String, Vec<Snapshot>> {
    let mut files = vec![];
    for package in packages {
        for folder in ["src", "tests"] {
            let found = walk::source_files(&package.join(folder), |_| false);
            files.extend(found.iter().filter_map(|file| paths::strip_folder(root, file)));
        }
    }
    files.sort();
    let mut found: HashMap<String, Vec<Snapshot>> = HashMap::new();
    for path in files {
        let Some(stem) = path.rsplit('/').next().and_then(|name| name.strip_suffix(".snap")) else {
            continue;
        };
        let Some(source) = diagnostics.collect_errors(read::source(root, &path)).flatten() else {
            continue;
        };
        let pending =
            diagnostics.collect_errors(read::source(root, &format!("{path}.new"))).flatten();
        let snapshot = Snapshot {
            has_conflict: git::find_conflict_marker(&source.text).is_some()
                && git::is_unmerged(root, &path),
            source,
            pending,
        };
        for name in Snapshot::names(stem) {
            found.entry(name.to_owned()).or_default().push(snapshot.clone());
        }
    }
    found
}

/// The folders of the packages below the root. A workspace of its own, such as a checkpoint or
/// an exercise, is passed over unless the book tangles into it.
fn other_packages(project: &Project) -> Vec<PathBuf> {
    let parts = project.chapters.iter().flat_map(|chapter| &chapter.parts);
    let tangled: Vec<PathBuf> =
        parts.filter_map(|part| Some(project.root.join(part.file()?))).collect();
    let files = walk::source_files(&project.root, move |folder| {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let is_other = name.starts_with('.')
            || matches!(&*name, "target" | "work" | "node_modules")
            || is_workspace(folder);
        matches!(&*name, "src" | "tests")
            || (is_other && !tangled.iter().any(|file| file.starts_with(folder)))
    });
    let mut folders = packages::folders_among(&files);
    folders.retain(|folder| *folder != project.root);
    folders
}

fn is_workspace(folder: &Path) -> bool {
    let Ok(Some(manifest)) = read::source(folder, "Cargo.toml") else { return false };
    read::toml::<toml::Table>(&manifest).is_ok_and(|table| table.contains_key("workspace"))
}
