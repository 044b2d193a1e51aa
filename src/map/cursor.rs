// This file is generated from book/src/traversal.md.
// Edit the book and tangle it, or edit here and stitch.

//! Positions between entries, which can step both ways.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt::{self, Debug};
use core::ops::Bound;

use super::RbMap;
use crate::tree::Side::{Left, Right};
use crate::tree::{Gap, Link, Side, Tree, editor::Editor, walk::entry};

/// A position between two entries, from [`RbMap::lower_bound`] or [`RbMap::upper_bound`].
pub struct Cursor<'a, K, V> {
    tree: &'a Tree<K, V>,
    gap: Gap,
}

/// A [`Cursor`] that can change the map. After an insertion or removal, the next call
/// finds the position again, with a few comparisons or at worst one search.
pub struct CursorMut<'a, K, V>(pub(crate) Editor<'a, K, V>);

/// A key did not belong between a cursor's two neighbours.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnorderedKeyError;

impl<K: Ord, V> RbMap<K, V> {
    /// A cursor just before the smallest key that is not below `bound`.
    ///
    /// ```
    /// let map = tanglewood::RbMap::from([(1, 'a'), (3, 'c')]);
    /// let cursor = map.lower_bound(core::ops::Bound::Included(&3));
    /// assert_eq!(cursor.peek_prev(), Some((&1, &'a')));
    /// assert_eq!(cursor.peek_next(), Some((&3, &'c')));
    /// ```
    pub fn lower_bound<Q: Ord + ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, V>
    where
        K: Borrow<Q>,
    {
        self.cursor(bound, Left)
    }

    /// A cursor just after the largest key that is not above `bound`.
    ///
    /// ```
    /// let map = tanglewood::RbMap::from([(1, 'a'), (3, 'c')]);
    /// let mut cursor = map.upper_bound(core::ops::Bound::Included(&2));
    /// assert_eq!(cursor.prev(), Some((&1, &'a')));
    /// ```
    pub fn upper_bound<Q: Ord + ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, K, V>
    where
        K: Borrow<Q>,
    {
        self.cursor(bound, Right)
    }

    fn cursor<Q: Ord + ?Sized>(&self, bound: Bound<&Q>, side: Side) -> Cursor<'_, K, V>
    where
        K: Borrow<Q>,
    {
        let (tree, mut gap) = (&self.tree, Gap::new());
        gap.seek_bound((&tree.arena, tree.root), bound, side);
        Cursor { tree, gap }
    }

    /// Like [`Self::lower_bound`], with a cursor that can change the map.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 'a'), (3, 'c')]);
    /// let mut cursor = map.lower_bound_mut(core::ops::Bound::Excluded(&1));
    /// assert_eq!(cursor.insert_before(2, 'b'), Ok(()));
    /// assert_eq!(cursor.remove_next(), Some((3, 'c')));
    /// ```
    pub fn lower_bound_mut<Q: Ord + ?Sized>(
        &mut self,
        bound: Bound<&Q>,
    ) -> CursorMut<'_, K, V>
    where
        K: Borrow<Q>,
    {
        self.cursor_mut(bound, Left)
    }

    /// Like [`Self::upper_bound`], with a cursor that can change the map.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 'a'), (3, 'c')]);
    /// *map.upper_bound_mut(core::ops::Bound::Excluded(&3)).peek_prev().unwrap().1 = 'x';
    /// assert_eq!(map[&1], 'x');
    /// ```
    pub fn upper_bound_mut<Q: Ord + ?Sized>(
        &mut self,
        bound: Bound<&Q>,
    ) -> CursorMut<'_, K, V>
    where
        K: Borrow<Q>,
    {
        self.cursor_mut(bound, Right)
    }

    fn cursor_mut<Q: Ord + ?Sized>(
        &mut self,
        bound: Bound<&Q>,
        side: Side,
    ) -> CursorMut<'_, K, V>
    where
        K: Borrow<Q>,
    {
        let tree = &mut self.tree;
        tree.path.seek_bound((&tree.arena, tree.root), bound, side);
        CursorMut(Editor { tree, anchor: None })
    }

    /// A cursor just before the smallest key for which `compare` does not give `Less`.
    ///
    /// As with [`slice::binary_search_by`], `compare` says how a key stands to what is
    /// sought, and must agree with the order of the keys.
    ///
    /// ```
    /// let map = tanglewood::RbMap::from([((1, 'a'), 10), ((2, 'b'), 20), ((2, 'c'), 30)]);
    /// let cursor = map.lower_bound_by(|key| key.0.cmp(&2));
    /// assert_eq!(cursor.peek_next(), Some((&(2, 'b'), &20)));
    /// ```
    pub fn lower_bound_by<F>(&self, mut compare: F) -> Cursor<'_, K, V>
    where
        F: FnMut(&K) -> Ordering,
    {
        self.cursor_by(|key| compare(key).is_lt())
    }

    /// A cursor just after the largest key for which `compare` does not give `Greater`.
    /// See [`Self::lower_bound_by`].
    ///
    /// ```
    /// let map = tanglewood::RbMap::from([((1, 'a'), 10), ((1, 'b'), 20), ((2, 'c'), 30)]);
    /// let cursor = map.upper_bound_by(|key| key.0.cmp(&1));
    /// assert_eq!(cursor.peek_prev(), Some((&(1, 'b'), &20)));
    /// ```
    pub fn upper_bound_by<F>(&self, mut compare: F) -> Cursor<'_, K, V>
    where
        F: FnMut(&K) -> Ordering,
    {
        self.cursor_by(|key| compare(key).is_le())
    }

    fn cursor_by(&self, is_before: impl FnMut(&K) -> bool) -> Cursor<'_, K, V> {
        let mut gap = Gap::new();
        gap.seek(&self.tree.arena, self.tree.root, is_before);
        Cursor { tree: &self.tree, gap }
    }

    /// Like [`Self::lower_bound_by`], with a cursor that can change the map.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([("ash", 1), ("elm", 2)]);
    /// let mut cursor = map.lower_bound_by_mut(|key| key[..1].cmp("e"));
    /// assert_eq!(cursor.remove_next(), Some(("elm", 2)));
    /// ```
    pub fn lower_bound_by_mut<F>(&mut self, mut compare: F) -> CursorMut<'_, K, V>
    where
        F: FnMut(&K) -> Ordering,
    {
        self.cursor_by_mut(|key| compare(key).is_lt())
    }

    /// Like [`Self::upper_bound_by`], with a cursor that can change the map.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([("ash", 1), ("elm", 2)]);
    /// let mut cursor = map.upper_bound_by_mut(|key| key[..1].cmp("a"));
    /// assert_eq!(cursor.remove_prev(), Some(("ash", 1)));
    /// ```
    pub fn upper_bound_by_mut<F>(&mut self, mut compare: F) -> CursorMut<'_, K, V>
    where
        F: FnMut(&K) -> Ordering,
    {
        self.cursor_by_mut(|key| compare(key).is_le())
    }

    fn cursor_by_mut(
        &mut self,
        is_before: impl FnMut(&K) -> bool,
    ) -> CursorMut<'_, K, V> {
        let tree = &mut self.tree;
        tree.path.clear();
        tree.path.seek(&tree.arena, tree.root, is_before);
        CursorMut(Editor { tree, anchor: None })
    }
}

// `next` is the standard cursors' name, and a cursor is no iterator: it also goes back.
#[allow(clippy::should_implement_trait)]
impl<'a, K, V> Cursor<'a, K, V> {
    /// Moves past the next entry, and gives it. At the end, nothing moves.
    pub fn next(&mut self) -> Option<(&'a K, &'a V)> {
        let link = self.gap.cross(&self.tree.nodes(), Right)?;
        Some(entry(self.tree.nodes(), link))
    }

    /// Moves back past the previous entry, and gives it. At the start, nothing moves.
    pub fn prev(&mut self) -> Option<(&'a K, &'a V)> {
        let link = self.gap.cross(&self.tree.nodes(), Left)?;
        Some(entry(self.tree.nodes(), link))
    }

    /// The next entry, without moving.
    pub fn peek_next(&self) -> Option<(&'a K, &'a V)> {
        Some(entry(self.tree.nodes(), self.peek(Right)?))
    }

    /// The previous entry, without moving.
    pub fn peek_prev(&self) -> Option<(&'a K, &'a V)> {
        Some(entry(self.tree.nodes(), self.peek(Left)?))
    }

    fn peek(&self, side: Side) -> Option<Link> {
        let mut gap = self.gap.clone();
        gap.recall(&self.tree.nodes(), side);
        gap.beside(side)
    }
}

#[allow(clippy::should_implement_trait)]
impl<K: Ord, V> CursorMut<'_, K, V> {
    fn open(&mut self, link: Link) -> (&K, &mut V) {
        let node = &mut self.0.tree.arena[link];
        (&node.key, &mut node.value)
    }

    /// Moves past the next entry, and gives it. At the end, nothing moves.
    pub fn next(&mut self) -> Option<(&K, &mut V)> {
        self.0.cross(Right).map(|link| self.open(link))
    }

    /// Moves back past the previous entry, and gives it. At the start, nothing moves.
    pub fn prev(&mut self) -> Option<(&K, &mut V)> {
        self.0.cross(Left).map(|link| self.open(link))
    }

    /// The next entry, without moving.
    pub fn peek_next(&mut self) -> Option<(&K, &mut V)> {
        self.0.peek(Right).map(|link| self.open(link))
    }

    /// The previous entry, without moving.
    pub fn peek_prev(&mut self) -> Option<(&K, &mut V)> {
        self.0.peek(Left).map(|link| self.open(link))
    }

    /// A cursor at the same position that only reads. Making it takes one search.
    pub fn as_cursor(&self) -> Cursor<'_, K, V> {
        let (tree, mut gap) = (&*self.0.tree, Gap::new());
        let before = || (tree.path.beside(Left).unwrap_or(Link::EMPTY), Right);
        gap.seek_beside((&tree.arena, tree.root), self.0.anchor.unwrap_or_else(before));
        Cursor { tree, gap }
    }

    /// Adds an entry just after the cursor.
    ///
    /// # Errors
    ///
    /// If the key does not lie strictly between the cursor's neighbours.
    pub fn insert_after(&mut self, key: K, value: V) -> Result<(), UnorderedKeyError> {
        self.0.insert(Right, key, value).then_some(()).ok_or(UnorderedKeyError)
    }

    /// Adds an entry just before the cursor.
    ///
    /// # Errors
    ///
    /// If the key does not lie strictly between the cursor's neighbours.
    pub fn insert_before(&mut self, key: K, value: V) -> Result<(), UnorderedKeyError> {
        self.0.insert(Left, key, value).then_some(()).ok_or(UnorderedKeyError)
    }

    /// Removes the next entry.
    pub fn remove_next(&mut self) -> Option<(K, V)> {
        self.0.remove(Right)
    }

    /// Removes the previous entry.
    pub fn remove_prev(&mut self) -> Option<(K, V)> {
        self.0.remove(Left)
    }
}

impl<K, V> Clone for Cursor<'_, K, V> {
    fn clone(&self) -> Self {
        Self { tree: self.tree, gap: self.gap.clone() }
    }
}

impl<K, V> Debug for Cursor<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Cursor")
    }
}

impl<K, V> Debug for CursorMut<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("CursorMut")
    }
}

impl fmt::Display for UnorderedKeyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the key does not belong between the cursor's neighbours")
    }
}

impl core::error::Error for UnorderedKeyError {}
