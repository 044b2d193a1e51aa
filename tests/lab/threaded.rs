// This file is generated from book/src/stackless.md.
// Edit the book and tangle it, or edit here and stitch.

//! A red-black tree whose empty links lead to the next node in order.

use std::{cell::Cell, cmp::Ordering, fmt::Debug};

use super::*;

#[derive(Clone)]
pub(crate) struct Threaded<K, V> {
    tree: Tree<K, V>,
    is_thread: Vec<[bool; 2]>,
    here: Cell<Place>,
}

impl<K, V> std::ops::Deref for Threaded<K, V> {
    type Target = Tree<K, V>;

    fn deref(&self) -> &Tree<K, V> {
        &self.tree
    }
}

impl<K: Ord + Clone + Debug, V: Clone> Threaded<K, V> {
    const BLANK: [bool; 2] = [true; 2];

    /// The link on one side, and whether it is a thread.
    #[track_caller]
    pub fn link(&self, node: Link, side: Side) -> (Link, bool) {
        spend(1);
        (self.tree.child(node, side), self.is_thread[node.index()][side as usize])
    }

    #[track_caller]
    pub fn set_link(
        &mut self,
        node: Link,
        side: Side,
        (link, is_thread): (Link, bool),
    ) {
        self.is_thread[node.index()][side as usize] = is_thread;
        self.tree.set_child(node, side, link);
    }

    #[track_caller]
    pub fn child(&self, parent: Link, side: Side) -> Link {
        if let (link, false) = self.link(parent, side) { link } else { Link::EMPTY }
    }

    #[track_caller]
    fn set_child(&mut self, parent: Link, side: Side, child: Link) {
        self.set_link(parent, side, (child, false));
    }

    fn at(&self, place: Place) -> Link {
        match place {
            Place::Root => self.root,
            Place::Child(parent, side) => self.child(parent, side),
        }
    }

    #[track_caller]
    fn hang(&mut self, place: Place, link: Link) {
        match place {
            Place::Root => self.tree.root = link,
            Place::Child(parent, side) => self.set_child(parent, side, link),
        }
    }

    pub fn step(&self, link: Link, side: Side) -> Option<Link> {
        match self.link(link, side) {
            (next, true) => (!next.is_empty()).then_some(next),
            (child, false) => Some(self.outermost(child, !side)),
        }
    }

    pub fn place_of(&self, link: Link) -> Place {
        if link == self.root {
            return Place::Root;
        }
        let beyond = |side| self.link(self.outermost(link, side), side).0;
        let after = beyond(Right);
        if !after.is_empty() && self.child(after, Left) == link {
            Place::Child(after, Left)
        } else {
            Place::Child(beyond(Left), Right)
        }
    }

    pub fn rotate(&mut self, place: Place, side: Side) {
        let top = self.at(place);
        let riser = self.child(top, !side);
        let middle = self.child(riser, side);
        self.set_child(top, !side, middle);
        self.set_child(riser, side, top);
        self.hang(place, riser);
        if middle.is_empty() {
            self.set_link(top, !side, (riser, true));
        }
        see!(self, "Rotated", top, riser);
    }

    fn attach(&mut self, place: Place, new: Link) {
        let (parent, side, beyond) = match place {
            Place::Root => (Link::EMPTY, Left, Link::EMPTY),
            Place::Child(parent, side) => (parent, side, self.link(parent, side).0),
        };
        self.set_link(new, side, (beyond, true));
        self.set_link(new, !side, (parent, true));
        self.hang(place, new);
    }

    fn detach(&mut self, place: Place, node: Link) {
        for side in [Left, Right] {
            let child = self.child(node, side);
            if !child.is_empty() {
                self.set_link(child, !side, self.link(node, !side));
                self.hang(place, child);
                return;
            }
        }
        match place {
            Place::Child(parent, side) => {
                self.set_link(parent, side, self.link(node, side))
            }
            Place::Root => self.hang(place, Link::EMPTY),
        }
    }

    fn substitute(&mut self, old: Link, new: Link) {
        let place = self.place_of(old);
        for side in [Left, Right] {
            self.set_link(new, side, self.link(old, side));
            if !self.child(new, side).is_empty() {
                let nearest = self.outermost(self.child(new, side), !side);
                self.set_link(nearest, !side, (new, true));
            }
        }
        self.hang(place, new);
    }

    pub fn new() -> Self {
        Self { tree: Tree::new(), is_thread: vec![], here: Cell::new(Place::Root) }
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
        self.is_thread.resize(self.arena.slots.len(), Self::BLANK);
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

impl<K: Ord + Clone + Debug, V: Clone> Threaded<K, V> {
    fn without_threads(&self) -> Tree<K, V> {
        let mut tree = self.tree.clone();
        for link in in_use(self) {
            tree.arena[link].children =
                [Left, Right].map(|side| self.child(link, side));
        }
        tree
    }

    pub fn sketch(&self, names: &[(&str, Link)]) -> Sketch {
        sketch_below((&self.without_threads(), self.root), names, &|place, link| {
            if let Place::Child(above, side) = place
                && link.is_empty()
                && let Some(target) = self.arena.get(self.link(above, side).0)
            {
                return format!("[to={:?}]", target.key);
            }
            color_letter(self, link).into()
        })
    }

    pub fn picture(&self, names: &[(&str, Link)]) -> Vec<Frame> {
        vec![(String::new(), self.sketch(names))]
    }
}

impl Subject for Threaded<Counted, ()> {
    fn drawing(&self) -> Sketch {
        self.sketch(&[])
    }

    fn inner_tree(&self) -> Option<&dyn InnerTree> {
        Some(&self.tree)
    }

    fn is_thread(&self, node: Link, side: Side) -> bool {
        self.is_thread.get(node.index()).is_some_and(|sides| sides[side as usize])
    }

    fn fault_at_step(&self) -> Option<String> {
        let mut row = links_in_tree(&self.without_threads(), self.root);
        row.sort_by_key(|&link| self.arena[link].key.0);
        let row = [&[Link::EMPTY], &row[..], &[Link::EMPTY]].concat();
        for three in row.windows(3) {
            for (side, next) in [(Left, three[0]), (Right, three[2])] {
                let (link, is_thread) = self.link(three[1], side);
                if link != next && (is_thread || link.is_empty()) {
                    let key = self.arena[three[1]].key;
                    let goal = self
                        .key_text(next)
                        .map_or("nowhere".into(), |key| format!("to {key}"));
                    return Some(format!(
                        "{key:?} needs a thread on the {side:?} that leads {goal}"
                    ));
                }
            }
        }
        None
    }
}

impl Examined for Threaded<Counted, ()> {
    fn copy(&self) -> Keys {
        as_keys(&self.without_threads())
    }

    fn fault(&self, copy: &Keys) -> Option<String> {
        self.fault_at_step()
            .or_else(|| broken_rule(copy))
            .or_else(|| miscounted(self, copy))
    }
}
