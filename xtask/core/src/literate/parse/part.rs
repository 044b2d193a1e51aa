//! Chunk syntax: headers, references and substitutions.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use regex::bytes::Regex;

use super::fence::{Fence, Row};
use super::options::FenceOptions;
use crate::literate::BookPos;
use crate::util::diagnostic::{Diagnostic, Diagnostics, error, warning};
use crate::util::limits;
use crate::util::source::{Source, Span};

// No capture groups: the pieces are at the ends of the line, and slicing is much quicker.
static HEADER: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?-u)^<<.*>>[ \t]*[+:]?=$").unwrap());
static MISSPELT: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?-u)^<<.+>>[ \t]*[-+:=][-+:= ]*$").unwrap());
static REFERENCE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"(?-u)^<<.+>>$").unwrap());

/// One fenced block of a chunk: its definition, an addition to it, or a revision of it.
#[derive(Debug)]
pub struct Part {
    /// The chapter's position in the book.
    pub chapter: usize,
    pub name: String,
    pub operator: Operator,
    pub role: Role,
    pub header: Row,
    pub lines: Vec<Line>,
    /// The block, less its rows.
    pub fence: Fence,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    /// `=`
    Defines,
    /// `+=`
    Adds,
    /// `:=`
    Revises,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Part of the program.
    Book,
    /// Part of the program, written inside an exercise: its answer or its tests.
    Exercise,
    /// A starter or a wrong answer, which takes the place of the chunk that it names.
    Override,
    /// A program of its own, in the prose.
    Example,
}

#[derive(Debug)]
pub struct Line {
    pub row: Row,
    pub code: Code,
}

#[derive(Debug)]
pub enum Code {
    Text,
    /// Text with the `@` of `@<<` at this byte.
    Escaped(usize),
    Reference(Box<Reference>),
}

#[derive(Debug)]
pub struct Reference {
    pub indent: String,
    pub name: String,
    pub substitutions: BTreeMap<String, String>,
}

pub(super) struct Header {
    name: String,
    sign: Operator,
}

impl Header {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        if !(text.starts_with("<<") && HEADER.is_match(text.as_bytes())) {
            return None;
        }
        let (name, sign) = text[2..].rsplit_once(">>")?;
        let sign = match sign.trim() {
            "+=" => Operator::Adds,
            ":=" => Operator::Revises,
            _ => Operator::Defines,
        };
        Some(Self { name: normalize_name(name), sign })
    }
}

/// The header of a block that is a chunk. A near miss is reported, since it would drop code unseen.
pub(super) fn header(fence: &Fence, diagnostics: &mut Diagnostics) -> Option<Header> {
    let source = &fence.span.source;
    let (position, row) =
        fence.rows.iter().enumerate().find(|(_, row)| !row.text.trim().is_empty())?;
    let text = row.text.trim();
    let fault = match Header::parse(text) {
        Some(_) if position > 0 => error("a chunk's header must be the first line of its block")
            .help("remove the blank line above it"),
        Some(header) if header.name.is_empty() => {
            error("this chunk has no name").help("write `<<A name>>=`")
        }
        Some(header) if header.name.len() > limits::NAME_BYTES => {
            error(format!("this name is past the limit of {} bytes", limits::NAME_BYTES))
                .help("shorten it")
        }
        Some(header) if split_substitutions(&header.name).len() > 1 => {
            error("a header cannot hold a substitution")
                .help("put `; word => text` on a reference to the chunk")
        }
        Some(header) => return Some(header),
        None if text.starts_with("<<")
            && text.contains('=')
            && MISSPELT.is_match(text.as_bytes()) =>
        {
            error("this looks like a header, but its sign is unknown")
                .help("write `=` to define a chunk, `+=` to add to it, or `:=` to revise it")
        }
        None if text.starts_with("<<")
            && [">>=", ">>+=", ">>:="].iter().any(|end| text.contains(end)) =>
        {
            error("a chunk's header must stand alone on its line")
                .help("move what follows the `=` to the next line")
        }
        None if text.starts_with("<<file:") => {
            error("this looks like a header, but lacks `>>=`").help("write `<<file: path>>=`")
        }
        None => return None,
    };
    diagnostics.push(fault.at(row.span(source)));
    None
}

impl Part {
    pub(super) fn new(
        chapter: usize,
        header: Header,
        mut fence: Fence,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut rows = std::mem::take(&mut fence.rows);
        let first = rows.remove(0);
        let lines =
            rows.into_iter().map(|row| Line::new(row, &fence.span.source, diagnostics)).collect();
        let Header { name, sign } = header;
        Self { chapter, name, operator: sign, role: Role::Book, header: first, lines, fence }
    }

    /// A Rust block without a header: a nameless part in which every line is code.
    pub(super) fn example(chapter: usize, mut fence: Fence) -> Self {
        let lines = fence.rows.drain(..).map(|row| Line { row, code: Code::Text }).collect();
        let header =
            Row { text: "".into(), number: fence.span.source.row_at(fence.span.range.start) };
        Self {
            chapter,
            name: String::new(),
            operator: Operator::Defines,
            role: Role::Example,
            header,
            lines,
            fence,
        }
    }

    /// Makes a reference of each line of an example that names a chunk. Any other is Rust,
    /// since a qualified path can also begin with `<<` and end with `>>`.
    pub(super) fn find_references(&mut self, is_chunk: impl Fn(&str) -> bool) -> Vec<Diagnostic> {
        let fails_anyway = self.options().compile_fail() && self.options().is_compiled();
        let source = &self.fence.span.source;
        let mut warnings = vec![];
        for line in self.lines.iter_mut().filter(|own| own.row.text.trim_start().starts_with("<<"))
        {
            let row = Row { text: line.row.text.clone(), number: line.row.number };
            let read = Line::new(row, source, &mut Diagnostics::default());
            match &read.code {
                Code::Reference(to) if is_chunk(&to.name) => *line = read,
                Code::Reference(to) if fails_anyway => warnings.push(
                    warning(format!(
                        "no chunk is called `<<{}>>`, so this is compiled as it is",
                        to.name
                    ))
                    .at(line.row.span(source))
                    .help("correct the name, or the example may fail for that reason alone"),
                ),
                _ => {}
            }
        }
        warnings
    }

    pub fn options(&self) -> &FenceOptions {
        &self.fence.options
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.fence.span.source
    }

    pub fn span(&self) -> Span {
        self.header.span(self.source())
    }

    /// A key that is unique in the book and sorts in reading order.
    pub fn id(&self) -> BookPos {
        BookPos { chapter: self.chapter, row: self.header.number }
    }

    pub fn lies_in(&self, range: &Range<usize>) -> bool {
        range.contains(&self.fence.span.range.start)
    }

    /// The path, if this is part of a file.
    pub fn file(&self) -> Option<&str> {
        self.name.strip_prefix("file:").map(str::trim_start)
    }

    /// The code, with a blank line for each reference.
    pub fn code(&self) -> String {
        let mut code = String::new();
        for line in &self.lines {
            if !matches!(line.code, Code::Reference(_)) {
                code += &line.text();
            }
            code.push('\n');
        }
        code
    }

    /// Whether `name`, in this part, means the version that this part replaces.
    pub fn refers_to_previous_version(&self, name: &str) -> bool {
        (self.operator == Operator::Revises || self.role == Role::Override) && self.name == name
    }

    /// Whether this part takes in the version that it replaces.
    pub fn includes_previous_version(&self) -> bool {
        self.references().any(|(_, to)| self.refers_to_previous_version(&to.name))
    }

    /// Whether this part ends the use of all earlier ones.
    pub fn discards_previous_version(&self) -> bool {
        self.operator == Operator::Revises && !self.includes_previous_version()
    }

    pub fn references(&self) -> impl Iterator<Item = (&Row, &Reference)> {
        self.lines.iter().filter_map(|line| match &line.code {
            Code::Reference(reference) => Some((&line.row, &**reference)),
            _ => None,
        })
    }
}

impl Line {
    fn new(row: Row, source: &Arc<Source>, diagnostics: &mut Diagnostics) -> Self {
        let text = row.text.trim_start();
        let indent = &row.text[..row.text.len() - text.len()];
        let mut code = Code::Text;
        if text.starts_with("@<<") {
            code = Code::Escaped(indent.len());
        } else if Header::parse(text).is_some() {
            diagnostics.push(
                error("a chunk's header in the middle of a block").at(row.span(source)).help(
                    "close the block above and open a new one, or write `@<<` if this line is code",
                ),
            );
        } else if text.starts_with("<<") && REFERENCE.is_match(text.trim_end().as_bytes()) {
            let pieces = split_substitutions(&text[2..text.trim_end().len() - 2]);
            let mut substitutions = BTreeMap::new();
            for (word, text) in pieces[1..].iter().filter_map(|piece| piece.split_once("=>")) {
                if substitutions.insert(word.trim().to_owned(), text.trim().to_owned()).is_some() {
                    let message = format!("`{}` is replaced twice", word.trim());
                    diagnostics
                        .push(error(message).at(row.span(source)).help("keep one of the two"));
                    break;
                }
            }
            let name = normalize_name(pieces[0]);
            code = Code::Reference(Box::new(Reference {
                indent: indent.to_owned(),
                name,
                substitutions,
            }));
        }
        Self { row, code }
    }

    /// The line as code, its escape removed.
    pub fn text(&self) -> std::borrow::Cow<'_, str> {
        match self.code {
            Code::Escaped(at) => [&self.row.text[..at], &self.row.text[at + 1..]].concat().into(),
            _ => self.row.text.as_str().into(),
        }
    }

    /// Spells a line of code so that a chunk holding it gives it back unchanged.
    pub fn escape(code: &str) -> String {
        let text = code.trim_start();
        let at = if text.starts_with("<<") { "@" } else { "" };
        [&code[..code.len() - text.len()], at, text].concat()
    }
}

pub fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The spelling of a name that counts: single spaces, and one form for each file's path.
pub fn normalize_name(name: &str) -> String {
    let is_folded = !name.contains("  ") && name.bytes().all(|byte| (b' '..0x80).contains(&byte));
    let name = if is_folded {
        name.trim().to_owned()
    } else {
        name.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    match name.strip_prefix("file:") {
        Some(path) => format!("file: {}", path.trim_start().trim_start_matches("./")),
        None => name,
    }
}

/// Splits a reference at each `;` that comes before `word =>`. The first piece is the name.
pub fn split_substitutions(text: &str) -> Vec<&str> {
    let mut pieces = vec![];
    let mut start = 0;
    for (at, _) in text.match_indices(';') {
        let word = text[at + 1..].trim_start();
        let rest = word.trim_start_matches(is_word_char);
        if rest.len() < word.len() && rest.trim_start().starts_with("=>") {
            pieces.push(&text[start..at]);
            start = at + 1;
        }
    }
    pieces.push(&text[start..]);
    pieces
}
