//! A tangled file, and the way back from its lines to the chapters.

use std::ops::Range;

use super::substitute;
use super::substitute::Substitutions;
use crate::literate::parse::{Code, Line, Part, Reference};
use crate::util::encoding::is_script;
use crate::util::source::Span;

pub struct Output<'a> {
    pub path: &'a str,
    pub definition: &'a Part,
    pub text: String,
    /// The file's own use comes first.
    pub expansions: Vec<Expansion<'a>>,
    /// Every place in a chunk that expansion passed, in order.
    pub positions: Vec<ChunkPosition<'a>>,
    rows: usize,
    /// The bytes of the opening comment.
    banner: Range<usize>,
}

/// One expansion of a chunk.
pub struct Expansion<'a> {
    /// The indentation of all references on the way here.
    pub indent: String,
    /// Whether it lies in a version that a revision has replaced, and takes in.
    pub is_earlier: bool,
    /// The innermost substitutions in force, and the place of their reference.
    substituting: Option<(&'a Substitutions, ChunkPosition<'a>)>,
}

/// The place just before a line of a part, or after its last.
#[derive(Clone, Copy)]
pub struct ChunkPosition<'a> {
    pub part: &'a Part,
    pub line_index: usize,
    /// An index into [`Output::uses`].
    pub expansion: usize,
    /// The output row that comes next, from 0.
    pub row: usize,
}

/// Where a line of an example's program was written.
#[derive(Clone, Copy)]
pub struct LineOrigin<'a> {
    pub part: &'a Part,
    pub index: usize,
    /// The bytes of indentation that references have put before it.
    pub indent: usize,
}

impl<'a> ChunkPosition<'a> {
    /// The line after this place. The origin of a row always has one.
    pub fn line(&self) -> &'a Line {
        &self.part.lines[self.line_index]
    }
}

impl<'a> Output<'a> {
    /// A file, or an example's program, with nothing in it yet.
    pub fn new(path: &'a str, definition: &'a Part) -> Self {
        let uses = vec![Expansion { indent: String::new(), is_earlier: false, substituting: None }];
        Self {
            path,
            definition,
            text: String::new(),
            expansions: uses,
            positions: vec![],
            rows: 0,
            banner: 0..0,
        }
    }

    /// Adds lines that the author wrote to an example's program.
    pub fn push_author_lines<'t>(
        &mut self,
        lines: impl Iterator<Item = (LineOrigin<'a>, &'t str)>,
    ) {
        for (origin, line) in lines {
            let (indent, line) = line.split_at_checked(origin.indent).unwrap_or(("", line));
            let within = self.expansions.len();
            self.expansions.push(Expansion {
                indent: indent.into(),
                is_earlier: false,
                substituting: None,
            });
            self.pass(origin.part, origin.index, within);
            self.push_line(within, line);
        }
    }

    /// Adds a line that is in no chapter.
    pub fn push_generated_line(&mut self, line: &str) {
        self.pass(self.definition, self.definition.lines.len(), 0);
        self.push_line(0, line);
    }

    /// Whether `text` is this file as a person would have written it: with no opening comment, and
    /// perhaps with no end to its last line.
    pub fn matches_without_banner(&self, text: &str) -> bool {
        let own = [&self.text[..self.banner.start], &self.text[self.banner.end..]].concat();
        own == text || own.strip_suffix('\n') == Some(text)
    }

    pub(super) fn add_banner(&mut self) {
        let comment = match self.path.rsplit_once('.') {
            Some((_, "rs")) => "//",
            Some((_, "toml")) => "#",
            _ => return,
        };
        let chapter = &self.definition.source().path;
        let mut banner = format!(
            "{comment} This file is generated from {chapter}.\n\
             {comment} Edit the book and tangle it, or edit here and stitch.\n"
        );
        let shebang =
            self.text.split_inclusive('\n').next().filter(|line| is_script(line.as_bytes()));
        let (at, row) = shebang.map_or((0, 0), |line| (line.len(), 1));
        // An empty file must not end in a blank line, which rustfmt would remove.
        if self.definition.lines.len() > row || (row > 0 && self.rows > row) {
            banner.push('\n');
        }
        self.text.insert_str(at, &banner);
        self.banner = at..at + banner.len();
        let added = banner.lines().count();
        for position in self.positions.iter_mut().filter(|own| own.row >= row) {
            position.row += added;
        }
        self.rows += added;
    }

    pub(super) fn pass(
        &mut self,
        part: &'a Part,
        index: usize,
        within: usize,
    ) -> ChunkPosition<'a> {
        let position = ChunkPosition { part, line_index: index, expansion: within, row: self.rows };
        self.positions.push(position);
        position
    }

    /// Begins to expand `reference`, which is the line at `at`.
    pub(super) fn begin_use(&mut self, at: ChunkPosition<'a>, reference: &'a Reference) -> usize {
        let outer = &self.expansions[at.expansion];
        let own = (!reference.substitutions.is_empty()).then_some((&reference.substitutions, at));
        self.expansions.push(Expansion {
            indent: [&*outer.indent, &reference.indent].concat(),
            is_earlier: outer.is_earlier || at.part.refers_to_previous_version(&reference.name),
            substituting: own.or(outer.substituting),
        });
        self.expansions.len() - 1
    }

    pub(super) fn push_line(&mut self, within: usize, text: &str) {
        if !text.is_empty() {
            self.text += &self.expansions[within].indent;
            self.text += text;
        }
        self.text.push('\n');
        self.rows += 1;
    }

    /// The substitutions in force in a use, in the order they apply: innermost first.
    pub fn substitutions(&self, within: usize) -> impl Iterator<Item = &'a Substitutions> {
        self.rounds(within).map(|(words, _)| words)
    }

    fn rounds(
        &self,
        within: usize,
    ) -> impl Iterator<Item = (&'a Substitutions, ChunkPosition<'a>)> {
        let first = self.expansions[within].substituting;
        std::iter::successors(first, |(_, at)| self.expansions[at.expansion].substituting)
    }

    /// The references whose substitutions change the line at `origin`.
    pub fn substitution_sites(&self, origin: ChunkPosition) -> Vec<Span> {
        let mut text = origin.line().text().into_owned();
        let mut references = vec![];
        for (words, at) in self.rounds(origin.expansion) {
            let next = substitute::apply(&text, words);
            if next != text {
                references.push(at.line().row.span(at.part.source()));
            }
            text = next;
        }
        references
    }

    /// `text` as it would come out of a use.
    pub fn substituted(&self, within: usize, text: &str) -> String {
        self.substitutions(within)
            .fold(text.to_owned(), |text, words| substitute::apply(&text, words))
    }

    /// The positions between the row before `row` and `row` itself. The banner has none.
    pub fn positions_before(&self, row: usize) -> Range<usize> {
        let start = self.positions.partition_point(|position| position.row < row);
        start..self.positions.partition_point(|position| position.row <= row)
    }

    /// The chunk line that a row came from.
    pub fn origin(&self, row: usize) -> Option<ChunkPosition<'a>> {
        self.positions[self.positions_before(row)]
            .last()
            .copied()
            .filter(|position| position.line_index < position.part.lines.len())
    }

    /// The chapter offset that a byte of `origin`'s row came from.
    pub fn chapter_offset(&self, origin: ChunkPosition, byte: usize, is_end: bool) -> usize {
        let line = origin.line();
        let mut rounds = vec![];
        let mut text = line.text().into_owned();
        for words in self.substitutions(origin.expansion) {
            let next = substitute::apply(&text, words);
            rounds.push((std::mem::replace(&mut text, next), words));
        }
        let mut byte = byte.saturating_sub(self.expansions[origin.expansion].indent.len());
        for (text, words) in rounds.iter().rev() {
            byte = substitute::trace_back(text, words, byte, is_end);
        }
        if matches!(line.code, Code::Escaped(at) if byte >= at) {
            byte += 1;
        }
        line.row.offset(origin.part.source(), byte)
    }
}
