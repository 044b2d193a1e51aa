//! `exercise`: the learner's loop.

mod attempt;
mod results;
mod verify;
mod watch;

use std::path::Path;

use self::attempt::{attempt, hint, or_say_done};
use super::Outcome;
use super::cli::{ExerciseCommand as Action, Format, Which};
use crate::commands::load_project;
use crate::exercise::course::Course;
use crate::exercise::{CodeExercise, WORK, course, instructions, solution};
use crate::project::Book;
use crate::util::diagnostic::{Failure, Result, error};
use crate::util::terminal::say;
use crate::util::tool_name::TOOL;

pub fn run(root: &Path, action: &Action) -> Result<Outcome> {
    let project = load_project(root)?;
    let book = Book::new(&project)?;
    let course = &Course::new(&book)?;
    match action {
        Action::List { format } => results::list(course, *format)?,
        Action::Run { all: true, format, .. } => {
            return results::run_all(course, *format);
        }
        Action::Run { which, format: Format::Json, .. } => {
            return results::run_one(course, course.choose(which.name.as_deref())?);
        }
        Action::Run { which, .. } => {
            if let Some(task) = or_say_done(course.choose(which.name.as_deref())?) {
                let outcome = attempt(course, task)?;
                if outcome == Outcome::Failed {
                    say!("Hint: {TOOL} exercise hint {}", task.name());
                }
                return Ok(outcome);
            }
        }
        Action::Mark { dir, format } => {
            let work = dir.as_ref().map_or_else(|| root.join(WORK), |dir| course::here().join(dir));
            return results::mark(course, &work, *format);
        }
        Action::Watch(which) => on(course, which, watch::run)?,
        Action::Update(which) => on(course, which, update)?,
        Action::Hint(which) => on(course, which, hint)?,
        Action::Solution(which) => on(course, which, solution)?,
        Action::Reset(which) => on(course, which, reset)?,
        Action::Verify { name: None } => verify::run(&course.tasks)?,
        Action::Verify { name: Some(name) } => verify::run(&[course.named(name)?])?,
    }
    Ok(Outcome::Passed)
}

fn on<'a>(
    course: &Course<'a>,
    which: &Which,
    act: fn(&Course<'a>, CodeExercise<'a>) -> Result,
) -> Result {
    or_say_done(course.choose(which.name.as_deref())?).map_or(Ok(()), |task| act(course, task))
}

fn solution(_: &Course, task: CodeExercise) -> Result {
    say!("{}", solution::text(task)?.trim_end());
    Ok(())
}

fn update(_: &Course, task: CodeExercise) -> Result {
    let (name, folder) = (task.name(), task.folder());
    if !task.is_begun() {
        say!("{name} is not begun, so there is nothing to update.");
        return Ok(());
    }
    let updated = task.update().map_err(|cause| {
        let help = format!(
            "go on as it is; or run `{TOOL} exercise reset {name}`, and copy your code from its backup"
        );
        Failure::new(error(format!("`{folder}` is unchanged")).help(help), Some(cause))
    })?;
    let Some(updated) = updated else {
        say!("{folder} is up to date.");
        return Ok(());
    };
    say!("Updated {folder}. As it was, it is kept in {}.", updated.backup);
    if !updated.is_whole {
        say!(
            "It had no record of its other files, so any change outside the exercise's own lines is only in the backup."
        );
    }
    say!("\n{}\n\nNext: {TOOL} exercise run {name}", instructions::task(task));
    Ok(())
}

fn reset(_: &Course, task: CodeExercise) -> Result {
    let package = task.fresh()?;
    if task.is_begun() {
        say!("Your work is kept in {}.", task.set_aside()?);
    }
    task.begin(&package)?;
    for hole in &package.holes {
        say!("The starter is back at {}/{hole}.", task.folder());
    }
    say!("Created {}.\n\n{}\n", task.folder(), instructions::task(task));
    Ok(())
}
