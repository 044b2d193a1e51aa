// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

//! Making a tree from entries that are in order, in O(n) time.

use core::ops::Range;

use super::Color::{Black, Red};
use super::{Link, Tree, arena::Slot};

impl<K, V> Tree<K, V> {
    /// Stores the entries in their order. It is no tree until they are linked.
    fn store(row: impl Iterator<Item = (K, V)>) -> Self {
        let mut tree = Self::new();
        tree.arena.slots.reserve_exact(row.size_hint().0);
        row.for_each(|(key, value)| _ = tree.arena.add(key, value, Black));
        tree
    }

    fn linked(mut self) -> Self {
        self.len = self.arena.slots.len();
        self.root = self.link(0..self.len, self.len.max(2).ilog2());
        self
    }

    /// A tree of entries whose keys increase.
    pub(crate) fn from_sorted(row: impl Iterator<Item = (K, V)>) -> Self {
        Self::store(row).linked()
    }

    pub(crate) fn from_unsorted(row: impl Iterator<Item = (K, V)>) -> Self
    where
        K: Ord,
    {
        let order = |a: &Slot<K, V>, b: &Slot<K, V>| match (a, b) {
            (Slot::Used(a), Slot::Used(b)) => a.key.cmp(&b.key),
            _ => unreachable!("no slot has been freed"),
        };
        let mut tree = Self::store(row);
        tree.arena.slots.sort_by(order);
        tree.arena.slots.dedup_by(|later, kept| {
            let is_same = order(later, kept).is_eq();
            if is_same {
                core::mem::swap(later, kept);
            }
            is_same
        });
        tree.linked()
    }

    /// Makes a subtree of some slots, with its top `blacks` levels black.
    fn link(&mut self, slots: Range<usize>, blacks: u32) -> Link {
        if slots.is_empty() {
            return Link::EMPTY;
        }
        let (middle, below) = (slots.start + slots.len() / 2, blacks.saturating_sub(1));
        let link = Link::to(middle);
        if slots.len() > 1 {
            self.arena[link].children = [
                self.link(slots.start..middle, below),
                self.link(middle + 1..slots.end, below),
            ];
        } else if blacks == 0 {
            self.paint(link, Red);
        }
        link
    }
}
