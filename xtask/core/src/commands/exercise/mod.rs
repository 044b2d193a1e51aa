//! The `exercise` command and its subcommands.
//!
//! This file picks the exercise that is meant and dispatches. The submodules print the results, and
//! [`crate::exercise`] does the work and defines the terms.

mod attempt;
mod csv;
mod handout;
mod json;
mod mark;
mod results;
mod verify;
mod watch;

use std::path::Path;

use self::attempt::{print_next_hint, run_attempt};
use super::Outcome;
use super::cli::{ExerciseCommand, ExerciseSelector, Format};
use crate::commands::load_project;
use crate::exercise::course::Course;
use crate::exercise::handout::CurrentHandout;
use crate::exercise::{CodeExercise, instructions, solution};
use crate::project::Book;
use crate::util::diagnostic::{Failure, Result, error};
use crate::util::terminal::say;
use crate::util::tool_name::TOOL;
use crate::util::wrap;

const ALL_SOLVED: &str = "Every exercise is solved.";

pub fn run(root: &Path, command: &ExerciseCommand) -> Result<Outcome> {
    let project = load_project(root)?;
    let book = Book::new(&project)?;
    let course = &Course::new(&book)?;
    match command {
        ExerciseCommand::List { format } => results::list(course, *format)?,
        ExerciseCommand::Run { all: true, format, .. } => return results::run_all(course, *format),
        ExerciseCommand::Run { which, format: Format::Json, .. } => {
            return results::run_one_as_json(course, course.choose(which.name.as_deref())?);
        }
        ExerciseCommand::Run { which, .. } => return run_one(course, which),
        ExerciseCommand::Handout { dir, names } => handout::run(course, dir, names)?,
        ExerciseCommand::Mark { dirs, only, format } => {
            return mark::run(course, dirs, only, *format);
        }
        ExerciseCommand::Watch(which) => {
            with_chosen(course, which, |exercise| watch::run(course, exercise))?
        }
        ExerciseCommand::Hint(which) => {
            with_chosen(course, which, |exercise| print_next_hint(course, exercise))?
        }
        ExerciseCommand::Update(which) => with_chosen(course, which, update)?,
        ExerciseCommand::Solution(which) => with_chosen(course, which, print_solution)?,
        ExerciseCommand::Reset(which) => with_chosen(course, which, reset)?,
        ExerciseCommand::Verify { name: None } => verify::run(&course.exercises)?,
        ExerciseCommand::Verify { name: Some(name) } => verify::run(&[course.find(name)?])?,
    }
    Ok(Outcome::Passed)
}

/// Runs `action` on the exercise that `which` means, or says that no exercise is left.
fn with_chosen<'a>(
    course: &Course<'a>,
    which: &ExerciseSelector,
    action: impl FnOnce(CodeExercise<'a>) -> Result,
) -> Result {
    match course.choose(which.name.as_deref())? {
        Some(exercise) => action(exercise)?,
        None => say!("{ALL_SOLVED}"),
    }
    Ok(())
}

fn run_one(course: &Course, which: &ExerciseSelector) -> Result<Outcome> {
    let Some(exercise) = course.choose(which.name.as_deref())? else {
        say!("{ALL_SOLVED}");
        return Ok(Outcome::Passed);
    };
    let outcome = run_attempt(course, exercise)?;
    if outcome == Outcome::Failed {
        say!("Hint: {TOOL} exercise hint {}", exercise.name());
    }
    Ok(outcome)
}

fn print_solution(exercise: CodeExercise) -> Result {
    say!("{}", solution::text(exercise)?.trim_end());
    Ok(())
}

fn update(exercise: CodeExercise) -> Result {
    let name = exercise.name();
    let folder = exercise.folder();
    if !exercise.is_begun() {
        say!("{name} is not begun, so there is nothing to update.");
        return Ok(());
    }
    let update = exercise.update().map_err(|cause| {
        let help = format!(
            "go on as it is; or run `{TOOL} exercise reset {name}`, and copy your code from its backup"
        );
        Failure::new(error(format!("the update failed, so `{folder}` is unchanged")).help(help), Some(cause))
    })?;
    let Some(update) = update else {
        say!("{folder} is up to date.");
        return Ok(());
    };
    say!("Updated {folder}. As it was, it is kept in {}.", update.backup);
    print_files(
        "Your changes to these files could not be kept, and are only in the backup:",
        &update.losses.dropped,
    );
    print_files(
        "The folder had no record of these files, so any change of yours to them is only in the backup:",
        &update.losses.replaced,
    );
    print_files(
        "Your answer was kept, but any other change of yours to these files may be only in the backup:",
        &update.losses.partly_kept,
    );
    print_files(
        "You changed these files, which the exercise no longer uses. They were left in place:",
        &update.losses.obsolete,
    );
    say!("\n{}\n\nNext: {TOOL} exercise run {name}", instructions::for_terminal(exercise));
    Ok(())
}

/// Prints `heading` and then `paths`, unless there are none. Snapshots are counted and not named, if
/// they are many.
fn print_files(heading: &str, paths: &[String]) {
    const MAX_NAMED_SNAPSHOTS: usize = 5;
    let (snapshots, mut named): (Vec<&str>, Vec<&str>) =
        paths.iter().map(String::as_str).partition(|path| path.ends_with(".snap"));
    let count = format!("and {} snapshots", snapshots.len());
    if snapshots.len() > MAX_NAMED_SNAPSHOTS {
        named.push(&count);
    } else {
        named.extend(snapshots);
    }
    if !named.is_empty() {
        say!("{}", wrap::for_terminal(&format!("{heading} {}.", named.join(", "))));
    }
}

fn reset(exercise: CodeExercise) -> Result {
    // The handout is built first, so that an error in the book leaves the learner's folder alone.
    let current = CurrentHandout::new(exercise)?;
    if exercise.is_begun() {
        say!("Your work is kept in {}.", exercise.move_to_backup()?);
    }
    exercise.begin(&current)?;
    for hole in &current.holes {
        say!("The starter is back at {}/{hole}.", exercise.folder());
    }
    say!("Created {}.\n\n{}\n", exercise.folder(), instructions::for_terminal(exercise));
    Ok(())
}
