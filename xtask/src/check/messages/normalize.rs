//! What the compiler or the tests said, as a chapter can keep it.
//!
//! It must be the same on each run and each machine, and when the prose moves. So a place is
//! given as a chunk's name and a line within its block.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use regex::{Captures, Regex};
use tanglewood_core::cargo::{MappedMessage, libtest, process};
use tanglewood_core::literate::BookPos;
use tanglewood_core::literate::parse::{Chapter, Part};
use tanglewood_core::project::Book;
use tanglewood_core::util::diagnostic::Diagnostic;
use tanglewood_core::util::paths;
use tanglewood_core::util::source::{LineCol, Source, Span};

use crate::check::checkpoints::runner::TestOutcome;

pub fn of(book: &Book, finding: &TestOutcome) -> String {
    let text = match finding {
        TestOutcome::CompileErrors(errors) => of_errors(book.chapters, errors),
        TestOutcome::Failed(printed) => of_tests(printed),
        TestOutcome::Passed(count) => format!("test result: ok. {count} passed"),
    };
    let text = without_machine(book, &with_block_places(book.chapters, &text));
    let mut kept = String::new();
    for line in process::abridge(text.trim()).lines() {
        // Indented, a line can close no fence.
        let is_fence = ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence));
        kept.extend([if is_fence { "    " } else { "" }, line.trim_end(), "\n"]);
    }
    kept
}

fn of_errors(chapters: &[Chapter], errors: &[MappedMessage]) -> String {
    let mut blocks = Blocks { chapters, sources: HashMap::new() };
    let mut texts = vec![];
    for error in errors {
        let mut drawn = error.diagnostic().cloned();
        let first = drawn.iter().flat_map(|own| &own.labels).find(|label| label.primary);
        let order = first.map(|label| (label.span.source.path.clone(), label.span.range.start));
        let text = match &mut drawn {
            Some(drawn) => {
                blocks.move_labels(drawn);
                drawn.render(false)
            }
            None => error.render(false),
        };
        if !text.starts_with("error: aborting due to") {
            texts.push((order, text));
        }
    }
    texts.sort();
    texts.into_iter().map(|(_, text)| text).collect()
}

/// What each failing test printed, in order of name.
fn of_tests(printed: &str) -> String {
    let mut sections = libtest::failure_sections(printed);
    for overflow in libtest::stack_overflows(printed) {
        sections.push(format!("---- {} crashed ----\n{}", overflow.test_name, overflow.message));
    }
    if sections.is_empty() {
        return "---- a test program failed, and named no test ----".into();
    }
    sections.sort();
    let sections = sections.iter().map(|own| own.trim_end().replacen("----\n\n", "----\n", 1));
    Vec::from_iter(sections).join("\n\n")
}

/// Takes out what differs from run to run, or from machine to machine.
fn without_machine(book: &Book, text: &str) -> String {
    static ELSEWHERE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?<lead>at |--> |::: )(?:/|[A-Za-z]:[/\\])[^:\n]*[/\\](?<file>[^/\\:\n]+\.rs)[0-9:]*[0-9]").unwrap()
    });
    // A closure's type is named by its place in a tangled file, and a note may point into std,
    // with a label only where its source is installed.
    static CLOSURE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(\{[a-z ]+)@[^{}\n]*[0-9]\}").unwrap());
    static NOTED: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"(?m)^ +at \.\.\./.*\n").unwrap());
    let text = libtest::without_thread_ids(text);
    let text = CLOSURE.replace_all(&text, "$1}");
    let text = ELSEWHERE.replace_all(&text, "${lead}.../$file");
    let text = NOTED.replace_all(&text, "");
    text.replace(&*book.root.to_string_lossy(), ".")
        .replace(&paths::with_forward_slashes(book.root), ".")
}

/// Rewrites `chapter.md:12:5` in running text, and a doc test's `chapter.md - name (line 12)`.
fn with_block_places(chapters: &[Chapter], text: &str) -> String {
    let mut text = text.to_owned();
    for chapter in chapters {
        let path = &chapter.source.path;
        if !text.contains(path) {
            continue;
        }
        let place =
            r"(?::(?<line>[0-9]+)(?::(?<column>[0-9]+))?|(?<test> - .*?\(line )(?<at>[0-9]+)\))";
        let pattern = Regex::new(&(regex::escape(path) + place)).expect("the path is escaped");
        let moved = pattern.replace_all(&text, |found: &Captures| {
            in_block(chapter, found).unwrap_or_else(|| found[0].to_owned())
        });
        text = moved.into_owned();
    }
    text
}

fn in_block(chapter: &Chapter, found: &Captures) -> Option<String> {
    let line: usize = found.name("line").or(found.name("at"))?.as_str().parse().ok()?;
    let column = found.name("column").and_then(|column| column.as_str().parse().ok());
    let offset = chapter.source.offset(LineCol { line, column: column.unwrap_or(1) });
    let part = block_at(chapter, offset)?;
    let block = source_of(part);
    let LineCol { line, column: within } = block.line_col(offset_in(part, &block, offset));
    Some(match (found.name("test"), column) {
        (Some(test), _) => format!("{}{}{line})", block.path, test.as_str()),
        (None, Some(_)) => format!("{}:{line}:{within}", block.path),
        (None, None) => format!("{}:{line}", block.path),
    })
}

struct Blocks<'c> {
    chapters: &'c [Chapter],
    /// One for each block, so that its labels share a snippet.
    sources: HashMap<BookPos, Arc<Source>>,
}

impl Blocks<'_> {
    fn move_labels(&mut self, diagnostic: &mut Diagnostic) {
        for label in &mut diagnostic.labels {
            if let Some(span) = self.moved(&label.span) {
                label.span = span;
            }
        }
        // Each place now names its chunk.
        diagnostic.children.retain(|child| !child.message.starts_with("in the chunk `<<"));
        for child in &mut diagnostic.children {
            self.move_labels(child);
        }
    }

    fn moved(&mut self, span: &Span) -> Option<Span> {
        let chapter = self.chapters.iter().find(|own| Arc::ptr_eq(&own.source, &span.source))?;
        let part = block_at(chapter, span.range.start)?;
        let block = self.sources.entry(part.id()).or_insert_with(|| source_of(part));
        Some(
            block.span(
                offset_in(part, block, span.range.start)..offset_in(part, block, span.range.end),
            ),
        )
    }
}

fn block_at(chapter: &Chapter, offset: usize) -> Option<&Part> {
    let mut blocks = chapter.parts.iter().chain(&chapter.examples);
    blocks.find(|part| part.fence.span.range.contains(&offset))
}

/// A block's code as a text by itself.
fn source_of(part: &Part) -> Arc<Source> {
    let name = if part.name.is_empty() { "example".into() } else { format!("<<{}>>", part.name) };
    Source::new(name, String::from_iter(part.lines.iter().flat_map(|line| [&*line.row.text, "\n"])))
}

/// The offset in `block`, which is the text of `part`, of an offset in its chapter.
fn offset_in(part: &Part, block: &Source, offset: usize) -> usize {
    let chapter = part.source();
    let row = chapter.row_at(offset);
    // A list or a quote only adds to the start of a row, so the two line up at their ends.
    let own = block.row(row.saturating_sub(part.header.number + 1));
    own.end.saturating_sub(chapter.row(row).end - offset).max(own.start)
}
