//! What counts as the learner's work. `exercise run`, `update` and `mark` all ask this module.
//!
//! The work is every file of the folder that is not as it was handed out, wherever that file is. The
//! commands differ only in how they treat two kinds of file:
//!
//! | Kind | `run` | `update` | `mark` |
//! |---|---|---|---|
//! | [`FileKind::Code`] | uses it | merges it | merges it |
//! | [`FileKind::SuppliedTests`] | uses the original, and runs the learner's added tests separately | merges it, or reports that it could not | as `run`, with the book's tests, and reports the change |
//! | [`FileKind::BuildSettings`] | uses it, and says that `mark` will not | merges it | uses the book's, and reports the change |

use super::handout_record::{self, HandoutRecord};
use crate::project::write::Files;
use crate::util::encoding;
use crate::util::log::OkOrLog;
use crate::util::paths::file_name;

/// The files that can change how code is built or tested, wherever they are.
const SETTINGS_FILES: [&str; 5] =
    ["Cargo.toml", "rust-toolchain", "rust-toolchain.toml", "insta.yaml", ".insta.yaml"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileKind {
    /// A file with a hole, any other source file, and any file that the learner added.
    Code,
    /// A file of the tests that were handed out, with no hole in it.
    SuppliedTests,
    /// A manifest, a build script or the like. A student could pass any test by changing these.
    BuildSettings,
}

/// A file that the learner has changed or added.
#[derive(Clone, Copy)]
pub struct ChangedFile<'f> {
    pub path: &'f str,
    pub bytes: &'f [u8],
    pub kind: FileKind,
}

/// The two handouts with which a learner's folder is compared.
#[derive(Clone, Copy)]
pub struct Handouts<'h> {
    /// What the learner was given, or `None` if the folder has no record of that.
    pub given: Option<&'h HandoutRecord>,
    /// The files of today's handout.
    pub new_files: &'h Files,
    /// The record of `new_files`, which locates their holes.
    pub new_record: &'h HandoutRecord,
}

impl Handouts<'_> {
    /// Returns the learner's work among the `files` of a folder. If the record does not cover a file,
    /// the file counts as changed unless today's handout has the same.
    pub fn work_in<'f>(&self, files: &'f Files) -> Vec<ChangedFile<'f>> {
        let mut work = vec![];
        for (path, bytes) in files {
            let is_written_by_tools =
                path == handout_record::FILE || file_name(path) == "Cargo.lock";
            if !is_written_by_tools && !self.is_as_handed_out(path, bytes) {
                work.push(ChangedFile { path, bytes, kind: self.kind_of(path) });
            }
        }
        work
    }

    fn is_as_handed_out(&self, path: &str, bytes: &[u8]) -> bool {
        let has_text = |text: &[u8]| {
            bytes == text || learner_text(path, bytes).is_some_and(|own| own.as_bytes() == text)
        };
        if let Some(given) = self.given {
            if given.has_hashes() {
                return given.is_unchanged(path, bytes);
            }
            if let Some([whole]) = given.pieces(path) {
                return has_text(whole.as_bytes());
            }
        }
        self.new_files.get(path).is_some_and(|new_bytes| has_text(new_bytes))
    }

    /// Whether the record says what was handed out at `path`, or says that nothing was.
    pub fn knows_original(&self, path: &str) -> bool {
        self.given.is_some_and(|given| given.has_hashes() || given.is_test(path))
    }

    fn records(&self) -> impl Iterator<Item = &HandoutRecord> {
        self.given.into_iter().chain([self.new_record])
    }

    /// Whether the file at `path` has a hole in either handout.
    pub fn has_holes(&self, path: &str) -> bool {
        self.records().any(|record| record.hole_count(path) > 0)
    }

    /// Returns where the work in the learner's file at `path` belongs in today's handout. That is the same
    /// path, unless the book has moved all of the file's holes to another file.
    pub fn new_path_of<'p>(&'p self, path: &'p str) -> &'p str {
        self.destination_of_holes(path).unwrap_or(path)
    }

    /// Returns `None` unless exactly one file has gained the holes, and only this file has lost them.
    fn destination_of_holes(&self, path: &str) -> Option<&str> {
        let (given, new) = (self.given?, self.new_record);
        let has_moved = |from: &str, to: &str| {
            new.hole_count(from) == 0
                && given.hole_count(to) == 0
                && given
                    .template(from)
                    .zip(new.template(to))
                    .is_some_and(|(old, new)| old.has_same_holes(&new))
        };
        let destinations = Vec::from_iter(new.paths_with_holes().filter(|to| has_moved(path, to)));
        let [destination] = destinations[..] else { return None };
        let sources = given.paths_with_holes().filter(|from| has_moved(from, destination));
        (sources.count() == 1).then_some(destination)
    }

    pub fn kind_of(&self, path: &str) -> FileKind {
        if self.has_holes(path) {
            FileKind::Code
        } else if self.records().any(|record| record.is_test(path)) {
            FileKind::SuppliedTests
        } else if SETTINGS_FILES.contains(&file_name(path))
            || path.starts_with(".cargo/")
            || self.is_build_script(path)
        {
            FileKind::BuildSettings
        } else {
            FileKind::Code
        }
    }

    /// A `build.rs` anywhere but beside a manifest is an ordinary module.
    fn is_build_script(&self, path: &str) -> bool {
        let folder = path.strip_suffix("build.rs").filter(|_| file_name(path) == "build.rs");
        folder.is_some_and(|folder| self.new_files.contains_key(&format!("{folder}Cargo.toml")))
    }

    /// Returns whether the book now hands out code or tests that differ from what the learner was given, or
    /// `None` if the record cannot tell. Files since removed from the handout are ignored.
    pub fn has_book_changed(&self, is_relevant: impl Fn(&str) -> bool) -> Option<bool> {
        let given = self.given.filter(|given| given.has_hashes())?;
        // The tool adds to the manifest and to cargo's settings, differently for each handout.
        let is_from_book =
            |path: &str| file_name(path) != "Cargo.toml" && !path.starts_with(".cargo/");
        let mut files =
            self.new_files.iter().filter(|(path, _)| is_from_book(path) && is_relevant(path));
        Some(files.any(|(path, bytes)| !given.is_unchanged(path, bytes)))
    }
}

/// Returns the text of a learner's file with plain line ends, or `None` if the file is not text.
pub fn learner_text(path: &str, bytes: &[u8]) -> Option<String> {
    let (text, _) =
        encoding::decode(path, bytes.to_vec()).ok_or_log(format_args!("decode {path}"))?;
    Some(encoding::normalize_line_ends(text))
}
