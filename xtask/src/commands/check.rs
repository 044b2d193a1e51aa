//! `check`: all the ways in which a book can drift from its code.

use std::path::Path;

use tanglewood_core::commands::{CheckOptions, load_project, tangle};
use tanglewood_core::literate::states;
use tanglewood_core::project::Book;
use tanglewood_core::util::diagnostic::Result;
use tanglewood_core::util::terminal::say;
use tanglewood_core::util::waiting::waiting_for;

use crate::check::messages::Messages;
use crate::check::{builds, checkpoints, examples, quick_checks};
use crate::site;
use crate::weave::{PendingSnapshots, RenderOptions};

pub fn run(root: &Path, request: &CheckOptions) -> Result {
    let project = load_project(root)?;
    let book = Book::new(&project)?;
    let within = match &request.chapter {
        Some(name) => states::chapters_named(book.chapters, name)?,
        None => 0..book.chapters.len(),
    };
    let mut diagnostics = tangle::find_differences(&book);
    diagnostics.collect_errors(project.sink.report(quick_checks(&book)));
    let options = RenderOptions { pending: PendingSnapshots::Refuse, ..RenderOptions::default() };
    diagnostics.collect_errors(waiting_for("the book to render", || site::build(&book, options)));
    // The compiler comes last: it is slow, and on stale files it would prove nothing.
    diagnostics.into_result(())?;
    let mut messages = Messages::new(&book, request.update);
    let tests = if request.checkpoints {
        checkpoints::check(&book, within.clone(), &mut messages)?
    } else {
        0
    };
    let mut verdict = if request.no_examples {
        let what =
            if request.checkpoints { "no example was tried" } else { "nothing was compiled" };
        format!("the book and its files agree ({what}")
    } else {
        let (workspaces, is_all_built) = builds::check(&book)?;
        let tried = examples::check(&book, &workspaces, within, &mut messages)?;
        let but = if is_all_built { "" } else { "; some code was not built" };
        format!("the book and its code agree (examples tried: {tried}{but}")
    };
    messages.write()?;
    if let Some(name) = &request.chapter {
        verdict += &format!("; only chapter {name} was tried");
    }
    if !request.checkpoints {
        say!(
            "no test of the crate was run, and no earlier state was built; `--checkpoints` does both"
        );
    } else if tests == 0 {
        say!("no test of the crate was run and passed: the states that were tried have none");
    }
    say!("{verdict})");
    Ok(())
}
