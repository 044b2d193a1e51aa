// This file is generated from book/src/stackless.md.
// Edit the book and tangle it, or edit here and stitch.

//! A red-black tree whose nodes have links to their parents.

use std::{cell::Cell, cmp::Ordering, fmt::Debug};

use super::*;

#[derive(Clone)]
pub(crate) struct Parented<K, V> {
    tree: Tree<K, V>,
    parents: Vec<Link>,
    here: Cell<Place>,
}

impl<K, V> std::ops::Deref for Parented<K, V> {
    type Target = Tree<K, V>;

    fn deref(&self) -> &Tree<K, V> {
        &self.tree
    }
}

impl<K: Ord + Clone + Debug, V: Clone> Parented<K, V> {
    const BLANK: Link = Link::EMPTY;

    pub fn parent(&self, link: Link) -> Link {
        spend(1);
        self.parents[link.index()]
    }

    #[track_caller]
    pub fn child(&self, parent: Link, side: Side) -> Link {
        spend(1);
        self.tree.child(parent, side)
    }

    pub fn place_of(&self, link: Link) -> Place {
        let parent = self.parent(link);
        if parent.is_empty() {
            return Place::Root;
        }
        Place::Child(
            parent,
            if self.child(parent, Left) == link { Left } else { Right },
        )
    }

    pub fn step(&self, mut link: Link, side: Side) -> Option<Link> {
        let below = self.child(link, side);
        if !below.is_empty() {
            return Some(self.outermost(below, !side));
        }
        loop {
            see!(self, "Climbing", link);
            let Place::Child(parent, own_side) = self.place_of(link) else {
                return None;
            };
            if own_side != side {
                return Some(parent);
            }
            link = parent;
        }
    }

    #[track_caller]
    fn hang(&mut self, place: Place, link: Link) {
        self.tree.hang(place, link);
        if !link.is_empty() {
            self.parents[link.index()] = match place {
                Place::Root => Link::EMPTY,
                Place::Child(parent, _) => parent,
            };
        }
    }

    #[track_caller]
    fn set_child(&mut self, parent: Link, side: Side, child: Link) {
        self.hang(Place::Child(parent, side), child);
    }

    pub fn rotate(&mut self, place: Place, side: Side) {
        let top = self.at(place);
        let riser = self.child(top, !side);
        let middle = self.child(riser, side);
        self.set_child(top, !side, middle);
        self.set_child(riser, side, top);
        self.hang(place, riser);
        see!(self, "Rotated", top, riser);
    }

    fn attach(&mut self, place: Place, new: Link) {
        self.hang(place, new);
    }

    fn detach(&mut self, place: Place, node: Link) {
        let [left, right] = self.arena[node].children;
        self.hang(place, if left.is_empty() { right } else { left });
    }

    fn substitute(&mut self, old: Link, new: Link) {
        self.hang(self.place_of(old), new);
        for side in [Left, Right] {
            self.set_child(new, side, self.child(old, side));
        }
    }

    pub fn new() -> Self {
        Self { tree: Tree::new(), parents: vec![], here: Cell::new(Place::Root) }
    }

    pub fn search(&self, key: &K) -> Option<Link> {
        self.here.set(Place::Root);
        loop {
            let link = self.at(self.end());
            match key.cmp(&self.arena.get(link)?.key) {
                Ordering::Less => self.push(link, Left),
                Ordering::Greater => self.push(link, Right),
                Ordering::Equal => return Some(link),
            }
        }
    }

    pub fn insert(&mut self, key: K, value: V) -> Link {
        if let Some(found) = self.search(&key) {
            return found;
        }
        let new = self.tree.arena.add(key, value, Red);
        self.parents.resize(self.arena.slots.len(), Self::BLANK);
        self.attach(self.end(), new);
        self.tree.len += 1;
        see!(self, "Attached", new);
        self.rebalance_insertion(&mut ());
        new
    }

    pub fn remove_node(&mut self, node: Link) -> (K, V) {
        let mut gone = node;
        if !self.child(node, Left).is_empty() && !self.child(node, Right).is_empty() {
            gone = self.outermost(self.child(node, Right), Left);
        }
        let (lost, place) = (self.color(gone), self.place_of(gone));
        see!(self, "At first", node, gone);
        self.detach(place, gone);
        self.here.set(place);
        see!(self, "Detached", node);
        if gone != node {
            self.paint(gone, self.color(node));
            self.substitute(node, gone);
            if place == Place::Child(node, Right) {
                self.push(gone, Right);
            }
            see!(self, "Substituted", gone);
        }
        self.tree.len -= 1;
        if lost == Black {
            self.rebalance_removal(&mut ());
        }
        let node = self.tree.arena.take(node);
        (node.key, node.value)
    }

    pub fn remove(&mut self, key: &K) {
        if let Some(node) = self.search(key) {
            self.remove_node(node);
        }
    }

    pub fn outermost(&self, mut link: Link, side: Side) -> Link {
        loop {
            let next = self.child(link, side);
            if next.is_empty() {
                return link;
            }
            link = next;
        }
    }

    fn end(&self) -> Place {
        self.here.get()
    }

    fn push(&self, link: Link, side: Side) {
        self.here.set(Place::Child(link, side));
    }

    fn pop(&self) -> Option<(Link, Side)> {
        let Place::Child(link, side) = self.end() else { return None };
        self.here.set(self.place_of(link));
        Some((link, side))
    }

    fn path(&self) -> &Self {
        self
    }

    #[track_caller]
    fn paint(&mut self, link: Link, color: Color) {
        self.tree.paint(link, color);
    }

    /// Repairs the tree if the red node at the end of `path()` has a red parent.
    pub(crate) fn rebalance_insertion(&mut self, observer: &mut impl Observer<K, V>) {
        while let Some((mut parent, node_side)) = self.path().pop()
            && self.is_red(parent)
            && let Some((grandparent, side)) = self.path().pop()
        {
            let mut node = self.child(parent, node_side);
            let uncle = self.child(grandparent, !side);
            name!(observer: node, parent, uncle, grandparent);
            if self.is_red(uncle) {
                // Push the grandparent's black down; it is the red node now.
                self.paint(parent, Black);
                self.paint(uncle, Black);
                self.paint(grandparent, Red);
                observer.done(Step::RedUncle, self);
                continue;
            }
            if node_side != side {
                // Turn it into an outer one.
                self.rotate(Place::Child(grandparent, side), side);
                (node, parent) = (parent, node);
                observer.done(Step::Inner, self);
            }
            name!(observer: node, parent, uncle, grandparent);
            // Lift the parent between the node and the grandparent.
            self.rotate(self.path().end(), !side);
            self.paint(parent, Black);
            self.paint(grandparent, Red);
            observer.done(Step::Outer, self);
            break;
        }
        self.paint(self.root, Black);
        observer.done(Step::Finish, self);
    }

    /// Repairs the tree when the subtree at the end of `path()` is one black node short.
    pub(crate) fn rebalance_removal(&mut self, observer: &mut impl Observer<K, V>) {
        loop {
            let short = self.at(self.path().end());
            if self.is_red(short) {
                name!(observer: short);
                self.paint(short, Black);
                observer.done(Step::RedShort, self);
                return;
            }
            let Some((parent, side)) = self.path().pop() else { return };
            let mut sibling = self.child(parent, !side);
            if self.is_red(sibling) {
                name!(observer: short, parent, sibling);
                // Bring one of its black children across to be the sibling.
                self.rotate(self.path().end(), side);
                self.paint(sibling, Black);
                self.paint(parent, Red);
                self.path().push(sibling, side);
                sibling = self.child(parent, !side);
                name!(observer: short, parent, sibling);
                observer.done(Step::RedSibling, self);
            }
            let (near, mut far) =
                (self.child(sibling, side), self.child(sibling, !side));
            name!(observer: short, parent, sibling, near, far);
            if !self.is_red(near) && !self.is_red(far) {
                // Shorten the other side too; now it is the parent that is short.
                self.paint(sibling, Red);
                observer.done(Step::NoRedNephew, self);
                continue;
            }
            if !self.is_red(far) {
                // Turn it into a red far nephew.
                self.rotate(Place::Child(parent, !side), !side);
                self.paint(near, Black);
                self.paint(sibling, Red);
                (sibling, far) = (near, sibling);
                observer.done(Step::NearNephew, self);
            }
            name!(observer: short, parent, sibling, far);
            // The parent becomes the missing black, and `far` makes up for the sibling.
            self.rotate(self.path().end(), side);
            self.paint(sibling, self.color(parent));
            self.paint(parent, Black);
            self.paint(far, Black);
            observer.done(Step::FarNephew, self);
            return;
        }
    }
}

impl<K: Ord + Clone + Debug, V: Clone> Parented<K, V> {
    pub fn sketch(&self, names: &[(&str, Link)]) -> Sketch {
        sketch_below((self, self.root), names, &|_, link| {
            let parent =
                self.arena.get(link).and_then(|_| self.arena.get(self.parent(link)));
            let note = parent.map(|parent| format!("[note=↑{:?}]", parent.key));
            color_letter(self, link).to_owned() + &note.unwrap_or_default()
        })
    }

    pub fn picture(&self, names: &[(&str, Link)]) -> Vec<Frame> {
        vec![(String::new(), self.sketch(names))]
    }
}

impl Subject for Parented<Counted, ()> {
    fn drawing(&self) -> Sketch {
        self.sketch(&[])
    }

    fn inner_tree(&self) -> Option<&dyn InnerTree> {
        Some(&self.tree)
    }

    fn fault_at_step(&self) -> Option<String> {
        let is_astray = |&link: &Link| match self.parent(link) {
            parent if link == self.root => !parent.is_empty(),
            parent => {
                self.arena.get(parent).is_none_or(|node| !node.children.contains(&link))
            }
        };
        let link = links_in_tree(self, self.root).into_iter().find(is_astray)?;
        Some(format!("{:?} has the wrong parent", self.arena[link].key))
    }
}

impl Examined for Parented<Counted, ()> {
    fn copy(&self) -> Keys {
        as_keys(self)
    }

    fn fault(&self, copy: &Keys) -> Option<String> {
        broken_rule(copy)
            .or_else(|| miscounted(self, copy))
            .or_else(|| self.fault_at_step())
    }
}
