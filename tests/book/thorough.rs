// This file is generated from book/src/testing.md.
// Edit the book and tangle it, or edit here and stitch.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use tanglewood::RbMap;

use crate::lab::*;

#[test]
fn every_order_of_up_to_eight_keys_and_every_removal_after() {
    let mut shapes = BTreeSet::new();
    for order in (1..=8).flat_map(permutations) {
        let mut map = RbMap::new();
        for &key in &order {
            assert_eq!(map.insert(key, -key), None);
        }
        assert_eq!(map.check(), Ok(()), "after {order:?}");
        if shapes.insert(map.shape().to_string()) {
            for &key in &order {
                let mut rest = map.clone();
                assert_eq!(rest.remove(&key), Some(-key));
                assert_eq!(rest.check(), Ok(()), "removing {key} from {}", map.shape());
                for &other in &order {
                    assert_eq!(rest.get(&other), (other != key).then_some(&-other));
                }
            }
        }
    }
    let per_size = |len| shapes.iter().filter(|shape| parse(shape).len == len).count();
    let row = |len| format!("{len:4} {:6}\n", per_size(len));
    let rows: String = (1..=8).map(row).collect();
    snapshot("distinct-trees", format!("keys  trees\n{rows}"));
}

proptest! {
    #![proptest_config(seeded(100))]
    #[test]
    fn acts_like_a_btree_map(steps in prop::collection::vec((0..5, 0..64), 0..300)) {
        let (mut map, mut model) = (RbMap::new(), BTreeMap::new());
        for (value, (action, key)) in steps.into_iter().enumerate() {
            match action {
                0 | 1 => assert_eq!(map.insert(key, value), model.insert(key, value)),
                2 | 3 => assert_eq!(map.remove(&key), model.remove(&key)),
                _ => assert_eq!(map.get(&key), model.get(&key)),
            }
            assert_eq!((map.len(), map.check()), (model.len(), Ok(())));
        }
    }
}

#[test]
fn ends_in_the_same_shapes_as_libavl() {
    let lines = include_str!("../fixtures/libavl-shapes.tsv").lines();
    let cases: Vec<_> = lines.filter(|line| !line.starts_with('#')).collect();
    assert_eq!(cases.len(), 200);
    for (sequence, shape) in cases.iter().map(|case| case.split_once('\t').unwrap()) {
        assert_eq!(run(sequence).shape().to_string(), shape, "after {sequence}");
        let mut tree = Keys::new();
        for operation in operations(sequence) {
            match operation {
                Operation::Insert(key) => _ = tree.insert_black(key, (), &mut ()),
                Operation::Remove(key) => _ = tree.remove(&key, &mut ()),
            }
        }
        assert_eq!(tree.shape().to_string(), shape, "from black, after {sequence}");
    }
}

/// The smallest and largest key of every subtree.
fn spans(tree: &Keys) -> BTreeSet<[i32; 2]> {
    let end = |link, side| tree.arena[edge(tree, link, side).last().unwrap()].key;
    let span = |key| [Left, Right].map(|side| end(tree.find(&key).unwrap(), side));
    keys(tree).into_iter().map(span).collect()
}

fn rotations(tree: Keys, operation: String) -> usize {
    let new = |case: &Case| spans(&case.after).difference(&spans(&case.before)).count();
    record(tree, &operation).cases().iter().map(new).sum()
}

#[test]
fn at_most_two_rotations_to_insert_and_three_to_remove() {
    let inserting = insertions().map(|(tree, key)| rotations(tree, format!("+{key}")));
    let removing = removals().map(|(tree, key)| rotations(tree, format!("-{key}")));
    assert_eq!((inserting.max(), removing.max()), (Some(2), Some(3)));
}
