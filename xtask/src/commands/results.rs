//! `exercise list` and `exercise run --all`: where every exercise stands, for a person or a program.

use serde_json::{Value, json};

use super::Outcome;
use super::cli::Format;
use crate::exercise::Task;
use crate::exercise::course::Course;
use crate::exercise::progress::Progress;
use crate::text::diagnostic::{Result, say};

/// Of the JSON. Fields may be added without changing it.
const VERSION: u32 = 1;

fn describe(task: Task, state: &str, progress: &Progress) -> Value {
    json!({
        "name": task.name(),
        "title": task.exercise.title,
        "chapter": task.chapter.entry.title,
        "difficulty": task.exercise.difficulty,
        "state": state,
        "hints": progress.of(task.name()).hints,
    })
}

fn print_json(course: &Course, exercises: Vec<Value>, solved: usize) {
    let total = course.tasks.len();
    say!(
        "{:#}",
        json!({ "version": VERSION, "solved": solved, "total": total, "exercises": exercises })
    );
}

fn state(task: Task, progress: &Progress) -> &'static str {
    if task.is_solved(progress) {
        "solved"
    } else if task.is_begun() {
        "begun"
    } else {
        "new"
    }
}

pub fn list(course: &Course, format: Format) -> Result {
    let progress = course.progress()?;
    let rows: Vec<(Task, &str)> =
        course.tasks.iter().map(|&task| (task, state(task, &progress))).collect();
    let solved = rows.iter().filter(|row| row.1 == "solved").count();
    if format == Format::Json {
        print_json(
            course,
            rows.iter().map(|&(task, state)| describe(task, state, &progress)).collect(),
            solved,
        );
        return Ok(());
    }
    let width = course.tasks.iter().map(|task| task.name().len()).max().unwrap_or(0);
    for rows in rows.chunk_by(|a, b| std::ptr::eq(a.0.chapter, b.0.chapter)) {
        say!("{}", rows[0].0.chapter.entry.title);
        for &(task, state) in rows {
            let state = if state == "new" { "" } else { state };
            let exercise = task.exercise;
            say!(
                "  {state:6} {:width$}  {:6}  {}",
                task.name(),
                exercise.difficulty,
                exercise.title
            );
        }
    }
    say!("\n{solved} of {} solved", rows.len());
    Ok(())
}

/// Judges `tasks` afresh. One that cannot be judged does not keep the others from it.
pub fn run<'a>(
    course: &Course<'a>,
    tasks: impl Iterator<Item = Task<'a>>,
    format: Format,
) -> Result<Outcome> {
    let progress = course.progress()?;
    let mut exercises = vec![];
    let mut solved = 0;
    for task in tasks {
        let (verdict, printed, notes) = match task.judge() {
            Ok((found, _)) => (found.verdict.word(), found.printed, found.notes),
            Err(failure) => ("error", failure.report().render(false), vec![]),
        };
        solved += usize::from(verdict == "solved");
        if format == Format::Text {
            say!("{verdict:16} {}", task.name());
        }
        let mut exercise =
            describe(task, if verdict == "solved" { verdict } else { "begun" }, &progress);
        exercise["verdict"] = verdict.into();
        exercise["output"] = printed.into();
        exercise["notes"] = notes.into();
        exercises.push(exercise);
    }
    let begun = exercises.len();
    match format {
        Format::Json => print_json(course, exercises, solved),
        Format::Text => {
            say!("\n{solved} of {begun} begun are solved, of {} in all", course.tasks.len())
        }
    }
    Ok(if solved == begun { Outcome::Passed } else { Outcome::Failed })
}
