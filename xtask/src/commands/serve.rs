//! `serve`: keep a rendered book in step with the chapters, and serve it.

use std::path::Path;

use tanglewood_core::cargo::trace;
use tanglewood_core::commands::tangle::{inform, tangled};
use tanglewood_core::project::watch::Watcher;
use tanglewood_core::project::write::Files;
use tanglewood_core::project::{Book, Project};
use tanglewood_core::util::diagnostic::{Result, say};
use tanglewood_core::util::waiting::waiting_for;

use crate::site;
use crate::site::server::Server;
use crate::weave::{Engine, Options};

pub fn run(root: &Path, port: u16) -> Result {
    let watcher = Watcher::new(root);
    let project = root.to_owned();
    let server = Server::start(port, move |operations| {
        tangled(&project, false, |book, _| trace::run(book, &["--frames", operations]))
    })?;
    if take_save(root, &watcher, &server) {
        let save = server.latest.next_build();
        server.latest.built(save, waiting_for("the book to render", || build(root)));
    }
    say!("serving the book at http://127.0.0.1:{}/ (Ctrl-C to stop)", server.port());

    // On a thread of its own, so that the next save need not wait for it.
    let builder = server.clone();
    let project = root.to_owned();
    std::thread::spawn(move || {
        loop {
            if builder.latest.built(builder.latest.next_build(), build(&project)) {
                say!("rebuilt");
            }
        }
    });
    loop {
        watcher.wait();
        if !take_save(root, &watcher, &server) {
            say!("rebuilt");
        }
    }
}

/// Tangles, and renders the page that is open. Tells whether a whole build is to follow.
fn take_save(root: &Path, watcher: &Watcher, server: &Server) -> bool {
    let previewed = tangled(root, false, |book, changes| {
        inform(watcher, book, changes);
        let Some((path, old)) = server.latest.open_page() else { return Ok(None) };
        Ok(site::preview(book, options(book), &path, &old).map(|page| (path, page)))
    });
    let is_sound = previewed.is_ok();
    match previewed {
        Ok(preview) => server.latest.saved(preview),
        Err(failure) => server.latest.broken(failure),
    }
    is_sound
}

fn options(book: &Book) -> Options {
    Options { engine: trace::is_live(book).then_some(Engine::Server), ..Options::default() }
}

fn build(root: &Path) -> Result<Files> {
    let project = Project::load(root)?;
    let book = Book::new(&project)?;
    site::build(&book, options(&book)).map(site::with_steady_names)
}
