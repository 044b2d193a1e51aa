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
            let before = tree.clone();
            tree.rotate(place, side);
            let (old, new) = (draw(&before), draw(&tree));
            let story = format!("sinking {key} to the {side:?} in\n{old}gave\n{new}");
            assert!(
                keys(&tree) == keys(&before),
                "keys are lost or out of order: {story}"
            );
            assert!(tree.at(place) == riser, "the wrong node is on top: {story}");
            tree.rotate(place, !side);
            assert!(draw(&tree) == old, "rotating back does not undo it: {story}");
        }
    }
}
