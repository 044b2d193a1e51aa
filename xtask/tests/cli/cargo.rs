//! `build`, `test` and `clippy`, whose messages must point at the chapters. These tests assert
//! locations and not rustc's wording, which changes between releases.

use serde_json::Value;

use crate::support::*;

/// `book/src/a.md:LINE:COLUMN` of the first `text` in the chapter.
fn place(project: &Project, text: &str) -> String {
    let chapter = project.read(A);
    let before = &chapter[..chapter.find(text).unwrap()];
    format!(
        "{A}:{}:{}",
        before.matches('\n').count() + 1,
        before.rsplit('\n').next().unwrap().chars().count() + 1
    )
}

fn library(body: &str, more: &str) -> Project {
    Project::with_crate(chunks(&[("file: src/lib.rs=", body)]) + more)
}

fn messages(printed: &str) -> Vec<Value> {
    let all = printed.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    all.filter(|json| json["reason"] == "compiler-message")
        .map(|json| json["message"].clone())
        .collect()
}

#[test]
fn the_caret_is_right_two_chunks_deep_in_a_list_after_non_ascii_text() {
    let inner = "- A list\n\n  ```rust\n  <<Inner>>=\n  let _größe = (\"🌳\", missing);\n  ```\n";
    let project = library(
        "pub fn f() {\n    <<Outer>>\n}",
        &(chunks(&[("Outer=", "{\n    <<Inner>>\n}")]) + inner),
    );
    let printed = project.fails("build");
    let caret = format!("|   let _größe = (\"🌳\", missing);\n   |{}^^^^^^^", " ".repeat(23));
    assert_contains(
        &printed,
        &[&place(&project, "missing"), &caret, "`<<Inner>>`", "E0425", "Compiling demo"],
    );
    assert!(!printed.contains("src/lib.rs"), "{printed}");
}

#[test]
fn the_caret_is_right_under_substitution_and_after_an_escape() {
    let more = chunks(&[("Sum=", "let _ = (a, a, after, b);\n@<<u8 as Nope>::X>::y();")]);
    let project = library(
        "pub fn f(much_longer: u8) {\n    <<Sum; a => much_longer; b => unknown_name>>\n}",
        &more,
    );
    let printed = project.fails("build --message-format=json");
    let spans: Vec<String> = messages(&printed)
        .iter()
        .filter_map(|message| message["spans"].get(0))
        .map(|span| {
            let quoted = &span["text"][0];
            let [start, end] = ["highlight_start", "highlight_end"]
                .map(|key| quoted[key].as_u64().unwrap() as usize - 1);
            format!(
                "{}:{} {}",
                span["file_name"].as_str().unwrap(),
                span["line_start"],
                &quoted["text"].as_str().unwrap()[start..end]
            )
        })
        .collect();
    assert_contains(
        &spans.join("\n"),
        &["book/src/a.md:10 after", "book/src/a.md:10 b", "book/src/a.md:11 Nope"],
    );
}

#[test]
fn secondary_spans_notes_and_suggestions_move_too() {
    let project =
        library("fn take(_: String) {}\npub fn f(s: String) {\n    <<Move>>\n    <<Use>>\n}", "");
    project.add_chapter("b.md", &chunks(&[("Move=", "take(s);"), ("Use=", "drop(s);")]));
    let printed = project.fails("build");
    assert_contains(
        &printed,
        &[
            "--> book/src/b.md:8:6",
            "3 | take(s);",
            "::: book/src/a.md:4",
            &place(&project, "String) {}"),
            "take(s.clone());",
        ],
    );
    assert!(!printed.contains("src/lib.rs:"), "{printed}");
    assert_contains(
        &project.fails("build --message-format short"),
        &["book/src/b.md:8:6: error[E0382]"],
    );
}

#[test]
fn rival_suggestions_are_shown_once_each() {
    let printed = library("pub fn f(_: Ordering) {}", "").fails("build");
    for path in ["use std::cmp::Ordering;", "use std::sync::atomic::Ordering;"] {
        assert_eq!(printed.matches(path).count(), 1, "{printed}");
    }
}

#[test]
fn an_editor_hears_of_a_faulty_chunk_too() {
    let printed = library("<<Gone>>", "").fails("clippy --message-format=json");
    let message = serde_json::from_str(printed.lines().next().unwrap()).unwrap();
    let cargo_metadata::Message::CompilerMessage(found) = message else { panic!("{printed}") };
    let span = &found.message.spans[0];
    assert_eq!((&*span.file_name, span.line_start, span.column_end), (A, 3, 9));
}

#[test]
fn a_fault_inside_a_standard_macro_shows_the_call() {
    let project =
        library("pub fn f() {\n    <<Check>>\n}", &chunks(&[("Check=", "assert_eq!(f, f);")]));
    assert_contains(&project.fails("build"), &[&place(&project, "assert_eq")]);
}

#[test]
fn panics_and_doc_tests_are_mapped_and_arguments_pass_through() {
    let body = "/// ```\n/// assert!(false);\n/// ```\npub fn f() {}\n#[test]\nfn bad() {\n    <<Fail>>\n}\n#[test]\nfn good() {}";
    let project = library(body, &chunks(&[("Fail=", "let é = 1; assert_eq!(é, 2);")]));
    let panicked = format!("panicked at {}", place(&project, "assert_eq"));
    assert_contains(&project.fails("test"), &[&panicked]);
    assert_contains(&project.fails("test -- --nocapture"), &[&panicked]);
    assert_contains(&project.fails("test --doc"), &["book/src/a.md - f (line 3)"]);
    assert_contains(&project.ok("test --lib good"), &["1 passed"]);
}

#[test]
fn clippy_is_mapped_and_other_messages_pass_whole() {
    let project = library("pub mod hand;\npub fn f() -> u8 {\n    return 1;\n}", "");
    project.write("src/hand.rs", "fn unused() {}\n");
    assert_contains(
        &project.ok("clippy"),
        &[&place(&project, "return"), &native("--> src/hand.rs:1:4")],
    );
    project.fails("clippy -- -D warnings");
    assert_contains(&project.fails("build --no-such-flag"), &["--no-such-flag"]);
    assert_contains(
        &project.write("Cargo.toml", "[package]\nname = \"demo\"\nedition = \"1\"").fails("build"),
        &["edition"],
    );
}

#[test]
fn a_place_is_mapped_whatever_brackets_it() {
    let body = r#"#[test]
fn f() {
    dbg!(1);
    println!("({0}) <{0}> {{{0}}} at={0},{0}", std::panic::Location::caller());
}"#;
    let project = library(body, "");
    let (debug, at) = (place(&project, "dbg!"), place(&project, "std::panic"));
    assert_contains(
        &project.ok("test --lib -- --nocapture"),
        &[&format!("[{debug}] 1 = 1"), &format!("({at}) <{at}> {{{at}}} at={at},{at}")],
    );
}

#[test]
fn a_line_before_or_after_the_chunks_of_a_file_passes_whole() {
    let body = "#[test] fn f() { for n in 0..9 { println!(\"[src/lib.rs:{n}]\") } }";
    let project = library(body, "");
    let printed = project.ok("test --lib -- --nocapture");
    let last = project.read("src/lib.rs").lines().count();
    let places = (0..=last + 2).map(|line| match line == last {
        true => format!("[{A}:3]\n"),
        false => format!("[src/lib.rs:{line}]\n"),
    });
    assert_contains(&printed, &[&places.collect::<String>()]);
}

#[test]
fn a_project_may_be_a_member_of_a_larger_workspace() {
    let project = library("pub fn f() { missing }", "");
    project
        .edit("Cargo.toml", "[workspace]", "")
        .write("../Cargo.toml", "[workspace]\nmembers = [\"my café book\"]\n");
    assert_contains(&project.fails("build"), &[&format!("--> {}", place(&project, "missing"))]);
    // A file of the same name in the workspace's own package is not the book's.
    let outer =
        project.read("Cargo.toml").replace("demo", "outer") + &project.read("../Cargo.toml");
    project.write("../Cargo.toml", outer).write("../src/lib.rs", "\n\n\nfn f() { missing }");
    assert_contains(&project.fails("build -p outer"), &[&native("--> src/lib.rs:4")]);
}

#[cfg(unix)]
#[test]
fn watch_reruns_on_saves_only_survives_failures_and_leaves_no_child() {
    let project = library("#[test]\nfn t() {\n    assert!(true);\n}", "");
    let mut watch = project.start("watch --lib");
    watch.until("[passed");
    assert!(watch.is_quiet(), "its own writes set it off");
    project.edit("src/lib.rs", "true", "!false");
    assert_contains(&watch.until("[failed"), &["edited by hand"]);
    project.edit("src/lib.rs", "!false", "true");
    watch.until("[passed");
    project.edit(A, "assert!(true);", "<<Gone>>");
    assert_contains(&watch.until("[failed"), &["no chunk is called"]);

    let spin = "std::fs::write(\"pid\", std::process::id().to_string()).unwrap(); loop {}";
    let spinning = || {
        eventually(|| project.has("pid") && !project.read("pid").is_empty());
        let id = project.read("pid");
        std::fs::remove_file(project.root.join("pid")).unwrap();
        id
    };
    project.edit(A, "<<Gone>>", spin);
    let first = spinning();
    project.edit(A, "loop {}", "loop { }");
    let second = spinning();
    assert!(!is_alive(&first) && is_alive(&second));

    // Even the signal that no program can catch.
    watch.child.kill().unwrap();
    assert!(!watch.child.wait().unwrap().success());
    eventually(|| !is_alive(&second));
}

#[test]
fn what_a_test_prints_is_passed_on_even_if_it_looks_like_cargos_json() {
    let lines = [r#"{"reason":"quota"}"#, r#"{"reason":"build-finished","success":true}"#];
    let body =
        format!("#[test] fn t() {{ for line in {lines:?} {{ println!(\"{{line}}\") }} panic!() }}");
    assert_contains(&library(&body, "").fails("test"), &lines);
}
