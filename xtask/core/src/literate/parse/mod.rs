//! The one parser: a chapter's Markdown becomes chunk parts, other fences and marks in the prose.

mod answers;
pub mod caption;
mod embed;
mod exercise;
mod fence;
mod header;
mod line;
mod mark;
mod name;
mod options;
mod part;
mod prose;
mod prose_collector;
mod question;
mod ranges;
mod stray_headers;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;
use mdbook_markdown::MarkdownOptions;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

pub use self::answers::without_answers;
pub use self::caption::is_linkable;
use self::embed::Block;
pub use self::embed::{Embed, EmbedKind};
pub use self::exercise::{Difficulty, Exercise, Section};
pub use self::fence::{Fence, fences};
use self::header::Header;
pub use self::header::Operator;
pub use self::line::{Code, Line, Reference};
pub use self::mark::Mark;
pub use self::name::{is_word_char, mentioned_chunk, normalize_name, split_substitutions};
pub use self::options::{FenceOptions, Ignore};
pub use self::part::{Part, Role};
pub use self::prose::{Link, Prose, TextRange};
use self::prose_collector::ProseCollector;
pub use self::question::{Choice, Question};
use crate::util::diagnostic::{Diagnostic, Diagnostics, warning};
use crate::util::parallel;
use crate::util::source::Source;

/// Where `SUMMARY.md` puts a chapter.
#[derive(Clone, Debug, Default)]
pub struct SummaryEntry {
    /// The path within the book's source folder, with `/`.
    pub file: String,
    pub title: String,
    /// Empty for a preface or an appendix.
    pub number: Vec<u32>,
    /// Whether it may have been written for plain mdBook, so that what that accepts is no error.
    pub is_from_mdbook: bool,
}

impl SummaryEntry {
    /// Such as "2.4".
    pub fn dotted_number(&self) -> String {
        dotted(&self.number)
    }
}

pub fn dotted(number: &[u32]) -> String {
    Vec::from_iter(number.iter().map(u32::to_string)).join(".")
}

/// Reads a chapter's number, such as "2" or "2.4".
pub fn chapter_number(text: &str) -> Option<Vec<u32>> {
    text.strip_suffix('.').unwrap_or(text).split('.').map(|step| step.parse().ok()).collect()
}

#[derive(Debug)]
pub struct Chapter {
    pub entry: SummaryEntry,
    pub source: Arc<Source>,
    pub parts: Vec<Part>,
    /// The Rust blocks that are not chunks.
    pub examples: Vec<Part>,
    /// The blocks that stand for a figure or for a program's output.
    pub embeds: Vec<Embed>,
    /// Every other fenced block. mdBook renders these as it would in any book.
    pub plain_blocks: Vec<Fence>,
    pub prose: Prose,
    pub exercises: Vec<Exercise>,
    /// What is likely to be a slip, but does not stop a run.
    pub warnings: Vec<Diagnostic>,
    /// Whether a block seems to lack its closing fence, and so to hold the prose that follows it.
    pub has_forgotten_fence: bool,
}

impl Chapter {
    /// Whether a byte is in a chunk, a caption or inline code, where all text stands for itself.
    pub fn is_literal(&self, offset: usize) -> bool {
        ranges::item_at(&self.parts, offset, |part| &part.fence.span.range).is_some()
            || ranges::item_at(&self.embeds, offset, |embed| &embed.fence.span.range).is_some()
            || ranges::item_at(&self.prose.inline_code, offset, |code| &code.range).is_some()
    }

    /// Each block of messages, with the nearest marked chunk or `compile_fail` example above it.
    pub fn message_blocks(&self) -> impl Iterator<Item = (&Fence, Option<&Part>)> {
        let fails = |example: &&Part| example.must_fail_to_compile();
        let marked = self.parts.iter().filter(|part| part.mark().is_some());
        let mut subjects = Vec::from_iter(marked.chain(self.examples.iter().filter(fails)));
        subjects.sort_by_key(|part| part.id());
        let blocks = self.embeds.iter().filter(|own| own.kind == EmbedKind::Messages);
        blocks.map(move |Embed { fence, .. }| {
            let start = fence.span.range.start;
            let above = subjects.partition_point(|part| part.fence.span.range.start < start);
            (fence, subjects[..above].last().copied())
        })
    }

    /// The exercise that holds a byte of the chapter.
    pub fn exercise_at(&self, offset: usize) -> Option<&Exercise> {
        ranges::item_at(&self.exercises, offset, |exercise| &exercise.range)
    }
}

/// mdBook's own parser, so that both see the same blocks.
pub fn markdown(text: &str) -> Parser<'_> {
    let mut options = MarkdownOptions::default();
    // Names and titles must stay as they were written.
    options.smart_punctuation = false;
    mdbook_markdown::new_cmark_parser(text, &options)
}

/// Parses a book's chapters, sharing them among the cores.
pub fn parse_all(
    sources: impl Iterator<Item = (SummaryEntry, Arc<Source>)> + Send,
) -> (Vec<Chapter>, Diagnostics) {
    let parsed = parallel::map(sources.enumerate(), |(index, (entry, source))| {
        let mut diagnostics = Diagnostics::default();
        (parse(index, entry, source, &mut diagnostics), diagnostics)
    });
    let mut chapters = vec![];
    let mut errors = Diagnostics::default();
    for (chapter, chapter_errors) in parsed {
        chapters.push(chapter);
        errors.append(chapter_errors);
    }
    find_references_in_examples(&mut chapters);
    (chapters, errors)
}

/// Puts a new text in the place of one chapter, and gives its errors. If it has other chunks
/// than it had, any example may read differently; then this changes nothing and gives nothing.
pub fn reparse_chapter(
    chapters: &mut [Chapter],
    index: usize,
    source: Arc<Source>,
) -> Option<Diagnostics> {
    let mut diagnostics = Diagnostics::default();
    let mut new = parse(index, chapters[index].entry.clone(), source, &mut diagnostics);
    let old_names = chapters[index].parts.iter().map(|part| &part.name);
    if !old_names.eq(new.parts.iter().map(|part| &part.name)) {
        return None;
    }
    let parts = chapters.iter().flat_map(|chapter| &chapter.parts);
    let names: HashSet<&str> = parts.map(|part| &*part.name).collect();
    for example in &mut new.examples {
        new.warnings.extend(example.resolve_references(|name| names.contains(name)));
    }
    chapters[index] = new;
    Some(diagnostics)
}

fn find_references_in_examples(chapters: &mut [Chapter]) {
    if chapters.iter().all(|chapter| chapter.examples.is_empty()) {
        return;
    }
    let mut names = HashSet::default();
    let mut rest = vec![];
    for Chapter { parts, examples, warnings, .. } in chapters {
        names.extend(parts.iter().map(|part| &*part.name));
        rest.push((examples, warnings));
    }
    for (examples, warnings) in rest {
        for example in examples {
            warnings.extend(example.resolve_references(|name| names.contains(name)));
        }
    }
}

/// Parses the chapter at position `index` in the book, going on past any errors.
fn parse(
    index: usize,
    entry: SummaryEntry,
    source: Arc<Source>,
    diagnostics: &mut Diagnostics,
) -> Chapter {
    let mut parts = vec![];
    let mut examples = vec![];
    let mut embeds = vec![];
    let mut warnings = vec![];
    let mut events = markdown(&source.text).into_offset_iter();
    let mut prose = ProseCollector::new(&entry, events.reference_definitions());
    let mut plain_blocks = vec![];
    let mut has_forgotten_fence = false;
    let mut blocks = vec![];
    while let Some((event, range)) = events.next() {
        if stray_headers::may_hold_headers(&event, &source.text[range.clone()]) {
            blocks.push(range.clone());
        }
        let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) = event else {
            prose.add_event(event, range);
            continue;
        };
        let (fence, unclosed) = Fence::read(&source, range, &info, &mut events);
        let header = Header::of_block(&fence, diagnostics);
        match unclosed {
            Some(fault) if entry.is_from_mdbook && header.is_none() => {
                warnings.push(fault.into_warning());
            }
            Some(fault) => diagnostics.push(fault),
            None => {}
        }
        if let Some(header) = header {
            parts.push(Part::new(index, header, fence, diagnostics));
            continue;
        }
        if let Some(index) = fence.swallowed_openings().next() {
            warnings.push(forgotten_fence_warning(&fence, index));
            has_forgotten_fence = true;
        }
        // Other books mark blocks `output` too, but give no name after it.
        let is_mdbooks = entry.is_from_mdbook
            && fence.options.arguments.is_empty()
            && fence.options.language != "question";
        if fence.options.is_rust() {
            examples.push(Part::example(index, fence));
        } else if is_mdbooks {
            plain_blocks.push(fence);
        } else {
            match Embed::read(fence, &mut warnings) {
                Block::Embed(embed) => {
                    prose.add_embed(&embed);
                    embeds.push(embed);
                }
                Block::Plain(fence) => plain_blocks.push(fence),
            }
        }
    }
    let prose = prose.finish();
    let exercises = exercise::find_all(&source, &prose.headings, diagnostics);
    exercise::assign_roles(&exercises, &mut parts);
    embed::assign_numbers(&mut embeds);
    warnings.extend(stray_headers::warnings(&source, &blocks));
    warnings.extend(parts.iter().chain(&examples).filter_map(Part::unused_mark_warning));
    let mut chapter = Chapter {
        entry,
        source,
        parts,
        examples,
        embeds,
        plain_blocks,
        prose,
        exercises,
        warnings,
        has_forgotten_fence,
    };
    let orphans = chapter.message_blocks().filter(|(_, subject)| subject.is_none());
    let orphans = Vec::from_iter(orphans.map(|(fence, _)| {
        warning("nothing checks these messages").at(fence.opening()).help(
            "put them below a chunk marked `checkpoint`, `test_fail` or `compile_fail`, or a `compile_fail` example",
        )
    }));
    chapter.warnings.extend(orphans);
    chapter
}

fn forgotten_fence_warning(fence: &Fence, swallowed_row: usize) -> Diagnostic {
    warning("this code block seems to lack its closing fence")
        .at(fence.opening())
        .also(fence.rows[swallowed_row].span(&fence.span.source), "this line is read as part of it")
        .help("close the block; or, to show a fence inside it, give the block a longer fence")
}
