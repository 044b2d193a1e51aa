//! The *merge base* of a generated file: the text that the file held before a person's edit.
//! That is an *output* (text that the book gives for the file) or the last text that was stitched.
//!
//! `stitch` compares both the file and the book with the base, to tell the person's edit from
//! changes that have reached the book since. A wrong base would make it undo such changes, so where
//! the base is unknown it refuses. `tangle` and `stitch` store the bases in one file, the *record*,
//! at `.tanglewood/base`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::status::GeneratedFiles;
use crate::literate::tangle::Output;
use crate::project::write::Batch;
use crate::project::{STATE_FOLDER, git, lock_file, read};
use crate::util::limits;
use crate::util::log::OkOrLog;

impl GeneratedFiles<'_> {
    /// Returns the merge base of the edited file at `output.path`, or `None` if it cannot be known.
    pub fn base_of(&self, output: &Output) -> Option<String> {
        let path = output.path;
        let Some(stored) = parse(&self.base_record).remove(path) else {
            return self.infer_base(output);
        };
        // A checkout or a pull also writes the file. If that happened after the base was stored, the
        // person edited the text in git's index. But `git add` puts the edit itself in the index,
        // so the indexed text counts only if the tool is known to have written it.
        if let Some(indexed) = git::index_entry(self.root, path)
            && indexed.modified > stored.time
            && self.known_hashes.was_ever_written(path, &indexed.text)
        {
            return Some(indexed.text);
        }
        Some(stored.text.to_owned())
    }

    /// Works out the base of a file that has no stored base, from git's index and from the hashes
    /// in the lock file and the *journal*, which lists this working copy's recent outputs.
    ///
    /// A stored base is missing in a fresh clone, when the record is lost, and in a project last
    /// tangled by release cd2c207 or 58a12ce. Both kept a lock file, and 58a12ce also a journal.
    fn infer_base(&self, output: &Output) -> Option<String> {
        let path = output.path;
        let indexed_output = git::index_entry(self.root, path)
            .filter(|indexed| self.known_hashes.was_ever_written(path, &indexed.text));
        let journal_hash = self.known_hashes.journal().latest_hash(path);

        // If the book still gives the journal's latest output, that output is the base. It may not
        // have been committed, so it takes precedence over the index.
        if journal_hash == Some(&lock_file::hash(output.text.as_bytes())) {
            return Some(output.text.clone());
        }
        // An output in the index is taken to be what git checked out, as in a fresh clone.
        if let Some(indexed) = indexed_output {
            return Some(indexed.text);
        }
        // The lock file can also show that the output is unchanged since the last tangle. It counts
        // only if the journal has no entry for the file, because git replaces the lock file along
        // with the chapters, and may leave the edited file as it was.
        if journal_hash.is_none() && self.lock.has_hash_of(path, &output.text) {
            return Some(output.text.clone());
        }
        // The book has changed, and the earlier output cannot be recovered from its hash.
        None
    }
}

/// The first line of the record. Each entry after it is a line `MICROSECONDS LENGTH PATH`, followed
/// by `LENGTH` bytes of text.
const VERSION: &str = "version 1\n";

/// A stored merge base.
#[derive(Clone, Copy)]
pub struct Base<'t> {
    pub text: &'t str,
    /// When the command that stored this base began to inspect the files, since the Unix epoch.
    pub time: Duration,
}

/// The stored bases, by their files' paths.
pub type Bases<'t> = BTreeMap<&'t str, Base<'t>>;

fn record_path(root: &Path) -> PathBuf {
    root.join(STATE_FOLDER).join("base")
}

/// Reads the record of the bases, for [`parse`]. A missing or damaged record counts as empty, which
/// leaves `stitch` to infer each base or refuse.
pub fn load(root: &Path) -> String {
    let bytes = read::bytes(&record_path(root), 2 * limits::EXPANDED_BYTES);
    let bytes = bytes.ok_or_log("read the merge bases").flatten().unwrap_or_default();
    String::from_utf8(bytes).ok_or_log("decode the merge bases").unwrap_or_default()
}

/// Returns the entries up to the first malformed one. A record of another version has no entries.
pub fn parse(record: &str) -> Bases<'_> {
    let mut bases = Bases::new();
    let mut rest = record.strip_prefix(VERSION).unwrap_or_default();
    while let Some((path, base, after)) = split_first_entry(rest) {
        bases.insert(path, base);
        rest = after;
    }
    bases
}

/// Returns the path and the base in the first entry of `record`, and the text after that entry.
fn split_first_entry(record: &str) -> Option<(&str, Base<'_>, &str)> {
    let (line, rest) = record.split_once('\n')?;
    let mut words = line.splitn(3, ' ');
    let time = Duration::from_micros(words.next()?.parse().ok()?);
    let length = words.next()?.parse().ok()?;
    let path = words.next()?;
    let (text, rest) = rest.split_at_checked(length)?;
    Some((path, Base { text, time }, rest))
}

/// Adds to `batch` a write that replaces the record with `bases`.
pub fn save(root: &Path, bases: &Bases, batch: &mut Batch) {
    let mut record = String::from(VERSION);
    for (path, Base { text, time }) in bases {
        record += &format!("{} {} {path}\n", time.as_micros(), text.len());
        record += text;
    }
    batch.write(record_path(root), record);
}
