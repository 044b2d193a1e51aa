//! Putting a site in a folder, without harm to anything else there.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use tanglewood_core::project::backup::Backup;
use tanglewood_core::project::write::{Batch, Files};
use tanglewood_core::project::{Project, SITE_MANIFEST, lock_file, read, walk, write};
use tanglewood_core::util::diagnostic::{Diagnostics, Result, error};
use tanglewood_core::util::{limits, paths};

/// The hashes that each path may have. An older manifest lists paths without any.
type Manifest = BTreeMap<String, BTreeSet<String>>;

pub fn publish(project: &Project, mut files: Files, folder: &Path) -> Result {
    let before = claim(folder)?;
    let mut diagnostics = Diagnostics::default();
    let mut backup = Backup::new("book");
    let mut after = Manifest::new();
    let mut stale = vec![];
    let paths: BTreeSet<String> = before.keys().chain(files.keys()).cloned().collect();
    for path in paths {
        let full = folder.join(&path);
        let found = read::bytes(&full, usize::MAX).ok().flatten();
        let is_ours = |bytes: &Vec<u8>| {
            before
                .get(&path)
                .is_some_and(|hashes| hashes.is_empty() || hashes.contains(&lock_file::hash(bytes)))
        };
        let Some(wanted) = files.get(&path) else {
            stale.extend(found.filter(is_ours).map(|_| full));
            continue;
        };
        let is_listed = before.contains_key(&path);
        let is_foreign = !is_listed && full.symlink_metadata().is_ok();
        if !is_foreign {
            after.insert(path.clone(), [lock_file::hash(wanted)].into());
        }
        if found.as_ref() == Some(wanted) {
            files.remove(&path);
        } else if is_foreign {
            let message = format!(
                "the book has a page for `{}`, which the tool did not write",
                full.display()
            );
            diagnostics.push(
                error(message).help("move that file away, or rename what the book renders to it"),
            );
        } else if let Some(edited) = found.filter(|bytes| !is_ours(bytes)) {
            backup.keep(&path, edited);
        }
    }
    diagnostics.into_result(())?;

    // While files change, the manifest vouches for old and new alike, in case this run is killed.
    let mut batch = Batch::default();
    if !files.is_empty() {
        batch.write(folder.join(SITE_MANIFEST), text(&before) + &text(&after));
    }
    for path in &stale {
        batch.remove(path.clone());
    }
    let is_changed = !files.is_empty() || before != after;
    for (path, bytes) in files {
        batch.write(folder.join(path), bytes);
    }
    if is_changed {
        batch.write(folder.join(SITE_MANIFEST), text(&after));
    }
    backup.commit(project, batch)?;
    for path in &stale {
        write::remove_empty_parents(folder, path);
    }
    Ok(())
}

/// Makes a folder that plain mdBook rendered to the tool's. The manifest vouches for nothing there,
/// so what `files` replace is backed up, and the rest stays.
pub fn take_from_mdbook(folder: &Path, files: &Files) -> Result {
    const MARK: &str = ".nojekyll";
    let mark = read::bytes(&folder.join(MARK), limits::FILE_BYTES).ok().flatten();
    if mark.is_none() || mark.as_ref() != files.get(MARK) || folder.join(SITE_MANIFEST).exists() {
        return Ok(());
    }
    let listed = files.keys().map(|path| (path.clone(), [lock_file::hash(b"")].into())).collect();
    let mut batch = Batch::default();
    batch.write(folder.join(SITE_MANIFEST), text(&listed));
    batch.commit()
}

/// The manifest of a folder that is the tool's, or is empty and so becomes the tool's.
fn claim(folder: &Path) -> Result<Manifest> {
    let mut manifest = Manifest::new();
    let found = if folder.is_dir() { read::source(folder, SITE_MANIFEST)? } else { None };
    let Some(list) = found else {
        if !walk::is_empty_folder(folder) {
            let message =
                format!("`{}` is not empty, and the tool did not create it", folder.display());
            return Err(error(message).help("name a new or empty folder with `--out`").into());
        }
        // Mark it first, so that what a killed run leaves in it is known to be ours.
        let mut mark = Batch::default();
        mark.write(folder.join(SITE_MANIFEST), "");
        return mark.commit().map(|()| manifest);
    };
    for line in list.text.lines() {
        match lock_file::parse_entry(line) {
            Some((hash, path)) => _ = manifest.entry(path.into()).or_default().insert(hash.into()),
            None if paths::why_not_writable(line).is_none() => {
                _ = manifest.entry(line.into()).or_default()
            }
            None => {}
        }
    }
    Ok(manifest)
}

fn text(manifest: &Manifest) -> String {
    let mut text = String::new();
    for (path, hashes) in manifest {
        text.extend(hashes.iter().map(|hash| format!("{hash} {path}\n")));
    }
    text
}
