// This file is generated from book/src/initial-black.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::*;

#[test]
fn both_insertions_end_in_the_same_tree() {
    let run = |tree: &mut Keys, operation: Operation, recording: &mut Recording| {
        recording.is_from_black = true;
        tree.insert_black(operation.key(), (), recording);
    };
    let demand = |before: &Keys, operation: Operation, black: &Keys| {
        let mut red = before.clone();
        red.insert(operation.key(), (), &mut ());
        let [red, black] = [&red, black].map(|tree| tree.shape().to_string());
        (red != black).then(|| format!("that is valid, but from red it would be {red}"))
    };
    Judge { run, demand, ..JUDGE }.judge();
}
