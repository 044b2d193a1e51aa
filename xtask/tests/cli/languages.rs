//! Chunks that are not Rust.

use crate::support::*;

#[cfg(unix)]
#[test]
fn a_script_keeps_its_shebang_first_and_can_be_run_and_stitched() {
    use std::os::unix::fs::PermissionsExt;
    let project = Project::new(chunks(&[
        ("file: go=", "#!/bin/sh\necho one"),
        ("file: tool.rs=", "<<Shebang>>\nfn main() {}"),
        ("Shebang=", "#!/usr/bin/env rust-script"),
        ("file: lib.rs=", "#![no_std]"),
    ]));
    project.ok("tangle");
    let mode = |path| project.root.join(path).metadata().unwrap().permissions().mode() & 0o100;
    assert_eq!(["go", "tool.rs", "lib.rs"].map(mode), [0o100, 0o100, 0]);
    assert!(project.read("tool.rs").starts_with("#!/usr/bin/env rust-script\n// This file is"));
    assert!(project.read("lib.rs").starts_with("// This file is"));

    project
        .edit("go", "one", "two")
        .edit("tool.rs", "rust-script", "other")
        .edit("tool.rs", "{}", "{ 1; }");
    project.ok("stitch");
    assert_contains(&project.read(A), &["echo two", "env other\n```", "{ 1; }"]);
    project.ok("tangle");
    project.ok("checkpoint 1 copy");
    assert_eq!(["go", "copy/go"].map(mode), [0o100; 2]);
}

#[test]
fn a_chunk_and_its_file_are_marked_with_their_language() {
    let project = Project::new("```python\n<<file: m.py>>=\nx = 1\n```\n");
    project.ok("book");
    for page in ["a", "generated/file-m-py"] {
        assert_contains(
            &project.read(&format!("target/book/{page}.html")),
            &["language-python", "colour.js"],
        );
    }
}

#[test]
fn a_reference_whose_substitutions_all_match_nothing_is_a_warning() {
    let warns = |reference: &str| {
        let more = [("Outer=", "<<Inner; cat_count => total>>"), ("Inner=", "int cat_count, n;")];
        let project = Project::new(out(reference, &more));
        let printed = ["tangle", "check"].map(|command| project.ok(command));
        printed.map(|printed| {
            printed.contains("warning: this replaces nothing") && printed.contains("a.md:3:1")
        })
    };
    assert_eq!(warns("<<Outer; cat => dog; m => k>>"), [true; 2]);
    assert_eq!(warns("<<Outer; cat => dog; n => k>>"), [false; 2]);
    assert_eq!(warns("<<Outer; total => sum>>"), [false; 2]);
}
