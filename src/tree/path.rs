// This file is generated from book/src/search-trees.md.
// Edit the book and tangle it, or edit here and stitch.

//! The way down from the root, kept so that nodes need no link to their parent.

use super::{Link, Side};

/// Where a subtree hangs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Root,
    Child(Link, Side),
}

/// No red-black tree of `Link::MOST` nodes is taller.
const MAX_HEIGHT: usize = 64;

#[derive(Clone)]
pub(crate) struct Path {
    links: [Link; MAX_HEIGHT],
    /// A bit for each link, set if we went right. The last step is the lowest bit.
    sides: u64,
    len: usize,
}

impl Path {
    #[inline]
    pub(crate) fn push(&mut self, link: Link, side: Side) {
        self.links[self.len] = link;
        self.sides = self.sides << 1 | side as u64;
        self.len += 1;
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<(Link, Side)> {
        let Place::Child(link, side) = self.end() else { return None };
        self.sides >>= 1;
        self.len -= 1;
        Some((link, side))
    }

    /// The place that the path leads to.
    #[inline]
    pub(crate) fn end(&self) -> Place {
        let side = if self.sides & 1 == 0 { Side::Left } else { Side::Right };
        match self.links.get(self.len.wrapping_sub(1)) {
            Some(&parent) => Place::Child(parent, side),
            None => Place::Root,
        }
    }

    /// Puts another node in the step at `depth`, keeping the side.
    #[inline]
    pub(crate) fn replace(&mut self, depth: usize, link: Link) {
        self.links[depth] = link;
    }

    /// Whether every step goes to `side`.
    #[inline]
    pub(crate) fn runs_along(&self, side: Side) -> bool {
        match side {
            Side::Left => self.sides == 0,
            Side::Right => self.sides.trailing_ones() as usize == self.len,
        }
    }

    pub(crate) const fn new() -> Self {
        Self { links: [Link::EMPTY; MAX_HEIGHT], sides: 0, len: 0 }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.sides, self.len) = (0, 0);
    }
}
