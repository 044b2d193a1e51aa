//! `serve`: keep a rendered book in step with the chapters, and serve it.

use std::path::Path;

use tanglewood_core::cargo::trace;
use tanglewood_core::commands::tangle::{Overwrite, update_watcher, write_generated_files_then};
use tanglewood_core::commands::{load_project, stderr_sink};
use tanglewood_core::project::Book;
use tanglewood_core::project::watch::Watcher;
use tanglewood_core::project::write::Files;
use tanglewood_core::util::diagnostic::Result;
use tanglewood_core::util::terminal::say;
use tanglewood_core::util::waiting::waiting_for;

use crate::site;
use crate::site::server::Server;
use crate::weave::{PlaygroundEngine, RenderOptions};

pub fn run(root: &Path, port: u16) -> Result {
    let watcher = Watcher::new(root);
    let project = root.to_owned();
    let server = Server::start(port, stderr_sink(), move |operations| {
        write_generated_files_then(&project, Overwrite::No, |book, _| {
            trace::run(book, &["--frames", operations])
        })
    })?;
    if take_save(root, &watcher, &server) {
        let save = server.site.next_build();
        server.site.built(save, waiting_for("the book to render", || build(root)));
    }
    say!("serving the book at http://127.0.0.1:{}/ (Ctrl-C to stop)", server.port());

    // On a thread of its own, so that the next save need not wait for it.
    let builder = server.clone();
    let project = root.to_owned();
    std::thread::spawn(move || {
        loop {
            if builder.site.built(builder.site.next_build(), build(&project)) {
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
    let previewed = write_generated_files_then(root, Overwrite::No, |book, changes| {
        update_watcher(watcher, book, changes);
        let Some((path, html)) = server.site.open_page() else { return Ok(None) };
        let page = site::preview(book, options(book), site::HtmlPage { path, html });
        Ok(page.map(|page| (page.path, page.html)))
    });
    let is_sound = previewed.is_ok();
    match previewed {
        Ok(preview) => server.site.saved(preview),
        Err(failure) => server.site.broken(failure),
    }
    is_sound
}

fn options(book: &Book) -> RenderOptions {
    RenderOptions {
        engine: trace::supports_playground(book).then_some(PlaygroundEngine::Server),
        ..RenderOptions::default()
    }
}

fn build(root: &Path) -> Result<Files> {
    let project = load_project(root)?;
    let book = Book::new(&project)?;
    site::build(&book, options(&book)).map(site::with_stable_names)
}
