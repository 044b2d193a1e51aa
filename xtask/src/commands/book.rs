//! `book`: render the book to a folder.

use std::path::{Path, PathBuf};

use tanglewood_core::cargo::trace;
use tanglewood_core::commands::{Print, load_project};
use tanglewood_core::literate::parse;
use tanglewood_core::project::{Book, BookLayout, read};
use tanglewood_core::util::diagnostic::{Result, error, warning};
use tanglewood_core::util::hash;
use tanglewood_core::util::terminal::say;
use tanglewood_core::util::waiting::waiting_for;

use crate::site;
use crate::site::wasm;
use crate::weave::{PlaygroundEngine, RenderOptions};

pub fn run(root: &Path, out: Option<PathBuf>, open: bool, has_answers: bool) -> Result {
    let mut project = load_project(root)?;
    if !has_answers {
        project.chapters = parse::without_answers(&project.chapters)?;
    }
    let folder = out.unwrap_or_else(|| project.site_folder());
    let is_among_chapters = |real: PathBuf| {
        let mut folders = real.ancestors();
        real.starts_with(root.join(&project.src)) && !folders.any(project.output_folder_filter())
    };
    if read::real_path(&folder).is_ok_and(is_among_chapters) {
        let message = format!(
            "`{}` is among the chapters, so the site would be copied into itself",
            folder.display()
        );
        return Err(error(message).help("name a folder elsewhere with `--out`").into());
    }
    let book = Book::new(&project)?;
    let module = if trace::supports_playground(&book) {
        waiting_for("cargo to build the playground for WebAssembly", || wasm::build(&book))
    } else {
        None
    };
    let has_pdf = folder.join(site::PDF).is_file();
    if has_pdf && !has_answers {
        warning(format!("`{}` may hold the answers", folder.join(site::PDF).display()))
            .help("remove it, or print it again from this site")
            .print();
    }
    let options = RenderOptions {
        has_answers,
        has_pdf,
        engine: module.as_ref().map(|module| PlaygroundEngine::Module(hash::short(module))),
        ..RenderOptions::default()
    };
    let mut files = waiting_for("the book to render", || site::build(&book, options))?;
    if let Some(module) = module {
        site::add_module(&mut files, &module);
    }
    if project.layout == BookLayout::InPlace && folder == project.site_folder() {
        site::adopt_mdbook_folder(&folder, &files)?;
    }
    site::publish(&project, files, &folder)?;
    let index = folder.join("index.html");
    say!("the book is at {}", index.display());
    if open && let Err(cause) = open::that_detached(&index) {
        warning(format!("cannot open a browser: {cause}")).help("open that file yourself").print();
    }
    Ok(())
}
