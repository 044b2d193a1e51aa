//! `list`, `run --all` and `mark`: where every exercise stands, for a person or a program.

use std::path::Path;

use serde_json::{Value, json};

use crate::commands::cli::Format;
use crate::commands::{Outcome, Print};
use crate::exercise::course::Course;
use crate::exercise::judge::Judgement;
use crate::exercise::progress::Progress;
use crate::exercise::{CodeExercise, WORK};
use crate::project::walk;
use crate::util::diagnostic::{Result, error, warning};
use crate::util::terminal::say;
use crate::util::tool_name::TOOL;

/// Of the JSON. Fields may be added without changing it.
const VERSION: u32 = 1;

fn describe(task: CodeExercise, state: &str, progress: &Progress) -> Value {
    json!({
        "name": task.name(),
        "title": task.exercise.title,
        "chapter": task.chapter.entry.title,
        "difficulty": task.exercise.difficulty,
        "state": state,
        "hints": progress.of(task.name()).hints,
    })
}

fn print_json(course: &Course, exercises: Vec<Value>, solved: usize, orphans: &[String]) {
    let total = course.tasks.len();
    let all = json!({
        "version": VERSION, "solved": solved, "total": total, "exercises": exercises, "orphans": orphans,
    });
    say!("{all:#}");
}

fn print_orphans(orphans: &[String]) {
    for name in orphans {
        say!("The book has no exercise `{name}` now, so the work in that folder does not count.");
    }
}

fn state(task: CodeExercise, progress: &Progress) -> &'static str {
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
    let rows: Vec<(CodeExercise, &str)> =
        course.tasks.iter().map(|&task| (task, state(task, &progress))).collect();
    let solved = rows.iter().filter(|row| row.1 == "solved").count();
    let orphans = course.orphans(&course.book.root.join(WORK));
    if format == Format::Json {
        let mut exercises = vec![];
        for &(task, state) in &rows {
            let mut exercise = describe(task, state, &progress);
            exercise["changed"] = task.has_changed(&progress).into();
            exercises.push(exercise);
        }
        print_json(course, exercises, solved, &orphans);
        return Ok(());
    }
    let mut has_any_changed = false;
    let width = course.tasks.iter().map(|task| task.name().len()).max().unwrap_or(0);
    for rows in rows.chunk_by(|a, b| std::ptr::eq(a.0.chapter, b.0.chapter)) {
        say!("{}", rows[0].0.chapter.entry.title);
        for &(task, state) in rows {
            let state = if state == "new" { "" } else { state };
            let has_changed = task.has_changed(&progress);
            has_any_changed |= has_changed;
            let (name, exercise) = (task.name(), task.exercise);
            let mark = if has_changed { " (changed in the book)" } else { "" };
            say!("  {state:6} {name:width$}  {:6}  {}{mark}", exercise.difficulty, exercise.title);
        }
    }
    say!("\n{solved} of {} solved", rows.len());
    if has_any_changed {
        say!("`{TOOL} exercise update NAME` brings in a change, and keeps what you wrote.");
    }
    print_orphans(&orphans);
    Ok(())
}

pub fn run_one<'a>(course: &Course<'a>, task: Option<CodeExercise<'a>>) -> Result<Outcome> {
    let tasks = Vec::from_iter(task);
    Ok(report(
        course,
        &tasks,
        |task| Ok(task.judge()?.judgement),
        &course.progress()?,
        &[],
        Format::Json,
    ))
}

/// Judges each begun exercise afresh, by the tests that it came with.
pub fn run_all(course: &Course, format: Format) -> Result<Outcome> {
    let begun: Vec<CodeExercise> =
        course.tasks.iter().copied().filter(|task| task.is_begun()).collect();
    if begun.is_empty() {
        let help =
            format!("for marks, use `{TOOL} exercise mark`, which fails if there is no work");
        warning("no exercise is begun").help(help).print();
    }
    let orphans = course.orphans(&course.book.root.join(WORK));
    Ok(report(
        course,
        &begun,
        |task| Ok(task.judge()?.judgement),
        &course.progress()?,
        &orphans,
        format,
    ))
}

/// Judges each exercise in the folder `work` by the book's own tests.
pub fn mark(course: &Course, work: &Path, format: Format) -> Result<Outcome> {
    let is_there = |task: &CodeExercise| !walk::is_empty_folder(&work.join(task.name()));
    let begun: Vec<CodeExercise> = course.tasks.iter().copied().filter(is_there).collect();
    let judge = |task: CodeExercise| task.mark(&work.join(task.name()));
    let outcome =
        report(course, &begun, judge, &Progress::default(), &course.orphans(work), format);
    if begun.is_empty() {
        let help =
            format!("name a student's `{WORK}` folder, which has a folder for each exercise");
        return Err(error(format!("there is no work in `{}`", work.display())).help(help).into());
    }
    Ok(outcome)
}

/// An exercise that cannot be judged does not keep the others from it.
fn report(
    course: &Course,
    tasks: &[CodeExercise],
    judge: impl Fn(CodeExercise) -> Result<Judgement>,
    progress: &Progress,
    orphans: &[String],
    format: Format,
) -> Outcome {
    let plain = |text: &str| anstream::adapter::strip_str(text).to_string();
    let mut exercises = vec![];
    let mut solved = 0;
    for &task in tasks {
        let (verdict, printed, warnings, notes) = match judge(task) {
            Ok(found) => (found.verdict.word(), found.printed, found.warnings, found.notes),
            Err(failure) => ("error", failure.diagnostics().render(false), String::new(), vec![]),
        };
        solved += usize::from(verdict == "solved");
        if format == Format::Text {
            say!("{verdict:16} {}", task.name());
            let reason = Some(&printed).filter(|_| verdict == "error");
            for line in notes.iter().chain(reason).flat_map(|text| text.trim_end().lines()) {
                say!("    {line}");
            }
        }
        let mut exercise =
            describe(task, if verdict == "solved" { verdict } else { "begun" }, progress);
        exercise["verdict"] = verdict.into();
        exercise["output"] = plain(&printed).into();
        exercise["warnings"] = plain(&warnings).into();
        exercise["notes"] = notes.into();
        exercises.push(exercise);
    }
    let begun = tasks.len();
    match format {
        Format::Json => print_json(course, exercises, solved, orphans),
        Format::Text => {
            say!("\n{solved} of {begun} begun are solved, of {} in all", course.tasks.len());
            print_orphans(orphans);
        }
    }
    if solved == begun { Outcome::Passed } else { Outcome::Failed }
}
