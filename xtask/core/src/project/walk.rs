//! The one way to list what is in a folder.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};

use super::io_error;
use crate::util::diagnostic::Result;
use crate::util::paths;

/// Every file under `folder`, sorted, by its path from there. Links are listed, not followed.
pub fn all_files(folder: &Path) -> Result<Vec<String>> {
    all_files_except(folder, |_| false)
}

/// The same, less the folders to `skip`.
pub fn all_files_except(
    folder: &Path,
    skip: impl Fn(&Path) -> bool + Send + Sync + 'static,
) -> Result<Vec<String>> {
    let mut found = vec![];
    if !folder.is_dir() {
        return Ok(found);
    }
    let mut walk = WalkBuilder::new(folder);
    walk.standard_filters(false).filter_entry(move |entry| !skip(entry.path()));
    for entry in walk.build() {
        let entry =
            entry.map_err(|cause| io_error("list", folder)(std::io::Error::other(cause)))?;
        if entry.depth() > 0 && !is_folder(&entry) {
            found.extend(paths::strip_folder(folder, entry.path()));
        }
    }
    found.sort();
    Ok(found)
}

/// The files at or under `path` that a person made, less the folders to `skip`.
/// Links are followed, unless they lead nowhere or in a circle.
pub fn source_files(
    path: &Path,
    skip: impl Fn(&Path) -> bool + Send + Sync + 'static,
) -> Vec<PathBuf> {
    list(WalkBuilder::new(path).standard_filters(false), skip)
}

/// The same, less what the `.gitignore` files at or under `path` ignore. Those above it, and
/// the user's own, have no say, so that every clone gives the same files.
pub fn unignored_files(
    path: &Path,
    skip: impl Fn(&Path) -> bool + Send + Sync + 'static,
) -> Vec<PathBuf> {
    list(WalkBuilder::new(path).standard_filters(false).git_ignore(true).require_git(false), skip)
}

fn list(
    walk: &mut WalkBuilder,
    skip: impl Fn(&Path) -> bool + Send + Sync + 'static,
) -> Vec<PathBuf> {
    walk.follow_links(true).filter_entry(move |entry| {
        if entry.file_name() == ".git" {
            false
        } else if is_folder(entry) {
            !is_build_output(entry.path()) && !skip(entry.path())
        } else {
            !paths::is_temporary_file(&entry.file_name().to_string_lossy())
        }
    });
    let mut files = vec![];
    for entry in walk.build().flatten() {
        if entry.file_type().is_some_and(|kind| kind.is_file()) {
            files.push(entry.into_path());
        }
    }
    files
}

fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

/// Whether `folder` is marked as a cache, as cargo marks its own, or is a rendered site.
pub fn is_build_output(folder: &Path) -> bool {
    folder.join("CACHEDIR.TAG").exists() || folder.join(super::SITE_MANIFEST).exists()
}

/// Whether `folder` is missing, or holds only what a file manager or an editor left there.
pub fn is_empty_folder(folder: &Path) -> bool {
    match folder.read_dir() {
        Ok(entries) => entries
            .flatten()
            .all(|entry| paths::is_temporary_file(&entry.file_name().to_string_lossy())),
        Err(cause) => cause.kind() == std::io::ErrorKind::NotFound,
    }
}
