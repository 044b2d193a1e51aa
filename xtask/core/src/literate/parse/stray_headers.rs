//! Warns of chunk headers (`<<Name>>=`) that are outside any fenced block. This happens when
//! Markdown does not read a fence as one, because it is indented too far or follows HTML, for
//! example. Without the warning, the chunk's code would silently be left out.

use std::ops::Range;
use std::sync::Arc;

use pulldown_cmark::{CodeBlockKind, Event, Tag};

use super::header::Header;
use super::ranges;
use crate::util::diagnostic::{Diagnostic, warning};
use crate::util::limits;
use crate::util::source::Source;

/// Whether `event`, which covers `text`, starts a fenced block or an HTML comment. A header in
/// either of those is not stray.
pub(super) fn may_hold_headers(event: &Event, text: &str) -> bool {
    match event {
        Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) => true,
        Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
            text.trim_start().starts_with("<!--")
        }
        _ => false,
    }
}

/// Returns a warning for each header that is outside all the `allowed` ranges, which are sorted.
pub(super) fn warnings(source: &Arc<Source>, allowed: &[Range<usize>]) -> Vec<Diagnostic> {
    let mut rows: Vec<usize> = memchr::memmem::find_iter(source.text.as_bytes(), "<<")
        .filter(|&offset| !ranges::contains(allowed, offset))
        .map(|offset| source.row_at(offset))
        .collect();
    rows.dedup();
    let is_header = |&row: &usize| {
        Header::parse(source.text[source.row(row)].trim_start_matches([' ', '>'])).is_some()
    };
    let to_warning = |row| {
        warning("this header is in no fenced block, so its code is not tangled")
            .at(source.row_span(row))
            .help(
                "put ``` on the line above, behind at most three plain spaces, with a blank line \
                 after any HTML; to show a header as text, put its block inside a longer fence",
            )
    };
    rows.into_iter().filter(is_header).take(limits::DIAGNOSTICS).map(to_warning).collect()
}
