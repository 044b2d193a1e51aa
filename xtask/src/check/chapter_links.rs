//! A link that calls a chapter by its number, or an appendix by its letter, must lead to that one.

use std::collections::HashMap;
use std::sync::LazyLock;

use percent_encoding::percent_decode_str;
use regex::Regex;
use tanglewood_core::literate::parse;
use tanglewood_core::literate::parse::{Chapter, Link};
use tanglewood_core::util::diagnostic::{Diagnostics, warning};
use tanglewood_core::util::paths;

use crate::weave;

#[derive(PartialEq)]
enum Name {
    Chapter(Vec<u32>),
    Appendix(char),
}

impl Name {
    /// Reads "chapter 2.4" or "Appendix B".
    fn read(kind: &str, label: &str) -> Option<Self> {
        if kind.eq_ignore_ascii_case("chapter") {
            return parse::chapter_number(label).map(Self::Chapter);
        }
        let letter = label.parse::<char>().ok().filter(char::is_ascii_alphabetic)?;
        kind.eq_ignore_ascii_case("appendix").then(|| Self::Appendix(letter.to_ascii_uppercase()))
    }

    /// What a link in `text` calls its page. A bare number counts in a list, as in "chapters 5 and 7".
    fn of_link(link: &Link, text: &str) -> Option<Self> {
        static LIST: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"(?i)\bchapters?\s+(\[[0-9.]+\]\([^()]*\),?\s+((and|or|to)\s+)?)*$")
                .unwrap()
        });
        let start = link.words.range.start;
        let before = &text[text.floor_char_boundary(start.saturating_sub(400))..start];
        match Vec::from_iter(link.words.text.split_whitespace())[..] {
            [kind, label] => Self::read(kind, label),
            [label] => Self::read("chapter", label).filter(|_| LIST.is_match(before)),
            _ => None,
        }
    }

    /// An appendix goes by the letter in its title, or else by the one that its chunks are numbered with.
    fn of_chapter(chapter: &Chapter, label: &str) -> Vec<Self> {
        // As in "Appendix B", or "B - Operators".
        static LETTER: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"^(?:(?i:appendix)\s+([A-Za-z])\b|([A-Z])(?:[.:]|\s+[-–—])\s)").unwrap()
        });
        let letter = LETTER.captures(&chapter.entry.title).map(|found| found.extract::<1>().1[0]);
        let number = &chapter.entry.number;
        let letter = letter.or(number.is_empty().then_some(label));
        let mut names = Vec::from_iter(letter.and_then(|own| Self::read("appendix", own)));
        if !number.is_empty() {
            names.push(Self::Chapter(number.clone()));
        }
        names
    }

    /// A chapter covers its sub-chapters.
    fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Chapter(ours), Self::Chapter(theirs)) => theirs.starts_with(ours),
            _ => self == other,
        }
    }
}

pub fn warnings(chapters: &[Chapter]) -> Diagnostics {
    let mut pages = HashMap::new();
    for (chapter, label) in chapters.iter().zip(weave::chapter_labels(chapters)) {
        pages.insert(weave::html_path(&chapter.entry.file), Name::of_chapter(chapter, &label));
    }
    let mut diagnostics = Diagnostics::default();
    for chapter in chapters {
        for link in &chapter.prose.text_links {
            let Some(called) = Name::of_link(link, &chapter.source.text) else { continue };
            // Another site has chapters of its own, and a broken link is reported as such.
            let Some(found) = target(chapter, link).and_then(|page| pages.get(&page)) else {
                continue;
            };
            if found.iter().any(|name| called.covers(name)) {
                continue;
            }
            let is = match found.first() {
                Some(Name::Chapter(number)) => format!("chapter {}", parse::dotted(number)),
                Some(Name::Appendix(letter)) => format!("appendix {letter}"),
                None => "a page with no number".into(),
            };
            diagnostics.push(
                warning(format!("this link says \"{}\", but leads to {is}", link.words.text))
                    .at(chapter.source.span(link.words.range.clone()))
                    .help("correct its words or its destination"),
            );
        }
    }
    diagnostics
}

/// The rendered page that a link in `chapter` leads to.
fn target(chapter: &Chapter, link: &Link) -> Option<String> {
    let path = link.destination.split(['#', '?']).next()?;
    let own = &chapter.entry.file;
    let file = match &*percent_decode_str(path).decode_utf8_lossy() {
        "" => own.clone(),
        path if path.contains(':') => return None,
        path if path.ends_with('/') => paths::resolve_link(own, &format!("{path}index.html"))?,
        path => paths::resolve_link(own, path)?,
    };
    Some(weave::html_path(&file))
}
