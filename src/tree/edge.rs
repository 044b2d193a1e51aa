// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

//! Working at the smallest or the largest key, without comparisons.

use super::{Link, Side, Tree};

impl<K, V> Tree<K, V> {
    /// Leaves `path` leading to the empty subtree beyond the last key on `side`.
    pub(crate) fn locate_edge(&mut self, side: Side) {
        if !self.path.runs_along(side) {
            self.path.clear();
        }
        let mut link = self.at(self.path.end());
        while !link.is_empty() {
            self.path.push(link, side);
            link = self.child(link, side);
        }
    }

    /// The outermost node on `side`, with `path` leading to it.
    pub(crate) fn locate_end(&mut self, side: Side) -> Option<Link> {
        self.locate_edge(side);
        self.path.pop().map(|(link, _)| link)
    }

    pub(crate) fn pop(&mut self, side: Side) -> Option<(K, V)> {
        self.locate_end(side)?;
        Some(self.remove_at_path(&mut ()))
    }

    /// Adds an entry whose key lies beyond all the others on `side`.
    pub(crate) fn push(&mut self, side: Side, (key, value): (K, V)) {
        self.locate_edge(side);
        self.insert_at_path(key, value, &mut ());
    }

    /// The outermost entry on `side`.
    pub(crate) fn end(&self, side: Side) -> Option<(&K, &V)> {
        let mut node = self.arena.get(self.root)?;
        while let Some(next) = self.arena.get(node.children[side as usize]) {
            node = next;
        }
        Some((&node.key, &node.value))
    }
}
