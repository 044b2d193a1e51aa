//! The lock file, `tanglewood.lock`: a hash of each generated file as the tool last wrote it.
//!
//! The lock file is committed with the book, so any clone can tell the tool's output from a
//! person's edit. `tangle` and `stitch` update it. It has nothing to do with
//! [`lock_project`](super::lock_project), which keeps two runs of the tool apart.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use sha2::{Digest, Sha256};

use super::{BookLayout, read};
use crate::util::diagnostic::{Result, error};
use crate::util::paths;

const VERSION: &str = "version 1";

/// The hashes for each path. A path has several only after a merge conflict or an interrupted run,
/// and a file that matches any of them counts as the tool's output.
#[derive(Clone, Default, PartialEq)]
pub struct LockFile(BTreeMap<String, BTreeSet<String>>);

/// The path of the lock file, relative to `root`.
pub fn path(root: &Path) -> &'static str {
    BookLayout::of(root).lock_file_path()
}

/// The first half of the SHA-256 digest, as 32 hexadecimal digits. All stored records use this
/// hash.
pub fn hash(bytes: &[u8]) -> String {
    let digest = Sha256::digest(bytes);
    let first_half = digest[..16].iter().fold(0, |half, &byte| half << 8 | u128::from(byte));
    format!("{first_half:032x}")
}

/// Splits a line of the form `HASH PATH`. Returns `None` for any other line, and for a path that
/// the tool may not write to.
pub fn parse_entry(line: &str) -> Option<(&str, &str)> {
    let (hash, path) = line.split_once(' ')?;
    let is_hash = hash.len() == 32 && hash.bytes().all(|byte| byte.is_ascii_hexdigit());
    (is_hash && paths::why_not_writable(path).is_none()).then_some((hash, path))
}

impl LockFile {
    /// Returns the lock file and whether it is *canonical*: formatted exactly as the tool would
    /// write it. A file that is not canonical needs to be written again. A missing file counts as
    /// empty and canonical.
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
            // Any line that is not an entry, such as a comment or a conflict marker, is skipped.
            if let Some((hash, path)) = parse_entry(line) {
                lock.0.entry(path.to_owned()).or_default().insert(hash.to_owned());
            }
        }
        let is_canonical = source.text == lock.to_string();
        Ok((lock, is_canonical))
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// Each entry as `(hash, path)`, sorted by path.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().flat_map(|(path, hashes)| hashes.iter().map(move |hash| (&**hash, &**path)))
    }

    /// Whether the lock has more than one hash for `path`, as it has in the middle of a merge.
    pub fn has_several_hashes(&self, path: &str) -> bool {
        self.0.get(path).is_some_and(|hashes| hashes.len() > 1)
    }

    pub fn has_path(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    /// Whether the lock records `text` as the output for `path`.
    pub fn has_hash_of(&self, path: &str, text: &str) -> bool {
        self.0.get(path).is_some_and(|hashes| hashes.contains(&hash(text.as_bytes())))
    }

    /// Makes the hash of `text` the only hash for `path`.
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
