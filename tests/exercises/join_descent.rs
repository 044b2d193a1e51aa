// This file is generated from book/src/join.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::forest::*;

#[test]
fn any_two_pieces_can_be_joined() {
    judge_joins();
}
