// This file is generated from book/src/traversal.md.
// Edit the book and tangle it, or edit here and stitch.

//! Mutable references to many nodes at once, in safe Rust.

use alloc::{vec, vec::Vec};
use core::mem;

use super::{Link, arena::Slot, walk::Source};

const WAYS: usize = 16;

enum Share<'a, T> {
    Whole(&'a mut [T]),
    /// Cut into shares of `size` items, which are listed from `first` on.
    Cut {
        first: usize,
        size: usize,
    },
}

/// Lends out the items of a slice, in any order, each at most once.
pub(crate) struct Lender<'a, T> {
    shares: Vec<Share<'a, T>>,
}

impl<'a, T> Lender<'a, T> {
    pub(crate) fn new(items: &'a mut [T]) -> Self {
        Self { shares: vec![Share::Whole(items)] }
    }

    fn lend(&mut self, mut index: usize) -> &'a mut T {
        let mut at = 0;
        loop {
            match &mut self.shares[at] {
                Share::Cut { first, size } => {
                    (at, index) = (*first + index / *size, index % *size)
                }
                Share::Whole(items) => match mem::take(items) {
                    [] => panic!("an item was asked for twice"),
                    [item] => return item,
                    items => {
                        let (first, size) =
                            (self.shares.len(), items.len().div_ceil(WAYS));
                        self.shares[at] = Share::Cut { first, size };
                        self.shares.extend(items.chunks_mut(size).map(Share::Whole));
                    }
                },
            }
        }
    }
}

impl<'a, K, V> Source<(&'a K, &'a mut V)> for Lender<'a, Slot<K, V>> {
    fn open(&mut self, link: Link) -> ((&'a K, &'a mut V), [Link; 2]) {
        let Slot::Used(node) = self.lend(link.index()) else { super::arena::no_node() };
        ((&node.key, &mut node.value), node.children)
    }
}
