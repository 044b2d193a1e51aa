//! From a project to a web site: gather what weaving needs, weave, render with mdBook, publish.

mod assets;
mod links;
mod manifest;
mod mdbook;
mod memory_estimate;
mod publish;
pub mod server;
pub mod wasm;
mod weave_inputs;

use tanglewood_core::project::includes::Includes;
use tanglewood_core::project::write::Files;
use tanglewood_core::project::{Book, BookLayout};
use tanglewood_core::util::diagnostic::{Diagnostics, Result};

pub use self::mdbook::postprocess::with_steady_names;
pub use self::mdbook::preview::preview;
use self::mdbook::{config, file_pages, log, postprocess, print_page};
pub use self::publish::{adopt_mdbook_folder, publish};
use crate::weave::{PendingSnapshots, RenderOptions, Weaver, html, html_path};

/// The book as one file, which something else may put in the site's folder.
pub const PDF: &str = "book.pdf";

/// The tool's own styles and scripts, which every page loads.
const ASSETS: [(&str, &str); 12] = [
    ("tanglewood/chunks.css", include_str!("../../assets/chunks.css")),
    ("tanglewood/figures.css", tanglewood_core::FIGURES_CSS),
    ("tanglewood/paper.css", include_str!("../../assets/paper.css")),
    ("tanglewood/colour.js", include_str!("../../assets/colour.js")),
    ("tanglewood/keys.js", include_str!("../../assets/keys.js")),
    ("tanglewood/unfold.js", include_str!("../../assets/unfold.js")),
    ("tanglewood/stepper.js", tanglewood_core::STEPPER_JS),
    ("tanglewood/engine.js", include_str!("../../assets/engine.js")),
    ("tanglewood/running.js", include_str!("../../assets/running.js")),
    ("tanglewood/playground.js", include_str!("../../assets/playground.js")),
    ("tanglewood/progress.js", include_str!("../../assets/progress.js")),
    ("tanglewood/practice.js", include_str!("../../assets/practice.js")),
];

/// Puts the WebAssembly module in the site, as a script, which a page can load even from `file://`.
pub fn add_module(files: &mut Files, module: &[u8]) {
    let script =
        format!("window.tanglewoodModule = \"{}\";\n", data_encoding::BASE64.encode(module));
    files.insert("tanglewood/module.js".into(), script.into());
}

/// The files that only [`build`] makes, and that change with the text of the book. Pages do too.
pub fn is_from_text(path: &str) -> bool {
    path.ends_with(".html") || path.starts_with("searchindex") || path == "tanglewood/code.js"
}

/// The whole site, in memory.
pub fn build(book: &Book, options: RenderOptions) -> Result<Files> {
    let project = book.project;
    project.sink.emit(config::not_obeyed(project));
    let mut includes = Includes::load(project);
    project.sink.emit(std::mem::take(&mut includes.unclosed));
    let included = std::mem::take(&mut includes.texts);
    let data = weave_inputs::load(project, includes, options)?;
    memory_estimate::check(book, &data, &included)?;
    let mut diagnostics = Diagnostics::default();
    let weaver = Weaver::new(book.chapters, &book.graph, &book.outputs, &data);
    let woven = weaver.pages(&mut diagnostics);
    let generated = woven.appendices.len();
    let rendered = log::listening(project, || mdbook::render(project, woven, options));
    let mut files = match rendered {
        Ok(files) => files,
        Err(failure) => {
            diagnostics.append(failure.into_diagnostics());
            return project.sink.report(diagnostics).map(|()| Files::new());
        }
    };
    let code = weaver.script();
    let head = postprocess::Head::new(options, &code);
    for (path, bytes) in files.iter_mut().filter(|(path, _)| path.ends_with(".html")) {
        if let Ok(page) = str::from_utf8(bytes) {
            let mut page = weaver.finish(page);
            if path == print_page::PAGE {
                page = html::finish(&print_page::bind(project, &page, weaver.printed(), generated));
            }
            *bytes = postprocess::page(path, page, &head).into();
        }
    }
    postprocess::search(&mut files);
    // Only now, so that these can have the memory that mdBook is done with.
    file_pages::add(&mut files, weaver.listings());
    files.insert("tanglewood/code.js".into(), code.into());
    files.extend(ASSETS.map(|(path, text)| (path.to_owned(), text.into())));
    let mut broken = Diagnostics::default();
    broken.collect_errors(links::check(project, &files));
    // mdBook renders a book whose links are broken, so one that is taken as it stands fails only `check`.
    if project.layout == BookLayout::InPlace && options.pending == PendingSnapshots::Warn {
        project.sink.emit(broken.into_warnings());
    } else {
        diagnostics.append(broken);
    }
    let mut pages = project.chapters.iter().map(|chapter| &chapter.entry.file);
    if let Some(first) = pages.next().filter(|first| first.contains('/'))
        && pages.all(|other| html_path(other) != "index.html")
    {
        postprocess::front_page(&mut files, first);
    }
    project.sink.report(diagnostics)?;
    Ok(files)
}
