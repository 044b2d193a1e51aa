//! Blocks that stand for something that the code made.

use std::collections::HashMap;

use super::fence::Fence;
use super::question::Question;
use crate::util::diagnostic::Diagnostic;

#[derive(Debug)]
pub struct Embed {
    pub kind: EmbedKind,
    /// Its rows are the caption, unless they are messages.
    pub fence: Fence,
    /// Its place among those of its kind in the chapter, from 1.
    pub number: usize,
    pub question: Option<Question>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EmbedKind {
    Figure,
    Stepper,
    Playground,
    Plot,
    Output,
    Practice,
    Question,
    /// A chunk with all its references expanded.
    Listing,
    /// What the compiler or the tests said, kept in the chapter.
    Messages,
}

impl EmbedKind {
    /// The kind that the first word of an info string asks for.
    pub fn named(word: &str) -> Option<Self> {
        match word {
            "figure" => Some(Self::Figure),
            "stepper" => Some(Self::Stepper),
            "playground" => Some(Self::Playground),
            "plot" => Some(Self::Plot),
            "output" => Some(Self::Output),
            "practice" => Some(Self::Practice),
            "question" => Some(Self::Question),
            "listing" => Some(Self::Listing),
            _ => None,
        }
    }

    /// The kind of a block. Some of the words are common enough to need a second sign.
    fn of(fence: &Fence) -> Option<Self> {
        if fence.options.is_messages {
            return Some(Self::Messages);
        }
        Self::named(fence.options.language.as_str()).filter(|kind| match kind {
            Self::Practice => !fence.options.arguments.is_empty(),
            Self::Listing => {
                fence.options.arguments.first().is_some_and(|word| word.starts_with("<<"))
            }
            _ => true,
        })
    }
}

/// Numbers a chapter's embeds, and tells apart its questions that are alike.
pub(super) fn number(embeds: &mut [Embed]) {
    let mut kinds = HashMap::new();
    let mut gists = HashMap::new();
    for embed in embeds {
        embed.number = *kinds.entry(embed.kind).and_modify(|count| *count += 1).or_insert(1);
        if let Some(question) = &mut embed.question {
            question.repeat =
                *gists.entry(question.identity_text()).and_modify(|count| *count += 1).or_insert(0);
        }
    }
}

/// A fenced block that is neither a chunk nor an example.
pub(super) enum Block {
    Embed(Embed),
    Plain(Fence),
}

impl Embed {
    pub(super) fn read(fence: Fence, warnings: &mut Vec<Diagnostic>) -> Block {
        let Some(kind) = EmbedKind::of(&fence) else { return Block::Plain(fence) };
        let mut question = None;
        if kind == EmbedKind::Question {
            question = Question::read(&fence, warnings);
            if question.is_none() {
                return Block::Plain(fence);
            }
        }
        Block::Embed(Self { kind, fence, number: 0, question })
    }

    /// The names of the snapshots that it shows.
    pub fn snapshots(&self) -> impl Iterator<Item = &String> {
        let count = match self.kind {
            EmbedKind::Figure | EmbedKind::Stepper | EmbedKind::Output => 1,
            EmbedKind::Playground | EmbedKind::Practice => usize::MAX,
            EmbedKind::Plot | EmbedKind::Question | EmbedKind::Listing | EmbedKind::Messages => 0,
        };
        self.fence.options.arguments.iter().take(count)
    }

    /// The data file of a plot.
    pub fn data_file(&self) -> Option<&String> {
        self.fence.options.arguments.first().filter(|_| self.kind == EmbedKind::Plot)
    }
}
