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

/// The end of a staged file's name. The name is fixed, so the next run clears what a killed one left.
pub const STAGED: &str = ".tanglewood-tmp";

/// Files by their path within some folder.
pub type Files = BTreeMap<String, Vec<u8>>;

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

    /// For a file that cannot be made again: it reaches the disk before anything is replaced.
    pub fn write_durably(&mut self, path: PathBuf, bytes: impl Into<Vec<u8>>) {
        self.steps.push((path, Step::Write { bytes: bytes.into(), durable: true }));
    }

    pub fn remove(&mut self, path: PathBuf) {
        self.steps.push((path, Step::Remove));
    }

    pub fn then(mut self, later: Self) -> Self {
        self.steps.extend(later.steps);
        self
    }

    /// Writes those of `files` that `folder` does not already hold.
    pub fn write_changed(&mut self, folder: &Path, files: Files) {
        for (path, bytes) in files {
            let path = folder.join(path);
            if fs::read(&path).ok().as_ref() != Some(&bytes) {
                self.write(path, bytes);
            }
        }
    }

    /// Carries out the steps in order.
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

/// What a batch has put on disk so far. Dropping it takes that away again.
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
        self.folders.extend(make_folders(path.parent().unwrap_or(path))?);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let copy = path.with_file_name(format!(".{name}.{turn}{STAGED}"));
        let mut file = File::create_new(&copy).or_else(|_| {
            let _ = fs::remove_file(&copy);
            File::create_new(&copy)
        })?;
        self.files.push(copy.clone());
        file.write_all(bytes)?;
        take_owner(&copy, existing.as_ref());
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        if is_script(bytes) {
            allow_running(&copy);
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

/// Gives `path` the owner of what it replaces, or else of its folder, as far as that is allowed.
/// Run as root in a container, the tool would otherwise take a person's files from them.
#[cfg(unix)]
fn take_owner(path: &Path, replaced: Option<&fs::Metadata>) {
    use std::os::unix::fs::{MetadataExt, chown};
    let model = replaced.cloned().or_else(|| path.parent()?.metadata().ok());
    if let Some(model) = model.filter(|model| replaced.is_some() || model.uid() != 0) {
        let _ = chown(path, Some(model.uid()), Some(model.gid()));
    }
}

#[cfg(not(unix))]
fn take_owner(_: &Path, _: Option<&fs::Metadata>) {}

/// Windows will not move or remove a file that an editor, a scanner or an indexer has open,
/// which is seldom for long.
fn retry_while_busy(change: impl Fn() -> io::Result<()>) -> io::Result<()> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    let start = Instant::now();
    loop {
        let result = change();
        let code = result.as_ref().err().and_then(io::Error::raw_os_error);
        let is_busy = cfg!(windows) && matches!(code, Some(ACCESS_DENIED | SHARING_VIOLATION));
        if !is_busy || start.elapsed() > limits::BUSY_FILE_WAIT {
            return result;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// Lets whoever may read a file run it, if the file system knows of such things.
pub fn allow_running(#[cfg_attr(not(unix), allow(unused))] path: &Path) {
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

/// Moves all the `files` of one folder to another, or none. The folders stay, since a shell
/// or an editor may be in one, and Windows would then not let it go.
pub fn move_files(files: &[String], from: &Path, to: &Path) -> Result {
    for (done, path) in files.iter().enumerate() {
        let moved = to.join(path);
        let result = create_folder(moved.parent().unwrap_or(to))
            .and_then(|()| rename(&from.join(path), &moved));
        if result.is_err() {
            for path in &files[..done] {
                rename(&to.join(path), &from.join(path))?;
            }
            return result;
        }
    }
    Ok(())
}

pub fn create_folder(folder: &Path) -> Result {
    make_folders(folder).map(drop).map_err(io_error("create", folder))
}

/// Gives the folders that had to be made, outermost first.
fn make_folders(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let missing =
        folder.ancestors().take_while(|step| !step.as_os_str().is_empty() && !step.exists());
    let mut missing: Vec<PathBuf> = missing.map(Path::to_owned).collect();
    missing.reverse();
    for folder in &missing {
        fs::create_dir_all(folder)?;
        take_owner(folder, None);
    }
    Ok(missing)
}

/// Removes a folder of the tool's own, as far as that is possible.
pub fn discard(folder: &Path) {
    let _ = fs::remove_dir_all(folder);
}

/// Makes `folder`, which is the tool's own, hold just `files`. A file that stays keeps its
/// time and any other gets the present one, which is how cargo tells what to build again.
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

/// Removes the folders above `path`, short of `root`, that are left empty.
pub fn remove_empty_parents(root: &Path, path: &Path) {
    for folder in path.ancestors().skip(1).take_while(|&folder| folder != root) {
        if fs::remove_dir(folder).is_err() {
            break;
        }
    }
}

/// Waits until no other run holds `folder`, and holds it until the result is dropped.
pub fn lock_folder(folder: &Path) -> Result<File> {
    // Unix can lock the folder itself, which leaves nothing behind. Windows needs a file.
    let handle = if cfg!(unix) {
        File::open(folder)
    } else {
        let name = super::lock_file::hash(folder.as_os_str().as_encoded_bytes());
        File::create(std::env::temp_dir().join(format!("tanglewood-{name}")))
    };
    let handle = handle.map_err(io_error("open", folder))?;
    // Some network file systems cannot lock. Writes stay atomic there, so go on.
    if handle.try_lock().is_err() {
        let what = format!("another run of the tool, which is using `{}`", folder.display());
        let _ = waiting_for(&what, || handle.lock());
    }
    Ok(handle)
}
