// This file is generated from book/src/search-trees.md.
// Edit the book and tangle it, or edit here and stitch.

//! Storage for nodes. A node stays in its slot for as long as it lives.

use alloc::vec::Vec;
use core::mem;
use core::ops::{Index, IndexMut};

use super::{Color, Link};

#[derive(Clone)]
pub(crate) struct Node<K, V> {
    pub(crate) key: K,
    pub(crate) value: V,
    /// Indexed by `Side`.
    pub(crate) children: [Link; 2],
}

#[derive(Clone)]
pub(crate) enum Slot<K, V> {
    Used(Node<K, V>),
    Free { next: Link },
}

#[derive(Clone)]
pub(crate) struct Arena<K, V> {
    pub(crate) slots: Vec<Slot<K, V>>,
    /// One for each slot.
    pub(crate) colors: Vec<Color>,
    /// The first free slot.
    free: Link,
}

impl<K, V> Arena<K, V> {
    pub(crate) const fn new() -> Self {
        Self { slots: Vec::new(), colors: Vec::new(), free: Link::EMPTY }
    }

    #[inline]
    pub(crate) fn get(&self, link: Link) -> Option<&Node<K, V>> {
        match self.slots.get(link.index()) {
            Some(Slot::Used(node)) => Some(node),
            _ => None,
        }
    }

    /// Stores a node that has no children.
    #[inline]
    pub(crate) fn add(&mut self, key: K, value: V, color: Color) -> Link {
        let slot = Slot::Used(Node { key, value, children: [Link::EMPTY; 2] });
        if let Some(&Slot::Free { next }) = self.slots.get(self.free.index()) {
            let link = mem::replace(&mut self.free, next);
            self.slots[link.index()] = slot;
            self.colors[link.index()] = color;
            return link;
        }
        let link = Link::to(self.slots.len());
        self.slots.push(slot);
        self.colors.push(color);
        link
    }

    #[inline]
    pub(crate) fn take(&mut self, link: Link) -> Node<K, V> {
        let next = mem::replace(&mut self.free, link);
        match mem::replace(&mut self.slots[link.index()], Slot::Free { next }) {
            Slot::Used(node) => node,
            Slot::Free { .. } => no_node(),
        }
    }
}

impl<K, V> Index<Link> for Arena<K, V> {
    type Output = Node<K, V>;

    #[inline]
    #[track_caller]
    fn index(&self, link: Link) -> &Node<K, V> {
        let Some(node) = self.get(link) else { no_node() };
        node
    }
}

impl<K, V> IndexMut<Link> for Arena<K, V> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, link: Link) -> &mut Node<K, V> {
        let Some(Slot::Used(node)) = self.slots.get_mut(link.index()) else {
            no_node()
        };
        node
    }
}

#[cold]
#[track_caller]
pub(crate) fn no_node() -> ! {
    panic!("expected a node, but the link is empty or its slot is free")
}
