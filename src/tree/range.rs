// This file is generated from book/src/traversal.md.
// Edit the book and tangle it, or edit here and stitch.

//! The pieces of a tree that lie between two bounds.

use core::borrow::Borrow;
use core::ops::Bound::{Excluded, Included, Unbounded};
use core::ops::RangeBounds;

use super::Side::{Left, Right};
use super::walk::{Piece, Walk};
use super::{Link, Tree};

impl<K, V> Tree<K, V> {
    /// A walk over the keys in `range`, still without a source.
    pub(crate) fn cover<Q: Ord + ?Sized>(
        &self,
        range: impl RangeBounds<Q>,
    ) -> Walk<(), Link>
    where
        K: Borrow<Q>,
    {
        match (range.start_bound(), range.end_bound()) {
            _ if self.len == 0 => {}
            (Excluded(start), Excluded(end)) if start == end => {
                panic!("range start and end are equal and excluded")
            }
            (Included(start) | Excluded(start), Included(end) | Excluded(end)) => {
                assert!(start <= end, "range start is greater than range end");
            }
            _ => {}
        }
        let is_beyond =
            |key: &K, side| match (side, range.start_bound(), range.end_bound()) {
                (Left, Included(start), _) => key.borrow() < start,
                (Left, Excluded(start), _) => key.borrow() <= start,
                (Right, _, Included(end)) => key.borrow() > end,
                (Right, _, Excluded(end)) => key.borrow() >= end,
                (Left, Unbounded, _) | (Right, _, Unbounded) => false,
            };
        let mut fork = self.root;
        while let Some(node) = self.arena.get(fork)
            && let Some(side) =
                [Left, Right].into_iter().find(|&side| is_beyond(&node.key, side))
        {
            fork = self.child(fork, !side);
        }
        let mut cover = Walk::new((), Link::EMPTY);
        if !fork.is_empty() {
            cover.push(Left, Piece::Entry(fork));
            for side in [Left, Right] {
                let mut link = self.child(fork, side);
                while let Some(node) = self.arena.get(link) {
                    if is_beyond(&node.key, side) {
                        link = self.child(link, !side);
                    } else {
                        cover.push(side, Piece::Subtree(self.child(link, !side)));
                        cover.push(side, Piece::Entry(link));
                        link = self.child(link, side);
                    }
                }
            }
        }
        cover
    }
}
