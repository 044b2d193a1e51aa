//! Recognising the tool's earlier output. The lock knows only the latest, and git can put back any other.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use crate::project::lock_file::LockFile;
use crate::project::write::Batch;
use crate::project::{Project, STATE_FOLDER, git, lock_file, read};
use crate::util::diagnostic::Sink;
use crate::util::limits;

/// The hashes that each file has had in this working folder, oldest first. Losing
/// them is safe: a file that is not recognised is treated as somebody's work.
#[derive(Clone, Default)]
pub struct Journal(BTreeMap<String, Vec<String>>);

impl Journal {
    fn load(root: &Path) -> Self {
        let bytes = read::bytes(&root.join(STATE_FOLDER).join("written"), limits::BOOK_BYTES);
        let bytes = bytes.ok().flatten().unwrap_or_default();
        let mut journal = Self::default();
        for (hash, path) in
            String::from_utf8_lossy(&bytes).lines().filter_map(lock_file::parse_entry)
        {
            journal.0.entry(path.to_owned()).or_default().push(hash.to_owned());
        }
        journal
    }

    pub fn record(&mut self, lock: &LockFile) {
        for (hash, path) in lock.entries() {
            self.forget(path, hash);
            let hashes = self.0.entry(path.to_owned()).or_default();
            hashes.push(hash.to_owned());
            hashes.drain(..hashes.len().saturating_sub(limits::REMEMBERED_OUTPUTS));
        }
    }

    pub fn forget(&mut self, path: &str, hash: &str) {
        if let Some(hashes) = self.0.get_mut(path) {
            hashes.retain(|known| known != hash);
        }
    }

    pub fn latest(&self, path: &str) -> Option<&str> {
        self.0.get(path)?.last().map(String::as_str)
    }

    pub fn save(&self, root: &Path, batch: &mut Batch) {
        let mut text = String::new();
        for (path, hashes) in &self.0 {
            text.extend(hashes.iter().flat_map(|hash| [hash, " ", path, "\n"]));
        }
        crate::project::ignore_in_git(&root.join(STATE_FOLDER), batch);
        batch.write(root.join(STATE_FOLDER).join("written"), text);
    }
}

/// The journal, and every lock that git has seen. Each is read only if it is needed.
pub struct KnownHashes<'r> {
    root: &'r Path,
    sink: &'r Sink,
    journal: OnceCell<Journal>,
    committed: OnceCell<HashSet<String>>,
}

impl<'r> KnownHashes<'r> {
    pub fn new(project: &'r Project) -> Self {
        Self {
            root: &project.root,
            sink: &project.sink,
            journal: OnceCell::new(),
            committed: OnceCell::new(),
        }
    }

    pub fn journal(&self) -> &Journal {
        self.journal.get_or_init(|| Journal::load(self.root))
    }

    /// Whether the tool ever gave `path` this text, here or in another clone.
    pub fn wrote(&self, path: &str, text: &str) -> bool {
        let hash = lock_file::hash(text.as_bytes());
        let ask_git = || {
            git::lines_ever_in(self.root, lock_file::path(self.root), self.sink)
                .into_iter()
                .collect()
        };
        self.journal().0.get(path).is_some_and(|hashes| hashes.contains(&hash))
            || self.committed.get_or_init(ask_git).contains(&format!("{hash} {path}"))
    }

    /// Whether each line of `text` is a conflict marker, or is the tool's on one side of a merge.
    pub fn merged(&self, path: &str, text: &str) -> bool {
        let mut sides = git::merge_sides(self.root, path);
        sides.retain(|side| self.wrote(path, side));
        let ours: HashSet<&str> = sides.iter().flat_map(|side| side.lines()).collect();
        // Some styles of conflict show the common ancestor too.
        let mut is_ancestor = false;
        for line in text.lines() {
            if git::is_conflict_marker(line) {
                is_ancestor = line.starts_with('|');
            } else if !is_ancestor && !ours.contains(line) {
                return false;
            }
        }
        sides.iter().any(|side| *side != sides[0])
    }
}
