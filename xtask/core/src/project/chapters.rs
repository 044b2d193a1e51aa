//! Reading the chapters that the table of contents lists.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use mdbook_summary::Link;

use super::{BookLayout, Texts, git};
use crate::literate::parse::SummaryEntry;
use crate::util::diagnostic::{Failure, Result, error};
use crate::util::source::Source;
use crate::util::{limits, memory, paths};

/// Bytes that parsing can take for each mark, with another chapter being parsed beside it.
const PARSED_MARK: usize = 600;
/// A book of fewer bytes cannot take much memory to parse.
const SMALL: usize = 1 << 20;

pub struct Reader<'p> {
    root: &'p Path,
    texts: Texts<'p>,
    src: &'p str,
    contents: &'p Arc<Source>,
    seen: HashSet<String>,
    bytes: usize,
    lines: usize,
    /// Whether the book has passed a limit, after which nothing more is read.
    is_full: bool,
    is_from_mdbook: bool,
}

impl<'p> Reader<'p> {
    pub fn new(root: &'p Path, texts: Texts<'p>, src: &'p str, contents: &'p Arc<Source>) -> Self {
        Self {
            root,
            texts,
            src,
            contents,
            seen: HashSet::new(),
            bytes: 0,
            lines: 0,
            is_full: false,
            is_from_mdbook: BookLayout::of(root) == BookLayout::InPlace,
        }
    }

    /// Nothing for a draft, which has no file.
    pub fn read(&mut self, link: &Link) -> Result<Option<(SummaryEntry, Arc<Source>)>> {
        let Some(location) = link.location.as_deref().filter(|_| !self.is_full) else {
            return Ok(None);
        };
        let written = &paths::with_forward_slashes(location);
        let Some(file) = paths::normalize(written) else {
            return Err(self.fault(
                written,
                &format!("is outside `{}`", if self.src.is_empty() { "." } else { self.src }),
                "move it there",
            ));
        };
        if !self.seen.insert(file.clone()) {
            return Err(self.fault(written, "is listed twice", "remove one of the entries"));
        }
        let Some(source) = (self.texts)(&paths::join(self.src, &file))? else {
            return Err(self.fault(
                written,
                "does not exist",
                "create the file, or correct or remove this entry",
            ));
        };
        if let Some(at) = git::find_conflict_marker(&source.text)
            && git::is_unmerged(self.root, &source.path)
        {
            let conflict = error("this chapter has a conflict that is not resolved")
                .at(source.row_span(source.row_at(at)));
            return Err(conflict
                .help("keep one side, or merge the two, and remove the markers")
                .into());
        }
        if let Some(limit) = self.count(&source) {
            self.is_full = true;
            return Err(self.fault(
                written,
                &format!("takes the book past {limit}"),
                "split the book",
            ));
        }
        let number = link.number.as_ref().map_or(vec![], |number| number.to_vec());
        let title = link.name.clone();
        Ok(Some((
            SummaryEntry { file, title, number, is_from_mdbook: self.is_from_mdbook },
            source,
        )))
    }

    /// Adds a chapter to the book's size, and gives any limit that this passes.
    fn count(&mut self, source: &Source) -> Option<String> {
        self.bytes += source.text.len();
        self.lines += source.row_at(source.text.len());
        if self.bytes > limits::BOOK_BYTES || self.lines > limits::BOOK_LINES {
            return Some(format!(
                "the limit of {} MiB or {} lines",
                limits::BOOK_BYTES >> 20,
                limits::BOOK_LINES
            ));
        }
        let need =
            if self.bytes > SMALL { PARSED_MARK * memory::count_markup(&source.text) } else { 0 };
        (!memory::is_available(need))
            .then(|| format!("what the system will give: it may take {} MiB of memory", need >> 20))
    }

    fn fault(&self, chapter: &str, what: &str, help: &str) -> Failure {
        error(format!("the chapter `{chapter}` {what}"))
            .at(super::span_of_text(self.contents, chapter))
            .help(help)
            .into()
    }
}
