//! Exercises as packages: making them, testing them, and remembering how far the learner is.

pub mod course;
pub mod diagnosis;
pub mod editor;
mod handout;
mod handout_record;
pub mod instructions;
pub mod judge;
mod learner_lines;
mod lifecycle;
mod merge;
mod merge_holes;
pub mod plain_text;
pub mod progress;
mod restore_tests;
pub mod solution;
mod submission;
mod test_output;
mod xtask_forwarder;

use std::collections::HashSet;
use std::ops::Range;

pub use self::handout::CurrentHandout;
pub use self::lifecycle::Attempt;
use crate::literate::graph::ChunkGraph;
use crate::literate::parse::{Chapter, Exercise, Part, Role, Section};
use crate::project::Book;
use crate::util::diagnostic::{Diagnostics, Result, error};
use crate::util::tool_name::TOOL;

/// The learner's folder, within the project.
pub const WORK: &str = "work";

/// An exercise in its book.
#[derive(Clone, Copy)]
pub struct CodeExercise<'a> {
    pub exercise: &'a Exercise,
    pub chapter: &'a Chapter,
    book: &'a Book<'a>,
    position: usize,
}

/// Those that have code.
pub fn all<'a>(book: &'a Book) -> Vec<CodeExercise<'a>> {
    let mut tasks = vec![];
    for (position, chapter) in book.chapters.iter().enumerate() {
        let judged = chapter.exercises.iter().filter(|exercise| !exercise.is_on_paper());
        tasks.extend(judged.map(|exercise| CodeExercise { exercise, chapter, book, position }));
    }
    tasks
}

/// Fails for each starter whose chunk is not in the code at the end of its chapter.
pub fn check_starters(book: &Book) -> Result {
    let mut diagnostics = Diagnostics::default();
    for tasks in all(book).chunk_by(|a, b| a.position == b.position) {
        let reached = book.graph.at_end_of_chapter(tasks[0].position).reachable_chunks();
        for task in tasks {
            if task.parts_in(task.starter()).any(|part| !reached.contains(&*part.name)) {
                diagnostics.collect_errors(task.require_places(&task.graph(), task.starter()));
            }
        }
    }
    diagnostics.into_result(())
}

pub fn named<'a>(tasks: &[CodeExercise<'a>], name: &str) -> Result<CodeExercise<'a>> {
    if let Some(&task) = tasks.iter().find(|task| task.name() == name) {
        return Ok(task);
    }
    let mut names = tasks.iter().map(|task| task.name());
    let near = Diagnostics::default().suggest(name, names.clone());
    let help = match near.or_else(|| names.find(|known| known.contains(name))) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("`{TOOL} exercise list` shows them all"),
    };
    Err(error(format!("no exercise is called `{name}`")).help(help).into())
}

impl<'a> CodeExercise<'a> {
    pub fn name(&self) -> &'a str {
        &self.exercise.name
    }

    /// The exercise's folder, from the project's.
    pub fn folder(&self) -> String {
        format!("{WORK}/{}", self.name())
    }

    /// The module of the test target that holds its tests.
    pub fn module(&self) -> String {
        self.name().replace('-', "_")
    }

    pub fn starter(&self) -> Range<usize> {
        self.exercise.sections(Section::Starter).next().unwrap_or_default()
    }

    pub fn parts_in(&self, range: Range<usize>) -> impl Iterator<Item = &'a Part> + use<'a> {
        let parts = &self.chapter.parts;
        let first = parts.partition_point(|part| part.fence.span.range.start < range.start);
        parts[first..].iter().take_while(move |part| part.lies_in(&range))
    }

    /// The book up to this chapter's end, without the other exercises. An answer that revises
    /// a chunk of the story is part of the story, and stays.
    pub fn graph(&self) -> ChunkGraph<'a> {
        let Book { graph, chapters, .. } = self.book;
        let mut revising = HashSet::new();
        for revision in graph.revisions() {
            if graph.history(&revision.name).parts()[0].role == Role::Book {
                revising.extend(answer_around(chapters, revision));
            }
        }
        graph.at_end_of_chapter(self.position).filtered(|part| {
            part.role == Role::Book
                || (part.chapter == self.position && part.lies_in(&self.exercise.range))
                || answer_around(chapters, part).is_some_and(|name| revising.contains(name))
        })
    }

    /// Fails if one of the stand-ins in `swap` would change nothing in the code.
    pub fn require_places(&self, graph: &ChunkGraph, swap: Range<usize>) -> Result {
        let mut reached = graph.reachable_chunks();
        reached
            .extend(graph.clone().with_overrides(self.parts_in(swap.clone())).reachable_chunks());
        let mut diagnostics = Diagnostics::default();
        for part in self.parts_in(swap).filter(|part| !reached.contains(&*part.name)) {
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

/// The name of the exercise in whose answer a part lies.
fn answer_around<'c>(chapters: &'c [Chapter], part: &Part) -> Option<&'c str> {
    let exercise = chapters[part.chapter].exercise_at(part.fence.span.range.start)?;
    exercise.sections(Section::Answer).any(|range| part.lies_in(&range)).then_some(&exercise.name)
}
