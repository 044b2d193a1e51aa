//! Finding parts that come after the last file has stopped using their chunk.

use std::collections::BinaryHeap;

use foldhash::HashSet;

use super::ChunkGraph;
use crate::literate::BookPos;
use crate::literate::parse::Part;

impl<'a> ChunkGraph<'a> {
    /// The parts of used chunks that are in no state of the book, each with the revision
    /// after which nothing used its chunk.
    pub fn dropped_parts(&self) -> Vec<(&'a Part, &'a Part)> {
        let revisions = self.revisions();
        if revisions.is_empty() {
            return vec![];
        }
        let files = self.definitions.iter().filter(|part| part.file().is_some());
        // Taking the longest-lived first, a chunk is first met with the place where its last use ends.
        let mut pending: BinaryHeap<(BookPos, &str)> =
            files.map(|part| (BookPos::END, &*part.name)).collect();
        let mut seen = HashSet::default();
        let mut dropped = vec![];
        while let Some((mut until, name)) = pending.pop() {
            if !seen.insert(name) {
                continue;
            }
            let history = self.history(name);
            let dropping = revisions.binary_search_by_key(&until, |revision| revision.id());
            for &part in history.parts().iter().rev() {
                if part.id() < until || self.is_appendix_chunk(part) {
                    pending.extend(part.references().map(|(_, to)| (until, &*to.name)));
                } else if let Ok(at) = dropping {
                    dropped.push((part, revisions[at]));
                }
                if part.discards_previous_version() {
                    until = until.min(part.id());
                }
            }
        }
        dropped.sort_by_key(|(part, _)| part.id());
        dropped
    }
}
