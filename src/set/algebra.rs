// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

//! Operations on two sets.

use alloc::vec::Vec;
use core::fmt::{self, Debug};
use core::iter::FusedIterator;
use core::ops::{BitAnd, BitOr, BitXor, Sub};

use super::{Iter, RbSet};
use crate::map::merge::{Merge, is_few};
use crate::tree::Side;
use crate::tree::finger::{FingerGap, is_dense, levels_to_walk};

/// Looks up items in a set. They must be asked for in order.
#[allow(clippy::large_enum_variant)] // A box would allocate.
enum Finder<'a, T> {
    Search(&'a RbSet<T>),
    /// Searches from a gap, just after the item that was last asked for.
    Finger {
        set: &'a RbSet<T>,
        gap: FingerGap,
        levels: usize,
    },
    /// The next item, and those after it.
    Walk(Option<&'a T>, Iter<'a, T>),
}

impl<'a, T: Ord> Finder<'a, T> {
    /// A finder in `set` for the items of `queries`. It is `None` if either set is
    /// empty, or one ends before the other begins.
    fn new(queries: &RbSet<T>, set: &'a RbSet<T>) -> Option<Self> {
        if queries.last()?.cmp(set.first()?).is_lt()
            || set.last()?.cmp(queries.first()?).is_lt()
        {
            return None;
        }
        if is_few(queries.len(), set.len()) {
            Some(Self::Search(set))
        } else if is_dense(queries.len(), set.len()) {
            let mut rest = set.iter();
            Some(Self::Walk(rest.next(), rest))
        } else {
            let mut gap = FingerGap::new();
            gap.slide(&set.map.tree.nodes(), set.map.tree.root, Side::Left);
            Some(Self::Finger {
                set,
                gap,
                levels: levels_to_walk(queries.len(), set.len()),
            })
        }
    }

    #[inline]
    fn find(&mut self, item: &T) -> Option<&'a T> {
        match self {
            Self::Search(set) => set.get(item),
            Self::Finger { set, gap, levels } => {
                let arena = &set.map.tree.arena;
                gap.advance_to(arena, item, *levels).map(|link| &arena[link].key)
            }
            Self::Walk(next, rest) => {
                while let Some(candidate) = *next {
                    let order = item.cmp(candidate);
                    if order.is_lt() {
                        break;
                    }
                    *next = rest.next();
                    if order.is_eq() {
                        return Some(candidate);
                    }
                }
                None
            }
        }
    }
}

impl<'a, T> Finder<'a, T> {
    fn nothing() -> Self {
        Self::Walk(None, Iter::default())
    }

    fn candidates(&self) -> Vec<&'a T> {
        match self {
            Self::Search(set) | Self::Finger { set, .. } => set.iter().collect(),
            Self::Walk(next, rest) => {
                next.iter().copied().chain(rest.clone()).collect()
            }
        }
    }

    fn max_len(&self) -> usize {
        match self {
            Self::Search(set) | Self::Finger { set, .. } => set.len(),
            Self::Walk(next, rest) => usize::from(next.is_some()) + rest.len(),
        }
    }
}

impl<T> Clone for Finder<'_, T> {
    fn clone(&self) -> Self {
        match *self {
            Self::Search(set) => Self::Search(set),
            Self::Finger { set, ref gap, levels } => {
                Self::Finger { set, gap: gap.clone(), levels }
            }
            Self::Walk(next, ref rest) => Self::Walk(next, rest.clone()),
        }
    }
}

/// The items in either of two sets, from [`RbSet::union`].
pub struct Union<'a, T>(Merge<Iter<'a, T>>);

impl<'a, T: Ord> Iterator for Union<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.0.next().and_then(|(ours, theirs)| ours.or(theirs))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (ours, theirs) = (self.0.ours.len(), self.0.theirs.len());
        (ours.max(theirs), Some(ours + theirs))
    }

    fn min(mut self) -> Option<&'a T> {
        self.next()
    }
}

/// The items in just one of two sets, from [`RbSet::symmetric_difference`].
pub struct SymmetricDifference<'a, T>(Merge<Iter<'a, T>>);

impl<'a, T: Ord> Iterator for SymmetricDifference<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.0.find_map(|(ours, theirs)| ours.xor(theirs))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.0.ours.len() + self.0.theirs.len()))
    }

    fn min(mut self) -> Option<&'a T> {
        self.next()
    }
}

/// The items in one set but not another, from [`RbSet::difference`].
pub struct Difference<'a, T>((Iter<'a, T>, Finder<'a, T>));

impl<'a, T: Ord> Iterator for Difference<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        let (ours, theirs) = &mut self.0;
        ours.find(|item| theirs.find(item).is_none())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (ours, theirs) = &self.0;
        (ours.len().saturating_sub(theirs.max_len()), Some(ours.len()))
    }

    fn min(mut self) -> Option<&'a T> {
        self.next()
    }
}

/// The items in both of two sets, from [`RbSet::intersection`].
pub struct Intersection<'a, T>((Iter<'a, T>, Finder<'a, T>, bool));

impl<'a, T: Ord> Iterator for Intersection<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        let (smaller, larger, smaller_is_ours) = &mut self.0;
        let pick = |item| {
            larger.find(item).map(|twin| if *smaller_is_ours { item } else { twin })
        };
        smaller.find_map(pick)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.0.0.len().min(self.0.1.max_len())))
    }

    fn min(mut self) -> Option<&'a T> {
        self.next()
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
        Union(Merge::new(self.iter(), other.iter()))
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

    /// The items that are not in `other`, in order. It walks or searches `other`,
    /// depending on the two sizes.
    ///
    /// ```
    /// let (a, b) = (tanglewood::RbSet::from([1, 2]), [2, 3].into());
    /// assert!(a.difference(&b).eq(&[1]));
    /// ```
    pub fn difference<'a>(&'a self, other: &'a Self) -> Difference<'a, T> {
        Difference((
            self.iter(),
            Finder::new(self, other).unwrap_or_else(Finder::nothing),
        ))
    }

    /// The items in both sets, in order. It walks or searches the larger, depending
    /// on the two sizes.
    ///
    /// ```
    /// let (a, b) = (tanglewood::RbSet::from([1, 2]), [2, 3].into());
    /// assert!(a.intersection(&b).eq(&[2]));
    /// ```
    pub fn intersection<'a>(&'a self, other: &'a Self) -> Intersection<'a, T> {
        let is_ours = self.len() <= other.len();
        let (smaller, larger) = if is_ours { (self, other) } else { (other, self) };
        Intersection(match Finder::new(smaller, larger) {
            Some(finder) => (smaller.iter(), finder, is_ours),
            None => (Iter::default(), Finder::nothing(), is_ours),
        })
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
    ($name:ident, $method:ident, $operator:ident::$apply:ident, |$inner:pat_param| $sequences:expr) => {
        impl<T: Ord> FusedIterator for $name<'_, T> {}

        impl<T> Clone for $name<'_, T> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<T: Debug> Debug for $name<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $inner = self.0.clone();
                let [first, second] = $sequences.map(Vec::from_iter);
                f.debug_tuple(stringify!($name)).field(&first).field(&second).finish()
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

operation!(Union, union, BitOr::bitor, |merge| [merge.ours, merge.theirs]);
operation!(SymmetricDifference, symmetric_difference, BitXor::bitxor, |merge| [
    merge.ours,
    merge.theirs
]);
operation!(Difference, difference, Sub::sub, |(items, finder)| [
    items.collect(),
    finder.candidates()
]);
operation!(Intersection, intersection, BitAnd::bitand, |(items, finder, _)| [
    items.collect(),
    finder.candidates()
]);
