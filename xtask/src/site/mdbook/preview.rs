//! One page after a save, for little more than its chapter costs.
//!
//! Only the content is rendered again, and put into the page as it was. Anything else that the save
//! has changed, such as a title or a style, waits for the whole build.

use mdbook_core::book::{BookItem, Chapter};
use tanglewood_core::project;
use tanglewood_core::project::includes::Includes;
use tanglewood_core::project::write::Batch;
use tanglewood_core::project::{Book, Project, read};
use tanglewood_core::util::diagnostic::Diagnostics;
use toml::toml;

use super::{config, driver};
use crate::site::weave_inputs;
use crate::weave::{RenderOptions, Weaver, html_path};

/// The parts of mdBook's theme that take it time.
const BLANKED: &str =
    "toc.js.hbs toc.html.hbs book.js highlight.js css/chrome.css css/general.css fonts/fonts.css";

/// The page at `path`, which was `old`. If anything is amiss there is none, and the whole build says why.
pub fn preview(book: &Book, options: RenderOptions, path: &str, old: &str) -> Option<String> {
    let index = book.chapters.iter().position(|chapter| html_path(&chapter.entry.file) == path);
    let is_flat = book.chapters.first().is_some_and(|first| !first.entry.file.contains('/'));
    let index = index.or((path == "index.html" && is_flat).then_some(0))?;
    let data = weave_inputs::load(book.project, Includes::load(book.project), options).ok()?;
    let weaver = Weaver::new(book.chapters, &book.graph, &book.outputs, &data);
    let mut diagnostics = Diagnostics::default();
    let markdown = weaver.chapter(index, &mut diagnostics);
    diagnostics.into_result(()).ok()?;
    let entry = &book.chapters[index].entry;
    let chapter = Chapter::new(&entry.title, markdown, &entry.file, vec![]);
    let content = weaver.finish(&render(book.project, chapter)?);

    // The blanks around the content stay, so that the page can equal the whole build's.
    let was = old.split_once("<main>")?.1.rsplit_once("</main>")?.0;
    let start = old.find("<main>")? + "<main>".len() + was.len() - was.trim_start().len();
    Some([&old[..start], content.trim(), &old[start + was.trim().len()..]].concat())
}

/// The chapter's content, from a book of that alone, in a theme that has nothing else.
fn render(project: &Project, chapter: Chapter) -> Option<String> {
    let scratch = project::temp_folder().ok()?;
    let theme = scratch.path().join("theme");
    let mut batch = Batch::default();
    for file in BLANKED.split(' ') {
        batch.write(theme.join(file), "");
    }
    batch.write(theme.join("index.hbs"), "{{{ content }}}");
    batch.commit().ok()?;
    let mut config = config::load(project, &[]).ok()?;
    let theme = theme.to_str()?;
    let bare = toml! {
        theme = theme
        hash-files = false
        input-404 = ""
        print = { enable = false }
        redirect = {}
        search = { enable = false }
    };
    for (name, value) in bare {
        config.set(format!("output.html.{name}"), value).ok()?;
    }
    let site =
        driver::render_to_folder(project, config, vec![BookItem::Chapter(chapter)], scratch.path())
            .ok()?;
    String::from_utf8(read::bytes(&site.join("index.html"), usize::MAX).ok()??).ok()
}
