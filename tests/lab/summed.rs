// This file is generated from book/src/summaries.md.
// Edit the book and tangle it, or edit here and stitch.

//! A red-black tree in which each node holds a summary of its subtree.

use std::fmt::Debug;
use std::ops::Range;

use super::*;

/// Something about a row of entries that can be worked out piece by piece.
pub trait Summary<K, V>: Clone + Debug {
    /// The summary of a row of one.
    fn of(key: &K, value: &V) -> Self;

    /// The summary of this row followed by `next`. It must be associative.
    fn then(&self, next: &Self) -> Self;
}

#[derive(Clone, Debug, PartialEq)]
pub struct Size(pub usize);

impl<K, V> Summary<K, V> for Size {
    fn of(_: &K, _: &V) -> Self {
        Size(1)
    }

    fn then(&self, next: &Self) -> Self {
        Size(self.0 + next.0)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Total(pub i64);

impl<K> Summary<K, i64> for Total {
    fn of(_: &K, value: &i64) -> Self {
        Total(*value)
    }

    fn then(&self, next: &Self) -> Self {
        Total(self.0 + next.0)
    }
}

#[derive(Clone)]
pub(crate) struct Summed<K, V, S> {
    tree: Tree<K, (V, S)>,
}

impl<K, V, S> std::ops::Deref for Summed<K, V, S> {
    type Target = Tree<K, (V, S)>;

    fn deref(&self) -> &Self::Target {
        &self.tree
    }
}

impl<K: Ord + Debug, V, S: Summary<K, V>> Summed<K, V, S> {
    pub fn new() -> Self {
        Self { tree: Tree::new() }
    }

    /// The summary of a whole subtree, unless it is empty.
    pub fn summary(&self, link: Link) -> Option<&S> {
        self.arena.get(link).map(|node| &node.value.1)
    }

    /// The summary of one node's entry alone.
    pub fn own_summary(&self, link: Link) -> S {
        S::of(&self.arena[link].key, &self.arena[link].value.0)
    }

    fn refresh(&mut self, link: Link) {
        let [left, right] = self.arena[link].children;
        let mut all = self.own_summary(link);
        if let Some(left) = self.summary(left) {
            all = left.then(&all);
        }
        if let Some(right) = self.summary(right) {
            all = all.then(right);
        }
        self.tree.arena[link].value.1 = all;
    }

    fn refresh_path(&mut self) {
        let mut path = self.path.clone();
        while let Some((link, _)) = path.pop() {
            self.refresh(link);
        }
    }

    pub fn insert(&mut self, key: K, value: V) {
        if self.tree.locate(&key).is_some() {
            return;
        }
        let summary = S::of(&key, &value);
        let new = self.tree.arena.add(key, (value, summary), Red);
        self.hang(self.path.end(), new);
        self.tree.len += 1;
        self.refresh_path();
        see!(self, "With the path refreshed", new);
        self.rebalance_insertion(&mut ());
    }

    pub fn remove(&mut self, key: &K) {
        let Some(node) = self.tree.locate(key) else { return };
        let place = self.path.end();
        let observer: &mut dyn Observer<K, (V, S)> = &mut ();
        let [left, right] = self.tree.arena[node].children;
        let lost = if left.is_empty() || right.is_empty() {
            name!(observer: node);
            self.hang(place, if left.is_empty() { right } else { left });
            self.color(node)
        } else {
            let depth = self.tree.path.len();
            self.tree.path.push(node, Right);
            let mut successor = right;
            while !self.child(successor, Left).is_empty() {
                self.tree.path.push(successor, Left);
                successor = self.child(successor, Left);
            }
            name!(observer: node, successor);
            let lost = self.color(successor);
            self.hang(self.tree.path.end(), self.child(successor, Right));
            self.tree.arena[successor].children = self.tree.arena[node].children;
            self.paint(successor, self.color(node));
            self.hang(place, successor);
            self.tree.path.replace(depth, successor);
            lost
        };
        self.tree.len -= 1;
        self.refresh_path();
        see!(self, "With the path refreshed");
        if lost == Black {
            self.rebalance_removal(&mut ());
        }
        self.tree.arena.take(node);
    }

    /// Changes the value of `key`, and tells whether there is one.
    pub fn update(&mut self, key: &K, change: impl FnOnce(&mut V)) -> bool {
        let Some(link) = self.tree.locate(key) else { return false };
        change(&mut self.tree.arena[link].value.0);
        self.refresh(link);
        self.refresh_path();
        true
    }

    /// The summary of all entries whose keys are less than `key`, if there are any.
    pub fn before(&self, key: &K) -> Option<S> {
        let mut pieces = vec![];
        let mut link = self.root;
        while let Some(node) = self.arena.get(link) {
            let [left, right] = node.children;
            if node.key < *key {
                pieces.extend(self.summary(left).cloned());
                pieces.push(self.own_summary(link));
                link = right;
            } else {
                link = left;
            }
        }
        pieces.into_iter().reduce(|all, next| all.then(&next))
    }

    #[track_caller]
    fn paint(&mut self, link: Link, color: Color) {
        self.tree.paint(link, color);
    }

    #[track_caller]
    fn hang(&mut self, place: Place, link: Link) {
        self.tree.hang(place, link);
    }

    fn rotate(&mut self, place: Place, side: Side) {
        let top = self.at(place);
        let riser = self.child(top, !side);
        see!(self, "Before a rotation", top, riser);
        self.tree.rotate(place, side);
        self.refresh(top);
        self.refresh(riser);
        see!(self, "After it", top, riser);
    }
}

// These keep the layout of the text that they are made from.
#[rustfmt::skip]
impl<K: Ord + Debug, V, S: Summary<K, V>> Summed<K, V, S> {
    /// Repairs the tree if the red node at the end of `tree.path` has a red parent.
    pub(crate) fn rebalance_insertion(&mut self, observer: &mut impl Observer<K, (V, S)>) {
        while let Some((mut parent, node_side)) = self.tree.path.pop()
            && self.is_red(parent)
            && let Some((grandparent, side)) = self.tree.path.pop()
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
            self.rotate(self.tree.path.end(), !side);
            self.paint(parent, Black);
            self.paint(grandparent, Red);
            observer.done(Step::Outer, self);
            break;
        }
        self.paint(self.root, Black);
        observer.done(Step::Finish, self);
    }

    /// Repairs the tree when the subtree at the end of `tree.path` is one black node short.
    pub(crate) fn rebalance_removal(&mut self, observer: &mut impl Observer<K, (V, S)>) {
        loop {
            let short = self.at(self.tree.path.end());
            if self.is_red(short) {
                name!(observer: short);
                self.paint(short, Black);
                observer.done(Step::RedShort, self);
                return;
            }
            let Some((parent, side)) = self.tree.path.pop() else { return };
            let mut sibling = self.child(parent, !side);
            if self.is_red(sibling) {
                name!(observer: short, parent, sibling);
                // Bring one of its black children across to be the sibling.
                self.rotate(self.tree.path.end(), side);
                self.paint(sibling, Black);
                self.paint(parent, Red);
                self.tree.path.push(sibling, side);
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
            self.rotate(self.tree.path.end(), side);
            self.paint(sibling, self.color(parent));
            self.paint(parent, Black);
            self.paint(far, Black);
            observer.done(Step::FarNephew, self);
            return;
        }
    }
}

impl<K: Ord + Debug, V> Summed<K, V, Size> {
    pub fn rank(&self, key: &K) -> usize {
        self.before(key).map_or(0, |size| size.0)
    }

    pub fn count(&self, range: Range<K>) -> usize {
        self.rank(&range.end).saturating_sub(self.rank(&range.start))
    }

    pub fn select(&self, mut rank: usize) -> Option<&K> {
        let mut link = self.root;
        loop {
            let node = self.arena.get(link)?;
            let [left, right] = node.children;
            let own_rank = self.summary(left).map_or(0, |size| size.0);
            if rank == own_rank {
                return Some(&node.key);
            } else if rank < own_rank {
                link = left;
            } else {
                rank -= own_rank + 1;
                link = right;
            }
        }
    }
}

/// The latest end among some intervals.
#[derive(Clone, Debug, PartialEq)]
pub struct Reach<T>(pub T);

impl<T: Ord + Copy + Debug, V> Summary<(T, T), V> for Reach<T> {
    fn of(&(_, end): &(T, T), _: &V) -> Self {
        Reach(end)
    }

    fn then(&self, next: &Self) -> Self {
        Reach(self.0.max(next.0))
    }
}

impl<T: Ord + Copy + Debug, V> Summed<(T, T), V, Reach<T>> {
    pub fn overlap(&self, (start, end): (T, T)) -> Option<((T, T), &V)> {
        let mut link = self.root;
        loop {
            let node = self.arena.get(link)?;
            if node.key.0 <= end && start <= node.key.1 {
                return Some((node.key, &node.value.0));
            }
            let [left, right] = node.children;
            let reaches_us = self.summary(left).is_some_and(|reach| start <= reach.0);
            link = if reaches_us { left } else { right };
        }
    }
}

fn note(summary: &impl Debug) -> String {
    let text = format!("{summary:?}").replace(['[', ']'], "");
    let inside = text.strip_suffix(')').and_then(|text| text.split_once('('));
    inside.map_or(&*text, |parts| parts.1).to_owned()
}

impl<K: Ord + Debug, V, S: Summary<K, V>> Summed<K, V, S> {
    pub fn sketch(&self, names: &[(&str, Link)]) -> Sketch {
        sketch_below((self, self.root), names, &|_, link| match self.summary(link) {
            Some(own) => format!("{}[note={}]", color_letter(self, link), note(own)),
            None => String::new(),
        })
    }

    pub fn picture(&self, names: &[(&str, Link)]) -> Vec<Frame> {
        vec![(String::new(), self.sketch(names))]
    }
}

fn true_summary<K: Debug, V, S: Summary<K, V> + PartialEq>(
    tree: &Summed<K, V, S>,
    link: Link,
) -> Result<Option<S>, String> {
    let Some(node) = tree.arena.get(link) else { return Ok(None) };
    let [left, right] = node.children.map(|child| true_summary(tree, child));
    let pieces = [left?, Some(S::of(&node.key, &node.value.0)), right?];
    let truth = pieces.into_iter().flatten().reduce(|all, next| all.then(&next));
    match truth {
        Some(truth) if truth != node.value.1 => {
            let (key, noted) = (&node.key, &node.value.1);
            Err(format!("{key:?} notes {noted:?}, but its subtree has {truth:?}"))
        }
        _ => Ok(truth),
    }
}

impl<K, V, S> Subject for Summed<K, V, S>
where
    K: Ord + Clone + Debug,
    V: Clone,
    S: Summary<K, V> + PartialEq,
{
    fn drawing(&self) -> Sketch {
        self.sketch(&[])
    }

    fn inner_tree(&self) -> Option<&dyn InnerTree> {
        Some(&self.tree)
    }

    fn fault_at_step(&self) -> Option<String> {
        true_summary(self, self.root).err()
    }
}

impl<V: Clone, S: Summary<Counted, V> + PartialEq> Examined for Summed<Counted, V, S> {
    fn copy(&self) -> Keys {
        as_keys(self)
    }

    fn fault(&self, copy: &Keys) -> Option<String> {
        broken_rule(copy)
            .or_else(|| miscounted(self, copy))
            .or_else(|| self.fault_at_step())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row(pub Vec<i32>);

impl<V> Summary<Counted, V> for Row {
    fn of(key: &Counted, _: &V) -> Self {
        Row(vec![key.0])
    }

    fn then(&self, next: &Self) -> Self {
        spend(1);
        Row([&self.0[..], &next.0].concat())
    }
}

impl<S: Summary<Counted, ()>> Summed<Counted, (), S> {
    pub fn of_keys(keys: &[i32]) -> Self {
        let mut tree = Self::new();
        for &key in keys {
            tree.insert(Counted(key), ());
        }
        tree
    }
}
