//! `exercise watch`: a verdict on each save, and a few commands to type in between.

use std::io::{IsTerminal, Write};
use std::sync::mpsc;
use std::sync::mpsc::{Receiver, Sender};

use super::attempt::{attempt, hint, or_say_done};
use super::results;
use crate::cargo::failure_page;
use crate::commands::cli::Format;
use crate::commands::{Outcome, Print};
use crate::exercise::course::Course;
use crate::exercise::{CodeExercise, editor, instructions};
use crate::project::watch::Watcher;
use crate::util::diagnostic::{Result, error};
use crate::util::terminal::say;

const HELP: &str = "\
Save a file to run the tests. Or type a letter or a word, and then Enter:
  h  hint    show one more hint
  t  task    show the task again
  v  view    step through the failing run in a browser
  e  edit    open the exercise in your editor
  r  run     run the tests now
  n  next    go on to the next exercise, solved or not (also s, skip)
  l  list    show every exercise
  c  clear   clear the screen
  ?  help    show this
  q  quit    stop (also Ctrl-D, or Ctrl-Z and Enter on Windows)";

pub fn run<'a>(course: &Course<'a>, mut task: CodeExercise<'a>) -> Result {
    let mut keyboard = Keyboard::new();
    loop {
        if !task.is_begun() {
            task.begin(&task.fresh()?)?;
        }
        let watcher = Watcher::new(&course.book.root.join(task.folder()));
        let is_solved =
            attempt(course, task).map_err(|failure| failure.print()) == Ok(Outcome::Passed);
        prompt(course, is_solved);
        while !watcher.poll() {
            let Some(line) = keyboard.line() else { continue };
            match &*line.trim().to_lowercase() {
                "q" | "quit" | "exit" => return Ok(()),
                "r" | "run" => break,
                "" if !is_solved => {}
                "" | "n" | "next" | "s" | "skip" => match next(course, task)? {
                    Some(next) => {
                        task = next;
                        break;
                    }
                    None if is_solved => return Ok(()),
                    None => say!("This is the only one that is left."),
                },
                word => obey(course, task, word).unwrap_or_else(|failure| failure.print()),
            }
            say!();
            prompt(course, is_solved);
        }
        say!("\n{}\n", "-".repeat(72));
    }
}

/// One line, so that the diagnosis above it stays on the screen.
fn prompt(course: &Course, is_solved: bool) {
    let keys = if is_solved {
        "Type n for the next exercise"
    } else if course.book.root.join(failure_page::PATH).exists() {
        "Save, or type v to view, h for a hint"
    } else {
        "Save, or type h for a hint, n to skip"
    };
    say!("[{keys}, ? for help, q to quit; then Enter]");
}

fn view_failure(course: &Course) -> Result {
    let page = course.book.root.join(failure_page::PATH);
    if !page.exists() {
        say!("The last run left no steps to view.");
        return Ok(());
    }
    open::that_detached(&page).map_err(|cause| {
        let help = format!("open `{}` yourself", page.display());
        error(format!("cannot open a browser: {cause}")).help(help).into()
    })
}

/// The next unsolved exercise other than this one, going round.
fn next<'a>(course: &Course<'a>, task: CodeExercise<'a>) -> Result<Option<CodeExercise<'a>>> {
    let at = course.tasks.iter().position(|own| own.name() == task.name()).unwrap_or(0);
    let after = course.tasks[(at + 1) % course.tasks.len()];
    let next = or_say_done(course.first_unsolved(after.name())?);
    Ok(next.filter(|next| next.name() != task.name()))
}

/// The commands that stay with this exercise.
fn obey(course: &Course, task: CodeExercise, word: &str) -> Result {
    match word {
        "h" | "hint" => return hint(course, task),
        "v" | "view" => return view_failure(course),
        "l" | "list" => return results::list(course, Format::Text),
        "e" | "edit" | "open" => {
            let places = course.progress()?.of(task.name()).places;
            return editor::open(task, places.first().map_or("README.md", |place| place));
        }
        "t" | "task" => say!("{}", instructions::task(task)),
        "c" | "clear" | "cls" => {
            // Through anstream, which readies a Windows console for this.
            let _ = write!(anstream::AutoStream::always(std::io::stdout()), "\x1b[2J\x1b[3J\x1b[H");
        }
        "?" | "help" => say!("{HELP}"),
        _ => say!("There is no command `{word}`.\n{HELP}"),
    }
    Ok(())
}

/// Reads a line only when asked for one, so that an editor in the same terminal gets all the keys.
struct Keyboard {
    ask: Sender<()>,
    lines: Receiver<Option<String>>,
    is_asked: bool,
    /// Whether the end of the input means "quit". It does not for a run that never had any.
    has_been_open: bool,
}

impl Keyboard {
    fn new() -> Self {
        let (ask, asked) = mpsc::channel();
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            for () in asked {
                let mut line = vec![];
                let read =
                    std::io::BufRead::read_until(&mut std::io::stdin().lock(), b'\n', &mut line);
                let line =
                    read.is_ok_and(|len| len > 0).then(|| String::from_utf8_lossy(&line).into());
                let _ = sender.send(line);
            }
        });
        let is_asked = ask.send(()).is_ok();
        Self { ask, lines, is_asked, has_been_open: std::io::stdin().is_terminal() }
    }

    fn line(&mut self) -> Option<String> {
        if !std::mem::replace(&mut self.is_asked, true) {
            let _ = self.ask.send(());
        }
        match self.lines.try_recv() {
            // After this nothing more is asked for, so it comes only once.
            Ok(None) => self.has_been_open.then(|| "quit".to_owned()),
            received => {
                self.has_been_open = true;
                self.is_asked = received.is_err();
                received.ok().flatten()
            }
        }
    }
}
