// This file is generated from book/src/traversal.md.
// Edit the book and tangle it, or edit here and stitch.

//! What the iterators are made of: a walk with a source of entries, or a list of links.

use alloc::vec;

use crate::tree::walk::{self, Walk};
use crate::tree::{Arena, Link, Links, Side, arena::Slot, lend::Lender};

/// Somewhere to get entries from. A walk opens each node at most once.
pub(super) trait Source: Links {
    type Entry;

    fn open(&mut self, link: Link) -> Self::Entry;
}

impl<'a, K, V> Source for &'a [Slot<K, V>] {
    type Entry = (&'a K, &'a V);

    #[inline]
    fn open(&mut self, link: Link) -> Self::Entry {
        walk::entry(self, link)
    }
}

impl<'a, K, V> Source for Lender<'a, K, V> {
    type Entry = (&'a K, &'a mut V);

    #[inline]
    fn open(&mut self, link: Link) -> Self::Entry {
        self.lend(link)
    }
}

#[derive(Clone)]
pub(super) struct Entries<S, const IS_EXACT: bool> {
    pub(super) walk: Walk,
    pub(super) source: S,
    /// The most entries that may be left.
    pub(super) left: usize,
}

impl<S: Source, const IS_EXACT: bool> Entries<S, IS_EXACT> {
    #[inline(always)]
    fn take_from(&mut self, end: Side) -> Option<S::Entry> {
        self.left = self.left.checked_sub(1)?;
        let link = self.walk.next(&self.source, end)?;
        Some(self.source.open(link))
    }

    #[inline]
    pub(super) fn next(&mut self) -> Option<S::Entry> {
        self.take_from(Side::Left)
    }

    #[inline]
    pub(super) fn next_back(&mut self) -> Option<S::Entry> {
        self.take_from(Side::Right)
    }

    pub(super) fn size_hint(&self) -> (usize, Option<usize>) {
        (if IS_EXACT { self.left } else { 0 }, Some(self.left))
    }
}

impl<S: Default, const IS_EXACT: bool> Default for Entries<S, IS_EXACT> {
    fn default() -> Self {
        Self { walk: Walk::new(Link::EMPTY), source: S::default(), left: 0 }
    }
}

pub(super) struct Owned<K, V> {
    pub(super) arena: Arena<K, V>,
    pub(super) links: vec::IntoIter<Link>,
}

impl<K, V> Owned<K, V> {
    pub(super) fn next(&mut self) -> Option<(K, V)> {
        let node = self.arena.take(self.links.next()?);
        Some((node.key, node.value))
    }

    pub(super) fn next_back(&mut self) -> Option<(K, V)> {
        let node = self.arena.take(self.links.next_back()?);
        Some((node.key, node.value))
    }

    pub(super) fn size_hint(&self) -> (usize, Option<usize>) {
        self.links.size_hint()
    }
}

impl<K, V> Default for Owned<K, V> {
    fn default() -> Self {
        Self { arena: Arena::new(), links: vec::IntoIter::default() }
    }
}

/// Gives `kept`, and does not leak it if dropping `surplus` panics.
pub(crate) fn only<T>(kept: T, surplus: impl Sized) -> T {
    drop(surplus);
    kept
}

/// Implements the iterator traits for a struct whose one field yields entries.
macro_rules! iterator {
    ($name:ident<$($p:tt),*>, $item:ty, $pick:expr, $order:ident $(, $extra:ident)*) => {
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
                $crate::map::only(self.next_back(), self)
            }

            iterator!(@$order $item);
        }

        impl<$($p),*> Default for $name<$($p),*> {
            fn default() -> Self {
                Self(Default::default())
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
    (@unsorted $item:ty) => {};
    (@sorted $item:ty) => {
        fn min(mut self) -> Option<$item> where $item: Ord {
            $crate::map::only(self.next(), self)
        }

        fn max(mut self) -> Option<$item> where $item: Ord {
            $crate::map::only(self.next_back(), self)
        }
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
