//! Writes a built site to a folder for the `book` command, without harming the user's files there.
//!
//! The folder's [`SiteManifest`] says which files the tool wrote. Only those files are replaced or
//! removed. If the user has edited such a file, it is backed up first, or else left in place.

use std::collections::HashMap;
use std::fs::File;
use std::path::{Path, PathBuf};

use tanglewood_core::project::backup::Backup;
use tanglewood_core::project::write::{Batch, Files};
use tanglewood_core::project::{Project, SITE_MANIFEST, read, walk, write};
use tanglewood_core::util::diagnostic::{Diagnostic, Diagnostics, Result, error, warning};

use super::manifest::SiteManifest;
use super::mdbook::is_rendered_by_mdbook;

/// What to do with a page that the site no longer has, if the user has edited it.
#[derive(Clone, Copy, PartialEq)]
pub enum EditedOldPages {
    Keep,
    /// Remove the page and keep a backup. This is for a site that must not show old answers.
    Remove,
}

/// Creates the site's folder, and keeps other runs out of it until the result is dropped.
pub fn lock_site_folder(folder: &Path) -> Result<File> {
    if folder.is_file() {
        return Err(not_empty_error(folder).into());
    }
    write::create_folder(folder)?;
    write::lock_folder(&read::real_path(folder).unwrap_or_else(|_| folder.to_owned()))
}

/// Makes `folder` hold the site `files`. Files that are already up to date are not written again.
pub fn publish(project: &Project, files: Files, folder: &Path, edited: EditedOldPages) -> Result {
    let mut plan = Plan {
        old_manifest: claim_folder(folder)?,
        new_manifest: SiteManifest::default(),
        writes: Files::new(),
        removals: vec![],
        backup: Backup::new("book"),
        diagnostics: Diagnostics::default(),
    };
    // A killed run may have left temporary files. One may hold a page that this site must not have,
    // such as the answers to the exercises.
    write::remove_staged_files(folder);
    let old_pages = plan.old_manifest.paths().filter(|path| !files.contains_key(*path));
    let mut removed_pages = HashMap::new();
    for path in Vec::from_iter(old_pages.cloned()) {
        if let Some(bytes) = plan.plan_obsolete_file(folder, &path, edited)? {
            removed_pages.insert(path.to_lowercase(), bytes);
        }
    }
    for (path, contents) in files {
        let removed = removed_pages.get(&path.to_lowercase());
        plan.plan_file(folder, path, contents, removed)?;
    }
    project.sink.report(std::mem::take(&mut plan.diagnostics))?;
    plan.apply(project, folder)
}

/// The changes that bring a folder up to date.
struct Plan {
    old_manifest: SiteManifest,
    new_manifest: SiteManifest,
    /// The files that are new or have changed.
    writes: Files,
    /// The files that the tool wrote, and that the site no longer has.
    removals: Vec<PathBuf>,
    /// The user's edited versions of the files in `writes` and `removals`.
    backup: Backup,
    diagnostics: Diagnostics,
}

/// Returns `None` if there is no file at `path`, even if a folder is there.
fn read_page(path: &Path) -> Result<Option<Vec<u8>>> {
    if path.is_file() { read::bytes(path, usize::MAX) } else { Ok(None) }
}

impl Plan {
    /// Plans for a file that the site no longer has. Returns its contents if it will be removed.
    fn plan_obsolete_file(
        &mut self,
        folder: &Path,
        path: &str,
        edited: EditedOldPages,
    ) -> Result<Option<Vec<u8>>> {
        let full_path = folder.join(path);
        let Some(on_disk) = read_page(&full_path)? else { return Ok(None) };
        if !self.old_manifest.matches(path, &on_disk) {
            if edited == EditedOldPages::Keep {
                self.new_manifest.copy_entry(path, &self.old_manifest);
                let page = full_path.display();
                self.diagnostics.push(
                    warning(format!(
                        "the book no longer has `{page}`, but it was edited, so it stays"
                    ))
                    .help("remove it if you do not need it"),
                );
                return Ok(None);
            }
            self.backup.add(path, on_disk.clone());
        }
        self.removals.push(full_path);
        Ok(Some(on_disk))
    }

    /// Plans for a file of the site. `removed` is the contents of an old file that is being removed,
    /// and whose path differs from `path` only in case.
    fn plan_file(
        &mut self,
        folder: &Path,
        path: String,
        contents: Vec<u8>,
        removed: Option<&Vec<u8>>,
    ) -> Result {
        let full_path = folder.join(&path);
        let on_disk = read_page(&full_path)?;
        // On macOS and Windows the two paths are one file, which is removed before this is written.
        let is_case_only_rename = removed.is_some() && removed == on_disk.as_ref();
        let is_up_to_date = !is_case_only_rename && on_disk.as_ref() == Some(&contents);
        if !is_case_only_rename
            && !self.old_manifest.lists(&path)
            && full_path.symlink_metadata().is_ok()
        {
            // A file that exists but is not in the manifest belongs to the user.
            if !is_up_to_date {
                self.diagnostics.push(overwrite_error(&full_path));
            }
            return Ok(());
        }
        self.new_manifest.insert(&path, &contents);
        if is_up_to_date {
            return Ok(());
        }
        if let Some(bytes) = on_disk
            && !is_case_only_rename
            && !self.old_manifest.matches(&path, &bytes)
        {
            self.backup.add(&path, bytes);
        }
        self.writes.insert(path, contents);
        Ok(())
    }

    fn apply(self, project: &Project, folder: &Path) -> Result {
        let manifest_path = folder.join(SITE_MANIFEST);
        let has_writes = !self.writes.is_empty();
        let mut batch = Batch::default();
        // While files change, the manifest lists both their old and their new hashes. If this run
        // is killed, the next run therefore recognises either version as the tool's.
        if has_writes {
            let combined = self.old_manifest.to_text() + &self.new_manifest.to_text();
            batch.write(manifest_path.clone(), combined);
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

fn not_empty_error(folder: &Path) -> Diagnostic {
    error(format!("`{}` is not empty, and the tool did not create it", folder.display()))
        .help("name a new or empty folder with `--out`")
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
        return Err(not_empty_error(folder).into());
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
