// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

//! Operations on many entries at once. Each runs its caller's code before it moves
//! an entry, so a panic there loses nothing.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::mem;
use core::ops::Bound::{Included, Unbounded};

use super::RbMap;
use crate::tree::Side::{Left, Right};

impl<K, V> RbMap<K, V> {
    /// Removes all entries, and frees their memory.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 'a')]);
    /// map.clear();
    /// assert!(map.is_empty());
    /// ```
    pub fn clear(&mut self) {
        drop(mem::take(self));
    }
}

impl<K: Ord, V> RbMap<K, V> {
    /// Keeps the entries for which `keep` is true, asking in order of key.
    ///
    /// This takes O(n log n) time and O(n) extra memory, and does not keep spare
    /// capacity. If `keep` panics, nothing is removed.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 'a'), (2, 'b'), (3, 'c')]);
    /// map.retain(|key, _| key % 2 == 1);
    /// assert!(map.keys().eq(&[1, 3]));
    /// ```
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut keep: F) {
        let verdicts: Vec<bool> =
            self.iter_mut().map(|(key, value)| keep(key, value)).collect();
        if verdicts.contains(&false) {
            let mut rejected = Vec::new();
            for (entry, is_kept) in mem::take(self).into_iter().zip(verdicts) {
                if is_kept {
                    self.tree.push(Right, entry)
                } else {
                    rejected.push(entry)
                }
            }
        }
    }

    /// Moves all entries of `other` here. Where both have a key, the value from `other`
    /// wins. Moving m entries takes O(m log(n + m)) time.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 'a'), (2, 'b')]);
    /// map.append(&mut [(2, 'x'), (3, 'y')].into());
    /// assert_eq!(map, [(1, 'a'), (2, 'x'), (3, 'y')].into());
    /// ```
    pub fn append(&mut self, other: &mut Self) {
        if self.is_empty() {
            return mem::swap(self, other);
        }
        while let Some(first) = other.tree.locate_end(Left) {
            let found = self.tree.locate(&other.tree.arena[first].key);
            let (key, value) = other.tree.remove_at_path(&mut ());
            match found {
                Some(link) => self.tree.arena[link].value = value,
                None => _ = self.tree.insert_at_path(key, value, &mut ()),
            }
        }
    }

    /// Moves `key` and all larger keys to a new map. Moving k entries takes
    /// O(log n + k) amortised time.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 'a'), (2, 'b'), (3, 'c')]);
    /// assert!(map.split_off(&2).keys().eq(&[2, 3]));
    /// assert!(map.keys().eq(&[1]));
    /// ```
    pub fn split_off<Q: Ord + ?Sized>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q>,
    {
        let mut upper = Self::new();
        for _ in 0..self.range::<Q, _>((Included(key), Unbounded)).count() {
            if let Some(entry) = self.tree.pop(Right) {
                upper.tree.push(Left, entry);
            }
        }
        upper
    }
}

impl<K, V> RbMap<K, V> {
    /// Makes an empty map with room for `capacity` entries.
    ///
    /// ```
    /// assert!(tanglewood::RbMap::<u8, u8>::with_capacity(100).capacity() >= 100);
    /// ```
    ///
    /// # Panics
    ///
    /// If `capacity` is more than 4,294,967,294.
    pub fn with_capacity(capacity: usize) -> Self {
        Self { tree: crate::tree::Tree::with_capacity(capacity) }
    }

    /// How many entries the map can hold before it allocates.
    ///
    /// ```
    /// assert_eq!(tanglewood::RbMap::<u8, u8>::new().capacity(), 0);
    /// ```
    pub fn capacity(&self) -> usize {
        self.tree.arena.slots.capacity()
    }

    /// Frees the room that no entry uses, in O(n) time. The shape stays the same.
    ///
    /// ```
    /// let mut map: tanglewood::RbMap<_, _> = (0..100).map(|key| (key, ())).collect();
    /// map.split_off(&10);
    /// map.shrink_to_fit();
    /// assert!(map.capacity() < 100);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.tree.compact();
    }
}
