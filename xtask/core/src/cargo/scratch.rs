//! The one way to run cargo on files that are not the project's own: a state, an attempt, or examples.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::config;
use crate::project;
use crate::project::write::Files;
use crate::project::{BookLayout, read, write};
use crate::util::diagnostic::Result;
use crate::util::log::OkOrLog;

/// A folder under `target`, which this run has to itself. It is used again and again, so that
/// the compiler can reuse its work, and so that a changed file is always newer than the last build.
pub struct ScratchFolder {
    pub folder: PathBuf,
    /// Where cargo builds. By default nothing else does: cargo would take a copy and its original for one package.
    pub target_dir: PathBuf,
    root: PathBuf,
    _turn: File,
}

impl ScratchFolder {
    pub fn open(root: &Path, name: &str) -> Result<Self> {
        let target = root.join("target");
        let folder = target.join(name);
        // An mdBook has no reason to ignore `target`.
        if BookLayout::of(root) == BookLayout::InPlace && !target.exists() {
            let mut batch = write::Batch::default();
            project::ignore_in_git(&target, &mut batch);
            batch.commit()?;
        }
        write::create_folder(&folder)?;
        let _turn = write::lock_folder(&folder)?;
        let folder =
            read::real_path(&folder).ok_or_log("resolve a scratch folder").unwrap_or(folder);
        Ok(Self {
            folder,
            target_dir: target.join(format!("{name}-builds")),
            root: root.to_owned(),
            _turn,
        })
    }

    /// Makes the folder hold just `files`, and the lock files that cargo has made there.
    pub fn write_files(&self, mut files: Files) -> Result {
        let locks: Vec<String> = files
            .keys()
            .filter_map(|path| Some(path.strip_suffix("Cargo.toml")?.to_owned() + "Cargo.lock"))
            .collect();
        for lock in locks {
            if !files.contains_key(&lock)
                && let Some(bytes) = read::bytes(&self.folder.join(&lock), usize::MAX)?
            {
                files.insert(lock, bytes);
            }
        }
        write::mirror(&self.folder, files)
    }

    /// `cargo SUBCOMMAND` in `folder`, which is this one or is under it.
    pub fn cargo(&self, folder: &Path, subcommand: &str) -> Command {
        let mut command = super::command(folder, subcommand);
        // Two workspaces may each have a package of the same name.
        let builds =
            self.target_dir.join(folder.strip_prefix(&self.folder).unwrap_or(Path::new("")));
        let builds: PathBuf = builds.components().collect();
        command.arg("--target-dir").arg(&builds).env("CARGO_BUILD_BUILD_DIR", builds);
        // If `target` is a link, cargo does not pass the project's settings on its way up.
        let settings = self.root.join(config::FILE);
        if !self.folder.starts_with(&self.root) && settings.is_file() {
            command.arg("--config").arg(settings);
        }
        // A snapshot that differs must fail its test, whatever the environment or insta's settings say.
        command
            .env("INSTA_UPDATE", "no")
            .env("INSTA_FORCE_PASS", "0")
            .env_remove("INSTA_FORCE_UPDATE");
        command
    }
}
