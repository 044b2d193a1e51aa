//! Writes a built site to a folder for the `book` command, without harming the user's files there.
//!
//! The folder's [`SiteManifest`] says which files the tool wrote. Only those files are replaced or
//! removed. If the user has edited one of them, that file is never removed, and is backed up before
//! it is replaced.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use tanglewood_core::project::backup::Backup;
use tanglewood_core::project::write::{Batch, Files};
use tanglewood_core::project::{Project, SITE_MANIFEST, read, walk, write};
use tanglewood_core::util::diagnostic::{Diagnostic, Diagnostics, Result, error};
use tanglewood_core::util::log::OkOrLog;

use super::manifest::SiteManifest;
use super::mdbook::is_rendered_by_mdbook;

/// Makes `folder` hold the site `files`. Files that are already up to date are not written again.
pub fn publish(project: &Project, files: Files, folder: &Path) -> Result {
    let old_manifest = claim_folder(folder)?;
    Plan::new(files, folder, old_manifest)?.apply(project, folder)
}

/// The changes that bring a folder up to date.
struct Plan {
    old_manifest: SiteManifest,
    new_manifest: SiteManifest,
    /// The files that are new or have changed.
    writes: Files,
    /// The files that the tool wrote, and that the site no longer has.
    removals: Vec<PathBuf>,
    /// The user's edited versions of files in `writes`.
    backup: Backup,
}

impl Plan {
    /// Compares `files` with the folder. Fails if the site would overwrite a file that the tool did
    /// not write.
    fn new(mut files: Files, folder: &Path, old_manifest: SiteManifest) -> Result<Self> {
        let mut diagnostics = Diagnostics::default();
        let mut backup = Backup::new("book");
        let mut new_manifest = SiteManifest::default();
        let mut removals = vec![];
        let paths: BTreeSet<String> = old_manifest.paths().chain(files.keys()).cloned().collect();
        for path in paths {
            let full_path = folder.join(&path);
            let on_disk =
                read::bytes(&full_path, usize::MAX).ok_or_log("compare a published file").flatten();
            let Some(contents) = files.get(&path) else {
                if on_disk.is_some_and(|bytes| old_manifest.matches(&path, &bytes)) {
                    removals.push(full_path);
                }
                continue;
            };
            let is_unlisted_file =
                !old_manifest.lists(&path) && full_path.symlink_metadata().is_ok();
            if !is_unlisted_file {
                new_manifest.insert(&path, contents);
            }
            if on_disk.as_ref() == Some(contents) {
                // The file is up to date. Whatever remains in `files` is written.
                files.remove(&path);
            } else if is_unlisted_file {
                diagnostics.push(overwrite_error(&full_path));
            } else if let Some(bytes) = on_disk
                && !old_manifest.matches(&path, &bytes)
            {
                backup.keep(&path, bytes);
            }
        }
        diagnostics.into_result(Self {
            old_manifest,
            new_manifest,
            writes: files,
            removals,
            backup,
        })
    }

    fn apply(self, project: &Project, folder: &Path) -> Result {
        let manifest_path = folder.join(SITE_MANIFEST);
        let has_writes = !self.writes.is_empty();
        let mut batch = Batch::default();
        // While files change, the manifest lists both their old and their new hashes. If this run
        // is killed, the next run therefore recognises either version as the tool's.
        if has_writes {
            let both = self.old_manifest.to_text() + &self.new_manifest.to_text();
            batch.write(manifest_path.clone(), both);
        }
        for path in &self.removals {
            batch.remove(path.clone());
        }
        for (path, bytes) in self.writes {
            batch.write(folder.join(path), bytes);
        }
        if has_writes || self.old_manifest != self.new_manifest {
            batch.write(manifest_path, self.new_manifest.to_text());
        }
        self.backup.commit(project, batch)?;
        for path in &self.removals {
            write::remove_empty_parents(folder, path);
        }
        Ok(())
    }
}

fn overwrite_error(path: &Path) -> Diagnostic {
    error(format!("the book has a page for `{}`, which the tool did not write", path.display()))
        .help("move that file away, or rename what the book renders to it")
}

/// Returns the manifest of `folder`. A new or empty folder is given an empty manifest.
/// Fails if the folder has files but no manifest.
fn claim_folder(folder: &Path) -> Result<SiteManifest> {
    if folder.is_dir()
        && let Some(source) = read::source(folder, SITE_MANIFEST)?
    {
        return Ok(SiteManifest::parse(&source.text));
    }
    if !walk::is_empty_folder(folder) {
        let message =
            format!("`{}` is not empty, and the tool did not create it", folder.display());
        return Err(error(message).help("name a new or empty folder with `--out`").into());
    }
    // The manifest comes first, so that the folder is known to be the tool's if this run is killed.
    let manifest = SiteManifest::default();
    write_manifest(folder, &manifest)?;
    Ok(manifest)
}

/// If plain mdBook rendered to `folder`, gives the folder a manifest so that [`publish`] accepts
/// it.
///
/// The manifest lists each path in `files` with the hash of an empty file, so mdBook's version looks
/// like an edit by the user. `publish` therefore backs up every file that it replaces, and leaves
/// mdBook's other files alone.
pub fn adopt_mdbook_folder(folder: &Path, files: &Files) -> Result {
    if !is_rendered_by_mdbook(folder, files) || folder.join(SITE_MANIFEST).exists() {
        return Ok(());
    }
    let mut manifest = SiteManifest::default();
    for path in files.keys() {
        manifest.insert(path, b"");
    }
    write_manifest(folder, &manifest)
}

fn write_manifest(folder: &Path, manifest: &SiteManifest) -> Result {
    let mut batch = Batch::default();
    batch.write(folder.join(SITE_MANIFEST), manifest.to_text());
    batch.commit()
}
