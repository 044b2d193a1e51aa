// This file is generated from book/src/initial-black.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::*;

#[test]
fn both_insertions_end_in_the_same_tree() {
    let run = |tree: &mut Keys, operation: Operation, _: &mut Recording| {
        tree.insert_black(operation.key(), (), &mut ());
    };
    let demand = |before: &Keys, operation: Operation, black: &Keys| {
        let mut red = before.clone();
        red.insert(operation.key(), (), &mut ());
        let [red, black] = [&red, black].map(|tree| tree.shape().to_string());
        (red != black).then(|| format!("that is valid, but from red it would be {red}"))
    };
    Judge { run, demand, ..JUDGE }.judge();
}
