//! Blocks that stand for something that the code made.

use super::fence::Fence;

#[derive(Debug)]
pub struct Exhibit {
    pub kind: ExhibitKind,
    /// Its rows are the caption, unless they are messages.
    pub fence: Fence,
}

#[derive(Clone, Copy, Debug, PartialEq)]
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

/// A row of a question: `+` or `-`, an answer, ` | ` and why it is right or wrong.
pub struct Choice<'r> {
    pub is_right: bool,
    pub text: &'r str,
    pub reason: &'r str,
}

impl<'r> Choice<'r> {
    pub fn read(row: &'r str) -> Option<Self> {
        let (text, reason) =
            row.strip_prefix("+ ").or(row.strip_prefix("- "))?.split_once(" | ")?;
        Some(Self { is_right: row.starts_with('+'), text, reason })
    }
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

    /// The kind of a block. Three of the words are common enough to need a second sign.
    pub fn of(fence: &Fence) -> Option<Self> {
        if fence.language() == "text" && fence.info.iter().any(|word| word == "messages") {
            return Some(Self::Messages);
        }
        Self::named(fence.language()).filter(|kind| match kind {
            Self::Practice => fence.info.len() > 1,
            Self::Listing => fence.info.get(1).is_some_and(|word| word.starts_with("<<")),
            Self::Question => fence
                .rows
                .iter()
                .filter_map(|row| Choice::read(&row.text))
                .any(|choice| choice.is_right),
            _ => true,
        })
    }
}

impl Exhibit {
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
