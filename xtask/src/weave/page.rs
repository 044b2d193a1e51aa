//! Copying a chapter's Markdown, with HTML in place of everything that the tool knows better than mdBook.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;
use tanglewood_core::literate::parse::{Chapter, Embed, Part, TextRange, is_word_char};
use tanglewood_core::literate::{BookPos, parse};
use tanglewood_core::util::diagnostic::Diagnostics;
use tanglewood_core::util::{paths, rust};

use super::catalog::{TermDefinition, href, is_glossary};
use super::html::escape_inline;
use super::{Weaver, chunk, highlight, html};

#[derive(Clone, Copy)]
enum Item<'a> {
    Part(&'a Part),
    Embed(&'a Embed),
    Exercise(usize),
    Code(&'a TextRange),
    /// Something that looks like a tag, in a heading.
    Tag,
    Link(&'a TextRange),
    Include(&'a TextRange),
    BoldStart(&'a TextRange),
    BoldEnd,
    TermEnd(&'a TextRange),
}

pub struct PageWriter<'w, 'a> {
    pub weaver: &'a Weaver<'a>,
    pub chapter: &'a Chapter,
    pub chapter_index: usize,
    /// The page being written: the chapter's own, or that of the answers.
    pub page: &'a str,
    pub diagnostics: &'w mut Diagnostics,
    /// A preview of one page need not make what only the printed book shows.
    pub is_also_for_print: bool,
    /// What to replace, in order. An item may lie inside another.
    items: Vec<(Range<usize>, Item<'a>)>,
}

impl<'w, 'a> PageWriter<'w, 'a> {
    pub fn new(weaver: &'a Weaver<'a>, index: usize, diagnostics: &'w mut Diagnostics) -> Self {
        let chapter = &weaver.chapters[index];
        let prose = &chapter.prose;
        let text = &chapter.source.text;
        let mut items = vec![];
        for part in
            chapter.parts.iter().chain(chapter.examples.iter().filter(|own| !is_for_mdbook(own)))
        {
            items.push((part.fence.span.range.clone(), Item::Part(part)));
        }
        for embed in &chapter.embeds {
            items.push((embed.fence.span.range.clone(), Item::Embed(embed)));
        }
        for (at, exercise) in chapter.exercises.iter().enumerate() {
            items.push((exercise.range.clone(), Item::Exercise(at)));
        }
        items.extend(prose.inline_code.iter().map(|code| (code.range.clone(), Item::Code(code))));
        for include in weaver.inputs.includes.get(&chapter.source.path).into_iter().flatten() {
            items.push((include.range.clone(), Item::Include(include)));
        }
        items.extend(prose.heading_tags.iter().map(|range| (range.clone(), Item::Tag)));
        for link in
            prose.links.iter().filter(|link| !link.text.is_empty() && !link.text.contains(':'))
        {
            let before = |opening: &str| {
                let at = text[link.range.clone()].rfind(&format!("{opening}{}", link.text))?;
                Some(link.range.start + at + opening.len())
            };
            let start = before("](").or_else(|| before("](<"));
            items.extend(start.map(|start| (start..start + link.text.len(), Item::Link(link))));
        }
        if is_glossary(chapter) {
            // After the first line of the definition, which is the line below the term.
            for term in &prose.terms {
                let end = chapter.source.row(chapter.source.row_at(term.range.start) + 1).end;
                items.push((end..end, Item::TermEnd(term)));
            }
        } else {
            for bold in &prose.bold {
                // A link cannot hold another link.
                if weaver.catalog.term(&bold.text).is_none() || prose.is_in_link(bold.range.start) {
                    continue;
                }
                let Range { start, end } = bold.range;
                items.extend([(start..start, Item::BoldStart(bold)), (end..end, Item::BoldEnd)]);
            }
        }
        items.sort_by_key(|(range, _)| (range.start, range.end));
        Self {
            weaver,
            chapter,
            chapter_index: index,
            page: &chapter.entry.file,
            diagnostics,
            is_also_for_print: false,
            items,
        }
    }

    pub fn chapter(&mut self) -> String {
        self.weave_range(0..self.chapter.source.text.len())
    }

    pub fn weave_range(&mut self, range: Range<usize>) -> String {
        let text = &self.chapter.source.text;
        let mut woven = String::new();
        let mut done = range.start;
        for at in self.items.partition_point(|(own, _)| own.start < range.start)..self.items.len() {
            let (own, item) = self.items[at].clone();
            if own.start > range.end {
                break;
            }
            if own.start >= done && own.end <= range.end {
                woven += &text[done..own.start];
                woven += &self.item(item, &text[own.clone()]);
                done = own.end;
            }
        }
        woven + &text[done..range.end]
    }

    fn item(&mut self, item: Item<'a>, written: &str) -> String {
        let catalog = &self.weaver.catalog;
        match item {
            Item::Part(part) => html::block(&chunk::figure(self.weaver, self.page, part)),
            Item::Embed(shown) => html::block(&self.embed(shown)),
            Item::Exercise(at) => self.exercise(at),
            // Code that mdBook's search would index well enough stays Markdown.
            Item::Code(code) if code.text.chars().all(is_word_char) => written.to_owned(),
            Item::Code(code) => {
                // Even where the HTML is not used, this reports a mention of a chunk that does not exist.
                let html = self.inline_code(&code.text, code.range.clone());
                if self.must_stay_markdown(code) { written.to_owned() } else { html }
            }
            Item::Tag => escape_inline(written),
            // mdBook would look for the file beside the page of answers.
            Item::Include(include) if self.page != self.chapter.entry.file => include.text.clone(),
            Item::Include(_) => written.to_owned(),
            Item::Link(link) => {
                let (path, anchor) =
                    link.text.split_at(link.text.find('#').unwrap_or(link.text.len()));
                let own = &self.chapter.entry.file;
                match if path.is_empty() {
                    Some(own.clone())
                } else {
                    paths::resolve_link(own, path)
                } {
                    // mdBook renames the page but not the links to it.
                    Some(target) if target.to_lowercase().ends_with("readme.md") => {
                        href(self.page, &target, "") + anchor
                    }
                    Some(target) if self.page != own => {
                        paths::relative_link(self.page, &target).replace(' ', "%20") + anchor
                    }
                    _ => written.to_owned(),
                }
            }
            Item::BoldStart(bold) => catalog.term(&bold.text).map_or(String::new(), |term| {
                let is_first = term.defined
                    == Some(TermDefinition {
                        chapter: self.chapter_index,
                        offset: bold.range.start,
                    });
                let id =
                    if is_first { format!(" id=\"term-{}\"", term.anchor) } else { String::new() };
                format!(
                    "<a class=\"term\"{id} href=\"{}\">",
                    href(self.page, term.page, &term.anchor)
                )
            }),
            Item::BoldEnd => "</a>".to_owned(),
            Item::TermEnd(term) => catalog
                .term(&term.text)
                .and_then(|term| Some((term, term.defined?)))
                .map_or(String::new(), |(term, TermDefinition { chapter, .. })| {
                    let entry = &self.weaver.chapters[chapter].entry;
                    let link = href(self.page, &entry.file, &format!("term-{}", term.anchor));
                    format!(
                        " <a class=\"back\" href=\"{link}\">{}</a>",
                        escape_inline(&entry.title)
                    )
                }),
        }
    }

    /// Whether HTML in place of this inline code would break a link or an image around it.
    fn must_stay_markdown(&self, code: &TextRange) -> bool {
        let Chapter { prose, source, .. } = self.chapter;
        let Range { start, end } = code.range;
        if parse::mentioned_chunk(&code.text).is_some() {
            // A mention becomes a link, and a link cannot hold another.
            return prose.is_in_link(start);
        }
        // An included file or a preprocessor may define a label that the chapter does not.
        let may_be_label =
            source.text[..start].ends_with('[') && source.text[end..].starts_with(']');
        prose.is_verbatim(start) || (may_be_label && !prose.is_in_link(start))
    }

    /// Inline code: a link if it mentions a chunk. A wrong mention is reported at `blame`.
    pub fn inline_code(&mut self, code: &str, blame: Range<usize>) -> String {
        let source = &self.chapter.source;
        let place = BookPos { chapter: self.chapter_index, row: source.row_at(blame.start) };
        let in_force = |name: String| {
            self.weaver.graph.find_or_report(&name, || source.span(blame), self.diagnostics)?;
            let history = self.weaver.graph.history(&name);
            history.version(history.version_index_at(place)).first().copied()
        };
        match parse::mentioned_chunk(code).and_then(in_force) {
            Some(part) => mention(self.weaver, self.page, part, &code[2..code.len() - 2]),
            None => format!(
                "<code>{}</code>",
                highlight::searchable(code, escape_inline, highlight::Preceding::WordBreak)
            ),
        }
    }
}

/// Whether an example uses something that only mdBook can show: an include, hidden lines or an editor.
fn is_for_mdbook(example: &Part) -> bool {
    static DIRECTIVE: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\{\{\s*#\w+\s").unwrap());
    let code = example.code();
    DIRECTIVE.is_match(&code)
        || code.lines().any(|line| line.trim_start().starts_with("##"))
        || rust::hidden_line_markers(&code).next().is_some()
        || example.options().uses_mdbook_playground
}

pub fn mention(weaver: &Weaver, page: &str, part: &Part, text: &str) -> String {
    let link = weaver.catalog.href(page, part);
    let number = &weaver.catalog.location(part).number;
    format!(
        "<a class=\"mention\" href=\"{link}\" data-number=\"{number}\"><span>{}</span></a>",
        escape_inline(text.trim())
    )
}
