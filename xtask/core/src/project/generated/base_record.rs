//! The file `.tanglewood/base`, which is called the *record* here. It holds the text that `tangle` or
//! `stitch` last left in each generated file.
//!
//! That text is usually the file's *merge base*: what the file held before a person edited it. The
//! `merge` module explains how `stitch` uses it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::project::write::Batch;
use crate::project::{STATE_FOLDER, read};
use crate::util::diagnostic::Result;
use crate::util::log::OkOrLog;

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
/// leaves `stitch` to infer each base or refuse. A record that cannot be read is an error.
pub fn load(root: &Path) -> Result<String> {
    let bytes = read::bytes(&record_path(root), usize::MAX)?.unwrap_or_default();
    Ok(String::from_utf8(bytes).ok_or_log("decode the merge bases").unwrap_or_default())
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
    // The record is as large as all the code, so its pieces are joined in one allocation.
    let mut pieces = vec![Cow::from(VERSION)];
    for (path, Base { text, time }) in bases {
        pieces.push(format!("{} {} {path}\n", time.as_micros(), text.len()).into());
        pieces.push(Cow::from(*text));
    }
    batch.write(record_path(root), pieces.concat());
}
