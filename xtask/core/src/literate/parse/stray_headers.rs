//! Headers outside any fenced block. A spoilt fence leaves one, and its code would be dropped unseen.

use std::ops::Range;
use std::sync::Arc;

use pulldown_cmark::{CodeBlockKind, Event, Tag};

use super::part::Header;
use crate::util::diagnostic::{Diagnostic, warning};
use crate::util::limits;
use crate::util::source::Source;

/// Whether `event`, which covers `text`, opens a place where a header may stand: a fenced block or a comment.
pub fn may_hold_headers(event: &Event, text: &str) -> bool {
    match event {
        Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))) => true,
        Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
            text.trim_start().starts_with("<!--")
        }
        _ => false,
    }
}

/// A warning for each header that is in none of the `blocks`, which are in order.
pub fn headers(source: &Arc<Source>, blocks: &[Range<usize>]) -> Vec<Diagnostic> {
    let is_in_block = |at: usize| {
        let next = blocks.partition_point(|block| block.end <= at);
        blocks.get(next).is_some_and(|block| block.contains(&at))
    };
    let mut rows: Vec<usize> = memchr::memmem::find_iter(source.text.as_bytes(), "<<")
        .filter(|&at| !is_in_block(at))
        .map(|at| source.row_at(at))
        .collect();
    rows.dedup();
    let is_header = |&row: &usize| {
        Header::read(source.text[source.row(row)].trim_start_matches([' ', '>'])).is_some()
    };
    let diagnostics = |row| {
        warning("this header is in no fenced block, so its code is not tangled")
            .at(source.row_span(row))
            .help(
                "put ``` on the line above, behind at most three plain spaces, with a blank line \
                 after any HTML; to show a header as text, put its block inside a longer fence",
            )
    };
    rows.into_iter().filter(is_header).take(limits::DIAGNOSTICS).map(diagnostics).collect()
}
