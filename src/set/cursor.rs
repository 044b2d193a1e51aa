// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

//! Positions between items, and removing items as they are passed.

use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt::{self, Debug};
use core::iter::FusedIterator;
use core::ops::{Bound, RangeBounds};

use super::{RbSet, UnorderedKeyError};
use crate::map::{self, extract::Extractor};

/// A position between two items; see [`map::Cursor`].
#[derive(Debug)]
pub struct Cursor<'a, T>(map::Cursor<'a, T, ()>);

/// A [`Cursor`] that can change the set; see [`map::CursorMut`].
#[derive(Debug)]
pub struct CursorMut<'a, T>(map::CursorMut<'a, T, ()>);

impl<T> Clone for Cursor<'_, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Ord> RbSet<T> {
    /// A cursor just before the smallest item that is not below `bound`.
    ///
    /// ```
    /// let set = tanglewood::RbSet::from([1, 3]);
    /// let mut cursor = set.lower_bound(core::ops::Bound::Included(&2));
    /// assert_eq!((cursor.next(), cursor.peek_next()), (Some(&3), None));
    /// ```
    pub fn lower_bound<Q: Ord + ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, T>
    where
        T: Borrow<Q>,
    {
        Cursor(self.map.lower_bound(bound))
    }

    /// A cursor just after the largest item that is not above `bound`.
    ///
    /// ```
    /// let set = tanglewood::RbSet::from([1, 3]);
    /// assert_eq!(set.upper_bound(core::ops::Bound::Included(&3)).prev(), Some(&3));
    /// ```
    pub fn upper_bound<Q: Ord + ?Sized>(&self, bound: Bound<&Q>) -> Cursor<'_, T>
    where
        T: Borrow<Q>,
    {
        Cursor(self.map.upper_bound(bound))
    }

    /// Like [`Self::lower_bound`], with a cursor that can change the set.
    ///
    /// ```
    /// let mut set = tanglewood::RbSet::from([1, 4]);
    /// let mut cursor = set.lower_bound_mut(core::ops::Bound::Included(&4));
    /// assert_eq!((cursor.insert_before(2), cursor.insert_after(3)), (Ok(()), Ok(())));
    /// assert_eq!(cursor.peek_prev(), Some(&2));
    /// assert_eq!(cursor.next(), Some(&3));
    /// assert_eq!(cursor.remove_next(), Some(4));
    /// ```
    pub fn lower_bound_mut<Q: Ord + ?Sized>(
        &mut self,
        bound: Bound<&Q>,
    ) -> CursorMut<'_, T>
    where
        T: Borrow<Q>,
    {
        CursorMut(self.map.lower_bound_mut(bound))
    }

    /// Like [`Self::upper_bound`], with a cursor that can change the set.
    ///
    /// ```
    /// let mut set = tanglewood::RbSet::from([1, 2, 3]);
    /// let mut cursor = set.upper_bound_mut(core::ops::Bound::Included(&2));
    /// assert_eq!(cursor.prev(), Some(&2));
    /// assert_eq!(cursor.remove_prev(), Some(1));
    /// assert_eq!(cursor.peek_next(), Some(&2));
    /// assert_eq!(cursor.as_cursor().peek_prev(), None);
    /// ```
    pub fn upper_bound_mut<Q: Ord + ?Sized>(
        &mut self,
        bound: Bound<&Q>,
    ) -> CursorMut<'_, T>
    where
        T: Borrow<Q>,
    {
        CursorMut(self.map.upper_bound_mut(bound))
    }
}

impl<T: Ord> RbSet<T> {
    /// A cursor that a closure finds; see [`map::RbMap::lower_bound_by`].
    ///
    /// ```
    /// let set = tanglewood::RbSet::from([(1, 'a'), (2, 'b'), (2, 'c')]);
    /// let cursor = set.lower_bound_by(|item| item.0.cmp(&2));
    /// assert_eq!(cursor.peek_next(), Some(&(2, 'b')));
    /// ```
    pub fn lower_bound_by<F>(&self, compare: F) -> Cursor<'_, T>
    where
        F: FnMut(&T) -> Ordering,
    {
        Cursor(self.map.lower_bound_by(compare))
    }

    /// A cursor that a closure finds; see [`map::RbMap::upper_bound_by`].
    ///
    /// ```
    /// let set = tanglewood::RbSet::from([(1, 'a'), (2, 'b'), (2, 'c')]);
    /// let cursor = set.upper_bound_by(|item| item.0.cmp(&2));
    /// assert_eq!(cursor.peek_prev(), Some(&(2, 'c')));
    /// ```
    pub fn upper_bound_by<F>(&self, compare: F) -> Cursor<'_, T>
    where
        F: FnMut(&T) -> Ordering,
    {
        Cursor(self.map.upper_bound_by(compare))
    }

    /// Like [`Self::lower_bound_by`], with a cursor that can change the set.
    ///
    /// ```
    /// let mut set = tanglewood::RbSet::from([(1, 'a'), (2, 'b'), (2, 'c')]);
    /// let mut cursor = set.lower_bound_by_mut(|item| item.0.cmp(&2));
    /// assert_eq!(cursor.remove_next(), Some((2, 'b')));
    /// ```
    pub fn lower_bound_by_mut<F>(&mut self, compare: F) -> CursorMut<'_, T>
    where
        F: FnMut(&T) -> Ordering,
    {
        CursorMut(self.map.lower_bound_by_mut(compare))
    }

    /// Like [`Self::upper_bound_by`], with a cursor that can change the set.
    ///
    /// ```
    /// let mut set = tanglewood::RbSet::from([(1, 'a'), (2, 'b'), (2, 'c')]);
    /// let mut cursor = set.upper_bound_by_mut(|item| item.0.cmp(&2));
    /// assert_eq!(cursor.remove_prev(), Some((2, 'c')));
    /// ```
    pub fn upper_bound_by_mut<F>(&mut self, compare: F) -> CursorMut<'_, T>
    where
        F: FnMut(&T) -> Ordering,
    {
        CursorMut(self.map.upper_bound_by_mut(compare))
    }
}

#[allow(clippy::should_implement_trait)]
impl<'a, T> Cursor<'a, T> {
    /// Moves past the next item, and gives it.
    pub fn next(&mut self) -> Option<&'a T> {
        self.0.next().map(|entry| entry.0)
    }

    /// Moves back past the previous item, and gives it.
    pub fn prev(&mut self) -> Option<&'a T> {
        self.0.prev().map(|entry| entry.0)
    }

    /// The next item, without moving.
    pub fn peek_next(&self) -> Option<&'a T> {
        self.0.peek_next().map(|entry| entry.0)
    }

    /// The previous item, without moving.
    pub fn peek_prev(&self) -> Option<&'a T> {
        self.0.peek_prev().map(|entry| entry.0)
    }
}

#[allow(clippy::should_implement_trait)]
impl<T: Ord> CursorMut<'_, T> {
    /// Moves past the next item, and gives it.
    pub fn next(&mut self) -> Option<&T> {
        self.0.next().map(|entry| entry.0)
    }

    /// Moves back past the previous item, and gives it.
    pub fn prev(&mut self) -> Option<&T> {
        self.0.prev().map(|entry| entry.0)
    }

    /// The next item, without moving.
    pub fn peek_next(&mut self) -> Option<&T> {
        self.0.peek_next().map(|entry| entry.0)
    }

    /// The previous item, without moving.
    pub fn peek_prev(&mut self) -> Option<&T> {
        self.0.peek_prev().map(|entry| entry.0)
    }

    /// Removes the next item.
    pub fn remove_next(&mut self) -> Option<T> {
        self.0.remove_next().map(|entry| entry.0)
    }

    /// Removes the previous item.
    pub fn remove_prev(&mut self) -> Option<T> {
        self.0.remove_prev().map(|entry| entry.0)
    }

    /// Adds an item just after the cursor, or fails as [`map::CursorMut::insert_after`] does.
    pub fn insert_after(&mut self, item: T) -> Result<(), UnorderedKeyError> {
        self.0.insert_after(item, ())
    }

    /// Adds an item just before the cursor, or fails as [`map::CursorMut::insert_before`] does.
    pub fn insert_before(&mut self, item: T) -> Result<(), UnorderedKeyError> {
        self.0.insert_before(item, ())
    }

    /// A cursor at the same position that only reads.
    pub fn as_cursor(&self) -> Cursor<'_, T> {
        Cursor(self.0.as_cursor())
    }
}

/// The items that [`RbSet::extract_if`] removes.
#[must_use = "nothing is removed until the iterator is used"]
pub struct ExtractIf<'a, T, R, F>(Extractor<'a, T, (), R>, F);

impl<T: Ord> RbSet<T> {
    /// Removes and yields some items; see [`map::RbMap::extract_if`].
    ///
    /// ```
    /// let mut set = tanglewood::RbSet::from([1, 2, 3]);
    /// assert!(set.extract_if(.., |item| item % 2 == 1).eq([1, 3]));
    /// ```
    pub fn extract_if<F, R>(&mut self, range: R, goes: F) -> ExtractIf<'_, T, R, F>
    where
        R: RangeBounds<T>,
        F: FnMut(&T) -> bool,
    {
        ExtractIf(Extractor::new(&mut self.map, range), goes)
    }
}

impl<T: Ord, R: RangeBounds<T>, F: FnMut(&T) -> bool> Iterator
    for ExtractIf<'_, T, R, F>
{
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.next(|item, ()| self.1(item)).map(|entry| entry.0)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T, R, F> FusedIterator for ExtractIf<'_, T, R, F> where Self: Iterator {}

impl<T: Debug, R, F> Debug for ExtractIf<'_, T, R, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let peek = self.0.peek().map(|entry| entry.0);
        f.debug_struct("ExtractIf").field("peek", &peek).finish_non_exhaustive()
    }
}
