// This file is generated from book/src/deletion.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::{Step::*, *};

const OPERATIONS: &str = "+10 +20 +30 +40 +50 +25 -10";

#[test]
fn the_last_removal_runs_cases_b_d_and_e() {
    assert!(operations(OPERATIONS).len() <= 8, "use at most eight operations");
    assert_last_runs(OPERATIONS, &[RedSibling, NearNephew, FarNephew]);
}
