//! How `check` builds and runs examples, which are the Rust blocks that are not chunks.
//! Some tests also run rustdoc on the same chapter, to show that the two agree.

use crate::support::*;

/// Each block's info string and code. rustdoc passes them all.
const PASSING: [(&str, &str); 10] = [
    ("rust", "#![crate_name = \"other\"]\nfn main() {}"),
    ("rust,no_run", "unsafe extern \"C\" { safe fn absent(); }\nabsent();"),
    ("rs", "only a fragment"),
    ("rust,test_harness", "mod a { pub fn f() {} }\nuse crate::a::f;\n#[test]\nfn t() { f() }"),
    ("rust", "#![recursion_limit = \"8\"]\n#![deny(warnings)]\nlet unused = 1;"),
    ("rust", "use std::fmt;\n#[macro_use] extern crate alloc; let a = alloc::vec![1];"),
    ("rust", "let text = \"a\n## b\n# c\";\nassert_eq!(text, \"a\\n# b\\nc\");"),
    ("rust", "let [a] =\n# [1];\n##[derive(Clone)]\nstruct A;"),
    ("rust,compile_fail", "#![no_implicit_prelude]\nmod a { fn f() { Some(1); } }"),
    ("rust,should_panic", "macro_rules! m { ($i:item) => { $i } }\nm! { fn main() { panic!() } }"),
];

/// Returns a chapter with a fenced block for each info string and code.
fn blocks(examples: &[(&str, &str)]) -> String {
    examples.iter().map(|(info, code)| format!("```{info}\n{code}\n```\n\n")).collect()
}

fn run_doctests(project: &Project, arguments: &[&str], exit_code: i32) {
    let mut command = project.program("rustdoc");
    command.arg("--test").args(arguments);
    expect(command, exit_code);
}

#[test]
#[ignore = "slow"]
fn what_rustdoc_passes_passes() {
    let project = Project::new(blocks(&PASSING));
    run_doctests(&project, &["--edition=2024", A], 0);
    assert_contains(&project.ok("check"), &["tried: 9"]);

    let only_for_mdbook = [
        ("rust", "let async = 1;"),
        ("rust,should_panic", "std::process::exit(1);"),
        ("rust", "#[test]\nfn t() { panic!() }"),
    ];
    let project = Project::in_place(blocks(&only_for_mdbook));
    run_doctests(&project, &["src/a.md"], 0);
    project.ok("check");
    assert_contains(&project.read("target/.gitignore"), &["*"]);
    project.write("book.toml", "[tanglewood]\nexample-tests = true\n");
    assert_contains(&project.fails("check"), &["src/a.md:9:", "example-tests = false"]);
}

#[test]
fn an_example_gets_one_error_in_the_authors_own_lines() {
    let project = Project::new(blocks(&[
        ("rust", "let seen = HashSet::<u8>::new();\nmissing();"),
        ("rust,test_harness", "#[test]\nfn t() { panic!() }"),
        ("rust", "{{#include bit.txt}}"),
        ("rust", "if true {"),
    ]));
    let output =
        project.write("book/src/bit.txt", "let a = 1;\nlet b: u8 = \"two\";").fails("check");
    assert_contains(
        &output,
        &["`use std::collections::HashSet;`", "2 errors", "`ignore`", "let b: u8 = \"two\";"],
    );
    assert_eq!(output.lines().filter(|line| line.starts_with("error")).count(), 4, "{output}");
    assert!(!output.contains("book-") && !output.contains("allow("), "{output}");
}

#[test]
#[ignore = "slow"]
fn an_example_gets_the_crates_of_the_project_that_it_names() {
    let project = Project::in_place(blocks(&[
        ("rust", "extern crate oven;\nassert_eq!(oven::heat(), 200);"),
        ("rust", "use oven::heat;\nlet broken = heat();"),
    ]));
    project.write("packages/oven/Cargo.toml", package("oven"));
    project.write("packages/oven/src/lib.rs", "pub fn heat() -> u8 { 200 }");
    project.write("broken/Cargo.toml", package("broken")).write("broken/src/lib.rs", "nonsense");
    project.ok("check");
    project.edit("src/a.md", "```rust", "```rust,compile_fail");
    project.edit("src/a.md", "```rust\nuse", "```rust,compile_fail\nuse");
    assert_eq!(project.fails("check").matches("this example compiles").count(), 2);
}

#[test]
#[ignore = "slow"]
fn an_example_that_ends_in_a_result_may_use_the_question_mark() {
    let project = Project::in_place(blocks(&[
        ("rust", "std::fs::metadata(\".\")?;\n# std::io::Result::Ok(())"),
        ("rust", "let async = std::fs::metadata(\".\")?;\nstd::io::Result::Ok(())"),
        ("rust", "drop(())"),
    ]));
    let mut command = project.command("check");
    command.env("TANGLEWOOD_LOG", "debug");
    assert_contains(
        &expect(command, 0),
        &["passed in a `main` that returns", "passed in edition 2015, in a", "passed as written"],
    );

    let failing = blocks(&[
        ("rust", "std::fs::metadata(\"absent\")?;\nstd::io::Result::Ok(())"),
        ("rust,compile_fail", "drop(())"),
    ]);
    let output = project.write("src/a.md", failing).fails("check");
    assert_contains(&output, &["fails when it is run", "NotFound", "this example compiles"]);
}

#[test]
fn an_example_whose_rust_is_not_first_only_warns() {
    let chapter = blocks(&[
        ("no_run,rust", "let n: u8 = \"text\";"),
        ("should_panic,rust", "struct Vec;"),
        ("compile_fail,rust", "missing();"),
        ("text,messages", "error[E0499]: something else"),
        ("rust", "let n = 1;"),
    ]);
    let prose = "See `Vec::dedup_by_key`.\n\n";
    let project = Project::new(chapter + prose + &out("text", &[]));
    project.ok("tangle");
    assert_contains(
        &project.ok("check"),
        &[
            "warning[E0308]",
            "warning: this example is marked",
            "warning: these are not",
            "tried: 4",
        ],
    );
    project.edit(A, "let n = 1;", "absent();");
    assert_contains(&project.fails("check"), &["warning[E0308]", "error[E0425]"]);
}

#[test]
fn an_example_whose_rust_is_not_first_only_warns_if_it_cannot_be_prepared_or_built() {
    // The example expands to 400 times 400 lines, which is past the limit.
    let chapter =
        chunks(&[("Many=", &"<<Lines>>\n".repeat(400)), ("Lines=", &"a();\n".repeat(400))])
            + &blocks(&[
                ("no_run,rust", "<<Many>>"),
                ("edition1999,rust", "let n = 1;"),
                ("rust", "let n = 1;"),
            ]);
    let output = Project::new(chapter).ok("check");
    assert_contains(&output, &["limit", "warning: the examples cannot be built"]);
}
