// This file is generated from book/src/judge.md.
// Edit the book and tangle it, or edit here and stitch.

//! The judge must explain each kind of mistake, on one screen.

use crate::lab::{Operation::*, *};

fn report_on(run: fn(&mut Keys, Operation, &mut Recording)) -> String {
    let judge = || Judge { run, tries_removals: true, ..JUDGE }.judge();
    let payload = quietly(|| std::panic::catch_unwind(judge)).unwrap_err();
    let text = payload.downcast::<Report>().unwrap().text();
    let is_narrow = text.lines().all(|line| line.chars().count() < 80);
    assert!(is_narrow && text.lines().count() <= 19, "{text}");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The report's last sentence, if it blames the line of this file that ends in `comment`.
fn look_at(comment: &str) -> String {
    let index =
        include_str!("judging.rs").lines().position(|line| line.ends_with(comment));
    format!("Look at tests/book/judging.rs:{}.", index.unwrap() + 1)
}

#[track_caller]
fn assert_says(report: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(report.contains(phrase), "expected {phrase:?} in: {report}");
    }
}

#[test]
fn a_wrong_move_is_named_with_its_line() {
    let report = report_on(|tree, operation, _| {
        apply(tree, operation, &mut ());
        if tree.len == 3 {
            tree.rotate(Place::Root, Left); // the needless rotation
        }
    });
    let place = look_at("// the needless rotation");
    assert_says(&report, &["fails: +1 +2 +3 ", "> rotate left at 2", "rule 2", &place]);
    assert_says(&report, &["That line is a guess"]);
}

#[test]
fn a_long_history_is_shortened() {
    let report = report_on(|tree, operation, _| {
        apply(tree, operation, &mut ());
        tree.len += usize::from(tree.len == 12);
    });
    assert_says(
        &report,
        &["fails: +1 +2 +3 +4 +5 +6 +7 +8 +9 +10 +11 +12 ", "length is 13"],
    );
    assert!(!report.contains('!'), "no node is at fault: {report}");
}

#[test]
fn an_endless_loop_or_recursion_or_a_panic_is_explained() {
    let report = report_on(|tree, operation, _| {
        apply(tree, operation, &mut ());
        while tree.arena.get(tree.root).is_some() {} // the loop
    });
    assert_says(&report, &["a loop never ends", &look_at("// the loop")]);

    let report = report_on(|tree, operation, _| {
        apply(tree, operation, &mut ());
        loop {
            show!(tree); // the picture in a loop
        }
    });
    assert_says(&report, &["a loop never ends", &look_at("// the picture in a loop")]);

    fn descend(tree: &Keys, link: Link) -> usize {
        tree.arena.get(link).map_or(0, |_| 1 + descend(tree, link)) // the recursion
    }
    let report = report_on(|tree, operation, _| {
        apply(tree, operation, &mut ());
        descend(tree, tree.root);
    });
    assert_says(&report, &["a recursion never ends", &look_at("// the recursion")]);

    let report = report_on(|tree, _, _| {
        tree.rotate(Place::Root, Left); // the panic
    });
    assert_says(&report, &["panicked", &look_at("// the panic")]);
    assert!(report.ends_with(&look_at("// the panic")), "not a guess: {report}");
}

#[test]
fn a_path_that_no_longer_follows_the_links_is_pointed_out() {
    let report = report_on(|tree, operation, _| {
        apply(tree, operation, &mut ());
        if tree.len == 2 {
            tree.locate(&9);
            tree.rotate(Place::Root, Left); // the rotation above the path
            tree.path.pop();
        }
    });
    let place = look_at("// the rotation above the path");
    assert_says(&report, &["stopped following real links: it leads through 1", &place]);
}

#[test]
fn a_rule_of_the_lab_is_told_from_a_rule_of_the_tree() {
    let report = report_on(|tree, operation, _| {
        apply(tree, operation, &mut ());
        if let Insert(_) = operation {
            *tree = Keys::from_sorted(keys(tree).into_iter().map(|key| (key, ())));
        }
    });
    assert_says(&report, &["rule of the lab", "written at tests/lab/promises.rs:"]);
}
