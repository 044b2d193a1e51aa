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
    let orders = |len| permutations(len as i32).len();
    let row = |len| format!("{len:4} {:7} {:6}\n", orders(len), per_size(len));
    let rows: String = (1..=8).map(row).collect();
    snapshot("distinct-trees", format!("keys  orders  trees\n{rows}"));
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

fn rotations(mut tree: Keys, operation: Operation) -> usize {
    let ((), log) =
        moves::logged(moves::Mode::Quick, || apply(&mut tree, operation, &mut ()));
    let is_write =
        |event: &&moves::Event| matches!(event.action, moves::Action::Hang(..));
    log.events.iter().filter(is_write).count() / 3
}

#[test]
fn at_most_two_rotations_to_insert_and_three_to_remove() {
    let inserting =
        insertions().map(|(tree, key)| rotations(tree, Operation::Insert(key)));
    let removing =
        removals().map(|(tree, key)| rotations(tree, Operation::Remove(key)));
    let most = [inserting.max().unwrap(), removing.max().unwrap()];
    assert_eq!(most, [2, 3]);
    snapshot("most-rotations", format!("insertion {}\nremoval   {}", most[0], most[1]));
}

#[test]
fn an_entry_of_two_u64s_takes_25_bytes() {
    assert_eq!(size_of::<arena::Slot<u64, u64>>() + size_of::<Color>(), 25);
    // The colours have the same capacity as the slots.
    snapshot("tuned-bytes", weights(|tree| tree.arena.slots.capacity()));
}

fn weights(more: fn(&Tree<u64, u64>) -> usize) -> String {
    let (mut tree, mut table) =
        (Tree::new(), Table::new("entries | bytes held for each"));
    for len in [65_536, 65_537, 100_000] {
        (tree.len as u64..len).for_each(|key| _ = tree.insert(key, key, &mut ()));
        let slots = tree.arena.slots.capacity() * size_of::<arena::Slot<u64, u64>>();
        table
            .row(&[&len, &format!("{:.1}", (slots + more(&tree)) as f64 / len as f64)]);
    }
    table.to_string()
}

#[test]
fn each_case_that_rotates_runs_at_most_once() {
    // The source has one rotation for each of these cases, and no other.
    let calls = |code: &str| code.matches("rotate(").count();
    assert_eq!(calls(include_str!("../../src/tree/insert.rs")), 2);
    assert_eq!(calls(include_str!("../../src/tree/remove.rs")), 3);

    use Step::*;
    let inserting = insertions().map(|(tree, key)| (tree, format!("+{key}")));
    let removing = removals().map(|(tree, key)| (tree, format!("-{key}")));
    for (tree, operation) in inserting.chain(removing) {
        let steps = record(tree, &operation).steps;
        for rotating in [Inner, Outer, RedSibling, NearNephew, FarNephew] {
            assert!(steps.iter().filter(|case| case.step == rotating).count() <= 1);
        }
    }
}
