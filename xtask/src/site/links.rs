//! Checking links against the rendered site. mdBook lets broken ones pass.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use memchr::memmem;
use percent_encoding::percent_decode_str;
use tanglewood_core::literate::parse::TextRange;
use tanglewood_core::project;
use tanglewood_core::project::write::Files;
use tanglewood_core::project::{Project, settings};
use tanglewood_core::util::diagnostic::{Diagnostic, Diagnostics, Result, error, warning};
use tanglewood_core::util::paths;

use crate::weave::html_path;

pub fn check(project: &Project, files: &Files) -> Result {
    let mut site = Site { files, anchors: HashMap::new(), faults: Diagnostics::default() };
    let added =
        settings::for_mdbook(&project.config)?.preprocessors::<toml::Value>().unwrap_or_default();
    let is_preprocessed = added.keys().any(|name| name != "links" && name != "index");
    let mut warnings = Diagnostics::default();
    for chapter in &project.chapters {
        let page = html_path(&chapter.entry.file);
        let source = &chapter.source;
        let html =
            files.get(&page).and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default();
        // A preprocessor may have made something else of a link, which is then found on the page.
        let is_as_written = |link: &&TextRange| {
            !is_preprocessed || html.contains(&format!("\"{}\"", link.text.replace(".md", ".html")))
        };
        let mut written = HashSet::new();
        for link in chapter.prose.links.iter().filter(is_as_written) {
            let span = source.span(link.range.clone());
            if let Some(fault) = site.fault(&page, &link.text) {
                written.insert(link.text.replace(".md", ".html"));
                site.faults.push(fault.at(span));
            } else if is_outside(&page, &link.text)
                && project.root.join(&source.path).with_file_name(&link.text).is_file()
            {
                let message = "this link leads to a file that will not be in the rendered book";
                warnings.push(
                    warning(message)
                        .at(span)
                        .help("move the file beside the chapters, or link to it on the web"),
                );
            }
        }
        // Raw HTML and included text have links too, and only the page shows them.
        if !is_preprocessed
            && chapter.prose.html.is_empty()
            && chapter.prose.labelled_references.is_empty()
            && !source.text.contains("{{")
        {
            continue;
        }
        let main = html.split_once("<main>").and_then(|(_, rest)| rest.rsplit_once("</main>"));
        for link in attributes(main.map_or("", |(main, _)| main), [" href=\"", " src=\""]) {
            if let Some(fault) =
                site.fault(&page, &link).filter(|_| written.insert(link.to_string()))
            {
                let fault = fault
                    .at(project::span_of_text(
                        source,
                        if source.text.contains(&*link) { &link } else { "{{#" },
                    ))
                    .note("it is in raw HTML, a link definition or included text");
                warnings.push(fault.into_warning());
            }
        }
    }
    project.sink.emit(warnings);
    site.faults.into_result(())
}

struct Site<'f> {
    files: &'f Files,
    /// Those of each page that has been asked about.
    anchors: HashMap<&'f str, HashSet<Cow<'f, str>>>,
    faults: Diagnostics,
}

/// Whether a relative link climbs out of the site, as one to a neighbouring site does.
fn is_outside(page: &str, link: &str) -> bool {
    link.starts_with("..") && paths::resolve_link(page, link).is_none()
}

impl Site<'_> {
    /// What is wrong with a link on `page`. What lies outside the site cannot be known.
    fn fault(&mut self, page: &str, link: &str) -> Option<Diagnostic> {
        let (path, anchor) = link.split_once('#').unwrap_or((link, ""));
        if path.contains(':') || path.starts_with('/') {
            return None;
        }
        let [path, anchor] = [path.split('?').next()?, anchor]
            .map(|text| percent_decode_str(text).decode_utf8_lossy());
        let target =
            if path.is_empty() { page.to_owned() } else { paths::resolve_link(page, &path)? };
        let index = format!("{target}/index.html").trim_start_matches('/').to_owned();
        let target = if target.ends_with(".md") { html_path(&target) } else { target };
        let Some((file, bytes)) =
            [target, index].iter().find_map(|own| self.files.get_key_value(own))
        else {
            let help = "link to a chapter that SUMMARY.md lists, or to a file beside the chapters";
            return Some(
                error(format!("this link leads to `{path}`, which is not in the book")).help(help),
            );
        };
        // An anchor such as `#keys=1,2` is for a script to read.
        if anchor.is_empty() || anchor.contains('=') || !file.ends_with(".html") {
            return None;
        }
        let html = str::from_utf8(bytes).ok()?;
        let anchors = self
            .anchors
            .entry(file)
            .or_insert_with(|| attributes(html, [" id=\"", " name=\""]).collect());
        // A redirect passes an anchor on, and a page may list some that it sends elsewhere.
        let is_sent_on = || {
            html.contains("<meta http-equiv=\"refresh\"")
                || html.contains(&format!("\"#{anchor}\":"))
        };
        if anchors.contains(&*anchor) || anchor == "top" || is_sent_on() {
            return None;
        }
        let near = self.faults.suggest(&anchor, anchors.iter().map(|own| &**own));
        let help = near.map_or(
            "a heading's anchor is its text in lower case, with hyphens for spaces".into(),
            |near| format!("did you mean `#{near}`?"),
        );
        Some(error(format!("this link leads to `#{anchor}`, which is not on that page")).help(help))
    }
}

/// The values of the attributes that open so. mdBook writes each in double quotes, and escapes `<` and `>` in text.
pub fn attributes<'h>(
    html: &'h str,
    openings: [&'static str; 2],
) -> impl Iterator<Item = Cow<'h, str>> {
    const LONGEST_TAG: usize = 4096;
    let bytes = html.as_bytes();
    let starts = openings
        .into_iter()
        .flat_map(move |own| memmem::find_iter(bytes, own).map(move |at| at + own.len()));
    starts.filter_map(move |start| {
        let before = &bytes[start.saturating_sub(LONGEST_TAG)..start];
        memchr::memrchr2(b'<', b'>', before).filter(|&at| before[at] == b'<')?;
        let value = html[start..].split('"').next()?;
        Some(match value.contains('&') {
            true => {
                value.replace("&#39;", "'").replace("&quot;", "\"").replace("&amp;", "&").into()
            }
            false => value.into(),
        })
    })
}
