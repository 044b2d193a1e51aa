// This file is generated from book/src/initial-black.md.
// Edit the book and tangle it, or edit here and stitch.

//! Insertion that attaches a black node and carries a violation of rule 2.

use core::mem;

use super::{Black, Observer, Place, Red, Step, Tree, name};

impl<K: Ord, V> Tree<K, V> {
    pub fn insert_black(
        &mut self,
        key: K,
        value: V,
        observer: &mut impl Observer<K, V>,
    ) -> Option<V> {
        if let Some(found) = self.locate(&key) {
            // The spare key goes first: if its drop panics, the old value is not lost.
            drop(key);
            return Some(mem::replace(&mut self.arena[found].value, value));
        }
        if self.len == self.arena.slots.capacity() {
            self.grow_when_full();
        }
        let new = self.arena.add(key, value, Black);
        self.hang(self.path.end(), new);
        self.len += 1;
        name!(observer: new);
        observer.done(Step::Attach, self);
        while let Some((mut parent, node_side)) = self.path.pop() {
            let mut node = self.child(parent, node_side);
            if !self.is_red(parent) {
                self.paint(node, Red);
                break;
            }
            let (grandparent, side) =
                self.path.pop().expect("a red node is not the root");
            let uncle = self.child(grandparent, !side);
            name!(observer: node, parent, uncle, grandparent);
            if self.is_red(uncle) {
                self.paint(node, Red);
                self.paint(parent, Black);
                self.paint(uncle, Black);
                observer.done(Step::RedUncle, self);
                continue;
            }
            if node_side != side {
                self.rotate(Place::Child(grandparent, side), side);
                (node, parent) = (parent, node);
                self.paint(parent, Red);
                self.paint(node, Black);
                observer.done(Step::Inner, self);
                name!(observer: node, parent, uncle, grandparent);
            }
            self.rotate(self.path.end(), !side);
            self.paint(parent, Black);
            self.paint(grandparent, Red);
            self.paint(node, Red);
            observer.done(Step::Outer, self);
            break;
        }
        observer.done(Step::Finish, self);
        None
    }
}
