//! Driving mdBook. It gets woven chapters from memory, and a scratch folder that it may empty.

pub mod config;
pub mod file_pages;
pub mod log;
pub mod postprocess;
pub mod preview;
pub mod print_page;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use mdbook_core::book::{Book, BookItem, Chapter};
use mdbook_core::config::Config;
use mdbook_driver::MDBook;
use mdbook_html::HtmlHandlebars;
use mdbook_renderer::{RenderContext, Renderer};
use mdbook_summary::{Summary, SummaryItem};
use regex::bytes::Regex;
use tanglewood_core::project;
use tanglewood_core::project::write::{Batch, Files};
use tanglewood_core::project::{Project, obsolete_settings, read, walk};
use tanglewood_core::util::diagnostic::{Failure, Result, error};
use tanglewood_core::util::paths;

use super::assets;
use crate::weave::{Page, RenderOptions, WovenBook};

/// mdBook copies all that is in the chapters' folder, editors' backups too, and fails on their locks.
/// So it renders from an empty folder of this name.
const STAND_IN: &str = "tanglewood-stand-in";

pub fn render(project: &Project, woven: WovenBook, options: RenderOptions) -> Result<Files> {
    let assets = assets::load(project, options)?;
    let config = config::laid_over(project, &woven.appendices)?;

    let summary = &project.summary;
    let files = project.chapters.iter().map(|chapter| chapter.entry.file.clone());
    let mut pages = files.zip(woven.chapters);
    let mut items = vec![];
    for list in [&summary.prefix_chapters, &summary.numbered_chapters, &summary.suffix_chapters] {
        items.extend(chapters(list, &[], &mut pages));
    }
    if !woven.appendices.is_empty() {
        items.push(BookItem::Separator);
    }
    items.extend(woven.appendices.into_iter().map(appendix));

    let scratch = project::temp_folder()?;
    let site = build(project, config, items, scratch.path())?;
    let mut files = Files::new();
    for path in walk::all_files(&site)? {
        let bytes = read::bytes(&site.join(&path), usize::MAX)?.unwrap_or_default();
        let bytes = if path.ends_with(".html") { without_stand_in(&bytes) } else { bytes };
        files.insert(path, bytes);
    }
    files.extend(assets);
    Ok(files)
}

/// Renders into a folder of `scratch`, and gives that folder.
pub fn build(
    project: &Project,
    config: Config,
    items: Vec<BookItem>,
    scratch: &Path,
) -> Result<PathBuf> {
    let root = paths::resolve_dots(&project.root.join(project.layout.folder()));
    let mut book =
        MDBook::load_with_config_and_summary(&root, config, Summary::default()).map_err(refusal)?;
    book.book = Book::new_with_items(items);
    let renderer = HtmlHandlebars::new();
    let (preprocessed, context) = book.preprocess_book(&renderer).map_err(|cause| {
        error(format!("mdBook cannot render the book: {cause:#}"))
            .help("install or mend that preprocessor, or take it out of `book.toml`")
    })?;
    drop(book.book);

    let config = with_stand_in(book.config, &root, &scratch.join(STAND_IN))?;
    let site = scratch.join("site");
    let mut job = RenderContext::new(root, preprocessed, config, &site);
    job.chapter_titles = context.chapter_titles.take();
    if let Err(cause) = renderer.render(&job) {
        obsolete_settings::check(&project.config)?;
        return Err(refusal(cause));
    }
    Ok(site)
}

fn refusal(cause: mdbook_core::errors::Error) -> Failure {
    error(format!("mdBook cannot render the book: {cause:#}"))
        .help("check `book.toml` and the theme; a template made for mdBook 0.4 must be updated to 0.5")
        .into()
}

/// The renderer wants two more things of the chapters' folder: the page for a wrong address, and its name.
fn with_stand_in(mut config: Config, root: &Path, stand_in: &Path) -> Result<Config> {
    let html = config.html_config().unwrap_or_default();
    let src = std::mem::replace(&mut config.book.src, stand_in.to_owned());
    let mut batch = Batch::default();
    batch.write(stand_in.join("SUMMARY.md"), "");
    let not_found = html.input_404.as_deref().unwrap_or("404.md");
    if let Some(not_found) = paths::normalize(not_found).filter(|path| !path.is_empty())
        && let Some(text) = read::bytes(&root.join(&src).join(&not_found), usize::MAX)?
    {
        batch.write(stand_in.join(not_found), text);
    }
    batch.commit()?;
    if let Some(template) = html.edit_url_template {
        let marked = template.replace("{path}", &format!("{}{STAND_IN}{{path}}", src.display()));
        config.set("output.html.edit-url-template", marked).map_err(refusal)?;
    }
    Ok(config)
}

/// Takes the stand-in's path out of the link that offers to edit a page.
fn without_stand_in(page: &[u8]) -> Vec<u8> {
    static PATH: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(&format!("(?-u){STAND_IN}[^\"]*?{STAND_IN}")).unwrap());
    PATH.replace_all(page, b"").into_owned()
}

/// `pages` has a file and its Markdown for each link with a location, in order.
fn chapters(
    items: &[SummaryItem],
    parents: &[String],
    pages: &mut impl Iterator<Item = (String, String)>,
) -> Vec<BookItem> {
    let convert = |item: &SummaryItem| match item {
        SummaryItem::Link(link) => {
            let mut chapter = match link.location.as_ref().and_then(|_| pages.next()) {
                Some((file, markdown)) => {
                    Chapter::new(&link.name, markdown, file, parents.to_vec())
                }
                None => Chapter::new_draft(&link.name, parents.to_vec()),
            };
            chapter.number = link.number.clone();
            chapter.sub_items = chapters(
                &link.nested_items,
                &[parents, std::slice::from_ref(&link.name)].concat(),
                pages,
            );
            BookItem::Chapter(chapter)
        }
        SummaryItem::PartTitle(title) => BookItem::PartTitle(title.clone()),
        _ => BookItem::Separator,
    };
    items.iter().map(convert).collect()
}

fn appendix(page: Page) -> BookItem {
    BookItem::Chapter(Chapter::new(&page.title, page.markdown, page.file, vec![]))
}
