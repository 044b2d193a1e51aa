//! Blocks that stand for something that the code made.

use std::collections::HashMap;

use super::fence::Fence;
use super::question::Question;
use crate::util::diagnostic::Diagnostic;

#[derive(Debug)]
pub struct Exhibit {
    pub kind: ExhibitKind,
    /// Its rows are the caption, unless they are messages.
    pub fence: Fence,
    /// Its place among those of its kind in the chapter, from 1.
    pub number: usize,
    pub question: Option<Question>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ExhibitKind {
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

impl ExhibitKind {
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
        if fence.language() == "text" && fence.info.iter().any(|word| word == "messages") {
            return Some(Self::Messages);
        }
        Self::named(fence.language()).filter(|kind| match kind {
            Self::Practice => fence.info.len() > 1,
            Self::Listing => fence.info.get(1).is_some_and(|word| word.starts_with("<<")),
            _ => true,
        })
    }
}

/// Numbers a chapter's exhibits, and tells apart its questions that are alike.
pub(super) fn number(exhibits: &mut [Exhibit]) {
    let mut kinds = HashMap::new();
    let mut gists = HashMap::new();
    for exhibit in exhibits {
        exhibit.number = *kinds.entry(exhibit.kind).and_modify(|count| *count += 1).or_insert(1);
        if let Some(question) = &mut exhibit.question {
            question.repeat =
                *gists.entry(question.gist()).and_modify(|count| *count += 1).or_insert(0);
        }
    }
}

impl Exhibit {
    pub(super) fn read(fence: Fence, warnings: &mut Vec<Diagnostic>) -> Option<Self> {
        let kind = ExhibitKind::of(&fence)?;
        let question = match kind {
            ExhibitKind::Question => Some(Question::read(&fence, warnings)?),
            _ => None,
        };
        Some(Self { kind, fence, number: 0, question })
    }

    /// The names of the snapshots that it shows.
    pub fn snapshots(&self) -> impl Iterator<Item = &String> {
        let count = match self.kind {
            ExhibitKind::Figure | ExhibitKind::Stepper | ExhibitKind::Output => 1,
            ExhibitKind::Playground | ExhibitKind::Practice => usize::MAX,
            ExhibitKind::Plot
            | ExhibitKind::Question
            | ExhibitKind::Listing
            | ExhibitKind::Messages => 0,
        };
        self.fence.info.iter().skip(1).take(count)
    }

    /// The data file of a plot.
    pub fn table(&self) -> Option<&String> {
        self.fence.info.get(1).filter(|_| self.kind == ExhibitKind::Plot)
    }
}
