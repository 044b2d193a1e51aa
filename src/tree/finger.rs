// This file is generated from book/src/routine.md.
// Edit the book and tangle it, or edit here and stitch.

//! Finger search: looking up keys in increasing order, each from where the last ended.

use core::cmp::Ordering::{Equal, Greater, Less};

use super::Side::{Left, Right};
use super::search::search;
use super::{Arena, Link, Links, Path, path::LinkStore, ring::Ring};

/// A gap with a larger ring, because a finger search climbs many levels at a time.
pub(crate) type FingerGap = Path<Ring<16>>;

/// Whether `keys` lookups in a tree of `len` leave so little to skip that a merge is best.
pub(crate) fn is_dense(keys: usize, len: usize) -> bool {
    keys.saturating_mul(3) >= len
}

/// The `levels` to give `advance_to`, for `keys` lookups in a tree of `len`.
pub(crate) fn levels_to_walk(keys: usize, len: usize) -> usize {
    if is_dense(keys, len) { usize::MAX } else { keys.max(1).ilog2() as usize }
}

impl<S: LinkStore> Path<S> {
    /// Moves this gap to just after `key`, or to where `key` belongs, and gives the key's
    /// node. Every key before the gap must be less than `key`. The top `levels` of
    /// the tree are scanned in order. The subtrees below them are searched or skipped.
    #[inline]
    pub(crate) fn advance_to<K: Ord, V>(
        &mut self,
        arena: &Arena<K, V>,
        key: &K,
        levels: usize,
    ) -> Option<Link> {
        let nodes = arena.slots.as_slice();
        let mut subtree = Link::EMPTY;
        while let Some(ancestor) = self.next_ancestor(&nodes) {
            match key.cmp(&arena[ancestor].key) {
                Less => break,
                Equal => return self.cross(&nodes, Right),
                Greater => subtree = self.pass(&nodes, ancestor, levels),
            }
        }
        let found = search(arena, subtree, key, |link, side| self.push(link, side))?;
        self.push(found, Right);
        self.slide(&nodes, nodes.children(found)[Right as usize], Left);
        Some(found)
    }

    #[inline(always)]
    fn next_ancestor(&mut self, nodes: &impl Links) -> Option<Link> {
        self.recall(nodes, Right);
        self.beside(Right)
    }

    /// Goes right at `ancestor`, and then left while in the top `levels`. Gives the
    /// subtree at which the path then ends.
    #[inline(always)]
    fn pass(&mut self, nodes: &impl Links, ancestor: Link, levels: usize) -> Link {
        self.retreat(Right);
        self.push(ancestor, Right);
        let mut subtree = nodes.children(ancestor)[Right as usize];
        while self.len() < levels && !subtree.is_empty() {
            self.push(subtree, Left);
            subtree = nodes.children(subtree)[Left as usize];
        }
        subtree
    }
}
