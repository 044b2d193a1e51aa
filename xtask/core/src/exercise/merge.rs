//! A learner's work, merged with what the book would hand out today.

use super::handout_record::HandoutRecord;
use super::{handout_record, merge_holes};
use crate::project::write::Files;
use crate::util::diagnostic::{Diagnostic, Diagnostics, Result, error};
use crate::util::source::Source;
use crate::util::{encoding, rust_items};

/// A version of an exercise: its files, and the record of where their holes are.
pub struct Version<'v> {
    pub files: &'v Files,
    pub handout: &'v HandoutRecord,
}

/// `theirs` began as `old`, if that is known. `folder` is where they are, for the messages.
pub fn merge(
    theirs: &Files,
    old: Option<&HandoutRecord>,
    new: Version,
    folder: &str,
) -> Result<Files> {
    let mut merged = new.files.clone();
    let mut diagnostics = Diagnostics::default();
    for (path, bytes) in theirs {
        let is_made = path == handout_record::FILE || path.rsplit('/').next() == Some("Cargo.lock");
        if is_made || old.is_some_and(|old| old.is_untouched(path, bytes)) {
            continue;
        }
        let was = old.and_then(|old| old.pieces(path));
        let had_holes = was.map(|pieces| pieces.len() - 1);
        let holes = new.handout.holes_in(path);
        let is_only_tests = new.handout.is_test(path) || old.is_some_and(|old| old.is_test(path));
        if had_holes.is_some_and(|had| had != holes) {
            diagnostics.push(conflict(
                folder,
                path,
                "",
                1,
                "the exercise now cuts out other code than it did",
            ));
        } else if holes == 0 && is_only_tests {
            // Changes to these never counted.
        } else if !new.files.contains_key(path) {
            merged.insert(path.clone(), bytes.clone());
        } else if (holes > 0 || was.is_some())
            && let Some(pieces) = new.handout.pieces(path)
            && let Some(text) = diagnostics.collect_errors(carry(folder, path, bytes, was, pieces))
        {
            merged.insert(path.clone(), text.into());
        }
    }
    diagnostics.into_result(merged)
}

fn carry(
    folder: &str,
    path: &str,
    bytes: &[u8],
    old: Option<&[String]>,
    new: &[String],
) -> Result<String> {
    let theirs = encoding::normalize_line_ends(encoding::decode(path, bytes.to_vec())?.0);
    let why = match old {
        Some(_) => "you and the book have both changed the code here",
        None => "what you wrote here cannot be told from the book's older code",
    };
    let carried = merge_holes::carry(&theirs, old, new).and_then(|text| {
        // A hole whose edge was mistaken leaves a bracket without its partner.
        let is_spoilt = rust_items::parse(&text).is_none() && rust_items::parse(&theirs).is_some();
        if path.ends_with(".rs") && is_spoilt { Err(1) } else { Ok(text) }
    });
    carried.map_err(|line| conflict(folder, path, &theirs, line, why).into())
}

fn conflict(folder: &str, path: &str, text: &str, line: usize, why: &str) -> Diagnostic {
    let path = format!("{folder}/{path}");
    let fault = error(format!("`{path}` cannot be merged with the book's new version")).note(why);
    if text.is_empty() {
        return fault;
    }
    let source = Source::new(&path, text.to_owned());
    fault.at(source.span(source.row(line.min(text.lines().count()) - 1)))
}
