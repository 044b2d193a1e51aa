// This file is generated from book/src/initial-black.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::*;

#[test]
fn both_insertions_end_in_the_same_tree() {
    for (before, key) in insertions() {
        let (mut red, mut black) = (before.clone(), before.clone());
        red.insert(key, (), &mut ());
        black.insert_black(key, (), &mut ());
        let [before, red, black] = [before, red, black].map(|tree| draw(&tree));
        assert!(red == black, "adding {key} to\n{before}gives\n{black}and not\n{red}");
    }
}
