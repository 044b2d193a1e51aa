//! `check`: all the ways in which a book can drift from its code.

use std::path::Path;

use tanglewood_core::commands::{CheckOptions, Print, load_project, tangle};
use tanglewood_core::exercise;
use tanglewood_core::literate::states;
use tanglewood_core::project::{Book, git};
use tanglewood_core::util::diagnostic::{Result, warning};
use tanglewood_core::util::terminal::say;
use tanglewood_core::util::waiting::waiting_for;

use crate::check::messages::Messages;
use crate::check::{builds, chapter_links, checkpoints, examples, names, snapshots};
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
    chapter_links::warnings(book.chapters).print();
    snapshots::unwritten(&book).print();
    diagnostics.collect_errors(names::check(&book));
    diagnostics.collect_errors(exercise::check_starters(&book));
    let options = RenderOptions { pending: PendingSnapshots::Refuse, ..RenderOptions::default() };
    diagnostics.collect_errors(waiting_for("the book to render", || site::build(&book, options)));
    for source in project.chapters.iter().map(|chapter| &chapter.source) {
        if let Some(at) = git::find_conflict_marker(&source.text) {
            let marker = warning("this looks like one of git's conflict markers");
            marker
                .at(source.row_span(source.row_at(at)))
                .help("remove it, or indent it if it is meant")
                .print();
        }
    }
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
