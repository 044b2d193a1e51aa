//! Exercises: handing them out, judging the learner's work, and remembering the learner's progress.
//!
//! # Terms
//!
//! - A **chunk** is a named piece of the book's code, and a **part** is one fenced block of a chunk.
//! - A **hole** is a place in the book's code where a chunk is cut out, for the learner to write.
//! - A **starter** is what a hole holds at first, often `todo!()`. The exercise's "Starter" section
//!   gives it as *overrides*: parts that take the place of the chunks that they name.
//! - A **handout** is the cargo package that is written to `work/NAME`. It has the book's code as of
//!   the end of the exercise's chapter, with a starter in each hole, and the exercise's tests.
//! - A **submission** is what that folder holds once the learner has worked on it.
//!
//! The book can change while a learner works, so three versions of the files are in play:
//!
//! | Type | Usual variable | Meaning |
//! |---|---|---|
//! | [`CurrentHandout`](handout::CurrentHandout) | `current` | What the book would hand out today |
//! | [`HandoutRecord`](handout_record::HandoutRecord) | `given` | What the learner was given |
//! | [`Submission`](submission::Submission) | `submission` | What the learner has now |
//!
//! # Judging
//!
//! [`CodeExercise::attempt`] takes these steps:
//!
//! 1. [`handout`] builds today's handout, and [`lifecycle`] writes it out if the exercise is not begun.
//! 2. [`submission`] reads the learner's folder, and finds the [`handout_record`] in it.
//! 3. [`restore_tests`] undoes any change to the tests, in a copy of the files.
//! 4. [`judge`] builds the copy and runs the tests, which gives a [`verdict`].
//! 5. [`test_output`], [`diagnosis`] and [`learner_lines`] pick what the learner is shown.
//! 6. [`own_tests`] runs any tests that the learner has added.
//! 7. [`progress`] stores whether the exercise is solved.
//!
//! [`work`] says which files are the learner's work. `exercise update` and [`marking`] carry that work
//! into today's handout with [`merge`].
//! [`crate::legacy::exercise`] deals with what earlier releases stored.

mod build_guard;
pub(crate) mod course;
pub(crate) mod diagnosis;
pub(crate) mod editor;
pub(crate) mod handout;
pub(crate) mod handout_record;
pub(crate) mod hole;
pub(crate) mod instructions;
pub(crate) mod judge;
mod learner_lines;
pub(crate) mod lifecycle;
pub(crate) mod marking;
pub(crate) mod merge;
mod merge_functions;
mod merge_helpers;
mod merge_holes;
mod merge_imports;
mod own_tests;
pub(crate) mod plain_text;
pub(crate) mod progress;
mod restore_tests;
pub(crate) mod solution;
pub(crate) mod student;
pub(crate) mod submission;
mod template;
mod test_output;
pub(crate) mod verdict;
mod work;
mod xtask_forwarder;

use std::collections::HashSet;
use std::ops::Range;
use std::path::PathBuf;

use crate::literate::graph::ChunkGraph;
use crate::literate::parse::{Chapter, Exercise, Part, Role, Section};
use crate::project::Book;
use crate::util::diagnostic::{Diagnostics, Result, error};

/// The folder, within the project, that holds a folder for each begun exercise.
pub const WORK_FOLDER: &str = "work";
/// The name of cargo's test target that holds the tests of every exercise.
const TEST_TARGET: &str = "exercises";

/// Returns an error for each starter that overrides a chunk which no file uses at the end of the
/// exercise's chapter.
pub fn check_starters(book: &Book) -> Result {
    let mut diagnostics = Diagnostics::default();
    let exercises = CodeExercise::all_in(book);
    for in_chapter in exercises.chunk_by(|a, b| a.chapter_index == b.chapter_index) {
        // To save time, an exercise's own graph is built only if its starter names a chunk that the
        // chapter's graph does not reach.
        let reachable =
            book.graph.at_end_of_chapter(in_chapter[0].chapter_index).reachable_chunks();
        for exercise in in_chapter {
            let starter = exercise.starter_range();
            if exercise.parts_in(starter.clone()).any(|part| !reachable.contains(&*part.name)) {
                diagnostics.collect_errors(exercise.check_overrides(&exercise.graph(), starter));
            }
        }
    }
    diagnostics.into_result(())
}

/// An exercise that has code to judge, together with the book that it is in.
///
/// The methods here read the book. Those that touch the learner's folder are in [`lifecycle`].
#[derive(Clone, Copy)]
pub(crate) struct CodeExercise<'a> {
    /// The exercise's title and sections, as parsed from its chapter.
    pub definition: &'a Exercise,
    pub chapter: &'a Chapter,
    book: &'a Book<'a>,
    chapter_index: usize,
}

impl<'a> CodeExercise<'a> {
    /// Returns the book's exercises in order, except for those that are done on paper.
    fn all_in(book: &'a Book) -> Vec<Self> {
        let mut exercises = vec![];
        for (chapter_index, chapter) in book.chapters.iter().enumerate() {
            for definition in &chapter.exercises {
                if !definition.has_no_code() {
                    exercises.push(Self { definition, chapter, book, chapter_index });
                }
            }
        }
        exercises
    }

    pub fn name(&self) -> &'a str {
        &self.definition.name
    }

    /// Returns the exercise's folder relative to the project, as messages show it.
    pub fn folder(&self) -> String {
        format!("{WORK_FOLDER}/{}", self.name())
    }

    /// Returns the exercise's folder on disk.
    pub(crate) fn folder_path(&self) -> PathBuf {
        self.book.root.join(self.folder())
    }

    /// Returns the name of the module, in the test target `exercises`, that holds this exercise's tests.
    pub fn test_module(&self) -> String {
        self.name().replace('-', "_")
    }

    /// Returns the range of the "Starter" section in the chapter's text.
    pub fn starter_range(&self) -> Range<usize> {
        self.definition.sections(Section::Starter).next().unwrap_or_default()
    }

    /// Returns the names of the chunks that the learner has to write: those that the book's code
    /// reaches and the starter's does not, and those that the starter replaces.
    pub fn answer_chunks(&self) -> Vec<&'a str> {
        let graph = self.graph();
        let in_starter =
            graph.clone().with_overrides(self.parts_in(self.starter_range())).reachable_chunks();
        let chunks = graph.reachable_chunks().into_iter();
        chunks.filter(|chunk| self.cuts_out(chunk) || !in_starter.contains(chunk)).collect()
    }

    /// Returns whether the starter takes the place of the chunk `name`.
    fn cuts_out(&self, name: &str) -> bool {
        self.parts_in(self.starter_range()).any(|part| part.name == name)
    }

    /// Returns the parts (fenced blocks of chunks) within a range of the chapter's text.
    fn parts_in(&self, range: Range<usize>) -> impl Iterator<Item = &'a Part> + use<'a> {
        let parts = &self.chapter.parts;
        let first = parts.partition_point(|part| part.fence.span.range.start < range.start);
        parts[first..].iter().take_while(move |part| part.starts_in(&range))
    }

    /// Returns the book's chunks as of the end of this chapter, without the other exercises.
    ///
    /// Another exercise's answer is kept if it *revises* (gives a new version of) a chunk that was
    /// first defined outside the exercises, because the rest of the book builds on that version.
    fn graph(&self) -> ChunkGraph<'a> {
        let Book { graph, chapters, .. } = self.book;
        let mut revising_exercises = HashSet::new();
        for revision in graph.revisions() {
            if graph.history(&revision.name).parts()[0].role == Role::Book {
                revising_exercises.extend(exercise_answered_by(chapters, revision));
            }
        }
        graph.at_end_of_chapter(self.chapter_index).filtered(|part| {
            part.role == Role::Book
                || (part.chapter == self.chapter_index && part.starts_in(&self.definition.range))
                || exercise_answered_by(chapters, part)
                    .is_some_and(|name| revising_exercises.contains(name))
        })
    }

    /// Returns an error for each override in `section` that would change nothing, because no file
    /// of `graph` uses its chunk.
    fn check_overrides(&self, graph: &ChunkGraph, section: Range<usize>) -> Result {
        // A chunk is in use if the book's code reaches it, or if another override does.
        let mut reachable = graph.reachable_chunks();
        let overridden = graph.clone().with_overrides(self.parts_in(section.clone()));
        reachable.extend(overridden.reachable_chunks());
        let mut diagnostics = Diagnostics::default();
        for part in self.parts_in(section).filter(|part| !reachable.contains(&*part.name)) {
            let message = format!(
                "`<<{}>>` has no place in the code of the exercise `{}`",
                part.name,
                self.name()
            );
            diagnostics.push(
                error(message)
                    .at(part.span())
                    .note("an exercise gets the code as it is at its chapter's end, where no file uses this chunk")
                    .help("move the exercise to a chapter that ends with the chunk in use, or cut out another"),
            );
        }
        diagnostics.into_result(())
    }
}

/// Returns the name of the exercise whose "Answer" section holds `part`, if there is one.
fn exercise_answered_by<'c>(chapters: &'c [Chapter], part: &Part) -> Option<&'c str> {
    let exercise = chapters[part.chapter].exercise_at(part.fence.span.range.start)?;
    let is_in_answer = exercise.sections(Section::Answer).any(|range| part.starts_in(&range));
    is_in_answer.then_some(&exercise.name)
}
