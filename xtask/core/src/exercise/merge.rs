//! Merges a learner's files with what the book would hand out today, for `exercise update` and
//! `exercise mark`.
//!
//! [`work`](super::work) finds the files that the learner changed, and this module decides whose
//! version of each is kept. A file that needs both versions goes to
//! [`merge_holes`]; the other `merge_` modules handle Rust that cannot be merged line by line. A
//! *handout* is the set of files that a learner is given, and a *hole* is a place in those files where
//! the learner has to write.

use super::merge_functions::move_function_bodies;
use super::merge_helpers::add_helpers;
use super::merge_holes::{self, Conflict};
use super::merge_imports::{AddedImports, add_import};
use super::template::NumberedTemplate;
use super::work::{ChangedFile, FileKind, Handouts};
use crate::project::Book;
use crate::project::write::Files;
use crate::util::diagnostic::{Diagnostic, Diagnostics, Result, error};
use crate::util::log::OkOrLog;
use crate::util::source::Source;
use crate::util::{encoding, rust_items};

/// Carries a learner's work from the handout that was given to today's.
pub struct Merge<'m> {
    pub handouts: Handouts<'m>,
    pub book: &'m Book<'m>,
    /// The learner's folder, as messages show it.
    pub folder: &'m str,
}

pub struct Merged {
    /// Today's handout, with the learner's work in it.
    pub files: Files,
    pub losses: Losses,
}

/// The files in which a merge has lost, or may have lost, some of the learner's changes.
#[derive(Default)]
pub struct Losses {
    /// The files in which the learner's changes could not be kept.
    pub dropped: Vec<String>,
    /// The files that differed from today's and were replaced or removed. The folder has no record of
    /// their original text, so the difference may be the book's doing or the learner's.
    pub replaced: Vec<String>,
    /// The files from which the answer was kept, but not every other line. The folder has no record of
    /// their original text either.
    pub partly_kept: Vec<String>,
    /// The files that the learner changed and that today's handout no longer has. They are kept, but
    /// the new code probably does not use them.
    pub obsolete: Vec<String>,
}

type MergeResult<T> = std::result::Result<T, Conflict>;

/// What becomes of one file that the learner may have changed. Each variant but `Kept` is explained at
/// the field of the same name in [`Losses`].
enum Outcome {
    Kept(Vec<u8>),
    PartlyKept(Vec<u8>),
    Obsolete,
    Dropped,
    Replaced,
}

impl Merge<'_> {
    /// Returns an error for each file of code that is in conflict.
    pub fn apply(&self, work: &[ChangedFile]) -> Result<Merged> {
        let files = self.handouts.new_files.clone();
        let mut merged = Merged { files, losses: Losses::default() };
        let mut diagnostics = Diagnostics::default();
        for file in work {
            let path = self.handouts.new_path_of(file.path).to_owned();
            match diagnostics.collect_errors(self.merge_file(file)) {
                Some(Outcome::Kept(bytes)) => _ = merged.files.insert(path, bytes),
                Some(Outcome::PartlyKept(bytes)) => {
                    merged.losses.partly_kept.push(path.clone());
                    merged.files.insert(path, bytes);
                }
                Some(Outcome::Obsolete) => {
                    merged.losses.obsolete.push(path.clone());
                    merged.files.insert(path, file.bytes.to_vec());
                }
                Some(Outcome::Dropped) => merged.losses.dropped.push(path),
                Some(Outcome::Replaced) => merged.losses.replaced.push(path),
                None => {}
            }
        }
        diagnostics.into_result(merged)
    }

    fn merge_file(&self, &ChangedFile { path, bytes, kind }: &ChangedFile) -> Result<Outcome> {
        let Handouts { given, new_files, new_record } = self.handouts;
        if self.handouts.has_holes(path) {
            return self.merge_text(path, bytes);
        }
        let is_in_new_handout = new_files.contains_key(path);
        if !self.handouts.knows_original(path) {
            let is_from_book = is_in_new_handout || self.book.root.join(path).is_file();
            return Ok(if is_from_book {
                Outcome::Replaced
            } else {
                Outcome::Kept(bytes.to_vec())
            });
        }
        if kind == FileKind::SuppliedTests {
            // The learner's own tests are worth keeping, but are not worth stopping the update for.
            let merged = if is_in_new_handout && path.ends_with(".rs") {
                self.merge_text(path, bytes).ok_or_log(format_args!("merge the tests in {path}"))
            } else {
                None
            };
            return Ok(merged.unwrap_or(Outcome::Dropped));
        }
        let Some(new_bytes) = new_files.get(path) else {
            let was_given = given.is_some_and(|given| given.pieces(path).is_some());
            return Ok(if was_given { Outcome::Obsolete } else { Outcome::Kept(bytes.to_vec()) });
        };
        let is_unchanged_in_book = given.is_some_and(|given| given.is_unchanged(path, new_bytes));
        if is_unchanged_in_book || new_bytes == bytes {
            return Ok(Outcome::Kept(bytes.to_vec()));
        }
        if given.and_then(|given| given.pieces(path)).is_none() || new_record.pieces(path).is_none()
        {
            // The file is not text, or the learner and the book have each added a file at this path.
            return Ok(Outcome::Dropped);
        }
        self.merge_text(path, bytes)
    }

    /// Merges one text file, or returns an error that points at the conflict in the learner's text.
    fn merge_text(&self, path: &str, bytes: &[u8]) -> Result<Outcome> {
        let old = self.handouts.given.and_then(|given| given.template(path));
        let new = self.handouts.new_record.template(self.handouts.new_path_of(path));
        let templates = new.as_ref().and_then(|new| {
            let old = old.as_ref().unwrap_or(new);
            Some(NumberedTemplate::of_both(old, new, &old.pair_holes(new)?))
        });
        let Some([numbered_old, numbered_new]) = templates else {
            let reason = "the exercise now asks for different parts of this file";
            return Err(self.conflict_error(path, reason).into());
        };
        let (learner_text, _) = encoding::decode(path, bytes.to_vec())?;
        let learner_text = encoding::normalize_line_ends(learner_text);
        let merged = match old {
            Some(_) => merge_with_original(path, &learner_text, &numbered_old, &numbered_new),
            None => self.merge_without_original(path, &learner_text, &numbered_new),
        };
        let conflict_line = match merged {
            Ok(outcome) => return Ok(outcome),
            Err(Conflict { line }) => line,
        };
        let reason = match old {
            Some(_) => "the work and the book have both changed the code here",
            None => {
                "the folder has no record of the original, so the work cannot be separated from the book's older code"
            }
        };
        let mut diagnostic = self.conflict_error(path, reason);
        if !learner_text.is_empty() {
            let row = conflict_line.min(learner_text.lines().count()) - 1;
            let source = Source::new(format!("{}/{path}", self.folder), learner_text);
            diagnostic = diagnostic.at(source.span(source.row(row)));
        }
        Err(diagnostic.into())
    }

    /// Merges a file that the folder has no record of. The learner's changes outside the holes cannot be
    /// told from the book's older code, so only the answer and what it uses are kept.
    fn merge_without_original(
        &self,
        path: &str,
        learner_text: &str,
        new: &NumberedTemplate,
    ) -> MergeResult<Outcome> {
        let new_files = self.handouts.new_files;
        let by_lines = merge_lines(path, learner_text, None, new);
        let merged = if path.ends_with(".rs") {
            let new_code = String::from_utf8_lossy(&new_files[path]);
            let with_answer = by_lines.or_else(|conflict| {
                move_function_bodies(learner_text, &new_code, &new.pieces).ok_or(conflict)
            })?;
            add_helpers(learner_text, with_answer, &new_code, new_files)
        } else {
            by_lines?
        };
        let mut merged_lines = merged.lines().map(str::trim);
        let has_all_lines_in_order =
            learner_text.lines().all(|line| merged_lines.any(|kept| kept == line.trim()));
        if has_all_lines_in_order {
            Ok(Outcome::Kept(merged.into_bytes()))
        } else {
            Ok(Outcome::PartlyKept(merged.into_bytes()))
        }
    }

    fn conflict_error(&self, path: &str, reason: &str) -> Diagnostic {
        let path = format!("{}/{path}", self.folder);
        error(format!("`{path}` cannot be merged with the book's new version")).note(reason)
    }
}

/// Applies the book's changes, from `old` to `new`, to the learner's text.
fn merge_with_original(
    path: &str,
    learner_text: &str,
    old: &NumberedTemplate,
    new: &NumberedTemplate,
) -> MergeResult<Outcome> {
    let conflict = match merge_lines(path, learner_text, Some(old), new) {
        Ok(merged) => return Ok(Outcome::Kept(merged.into_bytes())),
        Err(conflict) if path.ends_with(".rs") => conflict,
        Err(conflict) => return Err(conflict),
    };
    // The learner and the book may have added imports at the same place. Their order does not matter.
    let AddedImports { imports, rest } = AddedImports::find(learner_text, &old.pieces.concat());
    // If this fails too, report the first conflict, whose line number is right for the whole file.
    let mut merged = merge_lines(path, &rest, Some(old), new).map_err(|_| conflict)?;
    for import in imports {
        merged = add_import(&merged, import).ok_or(conflict)?;
    }
    Ok(Outcome::Kept(merged.into_bytes()))
}

/// Like [`merge_holes::merge`], but a result that is no longer valid Rust is a conflict too.
fn merge_lines(
    path: &str,
    learner_text: &str,
    old: Option<&NumberedTemplate>,
    new: &NumberedTemplate,
) -> MergeResult<String> {
    let merged = merge_holes::merge(learner_text, old, new)?;
    if path.ends_with(".rs") && breaks_syntax(learner_text, &merged) {
        // No particular line is known to be at fault, so the error points at the first.
        return Err(Conflict { line: 1 });
    }
    Ok(merged)
}

/// Returns whether a merge has turned valid Rust into invalid Rust. That happens if the edge of a hole
/// was mistaken, which leaves a bracket without its partner.
fn breaks_syntax(before: &str, after: &str) -> bool {
    rust_items::parse(after).is_none() && rust_items::parse(before).is_some()
}
