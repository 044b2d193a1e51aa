//! The states of the crate that the book answers for: after each marked block, and at the end of each chapter.

use std::ops::Range;

use super::graph::ChunkGraph;
use super::parse;
use super::parse::{Chapter, Mark, Part, Role};
use crate::util::diagnostic::{Result, error};
use crate::util::source::Span;

pub struct BookState<'a> {
    /// The position of the chapter that it is in.
    pub chapter_index: usize,
    chapter: &'a Chapter,
    pub end: StateEnd<'a>,
}

#[derive(Clone, Copy)]
pub enum StateEnd<'a> {
    Block(&'a Part, Mark),
    /// A page with more of its chapter to come.
    SubChapter,
    Chapter,
}

/// In reading order.
pub fn all(chapters: &[Chapter]) -> Vec<BookState<'_>> {
    let mut states = vec![];
    let mut is_meant_to_fail = false;
    let last = chapters.iter().rposition(|chapter| !chapter.entry.number.is_empty());
    for (position, chapter) in chapters.iter().enumerate() {
        for part in chapter.parts.iter().filter(|part| part.role != Role::Override) {
            is_meant_to_fail = part.mark().is_some_and(|mark| mark != Mark::Checkpoint);
            if let Some(mark) = part.mark() {
                states.push(BookState {
                    chapter_index: position,
                    chapter,
                    end: StateEnd::Block(part, mark),
                });
            }
        }
        let Some(number) = chapter.entry.number.first() else { continue };
        // A chapter may end on a failure that the next one mends.
        if is_meant_to_fail && Some(position) != last {
            continue;
        }
        let next = chapters.get(position + 1).and_then(|next| next.entry.number.first());
        let end = if next == Some(number) { StateEnd::SubChapter } else { StateEnd::Chapter };
        states.push(BookState { chapter_index: position, chapter, end });
    }
    states
}

impl BookState<'_> {
    pub fn graph<'w>(&self, whole: &ChunkGraph<'w>) -> ChunkGraph<'w> {
        match self.end {
            StateEnd::Block(part, _) => whole.after(part),
            StateEnd::SubChapter | StateEnd::Chapter => whole.at_end_of_chapter(self.chapter_index),
        }
    }

    pub fn span(&self) -> Span {
        match self.end {
            StateEnd::Block(part, _) => part.fence.opening(),
            StateEnd::SubChapter | StateEnd::Chapter => self.chapter.source.row_span(0),
        }
    }
}

impl std::fmt::Display for BookState<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let entry = &self.chapter.entry;
        match self.end {
            StateEnd::Block(part, mark) => {
                let line = part.header.number + 1;
                write!(f, "<<{}>> at {}:{line}, {}", part.name, part.source().path, mark.word())
            }
            StateEnd::SubChapter if entry.number.len() == 1 => {
                write!(f, "the first page of chapter {}", entry.dotted_number())
            }
            StateEnd::SubChapter => write!(f, "chapter {}", entry.dotted_number()),
            StateEnd::Chapter => write!(f, "chapter {}", entry.number[0]),
        }
    }
}

/// The positions of the chapter with this number, and of its sub-chapters.
pub fn chapters_numbered(chapters: &[Chapter], number: &[u32]) -> Result<Range<usize>> {
    let is_in = |chapter: &Chapter| chapter.entry.number.starts_with(number);
    if let Some(first) = chapters.iter().position(is_in) {
        return Ok(first..chapters.iter().rposition(is_in).unwrap_or(first) + 1);
    }
    let most = chapters.iter().filter_map(|chapter| chapter.entry.number.first()).max();
    let help = format!(
        "the numbered chapters run from 1 to {}; `SUMMARY.md` shows their sub-chapters",
        most.unwrap_or(&0)
    );
    Err(error(format!("there is no chapter {}", parse::dotted(number))).help(help).into())
}

/// The same for a number or a chapter's file, as a person types it.
pub fn chapters_named(chapters: &[Chapter], name: &str) -> Result<Range<usize>> {
    if let Some(number) = parse::chapter_number(name) {
        return chapters_numbered(chapters, &number);
    }
    let path = name.replace('\\', "/");
    let path = path.trim_start_matches("./");
    let found = chapters.iter().position(|Chapter { entry, source, .. }| {
        entry.file == path || source.path == path || entry.file.strip_suffix(".md") == Some(path)
    });
    match found {
        Some(position) if chapters[position].entry.number.is_empty() => Ok(position..position + 1),
        Some(position) => chapters_numbered(chapters, &chapters[position].entry.number),
        None => Err(error(format!("no chapter is called `{name}`"))
            .help("give its number, such as `2` or `2.4`, or its file as `SUMMARY.md` has it")
            .into()),
    }
}
