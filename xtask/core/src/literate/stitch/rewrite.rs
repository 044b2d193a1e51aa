//! Adding and removing rows of a chapter, while every other byte stays as it is.
//!
//! Stitching builds a [`Rewrite`] for each chapter, and so does `check` when it updates a block of
//! compiler messages. A fenced block may be inside a list or a quote, so each new row gets the
//! *prefix* (such as `> `) that keeps it there.

use std::collections::{BTreeMap, BTreeSet};

use crate::literate::parse::{Fence, Line, Part};
use crate::util::encoding;

/// The changes to one chapter. All row numbers count from 0 in the chapter's old text.
#[derive(Default, PartialEq)]
pub struct Rewrite {
    removed: BTreeSet<usize>,
    /// The new rows, by the number of the row that they come before.
    added: BTreeMap<usize, Vec<String>>,
}

impl Rewrite {
    pub(super) fn remove(&mut self, line: &Line) {
        self.removed.insert(line.row.number);
    }

    /// Adds a line before the line of `part` with this index.
    pub(super) fn insert(&mut self, part: &Part, line_index: usize, text: &str) {
        let prefix = row_prefix(part);
        let row = if text.is_empty() {
            prefix.trim_end().to_owned()
        } else if prefix.ends_with('>') && text.starts_with([' ', '\t']) {
            // Markdown reads the first space after a `>` as part of the quote mark.
            format!("{prefix} {text}")
        } else {
            format!("{prefix}{text}")
        };
        self.added.entry(part.header.number + 1 + line_index).or_default().push(row);
    }

    /// Replaces all the rows between the fences of a block with `text`.
    pub fn replace_block_body(&mut self, fence: &Fence, text: &str) {
        let source = &fence.span.source;
        let closing_row = source.row_at(fence.span.range.start) + fence.rows.len() + 1;
        // The prefix comes from the closing row, since the opening row may hold a list's marker.
        let closing_text = &source.text[source.row(closing_row)];
        let prefix = &closing_text[..closing_text.find(['`', '~']).unwrap_or(0)];
        let space = if prefix.ends_with('>') { " " } else { "" };
        let rows = text.lines().map(|line| format!("{prefix}{space}{line}").trim_end().to_owned());
        self.removed.extend(fence.rows.iter().map(|row| row.number));
        self.added.insert(closing_row, rows.collect());
    }

    /// Adds the changes of `other`, which must be to a different block of the same chapter.
    pub(super) fn merge(&mut self, other: &Self) {
        self.removed.extend(&other.removed);
        self.added.extend(other.added.clone());
    }

    /// Returns the new text of a chapter. A new row gets the same line end as the row above it.
    pub fn apply(&self, chapter: &str) -> String {
        let mut text = String::with_capacity(chapter.len());
        let mut line_end_above = "\n";
        for (number, (row, line_end)) in encoding::rows_with_ends(chapter).into_iter().enumerate() {
            if let Some(new_rows) = self.added.get(&number) {
                for new_row in new_rows {
                    text.extend([new_row, line_end_above]);
                }
            }
            if !self.removed.contains(&number) {
                text.extend([row, line_end]);
            }
            line_end_above = line_end;
        }
        text
    }
}

/// Returns the quote marks and list indentation that come before each row of `part`.
fn row_prefix(part: &Part) -> &str {
    let source = part.source();
    let before_header = &source.text[source.row(part.header.number).start..part.span().range.start];
    // The header may be indented within its block, which says nothing about the lines below it.
    let header = &part.header.text;
    let header_indent = &header[..header.len() - header.trim_start().len()];
    before_header.strip_suffix(header_indent).unwrap_or(before_header)
}
