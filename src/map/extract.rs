// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

//! Removing the entries that a closure picks, one at a time.

use core::fmt::{self, Debug};
use core::iter::FusedIterator;
use core::ops::{Bound, RangeBounds};

use super::RbMap;
use crate::tree::Side::{Left, Right};
use crate::tree::{Link, editor::Editor};

pub(crate) struct Extractor<'a, K, V, R> {
    editor: Editor<'a, K, V>,
    /// The entry to ask about next.
    next: Option<Link>,
    range: R,
}

impl<'a, K: Ord, V, R: RangeBounds<K>> Extractor<'a, K, V, R> {
    pub(crate) fn new(map: &'a mut RbMap<K, V>, range: R) -> Self {
        let mut editor = map.lower_bound_mut(range.start_bound()).0;
        Self { next: editor.peek(Right), editor, range }
    }

    pub(crate) fn next(
        &mut self,
        mut goes: impl FnMut(&K, &mut V) -> bool,
    ) -> Option<(K, V)> {
        loop {
            let node = &mut self.editor.tree.arena[self.next.take()?];
            match self.range.end_bound() {
                Bound::Included(end) if node.key.cmp(end).is_gt() => return None,
                Bound::Excluded(end) if node.key.cmp(end).is_ge() => return None,
                _ => {}
            }
            let is_picked = goes(&node.key, &mut node.value);
            self.editor.cross(Right);
            self.next = self.editor.peek(Right);
            if is_picked {
                return self.editor.remove(Left);
            }
        }
    }
}

impl<K, V, R> Extractor<'_, K, V, R> {
    pub(crate) fn peek(&self) -> Option<(&K, &V)> {
        let node = &self.editor.tree.arena[self.next?];
        Some((&node.key, &node.value))
    }

    pub(crate) fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.editor.tree.len))
    }
}

/// The entries that [`RbMap::extract_if`] removes.
#[must_use = "nothing is removed until the iterator is used"]
pub struct ExtractIf<'a, K, V, R, F>(Extractor<'a, K, V, R>, F);

impl<K: Debug, V: Debug, R, F> Debug for ExtractIf<'_, K, V, R, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ExtractIf")
            .field("peek", &self.0.peek())
            .finish_non_exhaustive()
    }
}

impl<K: Ord, V, R: RangeBounds<K>, F: FnMut(&K, &mut V) -> bool> Iterator
    for ExtractIf<'_, K, V, R, F>
{
    type Item = (K, V);

    fn next(&mut self) -> Option<(K, V)> {
        self.0.next(&mut self.1)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<K, V, R, F> FusedIterator for ExtractIf<'_, K, V, R, F> where Self: Iterator {}

impl<K: Ord, V> RbMap<K, V> {
    /// Removes and yields the entries in `range` for which `goes` is true, in order.
    /// Those that the iterator does not reach stay. Each removal costs at most one search.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 'a'), (2, 'b'), (4, 'd')]);
    /// assert!(map.extract_if(..3, |key, _| key % 2 == 0).eq([(2, 'b')]));
    /// assert!(map.keys().eq(&[1, 4]));
    /// ```
    pub fn extract_if<F, R>(&mut self, range: R, goes: F) -> ExtractIf<'_, K, V, R, F>
    where
        R: RangeBounds<K>,
        F: FnMut(&K, &mut V) -> bool,
    {
        ExtractIf(Extractor::new(self, range), goes)
    }
}
