//! Results for teachers and programs (`run --all`, JSON), and answers that panic or exhaust memory.

use serde_json::Value;

use crate::exercise::{LIBRARY, begun, course};
use crate::support::*;

fn json(project: &Project, arguments: &str) -> Value {
    serde_json::from_slice(&project.command(arguments).output().unwrap().stdout).unwrap()
}

#[test]
#[ignore = "slow"]
fn all_begun_work_is_judged_afresh_and_a_program_can_read_the_result() {
    let project = begun();
    assert_eq!(json(&project, "exercise list --format json")["exercises"][1]["state"], "new");
    project.edit("work/progress.toml", "solved = false", "solved = true");
    assert_contains(
        &project.fails("exercise run --all"),
        &["failed           double", "0 of 1 begun"],
    );
    project.edit(LIBRARY, "todo!()", "n + n").ok("exercise run --all");
    assert!(!project.has("work/the-answer"));
    assert_eq!(json(&project, "exercise run --format json")["exercises"][0]["name"], "the-answer");
    let all = json(&project, "exercise run --all --format json");
    assert_eq!([&all["solved"], &all["total"]], [1, 2]);
    assert_eq!([0, 1].map(|at| &all["exercises"][at]["verdict"]), ["solved", "failed"]);
}

#[test]
fn a_copy_without_answers_has_them_nowhere() {
    let project = course();
    let leaks = |arguments| {
        project.ok(arguments);
        crate::weave::assert_sound(&project.root.join("target/book"));
        let pages = files_in(&project.root.join("target/book"))
            .into_iter()
            .flat_map(std::fs::read_to_string);
        pages
            .filter(|page| {
                ["Quoth", "\">4242<", "\">4141<"].iter().any(|secret| page.contains(secret))
            })
            .count()
    };
    project
        .edit(A, "let guess = 42", "let guess = 4242")
        .edit(A, "Because", "Quoth")
        .edit(A, "= 41", "= 4141");
    assert!(leaks("book") >= 3);
    assert_eq!(leaks("book --no-answers"), 0);
    assert_contains(&project.read("target/book/a.html"), &["Make it double.", "Nudge."]);
}

#[test]
fn a_panic_in_a_helper_points_at_the_learners_line() {
    let project = course();
    project.write("src/help.rs", "pub fn help(n: u8) -> u8 { [0][n as usize] }");
    project.edit(A, "pub fn double", "mod help;\npub fn double").ok("exercise reset");
    let printed = project.edit(LIBRARY, "todo!()", "help::help(n)").fails("exercise run");
    assert_contains(
        &printed,
        &["panicked at work/double/src/help.rs:1", "called from work/double/src/lib.rs:6:5"],
    );
    assert!(!printed.contains("backtrace"), "{printed}");
}

#[cfg(target_os = "linux")]
#[test]
fn endless_allocation_is_stopped_and_the_input_is_shown() {
    let project = course();
    let note =
        "std::fs::write(std::env::var(\"TANGLEWOOD_INPUT\").unwrap(), \"three\\0old\").unwrap();";
    project.edit(A, "assert_eq!(demo", &format!("{note}\nassert_eq!(demo")).ok("exercise reset");
    let hog = "loop { std::mem::forget(std::hint::black_box(Vec::<u8>::with_capacity(1 << 28))) }";
    assert_contains(
        &project.edit(LIBRARY, "todo!()", hog).fails("exercise run"),
        &["MiB of memory", "it was trying three\n"],
    );
}
