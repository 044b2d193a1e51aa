// This file is generated from book/src/insertion.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::{Step::*, *};

const KEYS: &str = "+10 +20 +30 +40 +50 +25 +35 +22";

#[test]
fn the_last_insertion_runs_cases_1_3_and_2() {
    assert!(operations(KEYS).len() <= 8, "use at most eight keys");
    assert_last_runs(KEYS, &[RedUncle, Inner, Outer]);
}
