// This file is generated from book/src/traversal.md.
// Edit the book and tangle it, or edit here and stitch.

use std::cell::Cell;

use crate::lab::*;

fn rank(tree: &Keys, size: impl Fn(Link) -> usize, key: i32) -> usize {
    let (mut link, mut smaller) = (tree.root, 0);
    while let Some(node) = tree.arena.get(link) {
        let [left, right] = node.children;
        if node.key < key {
            smaller += size(left) + 1;
        }
        link = if node.key < key { right } else { left };
    }
    smaller
}

fn select(tree: &Keys, size: impl Fn(Link) -> usize, mut rank: usize) -> Option<i32> {
    let mut link = tree.root;
    loop {
        let node = tree.arena.get(link)?;
        let [left, right] = node.children;
        match rank.checked_sub(size(left)) {
            None => link = left,
            Some(0) => return Some(node.key),
            Some(past) => (link, rank) = (right, past - 1),
        }
    }
}

#[test]
fn agrees_with_counting_and_asks_little() {
    for len in (0..=8).chain([100]) {
        let mut tree = Keys::new();
        for key in shuffled(len, 1) {
            tree.insert(2 * key, (), &mut ());
        }
        let (sorted, picture, asked) = (keys(&tree), draw(&tree), Cell::new(0));
        let size = |link| {
            asked.set(asked.get() + 1);
            keys_below(&tree, link).len()
        };
        for key in 0..=2 * len + 1 {
            let (at, smaller) =
                (key as usize, sorted.partition_point(|&own| own < key));
            assert_eq!(rank(&tree, size, key), smaller, "rank of {key} in\n{picture}");
            let selected = select(&tree, size, at);
            assert_eq!(selected, sorted.get(at).copied(), "select {at} in\n{picture}");
            assert!(asked.take() <= 6 * height(&tree) + 2, "too many sizes asked for");
        }
    }
}
