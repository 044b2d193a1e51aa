//! Backups of the files that a command replaces or removes.
//!
//! A command adds the old content of each file to a [`Backup`], and then commits its changes
//! through it. The copies go to a numbered folder such as `.tanglewood/backups/0007-stitch`, and
//! reach the disk before any file is replaced.

use std::path::{Path, PathBuf};

use super::write::Batch;
use super::{Project, STATE_FOLDER, walk, write};
use crate::util::diagnostic::{Diagnostic, Result, Severity};
use crate::util::limits;

/// The files that one run of a command is about to replace.
pub struct Backup {
    command: &'static str,
    files: write::Files,
}

impl Backup {
    pub fn new(command: &'static str) -> Self {
        Self { command, files: write::Files::new() }
    }

    /// Adds a copy of the file at `path`, which is relative to the project's root.
    pub fn keep(&mut self, path: &str, bytes: Vec<u8>) {
        self.files.insert(path.to_owned(), bytes);
    }

    /// Writes the copies, commits `changes`, and emits a note that says where the copies are.
    pub fn commit(self, project: &Project, changes: Batch) -> Result {
        let root = &project.root;
        if self.files.is_empty() {
            return changes.commit();
        }
        let earlier = list_backups(root);
        let number = earlier.last().map_or(1, |(number, _)| number.saturating_add(1));
        let folder = format!("{STATE_FOLDER}/backups/{number:04}-{}", self.command);
        let mut batch = Batch::default();
        super::ignore_in_git(&root.join(STATE_FOLDER), &mut batch);
        for (path, bytes) in &self.files {
            batch.write_durably(root.join(&folder).join(path), &**bytes);
        }
        batch.followed_by(changes).commit()?;
        let copies: String = self.files.keys().map(|path| format!("\n{folder}/{path}")).collect();
        let note = format!("the files as they were are kept in:{copies}");
        project.sink.emit(Diagnostic::new(Severity::Note, note));

        let mut bytes = 0;
        for (newer, (_, backup)) in (1..).zip(earlier.iter().rev()) {
            bytes += folder_size(backup);
            if newer >= limits::BACKUPS || bytes > limits::BACKUP_BYTES as u64 {
                write::remove_folder_if_possible(backup);
            }
        }
        Ok(())
    }
}

/// The numbered backups, oldest first. An entry with any other name is not the tool's, and is skipped.
fn list_backups(root: &Path) -> Vec<(u64, PathBuf)> {
    let entries =
        root.join(STATE_FOLDER).join("backups").read_dir().into_iter().flatten().flatten();
    let numbered = |entry: std::fs::DirEntry| {
        Some((entry.file_name().to_str()?.split_once('-')?.0.parse().ok()?, entry.path()))
    };
    let mut found: Vec<_> = entries.filter_map(numbered).collect();
    found.sort();
    found
}

fn folder_size(folder: &Path) -> u64 {
    let files = walk::all_files(folder).unwrap_or_default();
    files.iter().filter_map(|path| folder.join(path).metadata().ok()).map(|file| file.len()).sum()
}
