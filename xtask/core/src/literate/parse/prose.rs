//! What the weaver and the checker need to know about the text between the blocks.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use super::caption::{self, PieceKind, is_linkable};
use super::embed::{Embed, EmbedKind};
use super::ranges;

/// A stretch of the chapter, and the text that it stands for.
#[derive(Debug)]
pub struct TextRange {
    pub range: Range<usize>,
    pub text: String,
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
        ranges::contains(&self.verbatim, offset)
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

    /// Records the inline code and the links in an embed, so that they are checked like any other.
    pub(super) fn see_embed(&mut self, embed: &Embed) {
        let fence = &embed.fence;
        let found = match embed.kind {
            EmbedKind::Messages => return,
            EmbedKind::Question => Self::of_question(&fence.text()),
            _ => Self::of_caption(&fence.text()),
        };
        let in_chapter = fence.chapter_ranges();
        for code in found.inline_code {
            self.inline_code.push(TextRange { range: in_chapter(code.range), ..code });
        }
        let links_before = self.text_links.len();
        for mut link in found.text_links {
            if is_linkable(&link.destination) {
                link.words.range = in_chapter(link.words.range);
                self.text_links.push(link);
            }
        }
        // The weaver turns these links into HTML, where they are checked as raw HTML is.
        if self.text_links.len() > links_before {
            self.html.push(fence.span.range.clone());
        }
    }

    /// A question's text is Markdown, in which the choices are the items of a list.
    fn of_question(text: &str) -> Self {
        let mut prose = Self::default();
        for (event, range) in super::markdown(text).into_offset_iter() {
            prose.see(event, range);
        }
        prose
    }

    fn of_caption(text: &str) -> Self {
        let mut prose = Self::default();
        for caption::Piece { range, kind } in caption::parse(text) {
            match kind {
                PieceKind::Text => prose.add_text(&text[range]),
                PieceKind::Code(code) => {
                    // A diagnostic points at the code without its backticks.
                    let backticks =
                        text[range.clone()].bytes().take_while(|&byte| byte == b'`').count();
                    prose.see(
                        Event::Code(code.into()),
                        range.start + backticks..range.end - backticks,
                    );
                }
                PieceKind::LinkStart { destination } => {
                    let words = TextRange { range, text: String::new() };
                    prose.text_links.push(Link { words, destination });
                    prose.in_link = true;
                }
                PieceKind::LinkEnd => prose.in_link = false,
            }
        }
        prose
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
