//! The text that the tool last saw in each generated file. With it, an edit there can be told
//! from a change that has come to the book since.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::project::write::Batch;
use crate::project::{STATE_FOLDER, read};
use crate::util::limits;

/// Then, for each file, a line with a time, a length and a path, and that many bytes of text.
const VERSION: &str = "version 1\n";

/// A file's text, and when it was known to be so, from the Unix epoch.
#[derive(Clone, Copy)]
pub struct Base<'t> {
    pub text: &'t str,
    pub time: Duration,
}

pub type Bases<'t> = BTreeMap<&'t str, Base<'t>>;

fn path(root: &Path) -> PathBuf {
    root.join(STATE_FOLDER).join("base")
}

/// The record, for [`parse`]. One that is missing or damaged is empty, which makes `stitch` refuse more.
pub fn load(root: &Path) -> String {
    let bytes = read::bytes(&path(root), 2 * limits::EXPANDED_BYTES).ok().flatten();
    String::from_utf8(bytes.unwrap_or_default()).unwrap_or_default()
}

pub fn parse(record: &str) -> Bases<'_> {
    let mut bases = Bases::new();
    let mut rest = record.strip_prefix(VERSION).unwrap_or_default();
    while let Some((path, base, after)) = first_entry(rest) {
        bases.insert(path, base);
        rest = after;
    }
    bases
}

fn first_entry(record: &str) -> Option<(&str, Base<'_>, &str)> {
    let (line, rest) = record.split_once('\n')?;
    let mut words = line.splitn(3, ' ');
    let time = Duration::from_micros(words.next()?.parse().ok()?);
    let (text, rest) = rest.split_at_checked(words.next()?.parse().ok()?)?;
    Some((words.next()?, Base { text, time }, rest))
}

pub fn save(root: &Path, bases: &Bases, batch: &mut Batch) {
    let mut record = Vec::from(VERSION);
    for (path, Base { text, time }) in bases {
        let _ = write!(record, "{} {} {path}\n{text}", time.as_micros(), text.len());
    }
    batch.write(self::path(root), record);
}
