// This file is generated from book/src/search-trees.md.
// Edit the book and tangle it, or edit here and stitch.

//! Finding keys.

use core::borrow::Borrow;

use super::{Arena, Link, Side, Tree};

/// Looks for `key` at and below `link`, reporting each node that it passes.
#[inline]
fn search<K: Borrow<Q>, V, Q: Ord + ?Sized>(
    arena: &Arena<K, V>,
    mut link: Link,
    key: &Q,
    mut pass: impl FnMut(Link, Side),
) -> Option<Link> {
    while let Some(node) = arena.get(link) {
        let order = key.cmp(node.key.borrow());
        if order.is_eq() {
            return Some(link);
        }
        pass(link, choose::<K, _>(order.is_lt(), Side::Left, Side::Right));
        let [left, right] = node.children;
        link = choose::<K, _>(order.is_lt(), left, right);
    }
    None
}

#[inline]
fn choose<K, T>(is_less: bool, left: T, right: T) -> T {
    // Plain keys compare at once, so waiting is cheaper than a wrong guess.
    if !core::mem::needs_drop::<K>() {
        return core::hint::select_unpredictable(is_less, left, right);
    }
    if is_less {
        // Keeps this a branch, so that the next node loads during a slow comparison.
        core::hint::black_box(());
        left
    } else {
        right
    }
}

impl<K, V> Tree<K, V> {
    pub(crate) fn find<Q: Ord + ?Sized>(&self, key: &Q) -> Option<Link>
    where
        K: Borrow<Q>,
    {
        search(&self.arena, self.root, key, |_, _| ())
    }

    /// Like `find`, and leaves `path` leading to where `key` is or belongs.
    #[inline]
    pub(crate) fn locate<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<Link>
    where
        K: Borrow<Q>,
    {
        if self.is_on_the_way(key) {
            let start = self.at(self.path.end());
            return search(&self.arena, start, key, |link, side| {
                self.path.push(link, side)
            });
        }
        self.path.clear();
        search(&self.arena, self.root, key, |link, side| self.path.push(link, side))
    }
}

impl<K, V> Tree<K, V> {
    /// Whether a search for `key` would begin with the path that is there. Keys that
    /// come in order nearly always do.
    #[inline]
    fn is_on_the_way<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        use {super::Place, core::cmp::Ordering};
        let Place::Child(last, side) = self.path.end() else { return false };
        let onward =
            if side == Side::Left { Ordering::Less } else { Ordering::Greater };
        self.path.runs_along(side) && key.cmp(self.arena[last].key.borrow()) == onward
    }
}
