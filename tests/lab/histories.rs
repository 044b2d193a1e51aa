// This file is generated from book/src/insertion.md.
// Edit the book and tangle it, or edit here and stitch.

//! Lists of operations to try, and making a failing one shorter.

use super::operations::Operation::{self, Insert, Remove};
use super::trees::{irregular, shuffled};
use super::trial::quietly;

pub fn spell(history: &[Operation]) -> String {
    Vec::from_iter(history.iter().map(Operation::to_string)).join(" ")
}

pub fn extensions(
    history: &[Operation],
    present: &[i32],
    largest: usize,
    with_removals: bool,
) -> Vec<Vec<Operation>> {
    let insert_above = |low: i32| {
        let shift = |&operation: &Operation| match operation {
            Insert(key) => Insert(key + i32::from(key > low)),
            Remove(key) => Remove(key + i32::from(key > low)),
        };
        history.iter().map(shift).chain([Insert(low + 1)]).collect()
    };
    let gaps = present.iter().rev().chain(&[0]).filter(|_| present.len() < largest);
    let removals = present.iter().filter(|_| with_removals);
    let remove = |&key| [history, &[Remove(key)]].concat();
    gaps.copied().map(insert_above).chain(removals.map(remove)).collect()
}

pub fn long_histories(with_removals: bool) -> Vec<Vec<Operation>> {
    let (rising, mixed) = (irregular(130, 1), irregular(250, 2));
    let stirred = |seed| {
        Vec::from_iter(shuffled(250, seed).iter().map(|&at| mixed[at as usize - 1]))
    };
    let falling = Vec::from_iter(rising.iter().rev().copied());
    let orders = [
        [rising.clone(), rising.clone()],
        [falling.clone(), falling],
        [stirred(1), stirred(2)],
    ];
    let history = |[filling, emptying]: [Vec<i32>; 2]| {
        let mut history = Vec::from_iter(filling.into_iter().map(Insert));
        for (turn, &key) in emptying.iter().enumerate().filter(|_| with_removals) {
            history.push(Remove(key));
            history.extend((turn % 7 == 6).then(|| Insert(emptying[turn / 2])));
        }
        history
    };
    orders.map(history).into()
}

/// `fails_at` tells where a history first goes wrong.
pub fn shorten(
    history: &mut Vec<Operation>,
    fails_at: impl Fn(&[Operation]) -> Option<usize>,
) {
    let (mut work, mut run) = (0, history.len());
    while run > 0 && work < 12_000 {
        let (mut start, len) = (0, history.len());
        while start + run < history.len() && work < 12_000 {
            let shorter = [&history[..start], &history[start + run..]].concat();
            work += shorter.len();
            match quietly(|| fails_at(&shorter)) {
                Some(last) => *history = shorter[..=last].to_vec(),
                None => start += run,
            }
        }
        run = if run == 1 && history.len() < len { 1 } else { run / 2 };
    }
    let smallest = with_smallest_keys(history);
    if quietly(|| fails_at(&smallest)) == Some(history.len() - 1) {
        *history = smallest;
    }
}

fn with_smallest_keys(history: &[Operation]) -> Vec<Operation> {
    let keys =
        std::collections::BTreeSet::from_iter(history.iter().map(|next| next.key()));
    let rank = |key| keys.range(..=key).count() as i32;
    let renumbered = history.iter().map(|&operation| match operation {
        Insert(key) => Insert(rank(key)),
        Remove(key) => Remove(rank(key)),
    });
    renumbered.collect()
}
