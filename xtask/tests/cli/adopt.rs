//! `init --adopt`, which gives an existing crate a book.

use std::fs;

use crate::support::*;

#[test]
fn a_file_is_taken_over_only_if_it_equals_its_chunk() {
    let project = Project::new(chunks(&[("file: one.rs=", "fn one() {}")]));
    project.write("one.rs", "fn one() { }\n").refuses("tangle");
    for copy in ["fn one() {}\n", "fn one() {}\r\n", "fn one() {}"] {
        let project = Project::new(project.read(A));
        project.write("one.rs", copy).ok("tangle");
        assert_contains(&project.read("one.rs"), &["generated", "fn one() {}"]);
    }
}

#[test]
fn a_crate_gets_a_book_and_keeps_every_line() {
    let files = [
        (
            "src/lib.rs",
            "mod empty;\nmod made;\nmod odd;\nmod text;\n\npub fn shift(n: u8) -> u8 {\n    n\n        << 1\n}\n",
        ),
        ("src/text.rs", "const A: &str = \"\n<<two>>\n<<b>>=\n\tx \n  \n````\n{{#include y}}\";\n"),
        ("src/bin/a (b).rs", "#!/usr/bin/env run\nfn main() {}\n"),
        ("src/empty.rs", ""),
        ("tests/all.rs", "\n\n#[test]\nfn t() {}\n\n"),
    ];
    let project = Project::empty();
    project.write("Cargo.toml", package("demo")).write("tests/ui/data.rs", "fn data() {}\n");
    project.write("src/odd.rs", "const A: &str = \"\n@<<\";\n").write(".gitignore", "book\n");
    project.write("src/made.rs", "// @generated\n").write("src/samples/one.rs", "");
    for (path, text) in files {
        project.write(path, text);
    }
    let mut git = project.program("git");
    git.arg("init");
    let has_git = git.output().is_ok();
    let printed = project.ok("init --adopt .");
    assert_contains(&printed, &["5 files", "`src/odd.rs` is not adopted", "it is generated"]);
    assert_eq!(printed.contains("git ignores `book/`"), has_git);
    assert!(project.read("book/src/SUMMARY.md").starts_with("# Summary\n\n- [`src/lib.rs`]"));
    assert_eq!(project.read("tests/ui/data.rs"), "fn data() {}\n");
    assert!(!project.ok("check --no-examples").contains("warning"));

    fs::remove_dir_all(project.root.join("src")).unwrap();
    project.ok("tangle");
    for (path, text) in files {
        let tangled = project.read(path);
        let mut lines: Vec<&str> = tangled.split_inclusive('\n').collect();
        let at = usize::from(text.starts_with("#!"));
        lines.drain(at..lines.len().min(at + 3));
        assert_eq!(lines.concat(), text);
    }
    assert_contains(&project.refuses("init --adopt ."), &["already"]);
    assert_contains(&Project::empty().refuses("init --adopt ."), &["no `Cargo.toml`"]);
}
