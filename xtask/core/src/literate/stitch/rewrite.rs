//! Changing some rows of a chapter, and no other byte.

use std::collections::{BTreeMap, BTreeSet};

use crate::literate::parse::{Fence, Line, Part};
use crate::util::encoding;

#[derive(Default, PartialEq)]
pub struct Rewrite {
    removed: BTreeSet<usize>,
    /// New rows, by the row that they come before.
    added: BTreeMap<usize, Vec<String>>,
}

impl Rewrite {
    pub(super) fn remove(&mut self, line: &Line) {
        self.removed.insert(line.row.number);
    }

    /// Adds a line before line `index` of `part`, inside whatever list or quote holds the part.
    pub(super) fn insert(&mut self, part: &Part, index: usize, text: &str) {
        let source = part.source();
        let prefix = &source.text[source.row(part.header.number).start..part.span().range.start];
        // An indented header says nothing about the lines below it.
        let own_indent =
            &part.header.text[..part.header.text.len() - part.header.text.trim_start().len()];
        let prefix = prefix.strip_suffix(own_indent).unwrap_or(prefix);
        let row = match text {
            "" => prefix.trim_end().to_owned(),
            // The first blank after a `>` is part of the quote mark.
            _ if prefix.ends_with('>') && text.starts_with([' ', '\t']) => {
                format!("{prefix} {text}")
            }
            _ => format!("{prefix}{text}"),
        };
        self.added.entry(part.header.number + 1 + index).or_default().push(row);
    }

    /// Gives a block new rows, inside whatever list or quote holds it.
    pub fn replace_block_body(&mut self, fence: &Fence, text: &str) {
        let source = &fence.span.source;
        let closing = source.row_at(fence.span.range.start) + fence.rows.len() + 1;
        // The opening row may hold a list's marker; the closing one has what the others need.
        let row = &source.text[source.row(closing)];
        let prefix = &row[..row.find(['`', '~']).unwrap_or(0)];
        let gap = if prefix.ends_with('>') { " " } else { "" };
        let rows = text.lines().map(|line| format!("{prefix}{gap}{line}").trim_end().to_owned());
        self.removed.extend(fence.rows.iter().map(|row| row.number));
        self.added.insert(closing, rows.collect());
    }

    pub(super) fn merge(&mut self, other: &Self) {
        self.removed.extend(&other.removed);
        self.added.extend(other.added.clone());
    }

    /// Rewrites a chapter, whatever its line ends. A new row ends as the row above it does.
    pub fn apply(&self, chapter: &str) -> String {
        let mut text = String::with_capacity(chapter.len());
        let mut end_above = "\n";
        for (number, (row, end)) in encoding::rows_with_ends(chapter).into_iter().enumerate() {
            text.extend(
                self.added.get(&number).into_iter().flatten().flat_map(|row| [row, end_above]),
            );
            if !self.removed.contains(&number) {
                text.extend([row, end]);
            }
            end_above = end;
        }
        text
    }
}
