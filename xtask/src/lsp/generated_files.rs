//! Tangled Rust files in memory, with positions mapped in both directions between them and the
//! chapters. [`super::rust_requests`] uses this to talk to rust-analyzer.

use std::sync::Arc;

use lsp_types::{Position, Range, TextEdit};
use tanglewood_core::literate::graph::ChunkGraph;
use tanglewood_core::literate::parse::{LineKind, Part, Role};
use tanglewood_core::literate::tangle;
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::util::source::{Source, Span};

use super::draft::Draft;
use super::{documents, draft};

/// The Rust files at some point of the book.
pub struct TangledFiles<'a> {
    pub files: Vec<TangledFile<'a>>,
}

pub struct TangledFile<'a> {
    pub output: Output<'a>,
    pub text: Arc<Source>,
}

/// The editor's cursor, on a line of code in a chunk.
pub struct Cursor<'a> {
    pub part: &'a Part,
    /// The index of the line in the part.
    line_index: usize,
    /// The byte offset in the chapter.
    offset: usize,
}

/// Where a cursor's line first appears among some tangled files.
pub struct CursorInFiles<'a> {
    pub tangled: TangledFiles<'a>,
    pub file_index: usize,
    pub position: Position,
}

impl<'a> Cursor<'a> {
    pub fn new(draft: &'a Draft, chapter: usize, offset: usize) -> Option<Self> {
        let chapter = &draft.chapters()[chapter];
        let row = chapter.source.row_at(offset);
        let part = chapter.parts.iter().rfind(|part| part.header.number < row)?;
        let line_index = row - part.header.number - 1;
        let is_code = !matches!(part.lines.get(line_index)?.kind, LineKind::Reference(_));
        is_code.then_some(Self { part, line_index, offset })
    }
}

impl<'a> TangledFiles<'a> {
    pub fn new(graph: &ChunkGraph<'a>) -> Self {
        let outputs =
            draft::outputs(graph).into_iter().filter(|output| output.path.ends_with(".rs"));
        let file = |output: Output<'a>| TangledFile {
            text: Source::new(output.path, &*output.text),
            output,
        };
        Self { files: outputs.map(file).collect() }
    }

    /// Tangles the book at a point where the files contain the cursor's line. That is the finished
    /// book if possible, and otherwise a point before a revision replaced the line.
    pub fn containing(graph: &ChunkGraph<'a>, cursor: &Cursor<'a>) -> Option<CursorInFiles<'a>> {
        let part = cursor.part;
        let attempt = |graph: &ChunkGraph<'a>| {
            let tangled = Self::new(graph);
            let mut files = tangled.files.iter().enumerate();
            let (file_index, position) =
                files.find_map(|(index, file)| Some((index, file.position_of(cursor)?)))?;
            Some(CursorInFiles { tangled, file_index, position })
        };
        if part.role == Role::Override {
            return attempt(
                &graph.at_end_of_chapter(part.chapter).with_overrides([part].into_iter()),
            );
        }
        let mut later =
            graph.history(&part.name).parts().iter().filter(|later| later.id() > part.id());
        attempt(graph)
            .or_else(|| attempt(&graph.at_end_of_chapter(part.chapter)))
            .or_else(|| {
                attempt(&graph.before(later.find(|later| later.discards_previous_version())?))
            })
            .or_else(|| attempt(&graph.after(part)))
    }
}

impl<'a> TangledFile<'a> {
    /// The position in this file of the first copy of the cursor's line.
    pub fn position_of(&self, cursor: &Cursor) -> Option<Position> {
        let is_cursor_line = |position: &&tangle::ChunkPosition| {
            position.part.id() == cursor.part.id() && position.line_index == cursor.line_index
        };
        let origin = *self.output.positions.iter().find(is_cursor_line)?;
        let row = self.text.row(origin.row);
        let line = &self.text.text[row.clone()];
        let bytes: Vec<usize> =
            (0..=line.len()).filter(|&byte| line.is_char_boundary(byte)).collect();
        let offset = |byte| self.output.chapter_offset(origin, byte, false);
        // A cursor in the indentation of a list, or on the `>` of a quote, means the start of the code.
        let wanted = cursor.offset.max(offset(0));
        let byte = bytes[bytes.partition_point(|&byte| offset(byte) <= wanted) - 1];
        Some(documents::position(&self.text, row.start + byte))
    }

    /// The chunk line that `position` came from, and its byte offset in the chapter.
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

    /// The span in a chapter that `range` came from. If the range ends in another block, the span
    /// ends with its first line.
    pub fn span(&self, range: Range) -> Option<Span> {
        let (origin, start) = self.origin(range.start, false)?;
        let source = origin.part.source();
        let end = match self.origin(range.end, true) {
            Some((last, end)) if last.part.id() == origin.part.id() && end >= start => end,
            _ => source.row(origin.line().row.number).end,
        };
        Some(source.span(start..end))
    }

    /// The edit to the chapter that has exactly the effect of `edit` on this file. Returns `None` if
    /// there is no such edit inside the cursor's block.
    pub fn edit(&self, edit: &TextEdit, cursor: &Cursor) -> Option<TextEdit> {
        let (origin, _) = self.origin(edit.range.start, false)?;
        let span = self.span(edit.range)?;
        let [start, end] = [edit.range.start, edit.range.end]
            .map(|position| documents::offset(&self.text, position));
        let new = &edit.new_text;
        let row = &origin.line().row;
        let has_prefix = span.source.row(row.number).len() != row.text.len();
        let is_exact = origin.part.id() == cursor.part.id()
            && self.text.text.get(start..end) == Some(&span.source.text[span.range.clone()])
            && self.output.substituted(origin.expansion, new) == *new
            && !(new.contains('\n') && (has_prefix || row.text.is_empty()));
        is_exact.then(|| TextEdit::new(documents::range(&span), new.clone()))
    }
}
