// This file is generated from book/src/rotations.md.
// Edit the book and tangle it, or edit here and stitch.

//! The one way in which balancing changes a tree's shape.

use super::{Place, Side, Tree};

impl<K, V> Tree<K, V> {
    #[inline(always)]
    #[track_caller]
    /// Sinks the node at `place` to `side`. Its child on the other side, which
    /// must exist, takes its place. Order and colours stay as they are.
    pub(crate) fn rotate(&mut self, place: Place, side: Side) {
        let top = self.at(place);
        let riser = self.child(top, !side);
        let middle = self.child(riser, side);
        self.set_child(top, !side, middle);
        self.set_child(riser, side, top);
        self.hang(place, riser);
    }
}
