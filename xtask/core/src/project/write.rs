//! The one place that changes files.
//!
//! A batch first writes every new content beside its target, and only then renames them into
//! place. A failure before that changes nothing, and a kill leaves each file old or new, whole.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, io};

use super::io_error;
use crate::util::diagnostic::Result;
use crate::util::encoding::is_script;
use crate::util::limits;
use crate::util::waiting::waiting_for;

/// The end of a staged file's name. The name has no random part, so the next run replaces any
/// staged file that a killed run left behind.
const STAGED_SUFFIX: &str = ".tanglewood-tmp";

/// The contents of files, by their paths within some folder.
pub type Files = BTreeMap<String, Vec<u8>>;

/// A list of writes and removals. Nothing happens on disk until [`Batch::commit`].
#[derive(Default)]
pub struct Batch {
    steps: Vec<(PathBuf, Step)>,
}

enum Step {
    Write { bytes: Vec<u8>, durable: bool },
    Remove,
}

impl Batch {
    pub fn write(&mut self, path: PathBuf, bytes: impl Into<Vec<u8>>) {
        self.steps.push((path, Step::Write { bytes: bytes.into(), durable: false }));
    }

    /// Like [`Batch::write`], but the content is flushed to the disk before any file is replaced.
    /// Use this for a file that cannot be generated again.
    pub fn write_durably(&mut self, path: PathBuf, bytes: impl Into<Vec<u8>>) {
        self.steps.push((path, Step::Write { bytes: bytes.into(), durable: true }));
    }

    pub fn remove(&mut self, path: PathBuf) {
        self.steps.push((path, Step::Remove));
    }

    /// Appends the steps of `later`.
    pub fn followed_by(mut self, later: Self) -> Self {
        self.steps.extend(later.steps);
        self
    }

    /// Adds a write for each of `files` that is missing from `folder`, unreadable, or different there.
    pub fn write_changed(&mut self, folder: &Path, files: Files) {
        for (path, bytes) in files {
            let path = folder.join(path);
            if fs::read(&path).ok().as_ref() != Some(&bytes) {
                self.write(path, bytes);
            }
        }
    }

    /// Stages every write, and then carries out the steps in order.
    pub fn commit(self) -> Result {
        let mut staged = Staged::default();
        let mut times_written = BTreeMap::new();
        for (path, step) in &self.steps {
            let Step::Write { bytes, durable } = step else { continue };
            let turn = times_written.entry(path).and_modify(|turn| *turn += 1).or_insert(0);
            staged.add(path, *turn, bytes, *durable).map_err(io_error("write", path))?;
        }
        let mut copies = staged.files.iter();
        for (path, step) in &self.steps {
            if let Step::Remove = step {
                retry_while_busy(|| fs::remove_file(path)).map_err(io_error("remove", path))?;
            } else if let Some(copy) = copies.next() {
                retry_while_busy(|| fs::rename(copy, path)).map_err(io_error("write", path))?;
            }
        }
        staged.files.clear();
        staged.folders.clear();
        Ok(())
    }
}

/// The staged files and the new folders that a batch has created so far. Dropping this removes
/// them, which cleans up after a batch that failed.
#[derive(Default)]
struct Staged {
    files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
}

impl Staged {
    fn add(&mut self, path: &Path, turn: u32, bytes: &[u8], durable: bool) -> io::Result<()> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::Error::other("a folder is in its place"));
        }
        self.folders.extend(create_missing_folders(path.parent().unwrap_or(path))?);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let copy = path.with_file_name(format!(".{name}.{turn}{STAGED_SUFFIX}"));
        let mut file = File::create_new(&copy).or_else(|_| {
            let _ = fs::remove_file(&copy);
            File::create_new(&copy)
        })?;
        self.files.push(copy.clone());
        file.write_all(bytes)?;
        inherit_owner(&copy, existing.as_ref());
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        if is_script(bytes) {
            make_executable(&copy);
        }
        if durable { file.sync_all() } else { Ok(()) }
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        for file in &self.files {
            let _ = fs::remove_file(file);
        }
        for folder in self.folders.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}

/// Sets the owner of `path` to that of the file that it replaces, or else to that of its folder, if
/// the system allows. Without this, running the tool as root in a container would leave the user's
/// files owned by root.
#[cfg(unix)]
fn inherit_owner(path: &Path, replaced: Option<&fs::Metadata>) {
    use std::os::unix::fs::{MetadataExt, chown};
    let model = replaced.cloned().or_else(|| path.parent()?.metadata().ok());
    if let Some(model) = model.filter(|model| replaced.is_some() || model.uid() != 0) {
        let _ = chown(path, Some(model.uid()), Some(model.gid()));
    }
}

#[cfg(not(unix))]
fn inherit_owner(_: &Path, _: Option<&fs::Metadata>) {}

/// Runs `operation`, and on Windows repeats it for a short time while the file is in use. Windows
/// will not move or remove a file that an editor, a virus scanner or an indexer has open, and they
/// seldom keep it open for long.
fn retry_while_busy(operation: impl Fn() -> io::Result<()>) -> io::Result<()> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    let start = Instant::now();
    loop {
        let result = operation();
        let code = result.as_ref().err().and_then(io::Error::raw_os_error);
        let is_busy = cfg!(windows) && matches!(code, Some(ACCESS_DENIED | SHARING_VIOLATION));
        if !is_busy || start.elapsed() > limits::BUSY_FILE_WAIT {
            return result;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// Makes a file executable for everyone who may read it, unless its owner can run it already. Does
/// nothing on a system without Unix permissions.
pub fn make_executable(#[cfg_attr(not(unix), allow(unused))] path: &Path) {
    #[cfg(unix)]
    if let Ok(found) = fs::metadata(path) {
        use std::os::unix::fs::PermissionsExt;
        let mode = found.permissions().mode();
        if mode & 0o100 == 0 {
            let _ =
                fs::set_permissions(path, fs::Permissions::from_mode(mode | (mode & 0o444) >> 2));
        }
    }
}

pub fn rename(from: &Path, to: &Path) -> Result {
    retry_while_busy(|| fs::rename(from, to)).map_err(io_error("move", from))
}

/// Moves `files` from one folder to another. If a move fails, the earlier moves are undone.
///
/// The emptied folders stay, because Windows cannot move a folder that a shell or an editor is in.
pub fn move_files(files: &[String], from: &Path, to: &Path) -> Result {
    for (index, path) in files.iter().enumerate() {
        let destination = to.join(path);
        let result = create_folder(destination.parent().unwrap_or(to))
            .and_then(|()| rename(&from.join(path), &destination));
        if result.is_err() {
            for path in &files[..index] {
                rename(&to.join(path), &from.join(path))?;
            }
            return result;
        }
    }
    Ok(())
}

/// Creates `folder` and any missing folders above it.
pub fn create_folder(folder: &Path) -> Result {
    create_missing_folders(folder).map(drop).map_err(io_error("create", folder))
}

/// Returns the folders that had to be created, outermost first.
fn create_missing_folders(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let missing = folder
        .ancestors()
        .take_while(|ancestor| !ancestor.as_os_str().is_empty() && !ancestor.exists());
    let mut missing: Vec<PathBuf> = missing.map(Path::to_owned).collect();
    missing.reverse();
    for folder in &missing {
        fs::create_dir_all(folder)?;
        inherit_owner(folder, None);
    }
    Ok(missing)
}

/// Removes a folder that belongs to the tool, with everything in it.
pub fn remove_folder_if_possible(folder: &Path) {
    let _ = fs::remove_dir_all(folder);
}

/// Makes `folder`, which must belong to the tool, hold exactly `files`.
///
/// An unchanged file keeps its modification time, and a changed file gets the current time. Cargo
/// relies on these times to decide what to rebuild.
pub fn mirror(folder: &Path, files: Files) -> Result {
    for stale in super::walk::all_files(folder)?.iter().filter(|path| !files.contains_key(*path)) {
        let stale = folder.join(stale);
        retry_while_busy(|| fs::remove_file(&stale)).map_err(io_error("remove", &stale))?;
        remove_empty_parents(folder, &stale);
    }
    let mut batch = Batch::default();
    batch.write_changed(folder, files);
    batch.commit()
}

/// Removes the empty folders above `path`, up to but not including `root`.
pub fn remove_empty_parents(root: &Path, path: &Path) {
    for folder in path.ancestors().skip(1).take_while(|&folder| folder != root) {
        if fs::remove_dir(folder).is_err() {
            break;
        }
    }
}

/// Waits until no other run of the tool has locked `folder`, and locks it until the returned file
/// is dropped.
pub fn lock_folder(folder: &Path) -> Result<File> {
    // Unix can lock the folder itself, which leaves nothing behind. Windows needs a file.
    let handle = if cfg!(unix) {
        File::open(folder)
    } else {
        let name = super::lock_file::hash(folder.as_os_str().as_encoded_bytes());
        File::create(std::env::temp_dir().join(format!("tanglewood-{name}")))
    };
    let handle = handle.map_err(io_error("open", folder))?;
    // Some network file systems cannot lock. Writes stay atomic there, so go on without the lock.
    if handle.try_lock().is_err() {
        let holder = format!("another run of the tool, which is using `{}`", folder.display());
        let _ = waiting_for(&holder, || handle.lock());
    }
    Ok(handle)
}
