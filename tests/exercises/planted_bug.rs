// This file is generated from book/src/insertion.md.
// Edit the book and tangle it, or edit here and stitch.

#[test]
fn every_insertion_into_every_small_tree() {
    crate::lab::judge_insertions();
}
