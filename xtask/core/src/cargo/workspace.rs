//! The packages that a book's files belong to, as cargo sees them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use cargo_metadata::{Metadata, Package};

use super::packages::PackageIndex;
use super::process::{StopPolicy, Stream};
use super::{manifest, process};
use crate::literate::tangle::Output;
use crate::project::read;
use crate::util::diagnostic::{Diagnostic, Diagnostics, Result, error, warning};

pub struct Workspace {
    pub metadata: Metadata,
    /// Where cargo is run, which decides the settings and the toolchain that it finds.
    pub folder: PathBuf,
    /// Where cargo builds it.
    pub target_dir: PathBuf,
    /// Those that are the book's.
    pub packages: Vec<Package>,
}

impl Workspace {
    /// The workspace of the manifest in `folder`.
    pub fn load(folder: &Path) -> Result<Self> {
        let mut ask = super::command(folder, "metadata");
        ask.args(["--format-version=1", "--no-deps", "--color=never"]);
        let mut json = String::new();
        let mut said = String::new();
        process::run(ask, StopPolicy::None, |stream, line| match stream {
            Stream::Out => json += line,
            Stream::Err => said += line,
        })?;
        let metadata: Metadata = serde_json::from_str(&json).map_err(|_| {
            error("cargo cannot load the project").note(said.trim()).help("mend `Cargo.toml`")
        })?;
        let builds = metadata.target_directory.clone().into();
        Ok(Self { metadata, target_dir: builds, folder: folder.to_owned(), packages: vec![] })
    }

    /// The folder that the paths in cargo's messages start from.
    pub fn root_folder(&self) -> &Path {
        self.metadata.workspace_root.as_std_path()
    }

    /// Takes the package in `folder` for one of the book's. Tells whether this workspace has it.
    pub fn select(&mut self, folder: &Path) -> bool {
        let wanted = read::real_path(&folder.join(manifest::FILE)).ok();
        let mut all = self.metadata.packages.iter();
        let found = all.find(|own| read::real_path(own.manifest_path.as_std_path()).ok() == wanted);
        self.packages.extend(found.cloned());
        found.is_some()
    }

    /// Selects what plain `cargo test` would too, in a workspace that is no package itself.
    pub fn select_defaults(&mut self) {
        if self
            .metadata
            .packages
            .iter()
            .all(|own| own.manifest_path.parent().is_some_and(|own| own != self.folder))
        {
            let defaults = self.metadata.workspace_default_packages().into_iter();
            let more: Vec<Package> =
                defaults.filter(|own| !self.packages.contains(own)).cloned().collect();
            self.packages.extend(more);
        }
    }

    /// `cargo SUBCOMMAND` on the selected packages. They go by id, since another may have the name of one.
    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut command = super::command(&self.folder, subcommand);
        for package in &self.packages {
            command.args(["--package", &package.id.repr]);
        }
        command
    }
}

/// A book's files, shared out among packages. Each belongs to the manifest nearest to it.
pub struct BookWorkspaces {
    /// The project's own comes first, if it has a manifest.
    pub workspaces: Vec<Workspace>,
    /// A warning for the Rust files that no package can build.
    pub unbuilt_warnings: Diagnostics,
}

impl BookWorkspaces {
    /// `outputs` must be on disk, under `root`.
    pub fn find(root: &Path, outputs: &[Output]) -> Result<Self> {
        let mut by_folder: BTreeMap<PathBuf, Vec<&Output>> =
            BTreeMap::from([(root.to_owned(), vec![])]);
        let index = PackageIndex::on_disk(root);
        for output in outputs {
            by_folder.entry(index.owner_or_root(output.path)).or_default().push(output);
        }
        let mut found = Self { workspaces: vec![], unbuilt_warnings: Diagnostics::default() };
        for (folder, mut files) in by_folder {
            files.retain(|output| output.path.ends_with(".rs"));
            let reason = if !folder.join(manifest::FILE).is_file() {
                "no `Cargo.toml` is in its folder or above it".to_owned()
            } else if found.workspaces.iter_mut().any(|known| known.select(&folder)) {
                continue;
            } else if folder != root && (files.is_empty() || index.is_test_data(&folder)) {
                "a package under `tests/` that is no member of a workspace is taken for the tests' data".to_owned()
            } else {
                match Workspace::load(&folder) {
                    Ok(workspace) => {
                        if found.add(workspace, root) {
                            continue;
                        }
                        "the nearest `Cargo.toml` is a workspace's, and has no package".to_owned()
                    }
                    Err(failure) if folder == root => return Err(failure),
                    Err(failure) => failure.diagnostics().render(false),
                }
            };
            found
                .unbuilt_warnings
                .extend(unbuilt_files_warning(&files).map(|warning| warning.note(reason.trim())));
        }
        Ok(found)
    }

    /// Tells whether the folder that `workspace` was loaded from is a package's.
    fn add(&mut self, mut workspace: Workspace, root: &Path) -> bool {
        let is_package = workspace.select(&workspace.folder.clone());
        if workspace.root_folder().starts_with(root) {
            workspace.folder = workspace.root_folder().to_owned();
        }
        if self.workspaces.iter().all(|known| known.root_folder() != workspace.root_folder()) {
            self.workspaces.push(workspace);
        }
        is_package
    }
}

/// A warning that names these files, if there are any.
pub fn unbuilt_files_warning(files: &[&Output]) -> Option<Diagnostic> {
    const MOST_NAMED: usize = 8;
    let mut names: Vec<String> =
        files.iter().take(MOST_NAMED).map(|own| format!("`{}`", own.path)).collect();
    if files.len() > MOST_NAMED {
        names.push(format!("and {} more", files.len() - MOST_NAMED));
    }
    Some(
        warning(format!("nothing builds {}", names.join(", ")))
            .at(files.first()?.definition.span()),
    )
}
