// This file is generated from book/src/search-trees.md.
// Edit the book and tangle it, or edit here and stitch.

//! Insertion with no balancing.

use core::mem;

use super::{Red, Tree};

impl<K: Ord, V> Tree<K, V> {
    pub fn insert_plain(&mut self, key: K, value: V) -> Option<V> {
        if let Some(found) = self.locate(&key) {
            // The spare key goes first: if its drop panics, the old value is not lost.
            drop(key);
            return Some(mem::replace(&mut self.arena[found].value, value));
        }
        if self.len == self.arena.slots.capacity() {
            self.grow_when_full();
        }
        let new = self.arena.add(key, value, Red);
        self.hang(self.path.end(), new);
        self.len += 1;
        None
    }
}
