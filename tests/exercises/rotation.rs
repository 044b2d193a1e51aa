// This file is generated from book/src/rotations.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::*;

#[test]
fn every_rotation_keeps_the_order_and_can_be_undone() {
    for order in (2..=5).flat_map(permutations) {
        for (key, side) in order.iter().flat_map(|key| [(key, Left), (key, Right)]) {
            let mut tree = plain(&order);
            let top = tree.locate(key).unwrap();
            let (place, riser) = (tree.path.end(), tree.child(top, !side));
            if riser.is_empty() {
                continue;
            }
            let (sorted, old) = (keys(&tree), draw_plain(&tree));
            let _shown =
                show_on_panic(format!("{old}with {key} to sink to the {side:?}"));
            tree.rotate(place, side);
            let new = draw_plain(&tree);
            assert!(!new.contains("again"), "two links lead to one node:\n{new}");
            assert!(keys(&tree) == sorted, "keys are lost or out of order:\n{new}");
            assert!(tree.at(place) == riser, "the wrong node is on top:\n{new}");
            tree.rotate(place, !side);
            assert!(draw_plain(&tree) == old, "rotating back does not undo\n{new}");
        }
    }
}
