//! The lock file: a hash of each file as the tool last wrote it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use sha2::{Digest, Sha256};

use super::{BookLayout, read};
use crate::util::diagnostic::{Result, error};
use crate::util::paths;

const VERSION: &str = "version 1";

/// A path has several hashes only after a merge conflict or an interrupted run, and any of them counts.
#[derive(Clone, Default, PartialEq)]
pub struct LockFile(BTreeMap<String, BTreeSet<String>>);

/// Its path in the project at `root`.
pub fn path(root: &Path) -> &'static str {
    BookLayout::of(root).lock_file_path()
}

pub fn hash(bytes: &[u8]) -> String {
    Sha256::digest(bytes)[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The hash and the path on a line, if it has them.
pub fn parse_entry(line: &str) -> Option<(&str, &str)> {
    let (hash, path) = line.split_once(' ')?;
    let is_hash = hash.len() == 32 && hash.bytes().all(|byte| byte.is_ascii_hexdigit());
    (is_hash && paths::why_not_writable(path).is_none()).then_some((hash, path))
}

impl LockFile {
    /// The lock, and whether the file is just as the tool would write it.
    pub fn load(root: &Path) -> Result<(Self, bool)> {
        let mut lock = Self::default();
        let Some(source) = read::source(root, path(root))? else { return Ok((lock, true)) };
        for (row, line) in source.text.lines().enumerate() {
            if line.starts_with("version ") && line.trim_end() != VERSION {
                return Err(error("the lock file is of a version that this tool does not know")
                    .at(source.row_span(row))
                    .help("update the tool")
                    .into());
            }
            // Whatever is not an entry, conflict markers included, vouches for no file and is dropped.
            if let Some((hash, path)) = parse_entry(line) {
                lock.0.entry(path.to_owned()).or_default().insert(hash.to_owned());
            }
        }
        let is_tidy = source.text == lock.to_string();
        Ok((lock, is_tidy))
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// Each hash, with its path.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().flat_map(|(path, hashes)| hashes.iter().map(move |hash| (&**hash, &**path)))
    }

    /// Whether the lock has more than one hash for `path`, as it has in the middle of a merge.
    pub fn is_torn(&self, path: &str) -> bool {
        self.0.get(path).is_some_and(|hashes| hashes.len() > 1)
    }

    pub fn has_path(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    /// Whether the tool wrote `text` to `path`.
    pub fn has_hash_of(&self, path: &str, text: &str) -> bool {
        self.0.get(path).is_some_and(|hashes| hashes.contains(&hash(text.as_bytes())))
    }

    pub fn set(&mut self, path: &str, text: &str) {
        self.0.insert(path.to_owned(), [hash(text.as_bytes())].into());
    }

    pub fn union(mut self, other: &Self) -> Self {
        for (path, hashes) in &other.0 {
            self.0.entry(path.clone()).or_default().extend(hashes.iter().cloned());
        }
        self
    }
}

impl std::fmt::Display for LockFile {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        writeln!(
            f,
            "# What tanglewood last wrote. Commit this file; after a merge conflict, just tangle."
        )?;
        writeln!(f, "{VERSION}")?;
        for (hash, path) in self.entries() {
            writeln!(f, "{hash} {path}")?;
        }
        Ok(())
    }
}
