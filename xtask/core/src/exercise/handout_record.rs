//! The record of what a learner was given, which is stored in the exercise's folder.
//!
//! A learner can change any file, and the book can change too. With this record,
//! [`restore_tests`](super::restore_tests) can put the tests back, and [`merge`](super::merge) can
//! tell the learner's changes from the book's.
//!
//! A *hole* is a place where the learner has to write. A text file is recorded as *pieces*: the text
//! before, between and after its holes. So a file with no hole is one piece.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::template::Template;
use super::work::learner_text;
use crate::literate::parse::Role;
use crate::literate::tangle::Output;
use crate::project::lock_file;
use crate::project::write::Files;
use crate::util::diagnostic::{Result, Sink, error, warning};
use crate::util::log::OkOrLog;
use crate::util::paths;

/// The record's path within an exercise's folder.
pub const FILE: &str = ".handout.json";
const VERSION: u64 = 1;

/// What the learner was given. Each map's keys are paths within the exercise's folder.
///
/// An earlier release wrote [partial records](crate::legacy::exercise), in which
/// `other_files` and `hashes` are empty.
#[derive(Clone, Default, Deserialize, Serialize)]
pub struct HandoutRecord {
    version: u64,
    #[serde(rename = "files")]
    test_files: BTreeMap<String, TestFile>,
    /// The pieces of each text file that is not a test.
    #[serde(rename = "others", default)]
    other_files: BTreeMap<String, Vec<String>>,
    /// A hash of each whole file, including the starter code in its holes.
    #[serde(default)]
    hashes: BTreeMap<String, String>,
    /// For each file with holes, the name of the chunk that was cut out of each hole. Earlier releases
    /// did not record these.
    #[serde(default)]
    hole_names: BTreeMap<String, Vec<String>>,
    /// The exercise's name, which earlier releases did not record either.
    #[serde(default)]
    pub exercise: Option<String>,
}

/// A file of the tests, as it was handed out.
#[derive(Clone, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum TestFile {
    /// The pieces of a text file.
    Text(Vec<String>),
    Bytes(Vec<u8>),
}

impl HandoutRecord {
    /// Makes a record of `files`, without hashes until [`Self::add_final_files`] adds them. `outputs` are
    /// the files that were tangled from the book, and their source maps locate the holes.
    pub fn new(
        exercise: &str,
        files: &Files,
        outputs: &[Output],
        is_test: impl Fn(&str) -> bool,
    ) -> Self {
        let mut test_files = BTreeMap::new();
        let mut other_files = BTreeMap::new();
        let mut hole_names = BTreeMap::new();
        for (path, bytes) in files {
            let Ok(text) = str::from_utf8(bytes) else {
                if is_test(path) {
                    test_files.insert(path.clone(), TestFile::Bytes(bytes.clone()));
                }
                continue;
            };
            let Template { pieces, names } = match outputs.iter().find(|output| output.path == path)
            {
                Some(output) => split_at_holes(output, text),
                None => Template { pieces: vec![text.to_owned()], names: vec![] },
            };
            if !names.is_empty() {
                hole_names.insert(path.clone(), names);
            }
            if is_test(path) {
                test_files.insert(path.clone(), TestFile::Text(pieces));
            } else {
                other_files.insert(path.clone(), pieces);
            }
        }
        let exercise = Some(exercise.to_owned());
        Self {
            version: VERSION,
            test_files,
            other_files,
            hashes: BTreeMap::new(),
            hole_names,
            exercise,
        }
    }

    /// Adds a hash of each of `files`, and the text of those that are not tests and have no hole.
    ///
    /// `files` are in their final form, with the tool's own additions such as the README and cargo's
    /// settings.
    pub fn add_final_files(&mut self, files: &Files) {
        for (path, bytes) in files {
            self.hashes.insert(path.clone(), lock_file::hash(bytes));
            if !self.is_test(path)
                && self.hole_count(path) == 0
                && let Ok(text) = str::from_utf8(bytes)
            {
                self.other_files.insert(path.clone(), vec![text.to_owned()]);
            }
        }
    }

    /// Reads the record among the `files` of an exercise's folder. `folder` is used only in messages.
    ///
    /// Returns `None` if there is no record. A damaged record also gives `None`, and emits a warning.
    /// Returns an error if a newer version of the tool wrote the record.
    pub fn load(files: &Files, folder: &str, sink: &Sink) -> Result<Option<Self>> {
        let Some(bytes) = files.get(FILE) else { return Ok(None) };
        let json: serde_json::Value =
            serde_json::from_slice(bytes).ok_or_log("parse the handout record").unwrap_or_default();
        if json["version"].as_u64().is_some_and(|version| version > VERSION) {
            let message = format!("`{folder}` was begun with a newer tool");
            return Err(error(message).help("update this one").into());
        }
        match Self::deserialize(json).ok_or_log("understand the handout record") {
            Some(record) if record.has_only_safe_paths() => Ok(Some(record)),
            _ => {
                sink.emit(warning(format!("`{folder}/{FILE}` is damaged")).help("remove it"));
                Ok(None)
            }
        }
    }

    /// Reads the record as [`Self::load`] does, but with no checks and no warning.
    pub fn load_unchecked(files: &Files) -> Option<Self> {
        serde_json::from_slice(files.get(FILE)?).ok_or_log("parse the handout record")
    }

    /// Restoring the tests writes to their paths, so no path may lead out of the folder.
    fn has_only_safe_paths(&self) -> bool {
        self.test_files.keys().all(|path| paths::why_not_writable(path).is_none())
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("a map from strings is always JSON")
    }

    pub fn test_files(&self) -> &BTreeMap<String, TestFile> {
        &self.test_files
    }

    pub fn is_test(&self, path: &str) -> bool {
        self.test_files.contains_key(path)
    }

    /// Returns a file's pieces, or `None` if the file is not text or is not in the record.
    pub fn pieces(&self, path: &str) -> Option<&[String]> {
        match self.test_files.get(path) {
            Some(TestFile::Text(pieces)) => Some(pieces),
            _ => self.other_files.get(path).map(Vec::as_slice),
        }
    }

    pub fn hole_count(&self, path: &str) -> usize {
        self.pieces(path).map_or(0, |pieces| pieces.len().saturating_sub(1))
    }

    pub fn paths_with_holes(&self) -> impl Iterator<Item = &str> {
        let paths = self.test_files.keys().chain(self.other_files.keys()).map(String::as_str);
        paths.filter(|path| self.hole_count(path) > 0)
    }

    /// Returns a file's pieces with the names of its holes. The names are missing in an old record.
    pub fn template(&self, path: &str) -> Option<Template> {
        let pieces = self.pieces(path)?.to_vec();
        let names = self.hole_names.get(path).filter(|names| names.len() + 1 == pieces.len());
        Some(Template { names: names.cloned().unwrap_or_default(), pieces })
    }

    /// Returns whether `bytes` is what was handed out at `path`, apart from how an editor or git has
    /// encoded the text.
    pub fn is_unchanged(&self, path: &str, bytes: &[u8]) -> bool {
        let Some(given) = self.hashes.get(path) else { return false };
        *given == lock_file::hash(bytes)
            || learner_text(path, bytes)
                .is_some_and(|text| *given == lock_file::hash(text.as_bytes()))
    }

    /// The path of every file that was handed out, or none if the record is partial.
    pub fn hashed_paths(&self) -> impl Iterator<Item = &str> {
        self.hashes.keys().map(String::as_str)
    }

    pub fn has_hashes(&self) -> bool {
        !self.hashes.is_empty()
    }
}

/// Splits `text` into the pieces around its holes.
///
/// The holes are the lines of `output` that came from *overrides*: the blocks that an exercise puts
/// in place of the book's code. `text` may differ from `output.text`, but not in its line numbers.
fn split_at_holes(output: &Output, text: &str) -> Template {
    let rows: Vec<&str> = text.split_inclusive('\n').collect();
    let mut pieces = vec![];
    let mut names = vec![];
    let mut piece_start = 0;
    // An override can refer to another override. Only the outermost makes a hole.
    let mut depth = 0;
    for position in &output.positions {
        if position.part.role != Role::Override {
            continue;
        }
        let is_override_start = position.line_index == 0;
        let is_override_end = position.line_index == position.part.lines.len();
        if is_override_start {
            if depth == 0 {
                pieces.push(rows[piece_start..position.row].concat());
                names.push(position.part.name.to_string());
            }
            depth += 1;
        }
        if is_override_end {
            piece_start = position.row;
            depth -= 1;
        }
    }
    pieces.push(rows[piece_start..].concat());
    Template { pieces, names }
}
