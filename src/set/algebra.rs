// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

//! Operations on two sets.

use core::cmp::Ordering;
use core::fmt::{self, Debug};
use core::iter::{FusedIterator, Peekable};
use core::ops::{BitAnd, BitOr, BitXor, Sub};

use super::{Iter, RbSet};

struct Merge<'a, T> {
    ours: Peekable<Iter<'a, T>>,
    theirs: Peekable<Iter<'a, T>>,
}

impl<'a, T: Ord> Iterator for Merge<'a, T> {
    type Item = (Option<&'a T>, Option<&'a T>);

    fn next(&mut self) -> Option<Self::Item> {
        let order = match (self.ours.peek(), self.theirs.peek()) {
            (None, None) => return None,
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
            (Some(ours), Some(theirs)) => ours.cmp(theirs),
        };
        let ours = self.ours.next_if(|_| order.is_le());
        let theirs = self.theirs.next_if(|_| order.is_ge());
        Some((ours, theirs))
    }
}

impl<T> Clone for Merge<'_, T> {
    fn clone(&self) -> Self {
        Self { ours: self.ours.clone(), theirs: self.theirs.clone() }
    }
}

/// The items in either of two sets, from [`RbSet::union`].
pub struct Union<'a, T>(Merge<'a, T>);

impl<'a, T: Ord> Iterator for Union<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.0.next().and_then(|(ours, theirs)| ours.or(theirs))
    }
}

/// The items in just one of two sets, from [`RbSet::symmetric_difference`].
pub struct SymmetricDifference<'a, T>(Merge<'a, T>);

impl<'a, T: Ord> Iterator for SymmetricDifference<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.0.find_map(|(ours, theirs)| ours.xor(theirs))
    }
}

/// The items in one set but not another, from [`RbSet::difference`].
pub struct Difference<'a, T>((Iter<'a, T>, &'a RbSet<T>));

impl<'a, T: Ord> Iterator for Difference<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        let (ours, theirs) = &mut self.0;
        ours.find(|item| !theirs.contains(item))
    }
}

/// The items in both of two sets, from [`RbSet::intersection`].
pub struct Intersection<'a, T>((Iter<'a, T>, &'a RbSet<T>, &'a RbSet<T>));

impl<'a, T: Ord> Iterator for Intersection<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        let (smaller, ours, theirs) = &mut self.0;
        if ours.len() <= theirs.len() {
            smaller.find(|item| theirs.contains(item))
        } else {
            smaller.find_map(|item| ours.get(item))
        }
    }
}

impl<T: Ord> RbSet<T> {
    /// The items in either set, in order, in O(n + m) time.
    ///
    /// ```
    /// let (a, b) = (tanglewood::RbSet::from([1, 2]), [2, 3].into());
    /// assert!(a.union(&b).eq(&[1, 2, 3]));
    /// ```
    pub fn union<'a>(&'a self, other: &'a Self) -> Union<'a, T> {
        Union(Merge { ours: self.iter().peekable(), theirs: other.iter().peekable() })
    }

    /// The items in just one of the sets, in order, in O(n + m) time.
    ///
    /// ```
    /// let (a, b) = (tanglewood::RbSet::from([1, 2]), [2, 3].into());
    /// assert!(a.symmetric_difference(&b).eq(&[1, 3]));
    /// ```
    pub fn symmetric_difference<'a>(
        &'a self,
        other: &'a Self,
    ) -> SymmetricDifference<'a, T> {
        SymmetricDifference(self.union(other).0)
    }

    /// The items that are not in `other`, in order. Each item costs one search there.
    ///
    /// ```
    /// let (a, b) = (tanglewood::RbSet::from([1, 2]), [2, 3].into());
    /// assert!(a.difference(&b).eq(&[1]));
    /// ```
    pub fn difference<'a>(&'a self, other: &'a Self) -> Difference<'a, T> {
        Difference((self.iter(), other))
    }

    /// The items in both sets, in order. Each item of the smaller costs one search.
    ///
    /// ```
    /// let (a, b) = (tanglewood::RbSet::from([1, 2]), [2, 3].into());
    /// assert!(a.intersection(&b).eq(&[2]));
    /// ```
    pub fn intersection<'a>(&'a self, other: &'a Self) -> Intersection<'a, T> {
        let smaller = if self.len() <= other.len() { self } else { other };
        Intersection((smaller.iter(), self, other))
    }

    /// Whether the sets have no item in common.
    ///
    /// ```
    /// assert!(tanglewood::RbSet::from([1]).is_disjoint(&[2].into()));
    /// ```
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.intersection(other).next().is_none()
    }

    /// Whether every item is also in `other`.
    ///
    /// ```
    /// assert!(tanglewood::RbSet::from([1]).is_subset(&[1, 2].into()));
    /// ```
    pub fn is_subset(&self, other: &Self) -> bool {
        self.len() <= other.len() && self.difference(other).next().is_none()
    }

    /// Whether every item of `other` is also here.
    ///
    /// ```
    /// assert!(tanglewood::RbSet::from([1, 2]).is_superset(&[1].into()));
    /// ```
    pub fn is_superset(&self, other: &Self) -> bool {
        other.is_subset(self)
    }
}

macro_rules! operation {
    ($name:ident, $method:ident, $operator:ident::$apply:ident) => {
        impl<T: Ord> FusedIterator for $name<'_, T> {}

        impl<T> Clone for $name<'_, T> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<T: Ord + Debug> Debug for $name<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }

        impl<T: Ord + Clone> $operator<&RbSet<T>> for &RbSet<T> {
            type Output = RbSet<T>;

            fn $apply(self, other: &RbSet<T>) -> RbSet<T> {
                self.$method(other).cloned().collect()
            }
        }
    };
}

operation!(Union, union, BitOr::bitor);
operation!(SymmetricDifference, symmetric_difference, BitXor::bitxor);
operation!(Difference, difference, Sub::sub);
operation!(Intersection, intersection, BitAnd::bitand);
