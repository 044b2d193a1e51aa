// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

//! Going through a set, and making one from what can be gone through.

use core::borrow::Borrow;
use core::fmt::{self, Debug};
use core::ops::RangeBounds;

use super::RbSet;
use crate::map::{self, iterator};

/// The items of a set, from [`RbSet::iter`].
pub struct Iter<'a, T>(map::Iter<'a, T, ()>);
iterator!(Iter<'a, T>, &'a T, |entry| entry.0, sorted, exact, shared);

/// Some items of a set, from [`RbSet::range`].
pub struct Range<'a, T>(map::Range<'a, T, ()>);
iterator!(Range<'a, T>, &'a T, |entry| entry.0, sorted, shared);

/// The items of a set that is used up.
pub struct IntoIter<T>(map::IntoIter<T, ()>);
iterator!(IntoIter<T>, T, |entry| entry.0, sorted, exact, unique);

impl<T> RbSet<T> {
    /// The items, in order.
    ///
    /// ```
    /// assert!(tanglewood::RbSet::from([2, 1]).iter().eq(&[1, 2]));
    /// ```
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self.map.iter())
    }

    /// The items in a range, with the cost and panics of [`map::RbMap::range`].
    ///
    /// ```
    /// assert!(tanglewood::RbSet::from([1, 2, 3]).range(2..).eq(&[2, 3]));
    /// ```
    pub fn range<Q: Ord + ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, T>
    where
        T: Borrow<Q> + Ord,
    {
        Range(self.map.range(range))
    }
}

impl<T> IntoIterator for RbSet<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    fn into_iter(self) -> IntoIter<T> {
        IntoIter(self.map.into_iter())
    }
}

impl<'a, T> IntoIterator for &'a RbSet<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T: Debug> Debug for RbSet<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<T: Ord> Extend<T> for RbSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.map.extend(items.into_iter().map(|item| (item, ())));
    }
}

impl<'a, T: Ord + Copy> Extend<&'a T> for RbSet<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, items: I) {
        self.extend(items.into_iter().copied());
    }
}

impl<T: Ord> FromIterator<T> for RbSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self { map: items.into_iter().map(|item| (item, ())).collect() }
    }
}

impl<T: Ord, const N: usize> From<[T; N]> for RbSet<T> {
    fn from(items: [T; N]) -> Self {
        Self::from_iter(items)
    }
}

impl<T> Default for RbSet<T> {
    fn default() -> Self {
        Self::new()
    }
}
