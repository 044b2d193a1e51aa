//! `check`: names in prose, links, figures and examples.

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
    assert_contains(&project.fails("check --no-examples"), &["`Listed`"]);
    project
        .write("book/allowed-names.txt", "# old_name\nListed # from elsewhere\n")
        .ok("check --no-examples");
    let printed =
        project.add_chapter("b.md", "`local` and `old_name`").fails("check --no-examples");
    assert_contains(&printed, &["b.md:1:1", "no `local`", "no `old_name`"]);
}

#[test]
fn rusts_names_and_the_books_files_are_no_false_alarm() {
    let fine = "`Debug` `println!` `Rc<T>` `std::mem::swap` `Rc::strong_count(&x)` `demo` `tally.py` `Makefile` `LICENSE` \
        `and_then` `E0382` `O(n)` `crates.io` `Tree::clone` `by_hand`";
    let project = book(&format!(
        "{fine}\n\n{}",
        chunks(&[("file: a/tally.py=", ""), ("file: Makefile=", "")])
    ));
    assert!(
        !project
            .write("LICENSE", "")
            .write("src/b.rs", "fn by_hand() {}")
            .ok("check --no-examples")
            .contains("warning")
    );
    let printed = project
        .add_chapter("b.md", "`std::mem::swop` `Tree::swap` `other.py`")
        .fails("check --no-examples");
    assert_contains(&printed, &["no `swop`", "no `swap`", "no `other`"]);
    let settings = project.read("book/book.toml") + "[tanglewood]\ncheck-names = false";
    project.write("book/book.toml", settings).ok("check --no-examples");
    Project::new("`no_chunks_yet`").ok("check");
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
    assert_contains(&book(&prose(&good)).ok("check"), &["tried: 5"]);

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
    assert_contains(&project.fails("check"), &places);
    project.ok("check --no-examples");
}

#[test]
fn drift_is_part_of_the_check() {
    assert_contains(&book("").edit(A, "{ 1 }", "{ 2 }").refuses("check"), &["`tanglewood tangle`"]);
    let project = book("");
    project.write(".cargo/config.toml", "[alias]\nxtask = \"run -p tanglewood-cli --\"\n");
    assert_contains(
        &project.edit("src/lib.rs", "{ 1 }", "{ 2 }").refuses("check"),
        &["`cargo xtask stitch`"],
    );
}

#[test]
fn a_crate_that_does_not_build_fails_the_check() {
    for prose in ["", "```rust,compile_fail\ntypo\n```"] {
        let project = book(prose);
        project.edit(A, "{ 1 }", "{ typo }").ok("tangle");
        let printed = project.fails("check");
        assert!(printed.contains("does not build") && !printed.contains("agree"), "{printed}");
    }
    let project = book(&chunks(&[("file: tests/t.rs=", "#[test] fn t() { typo }")]));
    assert_contains(&project.fails("check"), &["does not build", "book/src/a.md:3:18"]);
    assert_contains(&project.ok("check --no-examples"), &["nothing was compiled"]);
    let mut without_cargo = project.command("check");
    without_cargo.env("CARGO", "no-such-cargo");
    assert_contains(&expect(without_cargo, 1), &["cannot run `no-such-cargo`"]);
}

#[test]
#[ignore = "slow"]
fn the_tests_in_an_example_are_run() {
    let example = |body| {
        format!("```rust\nlet x = 1;\nfn two() -> u8 {{ 2 }}\n#[test]\nfn t() {{ {body} }}\n```")
    };
    let project = book(&example("assert_eq!(two(), 2)"));
    project.ok("check");
    assert_contains(
        &project.edit(A, "two(), 2", "two(), 3").fails("check"),
        &["panicked at book/src/a.md:5:10"],
    );
    assert_contains(&project.edit(A, "two(), 3", "demo::gone(), 3").fails("check"), &["a.md:5:27"]);
}

#[test]
fn an_example_has_what_a_doc_test_has() {
    let project =
        book("```rust\nassert_eq!(near::N + other::N, 2);\nstd::env::var(\"SEED\").unwrap();\n```");
    for name in ["near", "far"] {
        project.write(&format!("{name}/Cargo.toml"), format!("[package]\nname = \"{name}\""));
        project.write(&format!("{name}/src/lib.rs"), "pub const N: u8 = 1;");
    }
    let more = "[dependencies]\nnear.path = \"near\"\n[dev-dependencies]\nother = { package = \"far\", path = \"far\" }";
    project.write("Cargo.toml", project.read("Cargo.toml") + more);
    project
        .write(".cargo/config.toml", "[env]\nSEED = \"7\"\n[build]\nbuild-dir = \"elsewhere\"")
        .ok("check");
    assert_contains(
        &project.edit(A, "```rust", "```rust,compile_fail").fails("check"),
        &["this example compiles"],
    );
}

#[test]
fn an_example_needs_no_crate_and_an_exit_is_no_panic() {
    let project = Project::new("```rust,should_panic\npanic!()\n```");
    assert_contains(&project.ok("check"), &["tried: 1"]);
    assert_contains(
        &project.edit(A, "panic!()", "std::process::exit(3)").fails("check"),
        &["fails when it is run"],
    );
}

#[test]
fn the_check_fails_whenever_rendering_would() {
    for settings in [
        "author = \"Ann\"",
        "[output.html]\nadditional-css = [\"gone.css\"]",
        "[preprocessor.gone]",
    ] {
        let project = Project::new("# A\n");
        project.write("book/book.toml", project.read("book/book.toml") + settings);
        project.refuses("book");
        project.refuses("check --no-examples");
    }
}

#[test]
fn what_mdbook_logs_reaches_the_author() {
    let project = Project::new("# A\n\n<div>\n");
    for command in ["book", "check"] {
        assert_contains(
            &project.ok(command),
            &["warning: mdBook says: unclosed HTML tag `<div>` found in `a.md`"],
        );
    }
}

#[test]
fn an_include_that_shows_nothing_is_an_error() {
    let project = Project::new("");
    project.write("book/bit.txt", "// ANCHOR: a\nmarmalade\n// ANCHOR_END: a\n");
    project
        .write("book/outer.txt", "{{#include gone.txt}}")
        .write("book/loop.txt", "{{#include loop.txt}}");
    for (target, message) in [
        ("absent.md", "`absent.md`: there is no such file"),
        ("../bit.txt:b", "no anchor `b`"),
        ("../bit.txt:4:9", "no lines `4:9`"),
        ("../outer.txt", "`gone.txt`"),
        ("../loop.txt", "includes itself"),
    ] {
        project.write(A, format!("# A\n\n{{{{#include {target}}}}}\n"));
        for command in ["book", "check"] {
            assert_contains(&project.refuses(command), &[message, "a.md:3:1"]);
        }
    }
    project
        .write(A, "{{#include ../bit.txt:a}} {{#include ../bit.txt:2}} \\{{#include no}}")
        .ok("book");
    assert_contains(&project.read("target/book/a.html"), &["marmalade marmalade"]);
}

#[test]
fn an_included_chunk_is_an_error() {
    for (chapter, included) in [
        ("{{#include ../bit}}", out("x", &[])),
        ("```\n{{#include ../bit}}\n```", "<<P>>=\nx".into()),
    ] {
        let project = Project::new(chapter);
        assert_contains(
            &project.write("book/bit", included).refuses("tangle"),
            &["will not be tangled"],
        );
    }
}

#[test]
fn a_snapshot_must_be_text_and_up_to_date() {
    let project = Project::new("```output t\n```\n");
    project
        .write("tests/t.snap", "---\nsource: x\n---\n1b\n")
        .write("tests/t.snap.new", "---\nsource: y\n---\n1b\n");
    project.ok("check");
    assert_contains(
        &project.edit("tests/t.snap.new", "1b", "2b").refuses("check"),
        &["pending", "tests/t.snap.new"],
    );
    assert_contains(&project.ok("book"), &["warning", "pending"]);
    project.write("tests/t.snap", "---\nextension: png\nsnapshot_kind: binary\n---\n");
    assert_contains(&project.refuses("book"), &["`binary`", "a.md:1"]);
}
