// This file is generated from book/src/traversal.md.
// Edit the book and tangle it, or edit here and stitch.

//! The map's iterators. Each is a walk of the tree under a name of its own.

use core::borrow::Borrow;
use core::fmt::{self, Debug};
use core::ops::RangeBounds;

use super::RbMap;
use crate::tree::lend::Lender;
use crate::tree::walk::{Source, Walk};
use crate::tree::{Arena, Side, arena::Slot};

#[derive(Clone)]
struct Entries<S, T> {
    walk: Walk<S, T>,
    /// The fewest and the most entries that may be left.
    left: (usize, usize),
}

impl<S: Source<T>, T> Entries<S, T> {
    #[inline]
    fn take_from(&mut self, end: Side) -> Option<T> {
        self.left = (self.left.0.saturating_sub(1), self.left.1.saturating_sub(1));
        self.walk.next(end)
    }

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.take_from(Side::Left)
    }

    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.take_from(Side::Right)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left.0, Some(self.left.1))
    }
}

/// Implements the iterator traits for a struct whose one field yields entries.
macro_rules! iterator {
    ($name:ident<$($p:tt),*>, $item:ty, $pick:expr $(, $extra:ident)*) => {
        impl<$($p),*> Iterator for $name<$($p),*> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.0.next().map($pick)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }

            fn last(mut self) -> Option<$item> {
                self.next_back()
            }
        }

        impl<$($p),*> DoubleEndedIterator for $name<$($p),*> {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                self.0.next_back().map($pick)
            }
        }

        impl<$($p),*> core::iter::FusedIterator for $name<$($p),*> {}

        iterator!(@extras $name<$($p),*> $($extra)*);
    };
    (@extras $name:ident<$($p:tt),*>) => {};
    (@extras $name:ident<$($p:tt),*> exact $($rest:ident)*) => {
        impl<$($p),*> ExactSizeIterator for $name<$($p),*> {}

        iterator!(@extras $name<$($p),*> $($rest)*);
    };
    (@extras $name:ident<$($p:tt),*> shared) => {
        impl<$($p),*> Clone for $name<$($p),*> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<$($p),*> Debug for $name<$($p),*>
        where
            <Self as Iterator>::Item: Debug,
        {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    };
    (@extras $name:ident<$($p:tt),*> unique) => {
        impl<$($p),*> Debug for $name<$($p),*> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}
pub(crate) use iterator;

type Shared<'a, K, V> = Entries<&'a Arena<K, V>, (&'a K, &'a V)>;

/// The entries of a map, from [`RbMap::iter`].
pub struct Iter<'a, K, V>(Shared<'a, K, V>);
iterator!(Iter<'a, K, V>, (&'a K, &'a V), |entry| entry, exact, shared);

/// The keys of a map, from [`RbMap::keys`].
pub struct Keys<'a, K, V>(Iter<'a, K, V>);
iterator!(Keys<'a, K, V>, &'a K, |entry| entry.0, exact, shared);

/// The values of a map, from [`RbMap::values`].
pub struct Values<'a, K, V>(Iter<'a, K, V>);
iterator!(Values<'a, K, V>, &'a V, |entry| entry.1, exact, shared);

/// Some entries of a map, from [`RbMap::range`].
pub struct Range<'a, K, V>(Shared<'a, K, V>);
iterator!(Range<'a, K, V>, (&'a K, &'a V), |entry| entry, shared);

type Lent<'a, K, V> = Entries<Lender<'a, Slot<K, V>>, (&'a K, &'a mut V)>;

/// The entries of a map, from [`RbMap::iter_mut`].
pub struct IterMut<'a, K, V>(Lent<'a, K, V>);
iterator!(IterMut<'a, K, V>, (&'a K, &'a mut V), |entry| entry, exact, unique);

/// The values of a map, from [`RbMap::values_mut`].
pub struct ValuesMut<'a, K, V>(IterMut<'a, K, V>);
iterator!(ValuesMut<'a, K, V>, &'a mut V, |entry| entry.1, exact, unique);

/// Some entries of a map, from [`RbMap::range_mut`].
pub struct RangeMut<'a, K, V>(Lent<'a, K, V>);
iterator!(RangeMut<'a, K, V>, (&'a K, &'a mut V), |entry| entry, unique);

/// The entries of a map that is used up.
pub struct IntoIter<K, V>(Entries<Arena<K, V>, (K, V)>);
iterator!(IntoIter<K, V>, (K, V), |entry| entry, exact, unique);

/// The keys of a map, from [`RbMap::into_keys`].
pub struct IntoKeys<K, V>(IntoIter<K, V>);
iterator!(IntoKeys<K, V>, K, |entry| entry.0, exact, unique);

/// The values of a map, from [`RbMap::into_values`].
pub struct IntoValues<K, V>(IntoIter<K, V>);
iterator!(IntoValues<K, V>, V, |entry| entry.1, exact, unique);

impl<K, V> RbMap<K, V> {
    /// The entries, in order of key. The iterator allocates O(log n) memory. Its `min`
    /// and `max` visit every entry, so prefer `next` and `next_back`.
    ///
    /// ```
    /// let map = tanglewood::RbMap::from([(2, 'b'), (1, 'a')]);
    /// assert!(map.iter().eq([(&1, &'a'), (&2, &'b')]));
    /// ```
    pub fn iter(&self) -> Iter<'_, K, V> {
        let walk = Walk::new(&self.tree.arena, self.tree.root);
        Iter(Entries { walk, left: (self.len(), self.len()) })
    }

    /// The keys, in order.
    ///
    /// ```
    /// assert!(tanglewood::RbMap::from([(2, 'b'), (1, 'a')]).keys().eq(&[1, 2]));
    /// ```
    pub fn keys(&self) -> Keys<'_, K, V> {
        Keys(self.iter())
    }

    /// The values, in order of key.
    ///
    /// ```
    /// assert!(tanglewood::RbMap::from([(2, 'a'), (1, 'b')]).values().eq(&['b', 'a']));
    /// ```
    pub fn values(&self) -> Values<'_, K, V> {
        Values(self.iter())
    }

    /// The entries, in order of key, with values to change.
    ///
    /// Each entry takes O(log n) time, and a full walk takes O(n) extra memory: safe
    /// code has to split the storage up before it can lend out the parts.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 10), (2, 20)]);
    /// map.iter_mut().for_each(|(key, value)| *value += key);
    /// assert!(map.values().eq(&[11, 22]));
    /// ```
    pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
        let left = (self.len(), self.len());
        let walk = Walk::new(Lender::new(&mut self.tree.arena.slots), self.tree.root);
        IterMut(Entries { walk, left })
    }

    /// The values, in order of key, to change. It costs what [`Self::iter_mut`] does.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 10), (2, 20)]);
    /// map.values_mut().for_each(|value| *value += 1);
    /// assert!(map.values().eq(&[11, 21]));
    /// ```
    pub fn values_mut(&mut self) -> ValuesMut<'_, K, V> {
        ValuesMut(self.iter_mut())
    }

    /// Turns the map into its keys, in order.
    ///
    /// ```
    /// assert!(tanglewood::RbMap::from([(2, 'b'), (1, 'a')]).into_keys().eq([1, 2]));
    /// ```
    pub fn into_keys(self) -> IntoKeys<K, V> {
        IntoKeys(self.into_iter())
    }

    /// Turns the map into its values, in order of key.
    ///
    /// ```
    /// let map = tanglewood::RbMap::from([(2, 'a'), (1, 'b')]);
    /// assert!(map.into_values().eq(['b', 'a']));
    /// ```
    pub fn into_values(self) -> IntoValues<K, V> {
        IntoValues(self.into_iter())
    }

    /// The entries whose keys are in a range. Visiting k takes O(log n + k) time.
    ///
    /// ```
    /// let map = tanglewood::RbMap::from([(1, 'a'), (2, 'b'), (3, 'c')]);
    /// assert!(map.range(2..).eq([(&2, &'b'), (&3, &'c')]));
    /// ```
    ///
    /// # Panics
    ///
    /// If the map has entries, and the range starts after its end or excludes one key
    /// at both ends.
    pub fn range<Q: Ord + ?Sized, R: RangeBounds<Q>>(&self, range: R) -> Range<'_, K, V>
    where
        K: Borrow<Q> + Ord,
    {
        let walk = self.tree.cover(range).reading(&self.tree.arena);
        Range(Entries { walk, left: (0, self.len()) })
    }

    /// Like [`Self::range`], and with the same panics, but with values to change.
    /// Visiting k entries takes O((log n + k) log n) time.
    ///
    /// ```
    /// let mut map = tanglewood::RbMap::from([(1, 10), (2, 20)]);
    /// map.range_mut(2..).for_each(|(_, value)| *value = 0);
    /// assert!(map.values().eq(&[10, 0]));
    /// ```
    pub fn range_mut<Q: Ord + ?Sized, R: RangeBounds<Q>>(
        &mut self,
        range: R,
    ) -> RangeMut<'_, K, V>
    where
        K: Borrow<Q> + Ord,
    {
        let left = (0, self.len());
        let walk =
            self.tree.cover(range).reading(Lender::new(&mut self.tree.arena.slots));
        RangeMut(Entries { walk, left })
    }
}

impl<K, V> IntoIterator for RbMap<K, V> {
    type Item = (K, V);
    type IntoIter = IntoIter<K, V>;

    fn into_iter(self) -> IntoIter<K, V> {
        let left = (self.len(), self.len());
        IntoIter(Entries { walk: Walk::new(self.tree.arena, self.tree.root), left })
    }
}

impl<'a, K, V> IntoIterator for &'a RbMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Iter<'a, K, V> {
        self.iter()
    }
}

impl<'a, K, V> IntoIterator for &'a mut RbMap<K, V> {
    type Item = (&'a K, &'a mut V);
    type IntoIter = IterMut<'a, K, V>;

    fn into_iter(self) -> IterMut<'a, K, V> {
        self.iter_mut()
    }
}
