//! An exercise is solved only if the present code passes the tests as they were handed out.

use std::fs;

use crate::exercise::{LIBRARY, begun, course};
use crate::support::*;

const TESTS: &str = "work/double/tests/exercises.rs";

#[test]
fn the_tests_run_as_they_were_handed_out() {
    let project = begun();
    let handed = project.read(TESTS);
    let weakened = [
        String::new(),
        handed.replace("assert_eq!", "return; assert_eq!"),
        handed.replace("#[test]", "#[test] #[should_panic]"),
        handed.replace("#[test]", "#[test] fn mine() {} #[allow(unused)]"),
    ];
    for tests in weakened {
        assert_contains(
            &project.write(TESTS, &tests).fails("exercise run"),
            &["as handed out", "not yet impl"],
        );
        assert_eq!(project.read(TESTS), tests);
    }
    fs::remove_file(project.root.join(TESTS)).unwrap();
    assert_contains(&project.fails("exercise run"), &["not yet implemented"]);

    // Not as the book has them now.
    project.edit(A, "double(3), 6", "double(3), 9").edit(LIBRARY, "todo!()", "n * 3");
    assert_contains(&project.fails("exercise run"), &["right: 6"]);
}

#[test]
fn a_learner_may_add_tests_beside_a_hole_and_they_count() {
    let project = course();
    let tests = "work/the-answer/tests/exercises.rs";
    project.fails("exercise run the-answer");
    project.edit(tests, "= 0", "= 42").edit(
        tests,
        "#[test]",
        "#[test] fn mine() { panic!() }\n#[test]",
    );
    assert_contains(&project.fails("exercise run"), &["the_answer::mine"]);
    let printed = project.edit(tests, "panic!()", "").ok("exercise run");
    assert!(printed.contains("2 passed") && !printed.contains("handed out"), "{printed}");
}

#[test]
fn formatting_the_tests_is_no_change() {
    let project = begun();
    project
        .edit(LIBRARY, "todo!()", "n * 2")
        .write(TESTS, project.read(TESTS).replace('\n', "\r\n    "));
    assert!(!project.ok("exercise run").contains("handed out"));
}

#[test]
fn a_test_that_holds_the_hole_must_keep_the_rest() {
    let project = course();
    project.fails("exercise run the-answer");
    project.edit("work/the-answer/tests/exercises.rs", "== 42", "== 0");
    assert_contains(&project.fails("exercise run"), &["you changed `works` in tests/exercises.rs"]);
}

#[test]
#[ignore = "slow"]
fn neither_an_earlier_build_nor_the_environment_has_a_say() {
    let project = course();
    let swayed = "assert!(std::env::var(\"INSTA_UPDATE\").unwrap() == \"no\");\ndebug_assert_eq!";
    project.edit(A, "assert_eq!", swayed).fails("exercise run");
    project.edit(LIBRARY, "todo!()", "n + 99").ok("exercise reset double");
    project.edit(LIBRARY, "todo!()", "n + n").ok("exercise run");
    fs::remove_dir_all(project.root.join("work/double")).unwrap();
    assert_contains(&project.ok("exercise list"), &["0 of 2"]);
    fs::rename(project.root.join("work/.backups/double-1"), project.root.join("work/double"))
        .unwrap();
    let mut run = project.command("exercise run double");
    run.env("INSTA_UPDATE", "always").env("CARGO_PROFILE_TEST_DEBUG_ASSERTIONS", "false");
    run.env("RUSTFLAGS", "-Cdebug-assertions=off");
    assert_contains(&expect(run, 1), &["left: 102"]);
}

#[test]
fn a_damaged_record_of_the_tests_is_no_way_round_them() {
    let project = begun();
    project.write(TESTS, "mod double { #[test] fn works() {} }");
    assert_contains(
        &project.write("work/double/.handout.json", "{").fails("exercise run"),
        &["damaged", "not yet impl"],
    );
    assert_contains(
        &project.write("work/double/.handout.json", "{\"version\":2}").fails("exercise run"),
        &["newer"],
    );
}
