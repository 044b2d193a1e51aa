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
        let _shown = show_on_panic(draw_plain(&tree));
        for key in (5..60).step_by(5) {
            let floor = order.iter().copied().filter(|&own| own <= key).max();
            let ceiling = order.iter().copied().filter(|&own| own >= key).min();
            for (side, truth) in [(Left, floor), (Right, ceiling)] {
                let found = nearest(&tree, key, side);
                assert!(
                    found == truth,
                    "{side:?} of {key} is {truth:?}, not {found:?}"
                );
            }
        }
    }
}
