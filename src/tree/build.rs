// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

//! Between a tree and a row of entries in order, in O(n) time.

use core::cmp::Ordering::{Equal, Greater, Less};
use core::ops::Range;

use super::Color::{Black, Red};
use super::{Link, Tree};

impl<K, V> Tree<K, V> {
    /// A tree of entries whose keys increase.
    pub(crate) fn from_sorted(row: impl Iterator<Item = (K, V)>) -> Self {
        let mut tree = Self::new();
        tree.arena.slots.reserve_exact(row.size_hint().0);
        for (key, value) in row {
            tree.arena.add(key, value, Black);
        }
        tree.link_all();
        tree
    }

    /// Makes a tree of an arena whose slots are all used, in order of key.
    fn link_all(&mut self) {
        self.len = self.arena.slots.len();
        self.root = self.link(0..self.len, self.len.max(2).ilog2());
        self.grow(self.capacity().min(Link::MOST));
    }

    /// Stores entries while their keys increase, and gives the first one that is smaller.
    fn store_ascending(
        &mut self,
        mut row: impl Iterator<Item = (K, V)>,
    ) -> Option<(K, V)>
    where
        K: Ord,
    {
        let mut last = Link::EMPTY;
        while let Some((key, value)) = row.next() {
            let stored = self.arena.slots.len();
            if stored == self.arena.slots.capacity() {
                let (least, most) = row.size_hint();
                let mut room = least.saturating_add(stored + 1);
                while room / 4 > stored + 1 {
                    room /= 4;
                }
                let floor =
                    if stored == 0 && most != Some(least) { 3 } else { 2 * stored };
                self.arena.slots.reserve_exact(room.max(floor) - stored);
            }
            match self.arena.get_mut(last).map(|node| (key.cmp(&node.key), node)) {
                None | Some((Greater, _)) => last = self.arena.add(key, value, Black),
                Some((Equal, node)) => (node.key, node.value) = (key, value),
                Some((Less, _)) => return Some((key, value)),
            }
        }
        None
    }

    pub(crate) fn from_unsorted(mut row: impl Iterator<Item = (K, V)>) -> Self
    where
        K: Ord,
    {
        let mut tree = Self::new();
        let stray = tree.store_ascending(&mut row);
        tree.link_all();
        if let Some((key, value)) = stray {
            tree.replace(key, value);
            for (key, value) in row {
                tree.replace(key, value);
            }
        }
        tree.arena.slots.shrink_to_fit();
        tree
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

    /// Shows `see` each node of a subtree, in order.
    pub(crate) fn visit(
        &mut self,
        mut link: Link,
        see: &mut impl FnMut(Link, &K, &mut V),
    ) {
        while let Some(node) = self.arena.get(link) {
            let [left, right] = node.children;
            if !left.is_empty() {
                self.visit(left, see);
            }
            let node = &mut self.arena[link];
            see(link, &node.key, &mut node.value);
            link = right;
        }
    }
}
