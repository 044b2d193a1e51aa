//! Warnings about things that would otherwise be left out of the book or the code in silence.

use crate::support::*;

#[test]
fn a_page_with_chunks_that_the_summary_omits() {
    let project = Project::new(out("one", &[]));
    project.write("book/src/notes.md", "A shift is `<<`.\n");
    assert!(!project.ok("tangle").contains("warning"));
    project.write("book/src/more/new.md", chunks(&[("file: out.txt+=", "two")]));
    for command in ["tangle", "check", "book"] {
        assert_contains(&project.ok(command), &["does not list `book/src/more/new.md`"]);
    }
    project.edit("book/src/SUMMARY.md", "\n", "\n<!-- - [New](more/new.md) -->\n");
    assert!(!project.ok("tangle").contains("warning"));
}

#[test]
fn a_preprocessor_that_did_not_run() {
    let project = Project::new("# A\n");
    project.write("book/book.toml", "[preprocessor.shout]\ncommand = \"rustc --no-such-flag\"\n");
    assert_contains(&project.ok("book"), &["the preprocessor `shout` did not run", "book.toml:1:"]);
    project.edit("book/book.toml", "command", "renderers = [\"epub\"]\ncommand");
    assert!(!project.ok("book").contains("warning"));
}

#[test]
fn an_anchor_that_is_never_closed() {
    let project = Project::new("{{#include x.txt:open}}\n");
    project.write("book/src/x.txt", "ANCHOR: open\nfirst\n");
    assert_contains(&project.ok("book"), &["`open` is never closed", "a.md:1:"]);
    assert!(
        !project.edit("book/src/x.txt", "first", "ANCHOR_END: open").ok("book").contains("warning")
    );
}

#[test]
fn a_snapshot_that_no_test_writes() {
    let project = Project::new("```output shown\n```\n");
    let tests = r#"fn test_named() { snap!("given", "-twice"); snap!(format!("case_{n}")); }"#;
    project.write("tests/t.rs", tests).write("tests/data/tests/snapshots/t__data.snap", "");
    for name in ["named", "named-2", "given@a.txt", "case_7", "given-twice", "shown", "stray"] {
        project.write(
            &format!("tests/snapshots/t__{name}.snap"),
            "---\nsource: tests/t.rs\nexpression: x\n---\nx\n",
        );
    }
    let printed = project.ok("check --no-examples");
    assert_contains(
        &printed,
        &["nothing shows `tests/snapshots/t__stray.snap`", "t__shown.snap`, so its figure"],
    );
    assert_eq!(printed.matches("warning").count(), 2, "{printed}");
}

#[test]
fn an_error_that_the_tool_works_around_is_in_the_debug_log_only() {
    let project = Project::new(out("x", &[]));
    project.ok("tangle");
    std::fs::remove_file(project.root.join(".tanglewood/base")).unwrap();
    project.write(".tanglewood/base/a folder in its place", "");
    assert_eq!(project.ok("tangle"), "up to date (1 generated)\n");
    let mut logged = project.command("tangle");
    logged.env("TANGLEWOOD_LOG", "debug");
    assert_contains(&expect(logged, 0), &["debug: cannot ", "it is not a file"]);
}
