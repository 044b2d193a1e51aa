//! The prose is checked.

use insta::assert_snapshot;

use crate::support::*;

const LIBRARY: &str = "// Once called `old_name`.\npub struct Tree;\nimpl Tree {\n    pub fn rotate(&self) -> u8 { 1 }\n}";

fn book(prose: &str) -> Project {
    let project =
        Project::with_crate(format!("{prose}\n\n{}", chunks(&[("file: src/lib.rs=", LIBRARY)])));
    project.ok("tangle");
    project
}

#[test]
fn renaming_a_function_reports_every_sentence_that_uses_the_old_name() {
    let prose = "Call `rotate`,\nor `Tree::rotate`,\nor `Tree.rotate()`,\nor `let n = rotate(x, y)`.\n\n```figure f\nSee `rotate`.\n```";
    let project = book(prose);
    project.write("tests/snapshots/f.snap", "---\n---\n1b\n").ok("check");
    project.edit(A, "fn rotate", "fn rotated").ok("tangle");
    assert_snapshot!(project.refuses("check"));
}

#[test]
fn names_may_come_from_the_chapters_examples_or_the_allow_list_but_not_comments() {
    let project = book(
        "`local` `Listed` `Option<Tree>` `a + b` `cargo run` `src/x.rs` `5b(3r .)` `--flag`\n\n```rust\nlet local = 1;\n```",
    );
    says(&project.fails("check --no-examples"), &["`Listed`"]);
    project
        .write("book/allowed-names.txt", "# old_name\nListed # from elsewhere\n")
        .ok("check --no-examples");
    let said = project.add_chapter("b.md", "`local` and `old_name`").fails("check --no-examples");
    says(&said, &["b.md:1:1", "no `local`", "no `old_name`"]);
}

#[test]
fn mentions_links_and_exhibits_must_resolve() {
    let prose = "# Top\n`<<file: src/lib.rz>>` [a](#top) [b](b.md#tpo) [c](gone.md) ![d](pic.png) [e](https://example.com)\n\n\
        ```figure tre\n```\n```figure tree 3\n```\n```stepper words\n```\n```output\ntyped by hand\n```\n```plot gone.tsv\n```\n```figure twin\n```";
    let project = book(prose);
    project
        .add_chapter("b.md", "# Top\n")
        .write("tests/snapshots/m__tree.snap", "---\n---\n1b\n\n2b\n");
    project
        .write("tests/words.snap", "---\n---\n1b(2r\n")
        .write("src/a__twin.snap", "")
        .write("src/b__twin.snap", "");
    assert_snapshot!(project.refuses("check --no-examples"));
    project.refuses("book");
}

#[test]
fn examples_are_compiled_and_run_against_the_crate() {
    let good = [
        ("", "assert_eq!(demo::Tree.rotate(), 1);"),
        (",should_panic", "pub fn main() { panic!() }"),
        (",compile_fail,E0308", "let _: u8 = \"\";"),
        (",should_panic", "panic!();"),
        (",no_run", "loop {}"),
        (",ignore", "not Rust"),
    ];
    let prose = |examples: &[(&str, &str)]| {
        examples
            .iter()
            .map(|(marks, code)| format!("```rust{marks}\n{code}\n```\n"))
            .collect::<String>()
    };
    says(&book(&prose(&good)).ok("check"), &["tried: 5"]);

    let bad = [
        ("", "let é = demo::Tree.spin();"),
        ("", "assert_eq!(demo::Tree.rotate(), 2);"),
        (",compile_fail", "let _ = 1;"),
        (",compile_fail,E0499", "typo"),
        (",should_panic", "let _ = 1;"),
        (",no_run", "typo"),
    ];
    let project = book(&prose(&bad));
    let places = [
        "a.md:2:20",
        "panicked at book/src/a.md:5:1",
        "a.md:7:1",
        "not with E0499",
        "a.md:13:1",
        "a.md:17:1",
    ];
    says(&project.fails("check"), &places);
    project.ok("check --no-examples");
}

#[test]
fn drift_is_part_of_the_check() {
    says(&book("").edit(A, "{ 1 }", "{ 2 }").refuses("check"), &["`tanglewood tangle`"]);
    let project = book("");
    project.write(".cargo/config.toml", "[alias]\nxtask = \"run -p tanglewood-cli --\"\n");
    says(&project.edit("src/lib.rs", "{ 1 }", "{ 2 }").refuses("check"), &["`cargo xtask stitch`"]);
}
