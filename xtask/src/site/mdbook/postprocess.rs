//! Changes to what mdBook has rendered, where it has no setting for them.

use std::sync::LazyLock;

use regex::bytes::Regex;
use tanglewood_core::project::write::Files;
use tanglewood_core::util::{hash, paths};

use super::print_page;
use crate::site::{ASSETS, PDF};
use crate::weave::{GENERATED, PlaygroundEngine, RenderOptions};

/// The tool's styles and scripts. The address of each holds a hash, so that no cache gives an old one to a new page.
pub struct Head {
    /// What the scripts need to know, and the hashes of those that they load.
    facts: String,
    assets: Vec<(&'static str, u64)>,
    has_pdf: bool,
}

impl Head {
    /// `code` is the script that holds the chunks.
    pub fn new(RenderOptions { engine, has_pdf, .. }: RenderOptions, code: &str) -> Self {
        let mut facts =
            format!("<meta name=\"tanglewood-code\" content=\"{:x}\">", hash::short(code));
        facts += &match engine {
            Some(PlaygroundEngine::Module(hash)) => {
                format!(
                    "<meta name=\"tanglewood-engine\" content=\"module\" data-hash=\"{hash:x}\">"
                )
            }
            Some(PlaygroundEngine::Server) => {
                "<meta name=\"tanglewood-engine\" content=\"server\">".into()
            }
            None => String::new(),
        };
        Self {
            facts,
            has_pdf,
            assets: ASSETS.iter().map(|&(path, text)| (path, hash::short(text))).collect(),
        }
    }

    fn tags(&self, page: &str) -> String {
        let mut tags = self.facts.clone();
        for &(asset, hash) in &self.assets {
            let address = format!("{}?v={hash:x}", paths::relative_link(page, asset));
            if asset.ends_with(".css") {
                tags += &format!("<link rel=\"stylesheet\" href=\"{address}\">");
            } else if page != print_page::PAGE || asset.ends_with("colour.js") {
                // Nothing on paper can be clicked on.
                tags += &format!("<script defer src=\"{address}\"></script>");
            }
        }
        tags
    }
}

pub fn page(path: &str, mut page: String, head: &Head) -> String {
    // Before the book's own styles, so that those have the last word.
    if let Some(at) =
        page.find("<!-- Custom theme stylesheets -->").or_else(|| page.find("</head>"))
    {
        page.insert_str(at, &head.tags(path));
    }
    let buttons = "<div class=\"right-buttons\">";
    if let Some(at) = page.find(buttons).filter(|_| head.has_pdf) {
        let link = paths::relative_link(path, PDF);
        let link = format!("<a class=\"pdf\" href=\"{link}\" title=\"The book as a PDF\">PDF</a>");
        page.insert_str(at + buttons.len(), &link);
    }
    // mdBook gives this label a button's attributes, but not its role.
    let toggle = "<label id=\"mdbook-sidebar-toggle\"";
    if let Some(at) = page.find(toggle) {
        page.insert_str(at + toggle.len(), " role=\"button\"");
    }
    if let Some(link) = path
        .strip_suffix(".html")
        .filter(|_| path.starts_with(GENERATED))
        .and_then(|stem| edit_link(&page, stem))
    {
        page.replace_range(link, "");
    }
    page
}

/// Where the link stands that offers to edit a page's Markdown, which a generated page does not have.
fn edit_link(page: &str, stem: &str) -> Option<std::ops::Range<usize>> {
    let at = page[..page.find("<main")?].find(&format!("/{stem}.md"))?;
    Some(page[..at].rfind("<a ")?..at + page[at..].find("</a>")? + "</a>".len())
}

/// mdBook copies the first chapter to the front page, where its links fail if it is from a subfolder.
pub fn front_page(files: &mut Files, first: &str) {
    let link = crate::weave::href("index.md", first, "");
    let page = format!(
        "<!DOCTYPE html>\n<html><head><meta charset=\"utf-8\"><title>Redirecting</title>\
         <noscript><meta http-equiv=\"refresh\" content=\"0; URL={link}\"></noscript></head>\
         <body><main><a href=\"{link}\">Go to the first chapter.</a></main>\
         <script>location.replace(document.links[0].href + location.search + location.hash)</script></body></html>\n"
    );
    files.insert("index.html".into(), page.into());
}

/// The index holds the words of code one by one, so a query such as `Place::Child` must be broken likewise.
pub fn search(files: &mut Files) {
    let is_library = |path: &str| path.starts_with("elasticlunr") && path.ends_with(".js");
    for (_, script) in files.iter_mut().filter(|(path, _)| is_library(path)) {
        script.extend(b"\n;elasticlunr.tokenizer.setSeperator(/[-\\s:.,<>()[\\]]+/);\n");
    }
}

/// mdBook names files by their content. Were the search index and the chunks' script named so, every save would change every page.
pub fn with_steady_names(files: Files) -> Files {
    static HASHED: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?-u)searchindex-[0-9a-f]{8}\.js").unwrap());
    static CODE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"(?-u)<meta name="tanglewood-code" [^>]*>"#).unwrap());
    let steady =
        |text: &[u8]| CODE.replace(&HASHED.replace_all(text, b"searchindex.js"), b"").into_owned();
    let rename = |(path, bytes): (String, Vec<u8>)| {
        let names_them = path.ends_with(".html") || path.starts_with("searcher");
        let bytes = if names_them { steady(&bytes) } else { bytes };
        (String::from_utf8_lossy(&steady(path.as_bytes())).into_owned(), bytes)
    };
    files.into_iter().map(rename).collect()
}
