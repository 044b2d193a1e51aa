//! What the weaver and the checker need to know about the text between the blocks.

use std::ops::Range;
use std::sync::LazyLock;

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};
use regex::Regex;

use super::embed::{Embed, EmbedKind};
use super::fence::Fence;
use super::part::{normalize_name, split_substitutions};
use super::question::Question;

/// A stretch of the chapter, and the text that it stands for.
#[derive(Debug)]
pub struct TextRange {
    pub range: Range<usize>,
    pub text: String,
}

/// The chunk that inline code names, if it has the form `<<Name>>`.
pub fn mentioned_chunk(code: &str) -> Option<String> {
    let inner = code.strip_prefix("<<")?.strip_suffix(">>")?;
    Some(normalize_name(split_substitutions(inner)[0]))
}

#[derive(Debug)]
pub struct Heading {
    pub level: usize,
    /// An anchor given as `{#id}`.
    pub id: Option<String>,
    pub title: TextRange,
}

/// A link, with the words that it shows.
#[derive(Debug)]
pub struct Link {
    pub words: TextRange,
    pub destination: String,
}

/// Whether a caption or a question may link to this. Trees too are written with both kinds of bracket.
pub fn is_linkable(destination: &str) -> bool {
    let path = destination.split('#').next().unwrap_or_default();
    ["https://", "http://"].iter().any(|start| path.starts_with(start))
        || (path.ends_with(".md") && !path.contains(':'))
}

/// The links in a caption's text: where each is, its words and its destination.
pub fn caption_links(text: &str) -> impl Iterator<Item = (Range<usize>, &str, &str)> {
    static LINK: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\[([^\[\]]+)\]\(([^()\s]+)\)").unwrap());
    LINK.captures_iter(text).filter_map(|found| {
        let (_, [words, destination]) = found.extract();
        is_linkable(destination).then(|| (found.get_match().range(), words, destination))
    })
}

#[derive(Debug, Default)]
pub struct Prose {
    pub headings: Vec<Heading>,
    pub inline_code: Vec<TextRange>,
    pub bold: Vec<TextRange>,
    /// The terms of definition lists.
    pub terms: Vec<TextRange>,
    /// Links and images, each with its destination as the text.
    pub links: Vec<TextRange>,
    /// The links again, with those in captions.
    pub text_links: Vec<Link>,
    /// Tags in headings, which are shown as text.
    pub heading_tags: Vec<Range<usize>>,
    /// Raw HTML elsewhere.
    pub html: Vec<Range<usize>>,
    /// Footnotes, links by label, and their definitions: each half needs the other on its page.
    pub labelled_references: Vec<Range<usize>>,
    /// Links and images whose own text Markdown reads: ``[`Vec::push`]`` is its own label, and an image's
    /// text is its `alt`. Weaving must leave these exactly as written. In order, and not nested.
    pub verbatim: Vec<Range<usize>>,
    /// Whether real HTML in a heading stays HTML, as it does in plain mdBook.
    pub(super) allows_html_in_headings: bool,
    in_heading: bool,
    in_term: bool,
    in_bold: bool,
    in_link: bool,
}

impl Prose {
    /// Whether a byte of the chapter is inside one of the [`Self::verbatim`] ranges.
    pub fn is_verbatim(&self, offset: usize) -> bool {
        let next = self.verbatim.partition_point(|range| range.end <= offset);
        self.verbatim.get(next).is_some_and(|range| range.contains(&offset))
    }

    /// Whether a byte of the chapter is inside a link or an image.
    pub fn is_in_link(&self, offset: usize) -> bool {
        let earlier = &self.links[..self.links.partition_point(|link| link.range.start <= offset)];
        // The last of these may be an image inside the link that holds the byte.
        earlier.iter().rev().take(2).any(|link| link.range.contains(&offset))
    }

    pub(super) fn see(&mut self, event: Event, range: Range<usize>) {
        if is_verbatim(&event) && !self.is_verbatim(range.start) {
            self.verbatim.push(range.clone());
        }
        let mark = |text: &str| TextRange { range: range.clone(), text: text.to_owned() };
        match event {
            Event::Start(Tag::Heading { level, id, .. }) => {
                let id = id.map(|id| id.to_string());
                self.headings.push(Heading { level: level as usize, id, title: mark("") });
                self.in_heading = true;
            }
            Event::End(TagEnd::Heading(_)) => self.in_heading = false,
            Event::Start(Tag::DefinitionListTitle) => {
                self.terms.push(mark(""));
                self.in_term = true;
            }
            Event::End(TagEnd::DefinitionListTitle) => self.in_term = false,
            Event::Start(Tag::Strong) => {
                self.bold.push(mark(""));
                self.in_bold = true;
            }
            Event::End(TagEnd::Strong) => self.in_bold = false,
            Event::Start(Tag::Link { link_type: LinkType::Email, .. }) => {}
            Event::FootnoteReference(_) | Event::Start(Tag::FootnoteDefinition(_)) => {
                self.labelled_references.push(range)
            }
            Event::Start(
                Tag::Link { link_type, dest_url, .. } | Tag::Image { link_type, dest_url, .. },
            ) => {
                if !matches!(link_type, LinkType::Inline | LinkType::Autolink) {
                    self.labelled_references.push(range.clone());
                }
                self.links.push(mark(&dest_url));
                self.text_links.push(Link { words: mark(""), destination: dest_url.to_string() });
                self.in_link = true;
            }
            Event::End(TagEnd::Link | TagEnd::Image) => self.in_link = false,
            Event::Code(text) => {
                self.inline_code.push(mark(&text));
                self.add_text(&text);
            }
            Event::InlineHtml(text)
                if self.in_heading && !(self.allows_html_in_headings && is_html_tag(&text)) =>
            {
                self.heading_tags.push(range);
                self.add_text(&text);
            }
            Event::InlineHtml(_) | Event::Html(_) => self.html.push(range),
            Event::Text(text) => self.add_text(&text),
            Event::SoftBreak => self.add_text(" "),
            _ => {}
        }
    }

    /// Notes the inline code and the links in an embed, so that they are checked like any other.
    pub(super) fn see_embed(&mut self, Embed { kind, fence, question, .. }: &Embed) {
        let links = self.text_links.len();
        match question {
            Some(question) => self.see_question(question, fence),
            None if *kind == EmbedKind::Messages => {}
            None => self.see_caption(fence),
        }
        // The tool makes HTML of these, where they are checked as raw HTML is.
        self.html.extend((self.text_links.len() > links).then(|| fence.span.range.clone()));
    }

    fn see_question(&mut self, question: &Question, fence: &Fence) {
        let block = &fence.span.source.text[fence.span.range.clone()];
        // Its texts come in order, but have lost their places.
        let mut done = 0;
        let mut place = |text: &str| {
            let first = text.split_whitespace().next().unwrap_or_default();
            done += block[done..].find(first).unwrap_or(0);
            let start = fence.span.range.start + done;
            start..start + if block[done..].starts_with(text) { text.len() } else { 0 }
        };
        for text in question.texts() {
            let mut inner = Self::default();
            for (event, range) in super::markdown(text).into_offset_iter() {
                inner.see(event, range);
            }
            for code in inner.inline_code {
                self.inline_code
                    .push(TextRange { range: place(&text[code.range]), text: code.text });
            }
            for mut link in inner.text_links.into_iter().filter(|own| is_linkable(&own.destination))
            {
                link.words.range = fence.opening().range;
                self.text_links.push(link);
            }
        }
    }

    fn see_caption(&mut self, fence: &Fence) {
        for row in &fence.rows {
            for (range, words, destination) in caption_links(&row.text) {
                let [start, end] =
                    [range.start, range.end].map(|byte| row.offset(&fence.span.source, byte));
                let words = TextRange { range: start..end, text: words.to_owned() };
                self.text_links.push(Link { words, destination: destination.to_owned() });
            }
            let mut at = 0;
            for (index, text) in row.text.split('`').enumerate() {
                if index % 2 == 1 {
                    let offset = |byte| row.offset(&fence.span.source, byte);
                    self.inline_code.push(TextRange {
                        range: offset(at)..offset(at + text.len()),
                        text: text.to_owned(),
                    });
                }
                at += text.len() + 1;
            }
        }
    }

    fn add_text(&mut self, text: &str) {
        let heading = self.headings.last_mut().map(|heading| &mut heading.title);
        let open = [
            heading.filter(|_| self.in_heading),
            self.terms.last_mut().filter(|_| self.in_term),
            self.bold.last_mut().filter(|_| self.in_bold),
            self.text_links.last_mut().filter(|_| self.in_link).map(|link| &mut link.words),
        ];
        for marked in open.into_iter().flatten() {
            marked.text += text;
        }
    }
}

fn is_verbatim(event: &Event) -> bool {
    matches!(
        event,
        Event::Start(
            Tag::Image { .. }
                | Tag::Link { link_type: LinkType::Shortcut | LinkType::Collapsed, .. }
        )
    )
}

/// Whether `tag` is a comment or a tag of HTML's, and not a type's parameter such as the `<T>` of `Vec<T>`.
fn is_html_tag(tag: &str) -> bool {
    const ELEMENTS: &str = "a abbr b big br cite code del dfn div em font i img ins kbd mark q s samp \
        small span strong sub sup time tt u var wbr";
    let name = tag.trim_start_matches(['<', '/']).split([' ', '\n', '/', '>']).next();
    // A type's parameters hold no attribute, so a tag that has one is HTML whatever its name.
    tag.starts_with("<!--")
        || tag.contains("=\"")
        || ELEMENTS.split(' ').any(|element| Some(element) == name)
}
