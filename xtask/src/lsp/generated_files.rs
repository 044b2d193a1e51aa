//! The files that hold a block, and places carried between them and the chapters.

use std::sync::Arc;

use lsp_types::{Position, Range, TextEdit};
use tanglewood_core::literate::graph::ChunkGraph;
use tanglewood_core::literate::parse::{Code, Part, Role};
use tanglewood_core::literate::tangle;
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::util::source::{Source, Span};

use super::draft::Draft;
use super::{documents, draft};

/// The Rust files at some state of the book.
pub struct Tangled<'a> {
    pub files: Vec<File<'a>>,
}

pub struct File<'a> {
    pub output: Output<'a>,
    pub text: Arc<Source>,
}

/// A line of code in a chapter, and a byte of the chapter that is on it.
pub struct Cursor<'a> {
    pub part: &'a Part,
    index: usize,
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(draft: &'a Draft, chapter: usize, offset: usize) -> Option<Self> {
        let chapter = &draft.chapters()[chapter];
        let row = chapter.source.row_at(offset);
        let part = chapter.parts.iter().rfind(|part| part.header.number < row)?;
        let index = row - part.header.number - 1;
        let is_code = !matches!(part.lines.get(index)?.code, Code::Reference(_));
        is_code.then_some(Self { part, index, offset })
    }
}

impl<'a> Tangled<'a> {
    pub fn new(graph: &ChunkGraph<'a>) -> Self {
        let outputs = draft::outputs(graph).into_iter().filter(|own| own.path.ends_with(".rs"));
        let file =
            |output: Output<'a>| File { text: Source::new(output.path, &*output.text), output };
        Self { files: outputs.map(file).collect() }
    }

    /// The finished book's if those hold the cursor, and otherwise those of the time of its block.
    /// With them come the file and the place of its first use.
    pub fn holding(whole: &ChunkGraph<'a>, cursor: &Cursor<'a>) -> Option<(Self, usize, Position)> {
        let part = cursor.part;
        let attempt = |graph: &ChunkGraph<'a>| {
            let tangled = Self::new(graph);
            let mut files = tangled.files.iter().enumerate();
            let (file, position) = files.find_map(|(at, file)| Some((at, file.find(cursor)?)))?;
            Some((tangled, file, position))
        };
        if part.role == Role::Override {
            return attempt(
                &whole.at_end_of_chapter(part.chapter).with_overrides([part].into_iter()),
            );
        }
        let mut later = whole.history(&part.name).parts().iter().filter(|own| own.id() > part.id());
        attempt(whole)
            .or_else(|| attempt(&whole.at_end_of_chapter(part.chapter)))
            .or_else(|| attempt(&whole.before(later.find(|own| own.discards_previous_version())?)))
            .or_else(|| attempt(&whole.after(part)))
    }
}

impl<'a> File<'a> {
    pub fn find(&self, cursor: &Cursor) -> Option<Position> {
        let is_it = |own: &&tangle::ChunkPosition| {
            own.part.id() == cursor.part.id() && own.line_index == cursor.index
        };
        let origin = *self.output.positions.iter().find(is_it)?;
        let row = self.text.row(origin.row);
        let line = &self.text.text[row.clone()];
        let bytes: Vec<usize> = (0..=line.len()).filter(|&at| line.is_char_boundary(at)).collect();
        let offset = |byte| self.output.chapter_offset(origin, byte, false);
        // A cursor in a fence's prefix stands for the start of the code.
        let wanted = cursor.offset.max(offset(0));
        let byte = bytes[bytes.partition_point(|&byte| offset(byte) <= wanted) - 1];
        Some(documents::position(&self.text, row.start + byte))
    }

    fn origin(
        &self,
        position: Position,
        is_end: bool,
    ) -> Option<(tangle::ChunkPosition<'a>, usize)> {
        let row = position.line as usize;
        let origin = self.output.origin(row)?;
        let byte = documents::offset(&self.text, position) - self.text.row(row).start;
        Some((origin, self.output.chapter_offset(origin, byte, is_end)))
    }

    /// Where a range was written. If it ends in another block, that is the rest of its first line.
    pub fn span(&self, range: Range) -> Option<Span> {
        let (origin, start) = self.origin(range.start, false)?;
        let source = origin.part.source();
        let end = match self.origin(range.end, true) {
            Some((last, end)) if last.part.id() == origin.part.id() && end >= start => end,
            _ => source.row(origin.line().row.number).end,
        };
        Some(source.span(start..end))
    }

    /// The edit to a chapter that has just the effect of `edit` on this file, if there is one.
    pub fn edit(&self, edit: &TextEdit, within: &Cursor) -> Option<TextEdit> {
        let (origin, _) = self.origin(edit.range.start, false)?;
        let span = self.span(edit.range)?;
        let [start, end] =
            [edit.range.start, edit.range.end].map(|at| documents::offset(&self.text, at));
        let new = &edit.new_text;
        let row = &origin.line().row;
        let has_prefix = span.source.row(row.number).len() != row.text.len();
        let is_exact = origin.part.id() == within.part.id()
            && self.text.text.get(start..end) == Some(&span.source.text[span.range.clone()])
            && self.output.substituted(origin.expansion, new) == *new
            && !(new.contains('\n') && (has_prefix || row.text.is_empty()));
        is_exact.then(|| TextEdit::new(documents::range(&span), new.clone()))
    }
}
