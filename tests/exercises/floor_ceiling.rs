// This file is generated from book/src/search-trees.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::*;

fn nearest(tree: &Keys, key: i32, side: Side) -> Option<i32> {
    let (mut link, mut best) = (tree.root, None);
    while let Some(node) = tree.arena.get(link) {
        if key == node.key {
            return Some(key);
        }
        let way = if key < node.key { Left } else { Right };
        if way != side {
            best = Some(node.key);
        }
        link = tree.child(link, way);
    }
    best
}

#[test]
fn finds_every_floor_and_ceiling() {
    for order in (0..=5).flat_map(permutations) {
        let order: Vec<i32> = order.iter().map(|key| key * 10).collect();
        let tree = plain(&order);
        let picture = draw(&tree);
        for key in (5..60).step_by(5) {
            let floor = order.iter().copied().filter(|&own| own <= key).max();
            let ceiling = order.iter().copied().filter(|&own| own >= key).min();
            let [left, right] = [Left, Right].map(|side| nearest(&tree, key, side));
            assert_eq!(left, floor, "the floor of {key} in\n{picture}");
            assert_eq!(right, ceiling, "the ceiling of {key} in\n{picture}");
        }
    }
}
