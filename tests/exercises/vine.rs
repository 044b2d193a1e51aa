// This file is generated from book/src/rotations.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::*;

fn straighten(tree: &mut Keys) {
    let mut place = Place::Root;
    while !tree.at(place).is_empty() {
        if tree.child(tree.at(place), Left).is_empty() {
            place = Place::Child(tree.at(place), Right);
        } else {
            tree.rotate(place, Right);
        }
    }
}

#[test]
fn every_tree_becomes_a_chain() {
    for order in (0..=6).flat_map(permutations) {
        let mut tree = plain(&order);
        let (_shown, chain) = (show_on_panic(draw_plain(&tree)), plain(&keys(&tree)));
        straighten(&mut tree);
        let after = draw_plain(&tree);
        assert!(outline(&tree) == outline(&chain), "this is not the chain:\n{after}");
    }
}
