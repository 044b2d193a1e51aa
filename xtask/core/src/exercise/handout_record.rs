//! The tests as they were handed out. A learner can change any file, so a verdict needs a record.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::restore_tests;
use super::restore_tests::Restored;
use crate::literate::parse::Role;
use crate::literate::tangle::Output;
use crate::project::lock_file;
use crate::project::write::Files;
use crate::util::diagnostic::{Result, Sink, error, warning};
use crate::util::rust_items::significant_tokens;
use crate::util::{encoding, paths};

/// Within an exercise's folder.
pub const FILE: &str = ".handout.json";
const VERSION: u64 = 1;

#[derive(Clone, Deserialize, Serialize)]
pub struct HandoutRecord {
    version: u64,
    files: BTreeMap<String, Original>,
    /// The other text files, around their holes, for merging. Older records lack this and the next.
    #[serde(default)]
    others: BTreeMap<String, Vec<String>>,
    /// A hash of every file, starter and all.
    #[serde(default)]
    hashes: BTreeMap<String, String>,
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum Original {
    /// The text around the holes, which are the learner's.
    Text(Vec<String>),
    Bytes(Vec<u8>),
}

/// What a learner had changed, of what was not theirs to change.
#[derive(Default)]
pub struct Tampering {
    /// The files in which that was undone.
    pub undone: Vec<String>,
    /// The tests that hold a hole, and so cannot be put back.
    pub lasting: Vec<String>,
}

impl HandoutRecord {
    /// A record of `files`. Only those that belong to the tests will be put back.
    pub fn new(files: &Files, outputs: &[Output], is_test: impl Fn(&str) -> bool) -> Self {
        let mut handout = Self {
            version: VERSION,
            files: BTreeMap::new(),
            others: BTreeMap::new(),
            hashes: BTreeMap::new(),
        };
        for (path, bytes) in files {
            let output = outputs.iter().find(|output| output.path == path);
            let pieces = str::from_utf8(bytes).ok().map(|text| match output {
                Some(output) => around_holes(output, text),
                None => vec![text.to_owned()],
            });
            if is_test(path) {
                let original =
                    pieces.map_or_else(|| Original::Bytes(bytes.clone()), Original::Text);
                handout.files.insert(path.clone(), original);
            } else if let Some(pieces) = pieces {
                handout.others.insert(path.clone(), pieces);
            }
        }
        handout
    }

    /// Takes note of `files` as they are finally written.
    pub fn seal(&mut self, files: &Files) {
        for (path, bytes) in files {
            self.hashes.insert(path.clone(), lock_file::hash(bytes));
            if !self.is_test(path)
                && self.holes_in(path) == 0
                && let Ok(text) = str::from_utf8(bytes)
            {
                self.others.insert(path.clone(), vec![text.to_owned()]);
            }
        }
    }

    /// A file's text around its holes, if the record has it.
    pub fn pieces(&self, path: &str) -> Option<&[String]> {
        match self.files.get(path) {
            Some(Original::Text(pieces)) => Some(pieces),
            _ => self.others.get(path).map(Vec::as_slice),
        }
    }

    pub fn holes_in(&self, path: &str) -> usize {
        self.pieces(path).map_or(0, |pieces| pieces.len().saturating_sub(1))
    }

    pub fn is_test(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    pub fn is_untouched(&self, path: &str, bytes: &[u8]) -> bool {
        self.hashes.get(path) == Some(&lock_file::hash(bytes))
    }

    /// Whether it tells of every file that was handed out.
    pub fn is_whole(&self) -> bool {
        !self.hashes.is_empty()
    }

    /// The record among the `files` of `folder`, if they have a whole one.
    pub fn find(files: &Files, folder: &str, sink: &Sink) -> Result<Option<Self>> {
        let Some(bytes) = files.get(FILE) else { return Ok(None) };
        let json: serde_json::Value = serde_json::from_slice(bytes).unwrap_or_default();
        if json["version"].as_u64().is_some_and(|version| version > VERSION) {
            let message = format!("`{folder}` was begun with a newer tool");
            return Err(error(message).help("update this one").into());
        }
        let is_inside = |path: &String| paths::why_not_writable(path).is_none();
        let found = Self::deserialize(json).ok().filter(|found| found.files.keys().all(is_inside));
        if found.is_none() {
            sink.emit(warning(format!("`{folder}/{FILE}` is damaged")).help("remove it"));
        }
        Ok(found)
    }

    /// `None` for a record that is damaged. [`Self::find`] also checks a record, and warns.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        serde_json::from_slice(bytes).ok()
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("a map from strings is always JSON")
    }

    /// Puts the tests back among `files`. A file with a hole keeps what the learner added.
    pub fn restore(&self, files: &mut Files) -> Tampering {
        let mut tampering = Tampering::default();
        for (path, original) in &self.files {
            let found = files.get(path);
            let decoded = found.and_then(|bytes| encoding::decode(path, bytes.clone()).ok());
            let text = decoded.map(|(text, _)| encoding::normalize_line_ends(text));
            let bytes = match original {
                Original::Bytes(bytes) => bytes.clone(),
                Original::Text(pieces) if pieces.len() <= 1 => {
                    let whole = pieces.concat();
                    // A formatter's work is no change to tell the learner of.
                    if text.is_some_and(|text| {
                        text == whole
                            || (path.ends_with(".rs")
                                && significant_tokens(&text) == significant_tokens(&whole))
                    }) {
                        continue;
                    }
                    whole.into_bytes()
                }
                // In another language, nothing tells the learner's lines from the rest.
                Original::Text(_) if !path.ends_with(".rs") => continue,
                Original::Text(pieces) => {
                    match restore_tests::restore(pieces, &text.unwrap_or_default()) {
                        Restored::Intact if found.is_some() => continue,
                        Restored::Intact => pieces.concat().into_bytes(),
                        Restored::Mended(text) => text.into_bytes(),
                        Restored::Spoilt(test) => {
                            tampering.lasting.push(format!("`{test}` in {path}"));
                            continue;
                        }
                    }
                }
            };
            if found != Some(&bytes) {
                files.insert(path.clone(), bytes);
                tampering.undone.push(path.clone());
            }
        }
        tampering
    }
}

/// A file's text, cut wherever a stand-in's lines were.
fn around_holes(output: &Output, text: &str) -> Vec<String> {
    if output.positions.iter().all(|position| position.part.role != Role::Override) {
        return vec![text.to_owned()];
    }
    let rows: Vec<&str> = text.split_inclusive('\n').collect();
    let mut pieces = vec![];
    let mut from = 0;
    let mut depth = 0;
    for position in output.positions.iter().filter(|position| position.part.role == Role::Override)
    {
        if position.line_index == 0 {
            if depth == 0 {
                pieces.push(rows[from..position.row].concat());
            }
            depth += 1;
        }
        if position.line_index == position.part.lines.len() {
            from = position.row;
            depth -= 1;
        }
    }
    pieces.push(rows[from..].concat());
    pieces
}
