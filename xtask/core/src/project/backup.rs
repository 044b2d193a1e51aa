//! Copies of what a command replaces, so that it can be had back.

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

    pub fn keep(&mut self, path: &str, bytes: Vec<u8>) {
        self.files.insert(path.to_owned(), bytes);
    }

    /// Commits `changes`, once the copies are safely on disk, and says where those are.
    pub fn commit(self, project: &Project, changes: Batch) -> Result {
        let root = &project.root;
        if self.files.is_empty() {
            return changes.commit();
        }
        let earlier = existing(root);
        let number = earlier.last().map_or(1, |(number, _)| number.saturating_add(1));
        let folder = format!("{STATE_FOLDER}/backups/{number:04}-{}", self.command);
        let mut batch = Batch::default();
        super::ignore_in_git(&root.join(STATE_FOLDER), &mut batch);
        for (path, bytes) in &self.files {
            batch.write_durably(root.join(&folder).join(path), &**bytes);
        }
        batch.then(changes).commit()?;
        let copies: String = self.files.keys().map(|path| format!("\n{folder}/{path}")).collect();
        let note = format!("the files as they were are kept in:{copies}");
        project.sink.emit(Diagnostic::new(Severity::Note, note));

        let mut bytes = 0;
        for (newer, (_, backup)) in (1..).zip(earlier.iter().rev()) {
            bytes += size(backup);
            if newer >= limits::BACKUPS || bytes > limits::BACKUP_BYTES as u64 {
                write::discard(backup);
            }
        }
        Ok(())
    }
}

/// The numbered backups, oldest first. Whatever else is in the folder is not ours to count.
fn existing(root: &Path) -> Vec<(u64, PathBuf)> {
    let entries =
        root.join(STATE_FOLDER).join("backups").read_dir().into_iter().flatten().flatten();
    let numbered = |entry: std::fs::DirEntry| {
        Some((entry.file_name().to_str()?.split_once('-')?.0.parse().ok()?, entry.path()))
    };
    let mut found: Vec<_> = entries.filter_map(numbered).collect();
    found.sort();
    found
}

fn size(folder: &Path) -> u64 {
    let files = walk::all_files(folder).unwrap_or_default();
    files.iter().filter_map(|path| folder.join(path).metadata().ok()).map(|file| file.len()).sum()
}
