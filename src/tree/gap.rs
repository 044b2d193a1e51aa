// This file is generated from book/src/traversal.md.
// Edit the book and tangle it, or edit here and stitch.

//! Positions between keys, and moving from one to the next.

use core::borrow::Borrow;
use core::ops::Bound::{self, Excluded, Included, Unbounded};

use super::Side::{Left, Right};
use super::search::choose;
use super::{Arena, Link, Path, Place, Side};

/// Gives access to each node's children.
pub(crate) trait Links {
    fn children(&self, link: Link) -> [Link; 2];
}

/// A path that ends at an empty subtree, and so between two keys. It never
/// allocates, but keeps only a few links: call `recall` before `beside` or `retreat`.
pub(crate) type Gap = Path<super::ring::Ring<8>>;

impl<S: super::path::LinkStore> Path<S> {
    /// The node next to this gap, on `side`.
    #[inline]
    pub(crate) fn beside(&self, side: Side) -> Option<Link> {
        self.last_step(!side).map(|(_, link)| link)
    }

    /// Like `beside`, and leaves the path leading to that node.
    #[inline]
    pub(crate) fn retreat(&mut self, side: Side) -> Option<Link> {
        let (depth, link) = self.last_step(!side)?;
        self.truncate(depth);
        Some(link)
    }

    /// Goes on from `link`, where the path ends, always to `side`.
    #[inline]
    pub(crate) fn slide(&mut self, nodes: &impl Links, mut link: Link, side: Side) {
        while !link.is_empty() {
            self.push(link, side);
            link = nodes.children(link)[side as usize];
        }
    }

    /// Moves this gap past its neighbour on `side`, and gives that node.
    #[inline(always)]
    pub(crate) fn cross(&mut self, nodes: &impl Links, side: Side) -> Option<Link> {
        self.recall(nodes, side);
        let link = self.retreat(side)?;
        self.push(link, side);
        self.slide(nodes, nodes.children(link)[side as usize], !side);
        Some(link)
    }

    /// Leads to the gap that has on its left the keys for which `is_before` holds.
    #[inline(always)]
    pub(crate) fn seek<K, V>(
        &mut self,
        arena: &Arena<K, V>,
        root: Link,
        mut is_before: impl FnMut(&K) -> bool,
    ) {
        let mut link = root;
        while let Some(node) = arena.get(link) {
            let [left, right] = node.children;
            let goes_left = !is_before(&node.key);
            self.push(link, choose::<K, _>(goes_left, Left, Right));
            link = choose::<K, _>(goes_left, left, right);
        }
    }

    /// Leads to the gap at which a range that has `bound` on `side` stops.
    #[inline(always)]
    pub(crate) fn seek_bound<K: Borrow<Q>, V, Q: Ord + ?Sized>(
        &mut self,
        (arena, root): (&Arena<K, V>, Link),
        bound: Bound<&Q>,
        side: Side,
    ) {
        self.clear();
        match (bound, side) {
            (Unbounded, _) => self.slide(&arena.slots.as_slice(), root, side),
            (Included(limit), Left) | (Excluded(limit), Right) => {
                self.seek(arena, root, |key| key.borrow().cmp(limit).is_lt())
            }
            (Excluded(limit), Left) | (Included(limit), Right) => {
                self.seek(arena, root, |key| key.borrow().cmp(limit).is_le())
            }
        }
    }

    /// Leads on to the gap on `side` of `anchor`. An empty anchor stands for an end of the tree.
    /// The path must end at a subtree that holds that gap.
    pub(crate) fn seek_beside<K: Ord, V>(
        &mut self,
        (arena, root): (&Arena<K, V>, Link),
        (anchor, side): (Link, Side),
    ) {
        let nodes = arena.slots.as_slice();
        let mut link = match self.end() {
            Place::Root => root,
            Place::Child(parent, side) => arena[parent].children[side as usize],
        };
        if self.beside(!side).unwrap_or(Link::EMPTY) != anchor {
            while link != anchor {
                let Some(node) = arena.get(link) else {
                    self.clear();
                    self.slide(&nodes, root, !side);
                    while self.cross(&nodes, side).is_some_and(|met| met != anchor) {}
                    return;
                };
                let way =
                    if arena[anchor].key.cmp(&node.key).is_lt() { Left } else { Right };
                self.push(link, way);
                link = node.children[way as usize];
            }
            self.push(anchor, side);
            link = arena[anchor].children[side as usize];
        }
        self.slide(&nodes, link, !side);
    }
}
