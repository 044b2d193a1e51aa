//! Telling the learner the task, wherever they look: the terminal, the folder and the hole.

use super::handout::Hole;
use super::{CodeExercise, CurrentHandout, plain_text};
use crate::util::tool_name::TOOL;
use crate::util::wrap;

const WIDTH: usize = 76;

/// The title and the question, for the terminal.
pub fn task(task: CodeExercise) -> String {
    let question = plain_text::wrapped(task.chapter, task.exercise.question.clone());
    format!("{}\n\n{}", task.exercise.title, question)
}

/// Writes the task above the package's first hole, and as its README.
pub fn add(package: &mut CurrentHandout, own: CodeExercise) {
    let question = plain_text::unwrapped(own.chapter, own.exercise.question.clone());
    let text = format!("{}\n\n{}", own.exercise.title, question);
    comment(package, &text);
    let name = own.name();
    let mut places: String =
        package.holes.iter().map(|hole| format!("- Edit `{hole}`.\n")).collect();
    if let Some((folder, _)) = package.tests.rsplit_once("/tests/") {
        places += &format!("- Plain `cargo test` works in `{folder}`.\n");
    }
    let readme = format!(
        "# {text}\n\n{places}- To be judged, run `{TOOL} exercise run {name}`; or on each save, `{TOOL} exercise watch {name}`.\n\
         - For a hint, run `{TOOL} exercise hint {name}`.\n"
    );
    package.files.insert("README.md".into(), readme.into());
}

fn comment(package: &mut CurrentHandout, text: &str) -> Option<()> {
    let Hole { path, line } =
        package.holes.first().filter(|hole| hole.path.ends_with(".rs"))?.clone();
    let file = package.files.get_mut(&path)?;
    let code = str::from_utf8(file).ok()?;
    let at: usize = code.split_inclusive('\n').take(line - 1).map(str::len).sum();
    // Inside a string, a comment would be part of the program.
    if crate::util::rust::tokens(code).any(|(_, range)| range.start < at && at < range.end) {
        return None;
    }
    let indent = &code[at..code.len() - code[at..].trim_start_matches([' ', '\t']).len()];
    let rows: Vec<String> = text.lines().flat_map(|line| wrap::lines(line, WIDTH)).collect();
    let lines: String =
        rows.iter().map(|row| format!("{indent}// {row}").trim_end().to_owned() + "\n").collect();
    *file = [&code[..at], &lines, &code[at..]].concat().into();
    for hole in package.holes.iter_mut().filter(|hole| hole.path == path) {
        hole.line += rows.len();
    }
    Some(())
}
