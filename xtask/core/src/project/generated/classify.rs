//! Deciding a generated file's [`FileStatus`], and so whether `tangle` may overwrite the file.
//!
//! An *output* is the text that tangling the book gives for a file. [`classify`] does no I/O: the
//! `status` module supplies the facts as [`Evidence`]. `classify` asks these questions in order,
//! and the first "yes" decides.
//!
//! 1. **Is the file missing?** `Missing`. There is nothing to lose.
//! 2. **Is its text what the book gives?** `Current`, or `Misencoded`. It does not matter who wrote
//!    the text, since the book has all of it. Nearly every file stops here, with no call to git.
//! 3. **Does the lock file have the text's hash?** `Behind`. The tool wrote this text last, and the
//!    book has changed since. This is the usual case after a chapter is edited, so it too comes
//!    before any call to git.
//! 4. **Did the tool write this text at some earlier time?** `Restored`. A checkout or a stash can
//!    bring back an old output, and stitching that as an edit would undo the book's later changes.
//! 5. **Is a merge in progress, and is the text made only of outputs?** `Restored`. Git's merge of
//!    two outputs matches no hash, yet holds nobody's work. Both conditions are needed, because a
//!    person who only deletes lines also leaves a text that is made of an output's lines.
//! 6. **Has the tool ever written to this path?** `Edited`. The text is not the tool's, so a person
//!    changed it.
//! 7. **Is the text what the book gives, apart from the banner?** `Behind`. The banner is the
//!    comment that says that a file is generated. A "yes" means that a hand-written file was
//!    copied into the book, so replacing the file loses nothing. This question comes after question
//!    6, because removing the banner from an output is an edit.
//! 8. Otherwise the file is `Foreign`.
//!
//! A file that is not text cannot be an output, so only question 6 is asked of it. Losing the lock file
//! or the *journal* (a local list of the hashes of recent outputs), or a failure of git, can only turn
//! a "yes" to questions 3 to 6 into a "no", so an output that is not recognised is protected as if it
//! were a person's work.

use super::content::DiskContent;

/// How a generated file on disk relates to the book.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileStatus {
    /// The file has the book's text.
    Current,
    Missing,
    /// The file has the book's text, but is saved in a form that a compiler or a shell cannot use.
    Misencoded,
    /// The file is as the tool last wrote it, and the book has changed since. A hand-written file
    /// that has just been copied into the book has this status too.
    Behind,
    /// The file is an earlier output of the tool, or git's merge of two outputs.
    Restored,
    /// The tool wrote the file, and a person has changed it since.
    Edited,
    /// The tool never wrote the file.
    Foreign,
}

/// What is known about one generated file. [`classify`] calls a method only if it needs the answer.
pub trait Evidence {
    /// Whether the book gives exactly `text` for the file.
    fn matches_book(&self, text: &str) -> bool;
    /// Whether the lock file records `text` as the file's latest output.
    fn matches_lock(&self, text: &str) -> bool;
    /// Whether the tool ever wrote `text` to the file. This may run git, which is slow.
    fn was_ever_written(&self, text: &str) -> bool;
    /// Whether the lock file or `text` shows signs of an unfinished merge.
    fn is_mid_merge(&self, text: &str) -> bool;
    /// Whether `text` holds only lines of the outputs that git is merging. This runs git many
    /// times.
    fn is_merge_of_outputs(&self, text: &str) -> bool;
    /// Whether the lock file or the journal has any hash for the file's path.
    fn is_known_path(&self) -> bool;
    /// Whether `text` is what the book gives for the file, without the banner.
    fn matches_book_without_banner(&self, text: &str) -> bool;
}

/// Returns the status of a file. The module's documentation gives the reason for each step.
pub fn classify(content: &DiskContent, evidence: &impl Evidence) -> FileStatus {
    let (text, is_misencoded) = match content {
        DiskContent::Missing => return FileStatus::Missing,
        DiskContent::NotText if evidence.is_known_path() => return FileStatus::Edited,
        DiskContent::NotText => return FileStatus::Foreign,
        DiskContent::Text { text, is_misencoded } => (text, *is_misencoded),
    };
    if evidence.matches_book(text) {
        return if is_misencoded { FileStatus::Misencoded } else { FileStatus::Current };
    }
    if evidence.matches_lock(text) {
        return FileStatus::Behind;
    }
    if evidence.was_ever_written(text) {
        return FileStatus::Restored;
    }
    if evidence.is_mid_merge(text) && evidence.is_merge_of_outputs(text) {
        return FileStatus::Restored;
    }
    if evidence.is_known_path() {
        return FileStatus::Edited;
    }
    if evidence.matches_book_without_banner(text) {
        return FileStatus::Behind;
    }
    FileStatus::Foreign
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use self::Fact::*;
    use super::FileStatus::*;
    use super::*;

    /// One variant for each method of [`Evidence`].
    #[derive(Clone, Copy, Debug, PartialEq)]
    enum Fact {
        MatchesBook,
        MatchesLock,
        EarlierOutput,
        MidMerge,
        MergeOfOutputs,
        KnownPath,
        MatchesWithoutBanner,
    }

    /// Evidence in which only `facts` are true. It counts the questions that could run git.
    struct FakeEvidence<'f> {
        facts: &'f [Fact],
        git_questions: Cell<usize>,
    }

    impl FakeEvidence<'_> {
        fn ask(&self, fact: Fact) -> bool {
            if matches!(fact, EarlierOutput | MergeOfOutputs) {
                self.git_questions.set(self.git_questions.get() + 1);
            }
            self.facts.contains(&fact)
        }
    }

    impl Evidence for FakeEvidence<'_> {
        fn matches_book(&self, _: &str) -> bool {
            self.ask(MatchesBook)
        }
        fn matches_lock(&self, _: &str) -> bool {
            self.ask(MatchesLock)
        }
        fn was_ever_written(&self, _: &str) -> bool {
            self.ask(EarlierOutput)
        }
        fn is_mid_merge(&self, _: &str) -> bool {
            self.ask(MidMerge)
        }
        fn is_merge_of_outputs(&self, _: &str) -> bool {
            self.ask(MergeOfOutputs)
        }
        fn is_known_path(&self) -> bool {
            self.ask(KnownPath)
        }
        fn matches_book_without_banner(&self, _: &str) -> bool {
            self.ask(MatchesWithoutBanner)
        }
    }

    /// Each row has the true facts, the expected status, and the expected number of questions to
    /// git.
    #[track_caller]
    fn check(content: &DiskContent, table: &[(&[Fact], FileStatus, usize)]) {
        for &(facts, status, git_questions) in table {
            let evidence = FakeEvidence { facts, git_questions: Cell::new(0) };
            assert_eq!(classify(content, &evidence), status, "{facts:?}");
            assert_eq!(evidence.git_questions.get(), git_questions, "questions to git: {facts:?}");
        }
    }

    #[test]
    fn the_first_question_that_is_answered_yes_decides() {
        check(
            &DiskContent::Text { text: "text".into(), is_misencoded: false },
            &[
                (&[MatchesBook], Current, 0),
                (&[MatchesBook, MatchesLock, EarlierOutput, MidMerge, KnownPath], Current, 0),
                (&[MatchesLock, EarlierOutput, MidMerge, KnownPath], Behind, 0),
                (&[EarlierOutput], Restored, 1),
                (&[EarlierOutput, MidMerge, KnownPath, MatchesWithoutBanner], Restored, 1),
                (&[MidMerge, MergeOfOutputs, KnownPath], Restored, 2),
                // A person typed something while resolving a conflict.
                (&[MidMerge, KnownPath], Edited, 2),
                // A person only deleted lines, outside any merge.
                (&[MergeOfOutputs, KnownPath], Edited, 1),
                (&[KnownPath], Edited, 1),
                // A person removed the banner.
                (&[KnownPath, MatchesWithoutBanner], Edited, 1),
                // A hand-written file was copied into the book.
                (&[MatchesWithoutBanner], Behind, 1),
                (&[MidMerge], Foreign, 2),
                (&[], Foreign, 1),
            ],
        );
    }

    #[test]
    fn the_encoding_matters_only_for_the_books_own_text() {
        check(
            &DiskContent::Text { text: "text".into(), is_misencoded: true },
            &[
                (&[MatchesBook, MatchesLock, KnownPath], Misencoded, 0),
                (&[MatchesLock, KnownPath], Behind, 0),
                (&[KnownPath], Edited, 1),
                (&[], Foreign, 1),
            ],
        );
    }

    #[test]
    fn a_missing_file_is_missing_even_if_the_book_gives_an_empty_one() {
        check(&DiskContent::Missing, &[(&[], Missing, 0), (&[MatchesBook, KnownPath], Missing, 0)]);
    }

    #[test]
    fn a_file_that_is_not_text_is_always_a_persons_work() {
        check(&DiskContent::NotText, &[(&[KnownPath], Edited, 0), (&[], Foreign, 0)]);
    }
}
