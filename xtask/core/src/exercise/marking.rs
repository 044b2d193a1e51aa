//! Marks one student's work on one exercise, and explains the result to the teacher.
//!
//! `exercise run` trusts the record in a learner's folder, but a student could have edited that. So the
//! verdict here always comes from the book's present tests. Wherever that can make a difference, a note
//! says so.

use std::path::Path;

use super::handout::CurrentHandout;
use super::handout_record::{self, HandoutRecord};
use super::hole::Hole;
use super::judge::{BuildTime, Job};
use super::merge::Merge;
use super::submission::{Submission, affects_verdict};
use super::verdict::{Judgement, Verdict};
use super::work::{ChangedFile, FileKind, Handouts, learner_text};
use super::{CodeExercise, diagnosis, restore_tests};
use crate::project::write::Files;
use crate::util::diagnostic::{Failure, Result};
use crate::util::log::OkOrLog;
use crate::util::rust_items::significant_tokens;
use crate::util::terminal::without_color;

/// The most files that one note names.
const MAX_NAMED_FILES: usize = 6;

pub enum Mark {
    Judged {
        /// Its notes are for the teacher.
        judgement: Judgement,
        /// Why the work is not solved, in a few lines. Empty if it is solved.
        reason: String,
    },
    /// The work could not be tested in the book's present code.
    Unmarked { failure: Failure, notes: Vec<String> },
}

/// The result of testing the work without merging it.
struct Retry {
    /// The judgement, if the book's present tests pass.
    passing: Option<Judgement>,
    note: String,
}

/// Marks any number of folders for one exercise.
pub struct Marker<'a> {
    exercise: CodeExercise<'a>,
    current: CurrentHandout,
}

impl<'a> Marker<'a> {
    pub fn new(exercise: CodeExercise<'a>) -> Result<Self> {
        let marker = Self { exercise, current: CurrentHandout::new(exercise)? };
        marker.build_dependencies()?;
        Ok(marker)
    }

    /// Builds the starter, so that the dependencies do not count against a student's time to compile.
    fn build_dependencies(&self) -> Result {
        let folder = format!("the starter code of {}", self.exercise.name());
        Job { folder, ..Job::new(self.exercise, &self.current) }.build(self.current.files.clone())
    }

    /// Changes neither `folder` nor the progress file.
    pub fn mark(&self, folder: &Path) -> Result<Mark> {
        let submission = Submission::read_from(self.exercise, folder)?;
        let sink = &self.exercise.book.project.sink;
        let given = HandoutRecord::load(&submission.files, &submission.folder, sink)?;
        let handouts = self.current.compared_with(given.as_ref());
        let work = handouts.work_in(&submission.files);
        let mut notes = self.notes_on_changes(handouts, &work);

        let mut result = self.judge_merged(&submission, handouts, &work);
        let is_solved = result.as_ref().is_ok_and(|judgement| judgement.verdict == Verdict::Passed);
        if !is_solved && submission.differs_from_book(given.as_ref(), &self.current) != Some(false)
        {
            let Retry { passing, note } = self.retry_unmerged(&submission, handouts, &work);
            notes.push(note);
            if let Some(judgement) = passing {
                result = Ok(judgement);
            }
        }
        Ok(match result {
            Ok(judgement) => {
                let reason = self.reason(&submission, handouts, &judgement);
                Mark::Judged { judgement: Judgement { notes, ..judgement }, reason }
            }
            Err(failure) => Mark::Unmarked { failure, notes },
        })
    }

    /// Tests the work in the code that came with it, because right work may not fit the book's newer code.
    fn retry_unmerged(
        &self,
        submission: &Submission,
        handouts: Handouts,
        work: &[ChangedFile],
    ) -> Retry {
        let own_code = self.own_code(submission, handouts);
        let mut note = version_remark(handouts.given);
        let passing = self.judge_if_passing(submission, own_code.clone(), &self.current.record);
        let no_record = HandoutRecord::default();
        if passing.is_some() {
            note += " The work was tested as submitted, without merging, against the book's current tests.";
            note += &self.unexplained_differences(handouts, work);
        } else if self
            .judge_if_passing(submission, own_code, handouts.given.unwrap_or(&no_record))
            .is_some()
        {
            note += " The work passes the tests that came with it, so the student saw it pass. \
                A student can edit those tests, so look at it yourself.";
        } else {
            note += " The work does not pass the tests that came with it either.";
        }
        Retry { passing, note }
    }

    fn reason(&self, submission: &Submission, handouts: Handouts, judgement: &Judgement) -> String {
        let is_submitted = |hole: &Hole| {
            submission.files.keys().any(|path| handouts.new_path_of(path) == hole.path)
        };
        let missing = self.current.holes.iter().find(|hole| !is_submitted(hole));
        if judgement.verdict == Verdict::Passed {
            String::new()
        } else if let Some(hole) = missing {
            format!("The folder has no {}, so the starter code was tested.", hole.path)
        } else if submission.is_untouched(&self.current) {
            "The starter code is unchanged.".to_owned()
        } else {
            summarize_failure(judgement)
        }
    }

    /// Puts the tests of `restore_from` among `files`, and judges the result. An empty record restores
    /// nothing, so the student's copy of the tests runs.
    fn judge(
        &self,
        submission: &Submission,
        files: Files,
        restore_from: &HandoutRecord,
    ) -> Result<Judgement> {
        // `BuildGuard` deletes all the builds if a test has changed one of them.
        if !Job::has_builds(self.exercise.book) {
            self.build_dependencies()?;
        }
        Ok(submission.test_restored(files, restore_from, &self.current, BuildTime::Limited)?.0)
    }

    /// Like [`Self::judge`], but returns `None` unless the tests pass.
    fn judge_if_passing(
        &self,
        submission: &Submission,
        files: Files,
        restore_from: &HandoutRecord,
    ) -> Option<Judgement> {
        let judgement = self
            .judge(submission, files, restore_from)
            .ok_or_log("test the work without merging it")?;
        (judgement.verdict == Verdict::Passed).then_some(judgement)
    }

    /// Judges the student's code as `exercise update` would leave it.
    fn judge_merged(
        &self,
        submission: &Submission,
        handouts: Handouts,
        work: &[ChangedFile],
    ) -> Result<Judgement> {
        let mut work = work.to_vec();
        work.retain(|file| file.kind != FileKind::BuildSettings && !file.path.starts_with('.'));
        let merge = Merge { handouts, book: self.exercise.book, folder: &submission.folder };
        self.judge(submission, merge.apply(&work)?.files, &self.current.record)
    }

    /// Returns the student's files as they are, but with the book's build settings.
    fn own_code(&self, submission: &Submission, handouts: Handouts) -> Files {
        let is_students = |path: &str| {
            !path.starts_with('.')
                && handouts.kind_of(path) != FileKind::BuildSettings
                && !path.ends_with("Cargo.lock")
        };
        let mut files = self.current.files.clone();
        files.retain(|path, _| !is_students(path));
        files.extend(submission.files.clone().into_iter().filter(|(path, _)| is_students(path)));
        files
    }

    /// Returns a sentence that names the files of code which differ from the book's, and which no record
    /// covers. Returns an empty string if there are none.
    fn unexplained_differences(&self, handouts: Handouts, work: &[ChangedFile]) -> String {
        let mut paths = vec![];
        for &ChangedFile { path, kind, .. } in work {
            if kind == FileKind::Code
                && !handouts.knows_original(path)
                && self.current.record.hole_count(path) == 0
                && affects_verdict(path, &[])
            {
                paths.push(path);
            }
        }
        if paths.is_empty() {
            return String::new();
        }
        format!(" Its code differs from the book's in {}.", list(&paths))
    }

    /// Names the files that the student changed outside the holes.
    fn notes_on_changes(&self, handouts: Handouts, work: &[ChangedFile]) -> Vec<String> {
        let Some(given) = handouts.given else { return vec![] };
        let mut altered_tests = vec![];
        let mut additions = vec![];
        let mut settings = vec![];
        let mut other_code = vec![];
        for file in work.iter().filter(|file| handouts.knows_original(file.path)) {
            let ChangedFile { path, bytes, kind } = *file;
            if kind == FileKind::BuildSettings {
                settings.push(path);
            } else if is_changed_only_in_holes(given, file) {
                continue;
            } else if given.is_test(path) && restore_tests::has_only_additions(given, path, bytes) {
                additions.push(path);
            } else if given.is_test(path) {
                altered_tests.push(path);
            } else if affects_verdict(path, &self.current.holes) {
                other_code.push(path);
            }
        }
        let mut notes = vec![];
        for (paths, before, after) in [
            (altered_tests, "The student altered the tests in", "The book's tests were used."),
            (
                additions,
                "The student added code beside the tests, in",
                "The supplied tests there are unchanged.",
            ),
            (settings, "The student changed", "The book's build settings were used."),
            (
                other_code,
                "The student also wrote code outside the holes, in",
                "That code was used.",
            ),
        ] {
            if !paths.is_empty() {
                notes.push(format!("{before} {}. {after}", list(&paths)));
            }
        }
        notes
    }
}

/// Says why a folder may not match today's handout.
fn version_remark(given: Option<&HandoutRecord>) -> String {
    if given.is_some_and(HandoutRecord::has_hashes) {
        return "The book has changed since this work was begun.".to_owned();
    }
    let record = handout_record::FILE;
    format!("The folder lacks a full {record}, so it may be from another version of the book.")
}

/// Comments and formatting do not count as changes.
fn is_changed_only_in_holes(given: &HandoutRecord, file: &ChangedFile) -> bool {
    let (Some(pieces), Some(text)) = (given.pieces(file.path), learner_text(file.path, file.bytes))
    else {
        return false;
    };
    let tokens = tokens_that_rustfmt_keeps(&text);
    let pieces: Vec<Vec<&str>> =
        pieces.iter().map(|piece| tokens_that_rustfmt_keeps(piece)).collect();
    match &pieces[..] {
        [whole] => file.path.ends_with(".rs") && *whole == tokens,
        _ => restore_tests::tokens_match_pieces(&tokens, &pieces),
    }
}

/// With other settings, rustfmt reorders the imports and the `mod` lines, and adds or removes braces and
/// semicolons. Visibility is dropped too, because it moves with those lines.
fn tokens_that_rustfmt_keeps(code: &str) -> Vec<&str> {
    let tokens = significant_tokens(code);
    let mut kept = vec![];
    let mut rest = &tokens[..];
    while let [first, ..] = rest {
        let length = match rest {
            ["use", ..] => rest.iter().position(|&token| token == ";").unwrap_or(rest.len()),
            ["pub", "(", _, ")", ..] => 4,
            ["mod", _, ";", ..] => 3,
            ["pub" | "{" | "}" | ";", ..] => 1,
            _ => {
                kept.push(*first);
                1
            }
        };
        rest = &rest[length..];
    }
    kept
}

fn list(paths: &[&str]) -> String {
    if paths.len() <= MAX_NAMED_FILES {
        return paths.join(", ");
    }
    format!(
        "{} and {} more files",
        paths[..MAX_NAMED_FILES].join(", "),
        paths.len() - MAX_NAMED_FILES
    )
}

fn summarize_failure(judgement: &Judgement) -> String {
    let diagnosis = without_color(&judgement.diagnosis);
    let mut lines = diagnosis.lines().map(str::trim).filter(|line| !line.is_empty());
    match &judgement.verdict {
        Verdict::Passed => String::new(),
        // The compiler's message, and its location.
        Verdict::DoesNotCompile => lines.take(2).collect::<Vec<_>>().join("\n"),
        Verdict::Failed => {
            // The test's name, and then its panic or else the first line of its report.
            let test = lines.next().unwrap_or("A test fails.");
            let rest: Vec<&str> = lines.collect();
            let complaint = match rest.iter().position(|line| diagnosis::opens_panic(line)) {
                Some(start) => &rest[start..rest.len().min(start + 2)],
                None => &rest[..rest.len().min(1)],
            };
            [&[test], complaint].concat().join("\n").trim_end_matches(':').to_owned()
        }
        Verdict::Untested => {
            "The tests did not all run. One may be ignored, or the code may end the program early."
                .to_owned()
        }
        Verdict::Stopped { reason } => {
            format!("The work {}.", reason.split(';').next().unwrap_or(reason))
        }
        Verdict::TestsAltered { tests } => format!(
            "The student changed {} outside the hole, so its passing proves nothing.",
            tests.join(" and ")
        ),
    }
}

#[test]
fn reformatting_is_no_change_but_an_edit_is() {
    let given =
        tokens_that_rustfmt_keeps("mod b; pub(crate) mod a; use x::{z, y}; fn f() { g(|| 1) }");
    let reformatted = "pub(crate) mod a; mod b; use x::{y, z}; fn f() { g(|| { 1 }) }";
    assert_eq!(tokens_that_rustfmt_keeps(reformatted), given);
    assert_ne!(tokens_that_rustfmt_keeps(&reformatted.replace('1', "2")), given);
}
