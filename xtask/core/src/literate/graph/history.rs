//! All the parts of one chunk, divided into versions. The chunk graph holds a history for each name.
//!
//! The definition (`=`) begins version 0, each revision (`:=`) begins the next version, and an
//! addition (`+=`) joins the version before it.

use crate::literate::BookPos;
use crate::literate::parse::{Operator, Part};

#[derive(Clone, Default)]
pub struct ChunkHistory<'a> {
    /// The parts of all versions, in reading order.
    parts: Vec<&'a Part>,
    /// The index in `parts` at which each version begins.
    version_starts: Vec<usize>,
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
    pub(super) const EMPTY: Self = Self { parts: vec![], version_starts: vec![] };

    pub(super) fn push(&mut self, part: &'a Part) {
        if self.parts.is_empty() || part.operator == Operator::Revises {
            self.version_starts.push(self.parts.len());
        }
        self.parts.push(part);
    }

    /// Returns the parts of all versions, in reading order.
    pub fn parts(&self) -> &[&'a Part] {
        &self.parts
    }

    /// Returns the parts of the version with this index, or an empty slice if there is none.
    pub fn version(&self, index: usize) -> &[&'a Part] {
        let start = |index| self.version_starts.get(index).copied().unwrap_or(self.parts.len());
        &self.parts[start(index)..start(index + 1)]
    }

    pub fn versions(&self) -> impl DoubleEndedIterator<Item = &[&'a Part]> {
        (0..self.version_starts.len()).map(|index| self.version(index))
    }

    /// Returns the parts of the last version.
    pub fn latest(&self) -> &[&'a Part] {
        self.version(self.version_starts.len().saturating_sub(1))
    }

    /// Returns the index of the version in force at `position`, or 0 if that is before the first.
    pub fn version_index_at(&self, position: BookPos) -> usize {
        let has_begun = |&start: &usize| self.parts[start].id() <= position;
        self.version_starts.partition_point(has_begun).saturating_sub(1)
    }

    /// Returns the version before the one that holds `part`, or an empty slice if there is none.
    pub fn version_before(&self, part: &Part) -> &[&'a Part] {
        match self.version_index_at(part.id()) {
            0 => &[],
            index => self.version(index - 1),
        }
    }

    /// Returns the parts that tangling uses: the latest version, and the earlier versions that it
    /// includes by referring to its own name.
    pub fn parts_in_use(&self) -> impl Iterator<Item = &'a Part> {
        let stands_alone = |&start: &usize| !self.parts[start].includes_previous_version();
        let start = self.version_starts.iter().copied().rfind(stands_alone).unwrap_or(0);
        self.parts[start..].iter().copied()
    }
}
