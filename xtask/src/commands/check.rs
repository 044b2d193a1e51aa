//! `check`: all the ways in which a book can drift from its code.

use std::path::Path;

use crate::check::{builds, checkpoints, examples, names};
use crate::project::{Book, Project, git};
use crate::text::diagnostic::{Result, say, warning};
use crate::weave::{Options, Pending};
use crate::{exercise, site};

pub fn run(root: &Path, compiles: bool, each_chapter: bool) -> Result {
    let project = Project::load(root)?;
    let book = Book::new(&project)?;
    let mut report = super::tangle::drift(&book);
    report.absorb(names::check(&book));
    report.absorb(exercise::require_holes(&book));
    report.absorb(site::build(&book, Options { pending: Pending::Refuse, ..Options::default() }));
    for source in project.chapters.iter().map(|chapter| &chapter.source) {
        if let Some(at) = git::conflict_in(&source.text) {
            let marker = warning("this looks like one of git's conflict markers");
            marker
                .at(source.row_span(source.row_at(at)))
                .help("remove it, or indent it if it is meant")
                .print();
        }
    }
    // The compiler comes last: it is slow, and on stale files it would prove nothing.
    report.or(())?;
    if each_chapter {
        checkpoints::check(&book)?;
    }
    if compiles {
        let (workspaces, is_all_built) = builds::check(&book)?;
        let tried = examples::check(&book, &workspaces)?;
        let but = if is_all_built { "" } else { "; some code was not built" };
        say!("the book and its code agree (examples tried: {tried}{but})");
    } else {
        let what = if each_chapter { "no example was tried" } else { "nothing was compiled" };
        say!("the book and its files agree ({what})");
    }
    Ok(())
}
