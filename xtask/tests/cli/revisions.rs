//! A later chapter gives a chunk a new text.

use crate::support::*;
use crate::workspaces::{EXERCISES, SIX, exercise};

const B: &str = "book/src/b.md";

fn book(first: &[(&str, &str)], second: &[(&str, &str)]) -> Project {
    let project = Project::new(out("<<X>>", first));
    project.add_chapter("b.md", &chunks(second));
    project
}

#[test]
fn each_command_takes_the_version_in_force() {
    let project = book(
        &[("X=", "same\n<<Helper>>"), ("X+=", "2"), ("Helper=", "1")],
        &[("X:=", "same\n3"), ("X+=", "4"), ("X:=", "(\n  <<X; 3 => 5>>\n)")],
    );
    project.ok("tangle");
    assert_eq!(project.read("out.txt"), "(\n  same\n  5\n  4\n)\n");
    assert!(!project.ok("check").contains("warning"));
    project.ok("checkpoint 1 one");
    assert_eq!(project.read("one/out.txt"), "same\n1\n2\n");
    project.edit("out.txt", "same", "edited").ok("stitch");
    assert!(project.read(A).contains("same") && project.read(B).contains("edited\n3"));
}

#[test]
fn a_revision_needs_something_to_revise_and_a_known_sign() {
    assert_contains(&book(&[], &[("X:=", "new")]).refuses("tangle"), &["b.md:2", "revised before"]);
    for sign in ["=:", "::=", ": =", "=+", "-=", "=="] {
        let project = book(&[("X=", "old")], &[("X:=", "new")]);
        assert_contains(
            &project.edit(B, ":=", sign).refuses("tangle"),
            &["b.md:2", "sign is unknown"],
        );
    }
}

#[test]
fn a_cycle_counts_if_and_only_if_some_state_holds_it() {
    let first = [("X=", "<<Y>>"), ("Y=", "y")];
    let (turn, end) = (("Y:=", "<<X>>"), ("X:=", "x"));
    book(&first, &[end, turn]).ok("tangle");
    assert_contains(&book(&first, &[turn, end]).refuses("tangle"), &["cycle"]);
    assert_contains(&book(&first, &[("X:=", "<<X>>"), turn]).refuses("tangle"), &["cycle"]);
    assert_contains(&book(&[("X=", "<<X>>")], &[end]).refuses("tangle"), &["cycle", "a.md"]);
    assert_contains(&book(&[("X=", "<<Gone>>")], &[end]).refuses("tangle"), &["Gone"]);
}

#[test]
fn the_page_shows_what_went_and_came_and_links_each_version() {
    let project =
        book(&[("X=", "same\nslow<")], &[("X:=", "same\nfast"), ("file: out.txt+=", "<<X>>")]);
    project.ok("book");
    let (old, new) = (project.read("target/book/a.html"), project.read("target/book/b.html"));
    assert_contains(
        &old,
        &["Revised</strong> in <a href=\"b.html#chunk-x-1\"", "class=\"ref\" href=\"#chunk-x\""],
    );
    assert_contains(
        &new,
        &[
            "same</span></span>\n<del data-line=\"slow&lt;\"></del><ins>fast</ins>",
            "class=\"ref\" href=\"#chunk-x-1\"",
        ],
    );
}

#[test]
fn chosen_lines_are_faint_but_still_there() {
    let project = Project::new(out("work();\n  log(1);", &[]));
    project.write("book/book.toml", "[tanglewood]\nfaint = [\"log(\"]\n").ok("book");
    assert_contains(
        &project.read("target/book/a.html"),
        &["\n  <small class=\"faint\">log(1);</small>", "\"switch\""],
    );
    assert_contains(
        &project.edit("book/book.toml", "faint", "feint").fails("book"),
        &["book.toml:2", "feint"],
    );
}

#[test]
#[ignore = "slow"]
fn replaced_code_is_still_built_and_tested() {
    let library = "pub fn two() -> u8 {\n    <<Two>>\n}\n#[test]\nfn t() { assert_eq!(two(), 2) }";
    let project = Project::with_crate(chunks(&[("file: src/lib.rs=", library), ("Two=", "1 + 1")]));
    project.add_chapter("b.md", &chunks(&[("Two:=", "2")])).ok("tangle");
    assert_contains(&project.ok("check --checkpoints"), &["ok     chapter 1", "ok     chapter 2"]);
    project.edit(A, "1 + 1", "1 + one").ok("check");
    assert_contains(
        &project.fails("check --checkpoints"),
        &["FAILED chapter 1", "book/src/a.md:12:5", "ok     chapter 2"],
    );
    assert_contains(
        &project.edit(A, "one", "2").fails("check --checkpoints"),
        &["panicked at book/src/a.md:7"],
    );
}

#[test]
fn a_name_in_prose_may_be_of_any_version() {
    let project = Project::new(out("<<Methods>>", &[("Methods=", "fn old() {}")]));
    project.add_chapter("b.md", &(chunks(&[("Methods:=", "fn new() {}")]) + "`old` became `new`."));
    project.ok("tangle");
    project.ok("check");
    assert_contains(
        &project.edit("book/src/b.md", "`old`", "`older`").fails("check"),
        &["no `older`"],
    );
}

#[test]
fn an_exercise_keeps_the_version_of_its_chapter() {
    let project = crate::exercise::course();
    project.add_chapter("b.md", &chunks(&[("Double:=", "n << 1")]));
    let printed = project.ok("exercise solution double");
    assert!(printed.contains("n * 2") && !printed.contains("n << 1"), "{printed}");
    project.ok("exercise verify double");
}

fn with_exercise(library: &str) -> Project {
    let test = "#[test] fn t() { assert_eq!(demo::six(), 6) }";
    Project::with_crate(chunks(&[("file: src/lib.rs=", library)]) + &exercise(EXERCISES, test))
}

#[test]
fn a_solution_shows_the_versions_that_the_last_one_wraps() {
    let project = with_exercise(SIX);
    project.edit(A, "## Exercise", &(chunks(&[("Six:=", "// Wrapped.\n<<Six>>")]) + "## Exercise"));
    assert_contains(&project.ok("exercise solution six"), &["    6\n", "// Wrapped."]);
}

#[test]
fn a_starter_with_no_place_is_an_error() {
    let project = with_exercise(SIX);
    let dropped = chunks(&[("file: src/lib.rs:=", "pub fn six() -> u8 { 6 }")]);
    project.write(A, project.read(A) + "## Later\n\n" + &dropped).ok("tangle");
    for command in ["exercise run six", "exercise verify", "check --no-examples"] {
        assert_contains(&project.fails(command), &["`<<Six>>` has no place", "book/src/a.md:"]);
    }
    assert!(!project.has("work/six"));
    assert_contains(&project.ok("exercise list"), &["six"]);
}

#[test]
fn a_revision_in_an_answer_is_in_force_for_later_exercises_and_not_without_answers() {
    let project = with_exercise(&format!("{SIX}\n<<Note>>"));
    let earlier = format!(
        "{}## Exercise `note` (easy): Note\n\n### Starter\n\n{}### Answer\n\n{}## Exercise `six`",
        chunks(&[("Note=", "// old")]),
        chunks(&[("Note=", "// yours")]),
        chunks(&[("Note:=", "<<Words>>"), ("Words=", "// revised")]),
    );
    project.edit(A, "## Exercise `six`", &earlier).fails("exercise run six");
    assert_contains(&project.read("work/six/src/lib.rs"), &["// revised"]);
    project.ok("book --no-answers");
    let listed = project.read("target/book/generated/file-src-lib-rs.html");
    assert!(listed.contains("// old") && !listed.contains("// revised"));
}

#[test]
fn a_new_line_at_a_border_goes_to_the_revision_and_not_to_what_it_wraps() {
    let project = book(&[("X=", "old")], &[("X:=", "before\n<<X>>")]);
    project.ok("tangle");
    project.edit("out.txt", "old\n", "above\nold\nbelow\n").ok("stitch");
    assert_contains(&project.read(B), &["before\nabove\n<<X>>\nbelow\n"]);
}

#[test]
fn an_error_names_the_substitution_that_changed_its_line() {
    let library = "pub fn f(low: u8) -> u8 {\n    <<Body; high => top>>\n}";
    let project = Project::with_crate(chunks(&[("file: src/lib.rs=", library), ("Body=", "low")]));
    project.add_chapter("b.md", &chunks(&[("Body:=", "<<Body; low => lwo>>")]));
    let printed = project.fails("build");
    assert_contains(
        &printed,
        &["book/src/a.md:10:1", "book/src/b.md:3", "went through this substitution"],
    );
    assert_eq!(printed.matches("went through").count(), 1, "{printed}");
}

#[test]
fn a_part_that_comes_after_its_chunk_was_dropped_is_reported() {
    let first = [("X=", "<<Helper>>"), ("Helper=", "<<Inner>>"), ("Inner=", "1")];
    let late = ("Inner+=", "2");
    let printed = book(&first, &[("X:=", "x"), late]).ok("tangle");
    assert_contains(&printed, &["`<<Inner>>` is in no state", "b.md:7", "after this revision"]);
    for second in [
        &[late, ("X:=", "x")][..],
        &[("X:=", "(\n<<X>>\n)"), late],
        &[("X:=", "x"), late, ("X+=", "<<Inner>>")],
    ] {
        assert!(!book(&first, second).ok("tangle").contains("warning"), "{second:?}");
    }
}
