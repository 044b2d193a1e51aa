//! `exercise list` and `exercise run --all`, which show where every exercise stands.
//!
//! Each prints either a table for a person, or [JSON](super::json) for a program. An *orphan* is a
//! folder of work that matches no exercise of the book.

use super::json::{self, ExerciseState, JudgedExercise, ListedExercise, Summary};
use crate::commands::cli::Format;
use crate::commands::{Outcome, Print};
use crate::exercise::course::Course;
use crate::exercise::progress::Progress;
use crate::exercise::verdict::Judgement;
use crate::exercise::{CodeExercise, WORK_FOLDER};
use crate::util::diagnostic::{Result, warning};
use crate::util::log::OkOrLog;
use crate::util::parallel;
use crate::util::terminal::say;
use crate::util::tool_name::TOOL;

/// Lists every exercise with its saved state, and judges none.
pub fn list(course: &Course, format: Format) -> Result {
    let progress = course.load_progress()?;
    let rows: Vec<ListedExercise> =
        parallel::map(course.exercises.iter(), |&exercise| listed_exercise(exercise, &progress));
    let summary = Summary {
        exercises: &rows,
        orphans: &course.orphans(&course.book.root.join(WORK_FOLDER)),
        solved: rows.iter().filter(|row| row.state == ExerciseState::Solved).count(),
        total: course.exercises.len(),
        version: json::VERSION,
    };
    match format {
        Format::Json => json::print(&summary),
        Format::Text => print_list(course, &summary),
    }
    Ok(())
}

fn listed_exercise<'a>(exercise: CodeExercise<'a>, progress: &Progress) -> ListedExercise<'a> {
    let state = if exercise.is_solved(progress) {
        ExerciseState::Solved
    } else if exercise.is_begun() {
        ExerciseState::Begun
    } else {
        ExerciseState::New
    };
    let action = format!("compare {} with the book", exercise.name());
    ListedExercise {
        changed: exercise.has_changed_in_book(progress).ok_or_log(action).unwrap_or(false),
        chapter: &exercise.chapter.entry.title,
        difficulty: exercise.definition.difficulty.to_string(),
        hints: progress.of(exercise.name()).hints_shown,
        name: exercise.name(),
        state,
        title: &exercise.definition.title,
    }
}

/// Prints `summary`, which has a row for each of the course's exercises, under the chapters' titles.
fn print_list(course: &Course, summary: &Summary<ListedExercise>) {
    let width = summary.exercises.iter().map(|row| row.name.len()).max().unwrap_or(0);
    let mut previous_chapter = None;
    for (exercise, row) in course.exercises.iter().zip(summary.exercises) {
        // Two chapters can have the same title, so the titles cannot be compared.
        if !previous_chapter.is_some_and(|chapter| std::ptr::eq(chapter, exercise.chapter)) {
            say!("{}", row.chapter);
            previous_chapter = Some(exercise.chapter);
        }
        let state = match row.state {
            ExerciseState::New => "",
            ExerciseState::Begun => "begun",
            ExerciseState::Solved => "solved",
        };
        let remark = if row.changed { " (changed in the book)" } else { "" };
        say!("  {state:6} {:width$}  {:6}  {}{remark}", row.name, row.difficulty, row.title);
    }
    say!("\n{} of {} solved", summary.solved, summary.total);
    if summary.exercises.iter().any(|row| row.changed) {
        say!("`{TOOL} exercise update NAME` brings in a change, and keeps what you wrote.");
    }
    print_orphans(summary.orphans);
}

/// Judges one exercise, and prints the same JSON as [`run_all`]. `exercise` is `None` if all are
/// solved, and the JSON then lists no exercise.
pub fn run_one_as_json(course: &Course, exercise: Option<CodeExercise>) -> Result<Outcome> {
    let mut table = VerdictTable::new(course.load_progress()?, Format::Json);
    if let Some(exercise) = exercise {
        table.add(exercise, exercise.attempt().map(|attempt| attempt.judgement));
    }
    Ok(table.finish(course, &[]))
}

/// Judges each begun exercise afresh, by the tests that it came with.
pub fn run_all(course: &Course, format: Format) -> Result<Outcome> {
    let mut begun = course.exercises.clone();
    begun.retain(|exercise| exercise.is_begun());
    if begun.is_empty() {
        let help =
            format!("for marks, use `{TOOL} exercise mark`, which fails if there is no work");
        warning("no exercise is begun").help(help).print();
    }
    let orphans = course.orphans(&course.book.root.join(WORK_FOLDER));
    let mut table = VerdictTable::new(course.load_progress()?, format);
    for exercise in begun {
        table.add(exercise, exercise.attempt().map(|attempt| attempt.judgement));
    }
    Ok(table.finish(course, &orphans))
}

/// The verdicts on several exercises. Text is printed row by row, and JSON all at once at the end.
struct VerdictTable<'a> {
    /// Used only to look up how many hints were shown for each exercise.
    progress: Progress,
    format: Format,
    rows: Vec<JudgedExercise<'a>>,
}

impl<'a> VerdictTable<'a> {
    fn new(progress: Progress, format: Format) -> Self {
        Self { progress, format, rows: vec![] }
    }

    fn add(&mut self, exercise: CodeExercise<'a>, result: Result<Judgement>) {
        let hints = self.progress.of(exercise.name()).hints_shown;
        let row = JudgedExercise { hints, ..JudgedExercise::new(exercise, result) };
        if self.format == Format::Text {
            say!("{}", row.to_text());
        }
        self.rows.push(row);
    }

    /// Prints the totals, and returns `Passed` if every exercise in the table is solved.
    fn finish(self, course: &Course, orphans: &[String]) -> Outcome {
        let solved = self.rows.iter().filter(|row| row.state == ExerciseState::Solved).count();
        let begun = self.rows.len();
        let total = course.exercises.len();
        match self.format {
            Format::Json => {
                json::print(&Summary {
                    exercises: &self.rows,
                    orphans,
                    solved,
                    total,
                    version: json::VERSION,
                });
            }
            Format::Text => {
                say!("\n{solved} of {begun} begun are solved, of {total} in all");
                print_orphans(orphans);
            }
        }
        if solved == begun { Outcome::Passed } else { Outcome::Failed }
    }
}

pub fn print_orphans(orphans: &[String]) {
    for name in orphans {
        say!("{}", orphan_sentence(name));
    }
}

pub fn orphan_sentence(name: &str) -> String {
    format!("The book has no exercise `{name}` now, so the work in that folder does not count.")
}
