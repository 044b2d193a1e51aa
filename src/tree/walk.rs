// This file is generated from book/src/traversal.md.
// Edit the book and tangle it, or edit here and stitch.

//! Visiting entries in order, from either end.

use alloc::collections::VecDeque;

use super::{Arena, Link, Side};

#[derive(Clone)]
pub(crate) enum Piece<T> {
    /// A subtree that has not been opened.
    Subtree(Link),
    Entry(T),
}

/// Somewhere to get nodes from. A walk opens each node at most once.
pub(crate) trait Source<T> {
    /// The entry at `link`, and the links to its children.
    fn open(&mut self, link: Link) -> (T, [Link; 2]);
}

impl<'a, K, V> Source<(&'a K, &'a V)> for &'a Arena<K, V> {
    #[inline]
    fn open(&mut self, link: Link) -> ((&'a K, &'a V), [Link; 2]) {
        let node = &self[link];
        ((&node.key, &node.value), node.children)
    }
}

impl<K, V> Source<(K, V)> for Arena<K, V> {
    fn open(&mut self, link: Link) -> ((K, V), [Link; 2]) {
        let node = self.take(link);
        ((node.key, node.value), node.children)
    }
}

#[derive(Clone)]
pub(crate) struct Walk<S, T> {
    source: S,
    /// All that is left to visit, in order.
    frontier: VecDeque<Piece<T>>,
}

impl<S, T> Walk<S, T> {
    pub(crate) fn new(source: S, root: Link) -> Self {
        let mut walk = Self { source, frontier: VecDeque::new() };
        walk.push(Side::Left, Piece::Subtree(root));
        walk
    }

    #[inline]
    pub(super) fn push(&mut self, end: Side, piece: Piece<T>) {
        match (piece, end) {
            (Piece::Subtree(Link::EMPTY), _) => {}
            (piece, Side::Left) => self.frontier.push_front(piece),
            (piece, Side::Right) => self.frontier.push_back(piece),
        }
    }

    #[inline]
    pub(crate) fn pop(&mut self, end: Side) -> Option<Piece<T>> {
        match end {
            Side::Left => self.frontier.pop_front(),
            Side::Right => self.frontier.pop_back(),
        }
    }

    #[inline]
    pub(crate) fn next(&mut self, end: Side) -> Option<T>
    where
        S: Source<T>,
    {
        loop {
            match self.pop(end)? {
                Piece::Entry(entry) => return Some(entry),
                Piece::Subtree(link) => {
                    let (entry, children) = self.source.open(link);
                    self.push(end, Piece::Subtree(children[!end as usize]));
                    self.push(end, Piece::Entry(entry));
                    self.push(end, Piece::Subtree(children[end as usize]));
                }
            }
        }
    }
}

impl Walk<(), Link> {
    pub(crate) fn reading<S: Source<T>, T>(self, mut source: S) -> Walk<S, T> {
        let open = |piece| match piece {
            Piece::Subtree(link) => Piece::Subtree(link),
            Piece::Entry(link) => Piece::Entry(source.open(link).0),
        };
        Walk { frontier: self.frontier.into_iter().map(open).collect(), source }
    }
}
