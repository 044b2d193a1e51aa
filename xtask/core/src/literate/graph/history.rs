//! All the parts of one chunk, divided into versions by its revisions.

use crate::literate::BookPos;
use crate::literate::parse::{Operator, Part};

#[derive(Clone, Default)]
pub struct ChunkHistory<'a> {
    /// In reading order.
    parts: Vec<&'a Part>,
    /// Where in `parts` each version begins.
    starts: Vec<usize>,
}

impl<'a> FromIterator<&'a Part> for ChunkHistory<'a> {
    fn from_iter<I: IntoIterator<Item = &'a Part>>(parts: I) -> Self {
        let mut history = Self::default();
        for part in parts {
            history.push(part);
        }
        history
    }
}

impl<'a> ChunkHistory<'a> {
    pub(super) const NONE: Self = Self { parts: vec![], starts: vec![] };

    pub(super) fn push(&mut self, part: &'a Part) {
        if self.parts.is_empty() || part.operator == Operator::Revises {
            self.starts.push(self.parts.len());
        }
        self.parts.push(part);
    }

    pub fn parts(&self) -> &[&'a Part] {
        &self.parts
    }

    /// The parts of a version, counted from 0; none if there is no such version.
    pub fn version(&self, number: usize) -> &[&'a Part] {
        let start = |number| self.starts.get(number).copied().unwrap_or(self.parts.len());
        &self.parts[start(number)..start(number + 1)]
    }

    pub fn versions(&self) -> impl DoubleEndedIterator<Item = &[&'a Part]> {
        (0..self.starts.len()).map(|number| self.version(number))
    }

    pub fn latest(&self) -> &[&'a Part] {
        self.version(self.starts.len().saturating_sub(1))
    }

    /// The number of the version in force at a chapter and a row. Before the first, that is the first.
    pub fn version_index_at(&self, place: BookPos) -> usize {
        self.starts.partition_point(|&start| self.parts[start].id() <= place).saturating_sub(1)
    }

    /// The version that was in force before that of `part`.
    pub fn version_before(&self, part: &Part) -> &[&'a Part] {
        self.version_index_at(part.id()).checked_sub(1).map_or(&[], |number| self.version(number))
    }

    /// The latest version, and those that it takes in by referring to its own name.
    pub fn in_use(&self) -> impl Iterator<Item = &'a Part> {
        let replacing =
            self.starts.iter().rposition(|&start| !self.parts[start].includes_previous_version());
        self.parts[replacing.map_or(0, |number| self.starts[number])..].iter().copied()
    }
}
