//! One turn of the learner's loop: a verdict, or a hint.

use std::io::Write;

use crate::cargo::failure_page;
use crate::commands::Outcome;
use crate::exercise::course::Course;
use crate::exercise::judge::{Judgement, Verdict};
use crate::exercise::progress::Progress;
use crate::exercise::{Attempt, CodeExercise, editor, instructions, plain_text};
use crate::literate::parse::Section;
use crate::util::diagnostic::Result;
use crate::util::terminal::say;
use crate::util::tool_name::TOOL;
use crate::util::wrap;

pub fn or_say_done(task: Option<CodeExercise>) -> Option<CodeExercise> {
    if task.is_none() {
        say!("Every exercise is solved.");
    }
    task
}

/// Judges the work, and prints the result so that it ends with what the learner most needs.
pub fn attempt(course: &Course, task: CodeExercise) -> Result<Outcome> {
    let is_new = !task.is_begun();
    if is_new {
        task.begin(&task.fresh()?)?;
        say!("Created {}.", task.folder());
    }
    // A failure to write the editor's settings must not stop the run.
    if !editor::link(task).unwrap_or(false) && is_new {
        say!("For rust-analyzer, open {} as a folder in your editor.", task.folder());
    }
    let name = task.name();
    let Attempt { judgement, places, is_untouched } = task.judge()?;
    let Judgement {
        verdict, mut diagnosis, warnings, short_warnings, notes, mut failure_page, ..
    } = judgement;
    let is_not_started = is_untouched && verdict == Verdict::Failed;
    // Hide the `todo!()` panic of an unchanged starter. Keep a report with pictures, which an
    // exercise in finding a bug needs.
    let has_report = failure_page.is_some() && !diagnosis.contains("panicked");
    if is_not_started && !has_report {
        (diagnosis, failure_page) = (String::new(), None);
    }
    failure_page::save(course.book.root, failure_page.as_deref())?;

    if let Verdict::Passed(_) = verdict {
        print_coloured(&warnings);
    } else {
        print_coloured(&short_warnings);
    }
    for note in notes {
        say!("{}\n", wrap::for_terminal(&note));
    }
    if is_untouched && !matches!(verdict, Verdict::Passed(_)) {
        say!("\n{}\n", instructions::task(task));
    }
    print_coloured(&diagnosis);
    if let Verdict::Passed(_) = verdict {
        say!("{}\nTo compare answers: {TOOL} exercise solution {name}", verdict.sentence(name));
        if let Some(next) = or_say_done(course.first_unsolved(name)?) {
            say!("Next: {TOOL} exercise run {}", next.name());
        }
        return Ok(Outcome::Passed);
    }
    if is_not_started {
        let sentence = format!("Not started: {name}. So far, a test of {name} fails.");
        say!("{}", wrap::for_terminal(&sentence));
    } else {
        say!("{}", wrap::for_terminal(&verdict.sentence(name)));
    }
    print_places(task, &places);
    if failure_page.is_some() {
        say!("Step through the failing run: {}", failure_page::PATH);
    }
    Ok(Outcome::Failed)
}

/// Prints `text` unless it is blank. Its colour codes are removed if colour is off.
fn print_coloured(text: &str) {
    if !text.trim().is_empty() {
        let _ = writeln!(anstream::stdout(), "{}", text.trim_end());
    }
}

/// Prints a line for each file that has holes.
fn print_places(task: CodeExercise, places: &[String]) {
    let places: Vec<(&str, &str)> =
        places.iter().filter_map(|place| place.rsplit_once(':')).collect();
    for in_one_file in places.chunk_by(|a, b| a.0 == b.0) {
        let lines: Vec<&str> = in_one_file.iter().map(|(_, line)| *line).collect();
        say!("Edit: {}/{}:{}", task.folder(), in_one_file[0].0, lines.join(", "));
    }
}

pub fn hint(course: &Course, task: CodeExercise) -> Result {
    let name = task.name();
    let hints: Vec<_> = task.exercise.sections(Section::Hint).collect();
    let shown = course.progress()?.of(name).hints.saturating_add(1).min(hints.len());
    for (number, hint) in (1..).zip(&hints[..shown]) {
        say!(
            "Hint {number} of {} for {name}:\n{}\n",
            hints.len(),
            plain_text::wrapped(task.chapter, hint.clone())
        );
    }
    if shown == hints.len() {
        say!("There are no more hints.\nFor the answer: {TOOL} exercise solution {name}");
    }
    Progress::update(course.book.project, name, |record| record.hints = shown)
}
