// This file is generated from book/src/performance.md.
// Edit the book and tangle it, or edit here and stitch.

use std::cell::Cell;
use std::cmp::Ordering;

use crate::lab::*;

#[derive(PartialEq, Eq)]
struct Counted<'a>(i32, &'a Cell<usize>);

impl Ord for Counted<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.set(self.1.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Counted<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[test]
fn every_operation_is_still_right() {
    judge_removals();
}

#[test]
fn sorted_keys_take_few_comparisons() {
    for (direction, name) in [(1, "ascending"), (-1, "descending")] {
        let (count, mut tree) = (Cell::new(0), Tree::new());
        for key in 0..1000 {
            tree.insert(Counted(direction * key, &count), (), &mut ());
        }
        assert!(
            count.get() < 5000,
            "1000 {name} keys took {} comparisons",
            count.get()
        );
    }
}
