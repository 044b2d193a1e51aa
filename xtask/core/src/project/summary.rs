//! The table of contents, `SUMMARY.md`.
//!
//! mdBook's own parser reads it, so the tool and mdBook agree on the chapters and their order.
//! `Project::read` loads the chapters that [`links`] yields, and warns of entries that the parser
//! skipped.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use mdbook_summary::{Link, Summary, SummaryItem};
use pulldown_cmark::{Event, Parser};
use regex::Regex;

use crate::util::diagnostic::{Diagnostics, Result, error, warning};
use crate::util::source::Source;

pub fn parse(source: &Arc<Source>) -> Result<Summary> {
    mdbook_summary::parse_summary(&escape_html_tags(&source.text)).map_err(|cause| {
        let cause = cause.root_cause().to_string();
        let line = line_number_in(&cause).unwrap_or(1);
        error(format!("cannot understand the table of contents: {cause}"))
            .at(source.row_span(line.saturating_sub(1)))
            .help("list each chapter once, as `- [Title](file.md)`")
            .into()
    })
}

/// Puts a backslash before each inline HTML tag. mdBook would drop the tag from a title, and so
/// turn `Option<T>` into `Option`.
fn escape_html_tags(markdown: &str) -> String {
    let mut escaped = String::new();
    let mut copied_to = 0;
    for (event, range) in Parser::new(markdown).into_offset_iter() {
        if matches!(event, Event::InlineHtml(tag) if !tag.starts_with("<!--")) {
            escaped.extend([&markdown[copied_to..range.start], "\\"]);
            copied_to = range.start;
        }
    }
    escaped + &markdown[copied_to..]
}

/// The line number in an error message of mdBook's, which has the form "... line 3, column 1 ...".
fn line_number_in(message: &str) -> Option<usize> {
    message.split("line ").nth(1)?.split(',').next()?.parse().ok()
}

/// The entries of a table of contents, nested entries included, in reading order.
pub fn links(summary: &Summary) -> impl Iterator<Item = &Link> {
    let lists = [&summary.prefix_chapters, &summary.numbered_chapters, &summary.suffix_chapters];
    let mut pending: Vec<&SummaryItem> = lists.into_iter().flatten().rev().collect();
    std::iter::from_fn(move || {
        loop {
            if let SummaryItem::Link(link) = pending.pop()? {
                pending.extend(link.nested_items.iter().rev());
                return Some(link);
            }
        }
    })
}

/// Returns a warning for each line that looks like an entry but was not parsed as one. mdBook skips
/// such a line silently, and the chunks of its chapter would be missing from the code.
pub fn skipped_entry_warnings(source: &Arc<Source>, summary: &Summary) -> Diagnostics {
    let listed: HashSet<&Path> =
        links(summary).filter_map(|link| link.location.as_deref()).collect();
    // Compiling the regex is slow, and is not needed if every mention of a file is an entry.
    let is_markdown = |path: &&&Path| path.extension().is_some_and(|extension| extension == "md");
    if source.text.matches(".md").count() == listed.iter().filter(is_markdown).count() {
        return Diagnostics::default();
    }
    let comment_or_link =
        Regex::new(r"(?s:<!--.*?(?:-->|\z))|\]\s*\(<?([^()<>:\n]+\.md)>?\)").unwrap();
    let mut diagnostics = Diagnostics::default();
    // A comment matches as a whole and captures no file, so the links inside it are skipped.
    for file in comment_or_link.captures_iter(&source.text).filter_map(|captures| captures.get(1)) {
        if listed.contains(Path::new(&file.as_str().trim().replace("%20", " "))) {
            continue;
        }
        let line = &source.text[source.row(source.row_at(file.start()))];
        let help = if line.contains(|c: char| c.is_whitespace() && !c.is_ascii()) {
            "the line has a no-break or other special space; type plain spaces in their place"
        } else if file.as_str().contains(' ') {
            "write each space in the file's name as `%20`"
        } else {
            "write it as `- [Title](file.md)` on a line of its own, at most four spaces deeper \
             than the entry above; or put it in a comment"
        };
        let message = format!("this is not read as an entry, so `{}` is left out", file.as_str());
        diagnostics.push(warning(message).at(source.span(file.range())).help(help));
    }
    diagnostics
}
