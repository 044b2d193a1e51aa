//! Exercises as packages: making them, testing them, and remembering how far the learner is.

pub mod brief;
pub mod course;
mod handout;
pub mod judge;
mod package;
pub mod progress;
mod relay;
mod report;
mod restore;
pub mod terminal;
mod work;

use std::ops::Range;

pub use package::Package;

use crate::literate::parse::{Chapter, Exercise, Part, Role, Section};
use crate::literate::web::Web;
use crate::project::Book;
use crate::text::diagnostic::{Report, Result, error};
use crate::text::invocation::TOOL;

/// The learner's folder, within the project.
pub const WORK: &str = "work";

/// An exercise in its book.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub exercise: &'a Exercise,
    pub chapter: &'a Chapter,
    book: &'a Book<'a>,
    position: usize,
}

pub fn all<'a>(book: &'a Book) -> Vec<Task<'a>> {
    let mut tasks = vec![];
    for (position, chapter) in book.chapters.iter().enumerate() {
        tasks.extend(chapter.exercises.iter().map(|exercise| Task {
            exercise,
            chapter,
            book,
            position,
        }));
    }
    tasks
}

pub fn named<'a>(tasks: &[Task<'a>], name: &str) -> Result<Task<'a>> {
    if let Some(&task) = tasks.iter().find(|task| task.name() == name) {
        return Ok(task);
    }
    let mut names = tasks.iter().map(|task| task.name());
    let near = Report::default().suggest(name, names.clone());
    let help = match near.or_else(|| names.find(|known| known.contains(name))) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("`{TOOL} exercise list` shows them all"),
    };
    Err(error(format!("no exercise is called `{name}`")).help(help).into())
}

impl<'a> Task<'a> {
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

    pub fn text(&self, range: Range<usize>) -> &'a str {
        self.chapter.source.text[range].trim()
    }

    pub fn starter(&self) -> Range<usize> {
        self.exercise.sections(Section::Starter).next().unwrap_or_default()
    }

    pub fn parts_in(&self, range: Range<usize>) -> impl Iterator<Item = &'a Part> + use<'a> {
        self.chapter.parts.iter().filter(move |part| part.lies_in(&range))
    }

    /// The book up to this chapter's end, without the other exercises.
    pub fn web(&self) -> Web<'a> {
        self.book.web.as_of(self.book.chapters, self.position).keeping(|part| {
            part.role == Role::Book
                || (part.chapter == self.position && part.lies_in(&self.exercise.range))
        })
    }
}
