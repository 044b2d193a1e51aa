// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

//! Operations on many entries at once. Each runs its caller's code before it moves
//! an entry, so a panic there loses nothing.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::mem;
use core::ops::Bound::Included;

use super::RbMap;
use super::merge::{Merge, is_few};
use crate::tree::Side::{Left, Right};
use crate::tree::{Gap, Side, Tree};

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
    /// This compares no keys, and takes O(n) time, where n counts reserved room too.
    /// It may rebuild the map, which frees the spare capacity that was not reserved.
    /// If `keep` panics, nothing is removed.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 'a'), (2, 'b'), (3, 'c')]);
    /// map.retain(|key, _| key % 2 == 1);
    /// assert!(map.keys().eq(&[1, 3]));
    /// ```
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut keep: F) {
        let tree = &mut self.tree;
        let mut rejected = Vec::new();
        let mut tallies = Vec::new();
        let slots = tree.nodes().len();
        tree.visit(tree.root, &mut |link, key, value| {
            if !keep(key, value) {
                rejected.push(link);
            }
            if !rejected.is_empty() {
                tallies.resize(slots, 0);
                tallies[link.index()] = rejected.len() as u32;
            }
        });
        let one_by_one = {
            let is_quicker = {
                let is_sparse = !rejected.is_empty() && tree.len < slots / 4;
                is_few(rejected.len(), tree.len) && !is_sparse
            };
            is_quicker
                || (tree.is_as_reserved() && is_few(rejected.len(), tree.reserved()))
        };
        if one_by_one {
            for goal in rejected {
                // Tallies stand in for keys, which may no longer be fit to compare.
                tree.path.clear();
                let mut link = tree.root;
                while link != goal {
                    let is_before = tallies[link.index()] < tallies[goal.index()];
                    let side = if is_before { Right } else { Left };
                    tree.path.push(link, side);
                    link = tree.child(link, side);
                }
                tree.remove_at_path(&mut ());
            }
        } else {
            let reserved = tree.reserved();
            let mut old = mem::replace(tree, Tree::new());
            let mut rejected = rejected.into_iter().peekable();
            let mut kept = Vec::from_iter(old.links());
            kept.retain(|link| rejected.next_if_eq(link).is_none());
            let nodes = kept.into_iter().map(|link| old.arena.take(link));
            *tree = Tree::from_sorted(nodes.map(|node| (node.key, node.value)));
            tree.keep_room(reserved);
        }
    }

    /// Moves all entries of `other` here. Where both have a key, the value from `other`
    /// wins. Moving m entries takes O(m log n) or O(n + m) time, whichever is less;
    /// but always the first, if that lets a map stay in room that it has reserved.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 'a'), (2, 'b')]);
    /// map.append(&mut [(2, 'x'), (3, 'y')].into());
    /// assert_eq!(map, [(1, 'a'), (2, 'x'), (3, 'y')].into());
    /// ```
    pub fn append(&mut self, other: &mut Self) {
        let rooms = [self.tree.reserved(), other.tree.reserved()];
        let stays = other.tree.is_as_reserved();
        let are_few = self.is_empty() || is_few(other.len(), self.len().max(rooms[1]));
        let in_place = self.len() + other.len() <= rooms[0] || (stays && are_few);
        if self.is_empty() && !in_place {
            *self = mem::take(other);
        } else if in_place || is_few(other.len(), self.len()) {
            if self.is_empty() {
                while let Some((key, value)) = other.tree.pop(Left) {
                    if let Some(last) = self.tree.locate_end(Right) {
                        self.tree.path.push(last, Right);
                    }
                    self.tree.insert_at_path(key, value, &mut ());
                }
            } else {
                while let Some(first) = other.tree.locate_end(Left) {
                    let found = self.tree.locate(&other.tree.arena[first].key);
                    let (key, value) = other.tree.remove_at_path(&mut ());
                    match found {
                        Some(link) => self.tree.arena[link].value = value,
                        None => _ = self.tree.insert_at_path(key, value, &mut ()),
                    }
                }
            }
            if !(in_place && stays) {
                other.clear();
            }
        } else {
            let merge = Merge::new(self.keys(), other.keys());
            let plan = Vec::from_iter(merge.map(|(a, b)| (a.is_some(), b.is_some())));
            let (mut ours, mut theirs) =
                (mem::take(self).into_iter(), mem::take(other).into_iter());
            let mut spare = Vec::new();
            let row = plan.iter().map(|step| {
                let ours = if step.0 { ours.next() } else { None };
                let theirs = if step.1 { theirs.next() } else { None };
                match (ours, theirs) {
                    (Some((key, old)), Some((twin, value))) => {
                        spare.push((twin, old));
                        (key, value)
                    }
                    (ours, theirs) => {
                        ours.or(theirs).expect("each step takes an entry")
                    }
                }
            });
            self.tree = Tree::from_sorted(row);
        }
        self.tree.keep_room(rooms[0]);
        other.tree.keep_room(rooms[1]);
    }

    /// Moves `key` and all larger keys to a new map. If the smaller part has k
    /// entries, this takes O(log n + k) time. A map that is within room that it has
    /// reserved stays there, and then k counts the entries that leave.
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
        let reserved = self.tree.reserved();
        if self.tree.is_as_reserved() {
            let upper = (Included(key), core::ops::Bound::Unbounded);
            return self.take_end(Right, self.range::<Q, _>(upper).count());
        }
        let mut upper = {
            let (tree, mut cut) = (&mut self.tree, Gap::new());
            cut.seek_bound((&tree.arena, tree.root), Included(key), Left);
            let (mut gaps, mut len) = ([cut.clone(), cut], 0);
            let smaller = loop {
                let is_spent = |&side: &Side| {
                    gaps[side as usize].cross(&tree.nodes(), side).is_none()
                };
                match [Right, Left].into_iter().find(is_spent) {
                    Some(side) => break side,
                    None => len += 1,
                }
            };
            let part = self.take_end(smaller, len);
            if smaller == Left { mem::replace(self, part) } else { part }
        };
        upper.tree.keep_room(0);
        self.tree.keep_room(reserved);
        upper
    }

    /// Moves the `len` outermost entries on `side` to a new map.
    fn take_end(&mut self, side: Side, len: usize) -> Self {
        let mut row = Vec::with_capacity(len);
        row.extend((0..len).map_while(|_| self.tree.pop(side)));
        if side == Right {
            row.reverse();
        }
        Self { tree: Tree::from_sorted(row.into_iter()) }
    }
}

impl<K, V> RbMap<K, V> {
    /// Makes an empty map with room reserved for `capacity` entries; see [`Self::reserve`].
    ///
    /// ```
    /// assert!(tanglewood::RbMap::<u8, u8>::with_capacity(100).capacity() >= 100);
    /// ```
    ///
    /// # Panics
    ///
    /// If `capacity` is more than 4,294,967,294.
    pub fn with_capacity(capacity: usize) -> Self {
        let mut map = Self::new();
        map.tree.keep_room(capacity);
        map
    }

    /// Makes room for at least `additional` more entries.
    ///
    /// The map keeps that room through `append`, `split_off` and `retain`, until
    /// [`Self::clear`] or [`Self::shrink_to_fit`]. A clone does not have it.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 'a')]);
    /// map.reserve(10);
    /// assert!(map.capacity() >= 11);
    /// ```
    ///
    /// # Panics
    ///
    /// If [`Self::try_reserve`] would fail.
    pub fn reserve(&mut self, additional: usize) {
        if let Err(error) = self.try_reserve(additional) {
            panic!("cannot make room for {additional} more entries: {error}");
        }
    }

    /// Like [`Self::reserve`], but gives an error in place of a panic.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 'a')]);
    /// assert!(map.try_reserve(10).is_ok() && map.try_reserve(usize::MAX).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// If there is not enough memory, or the map would have room for more than
    /// 4,294,967,294 entries. The entries and the capacity are then as they were.
    pub fn try_reserve(
        &mut self,
        additional: usize,
    ) -> Result<(), alloc::collections::TryReserveError> {
        self.tree.try_reserve(additional)
    }

    /// How many entries the map can hold before inserting or removing one allocates.
    ///
    /// ```
    /// assert_eq!(tanglewood::RbMap::<u8, u8>::new().capacity(), 0);
    /// ```
    pub fn capacity(&self) -> usize {
        self.tree.capacity()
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
