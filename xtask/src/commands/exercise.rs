//! `exercise`: the learner's loop.

use std::path::Path;
use std::sync::mpsc;

use super::cli::{ExerciseCommand as Action, Format, Which};
use super::{Outcome, results, verify};
use crate::exercise::course::Course;
use crate::exercise::judge::{Judgement, Verdict};
use crate::exercise::progress::Progress;
use crate::exercise::terminal::{listing, prose};
use crate::exercise::{self, Task, brief};
use crate::literate::parse::{Role, Section};
use crate::project::watch::Watcher;
use crate::project::{Book, Project};
use crate::text::diagnostic::{Result, say};
use crate::text::invocation::TOOL;

pub fn run(root: &Path, action: &Action) -> Result<Outcome> {
    let project = Project::load(root)?;
    let book = Book::new(&project)?;
    let course = &Course::new(&book)?;
    match action {
        Action::List { format } => results::list(course, *format)?,
        Action::Run { all: true, format, .. } => {
            let begun = course.tasks.iter().copied().filter(|task| task.is_begun());
            return results::run(course, begun, *format);
        }
        Action::Run { which, format: Format::Json, .. } => {
            return results::run(
                course,
                course.choose(which.name.as_deref())?.into_iter(),
                Format::Json,
            );
        }
        Action::Run { which, .. } => {
            if let Some(task) = or_say_done(course.choose(which.name.as_deref())?) {
                return attempt(course, task);
            }
        }
        Action::Watch(which) => on(course, which, watch)?,
        Action::Hint(which) => on(course, which, hint)?,
        Action::Solution(which) => on(course, which, solution)?,
        Action::Reset(which) => on(course, which, reset)?,
        Action::Verify { name: None } => verify::run(&course.tasks)?,
        Action::Verify { name: Some(name) } => {
            verify::run(&[exercise::named(&course.tasks, name)?])?
        }
    }
    Ok(Outcome::Passed)
}

fn on<'a>(course: &Course<'a>, which: &Which, act: fn(&Course<'a>, Task<'a>) -> Result) -> Result {
    or_say_done(course.choose(which.name.as_deref())?).map_or(Ok(()), |task| act(course, task))
}

fn or_say_done(task: Option<Task>) -> Option<Task> {
    if task.is_none() {
        say!("Every exercise is solved.");
    }
    task
}

fn attempt(course: &Course, task: Task) -> Result<Outcome> {
    if !task.is_begun() {
        task.begin(&task.fresh()?)?;
        say!("Created {}.\n\n{}\n", task.folder(), brief::task(task));
    }
    let name = task.name();
    let (Judgement { verdict, printed, notes }, places) = task.judge()?;
    say!("{}\n", printed.trim());
    for note in notes {
        say!("{note}\n");
    }
    if let Verdict::Passed(_) = verdict {
        say!("{} To compare answers: {TOOL} exercise solution {name}", verdict.sentence(name));
        if let Some(next) = or_say_done(course.first_unsolved(name)?) {
            say!("Next: {TOOL} exercise run {}", next.name());
        }
        return Ok(Outcome::Passed);
    }
    say!("{}", verdict.sentence(name));
    for place in places {
        say!("Edit: {}/{place}", task.folder());
    }
    say!("Hint: {TOOL} exercise hint {name}");
    Ok(Outcome::Failed)
}

fn watch<'a>(course: &Course<'a>, mut task: Task<'a>) -> Result {
    let (sender, typed) = mpsc::channel();
    std::thread::spawn(move || {
        for line in std::io::stdin().lines().map_while(|line| line.ok()) {
            let _ = sender.send(line);
        }
    });
    loop {
        if !task.is_begun() {
            task.begin(&task.fresh()?)?;
        }
        let watcher = Watcher::new(&course.book.root.join(task.folder()));
        let solved =
            attempt(course, task).map_err(|failure| failure.print()) == Ok(Outcome::Passed);
        if !solved {
            say!("\n{}", brief::task(task));
        }
        let choice = if solved { "n for the next exercise" } else { "h for a hint" };
        say!("\n[waiting for a save; or type {choice}, or q to quit, then Enter]");
        while !watcher.changed() {
            match typed.try_recv().as_deref().map(str::trim) {
                Ok("q") => return Ok(()),
                Ok("h") => hint(course, task)?,
                Ok("n" | "") if solved => {
                    let Some(next) = or_say_done(course.first_unsolved(task.name())?) else {
                        return Ok(());
                    };
                    task = next;
                    break;
                }
                _ => {}
            }
        }
        say!("\n{}\n", "-".repeat(72));
    }
}

fn hint(course: &Course, task: Task) -> Result {
    let name = task.name();
    let hints: Vec<_> = task.exercise.sections(Section::Hint).collect();
    let shown = course.progress()?.of(name).hints.saturating_add(1).min(hints.len());
    for (number, hint) in (1..).zip(&hints[..shown]) {
        say!("Hint {number} of {} for {name}:\n{}\n", hints.len(), prose(task.text(hint.clone())));
    }
    if shown == hints.len() {
        say!("There are no more hints. For the answer: {TOOL} exercise solution {name}");
    }
    Progress::update(course.book.root, name, |record| record.hints = shown)
}

fn solution(_: &Course, task: Task) -> Result {
    for answer in task.exercise.sections(Section::Answer) {
        say!("{}\n\n{}", task.exercise.title, prose(task.text(answer)));
    }
    // Where the real program was cut open, the answer is the chunk that was cut out.
    let web = task.web();
    for starter in task.parts_in(task.starter()) {
        for part in web.history(&starter.name).in_use().filter(|part| part.role == Role::Book) {
            say!("\n{}", listing(part));
        }
    }
    Ok(())
}

fn reset(_: &Course, task: Task) -> Result {
    let package = task.fresh()?;
    if task.is_begun() {
        say!("Your work is kept in {}.", task.set_aside()?);
    }
    task.begin(&package)?;
    for hole in &package.holes {
        say!("The starter is back at {}/{hole}.", task.folder());
    }
    say!("Created {}.\n\n{}\n", task.folder(), brief::task(task));
    Ok(())
}
