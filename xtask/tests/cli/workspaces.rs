//! Projects of every shape that cargo accepts.

use crate::exercise::touch;
use crate::support::*;

pub fn package(name: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2021\"\n")
}

/// The chunk `Six`, and an exercise on it whose module holds `tests`.
pub fn exercise(file: &str, tests: &str) -> String {
    let [answer, starter, wrong] = ["6", "todo!()", "7"].map(|body| chunks(&[("Six=", body)]));
    let tests = chunks(&[(&format!("file: {file}="), &format!("mod six {{\n{tests}\n}}"))]);
    format!(
        "{answer}## Exercise `six` (easy): Six\n\n### Starter\n\n{starter}### Tests\n\n{tests}\
         ### Answer\n\nSix.\n\n### Wrong answer\n\n{wrong}"
    )
}

pub const SIX: &str = "pub fn six() -> u8 {\n    <<Six>>\n}";
pub const EXERCISES: &str = "tests/exercises.rs";

#[track_caller]
pub fn cargo(project: &Project, folder: &str, arguments: &str, code: i32) -> String {
    let mut cargo = project.program("cargo");
    cargo.current_dir(project.root.join(folder)).args(arguments.split(' '));
    expect(cargo, code)
}

#[test]
#[ignore = "slow"]
fn a_member_is_tested_drawn_and_copied_with_its_profile() {
    let member = format!(
        "/// ```\n/// std::fs::read(\"poem.txt\").unwrap();\n/// ```\n{SIX}\n#[test]\nfn in_member() {{ assert!(!cfg!(debug_assertions)) }}"
    );
    let project = Project::new(
        chunks(&[("file: src/lib.rs=", "pub use part::six;"), ("file: part/src/lib.rs=", &member)])
            + "```figure drawn\n```\n\n"
            + &exercise(EXERCISES, "#[test] fn t() { assert_eq!(whole::six(), 6) }"),
    );
    let rest = "[workspace]\n[dependencies]\npart.path = \"part\"\n[profile.dev.package.part]\ndebug-assertions = false";
    project.write("Cargo.toml", package("whole") + rest);
    project.write("part/Cargo.toml", package("part") + "[dev-dependencies]\nwhole.path = \"..\"");
    project
        .write("part/src/snapshots/part__drawn.snap", "---\n---\n1b\n")
        .write("part/src/lib.rs.orig", "");
    assert_contains(&project.write("part/poem.txt", "").ok("test"), &["in_member ... ok"]);
    assert_contains(&project.fails("exercise run six"), &["Not started"]);
    assert_contains(
        &touch(&project, "work/six/part/src/lib.rs").fails("exercise run six"),
        &["not yet implemented"],
    );
    project.edit("work/six/part/src/lib.rs", "todo!()", "6").ok("exercise run six");
    project.ok("checkpoint 1 copy");
    project.ok("book");

    std::fs::rename(project.root.join("copy"), project.outside.path().join("moved")).unwrap();
    std::fs::remove_dir_all(project.root.join("part")).unwrap();
    assert_contains(&cargo(&project, "../moved", "test --workspace", 0), &["in_member ... ok"]);
    assert!(!project.has("../moved/part/src/lib.rs.orig"));
}

#[test]
#[ignore = "slow"]
fn a_virtual_workspace_inside_another_has_examples_and_exercises() {
    let tests =
        exercise("part/tests/exercises.rs", "#[test] fn t() { assert_eq!(part::six(), 6) }");
    let example = "```rust\nassert_eq!(part::six(), 6);\n```\n\n";
    let project = Project::new(chunks(&[("file: part/src/lib.rs=", SIX)]) + example + &tests);
    project
        .write("Cargo.toml", "[workspace]\nmembers = [\"part\"]\nresolver = \"2\"")
        .write("part/Cargo.toml", package("part"));
    project.write("../Cargo.toml", "[workspace]\nexclude = [\"my café book\"]");
    ["tangle", "check", "exercise verify"].iter().for_each(|command| _ = project.ok(command));
}

#[test]
#[ignore = "slow"]
fn a_binary_keeps_its_name_and_cargo_xtask_works_at_any_depth() {
    let main = format!("{SIX}\nfn main() {{ print!(\"{{}}\", six()) }}");
    let test = "#[test] fn t() {\nlet said = std::process::Command::new(env!(\"CARGO_BIN_EXE_my-tool\")).output();\nassert_eq!(said.unwrap().stdout, b\"6\") }";
    let project =
        Project::new(chunks(&[("file: src/main.rs=", &main)]) + &exercise(EXERCISES, test));
    project.write("Cargo.toml", package("my-tool") + "[workspace]\nmembers = [\"xtask\"]");
    project.write(".cargo/config.toml", "[alias]\nxtask = \"run --package tanglewood-cli --\"");
    let echo =
        "fn main() { println!(\"got {:?}\", std::env::args().last()); std::process::exit(3) }";
    project.write("xtask/Cargo.toml", package("tanglewood-cli")).write("xtask/src/main.rs", echo);
    project.ok("tangle");
    project.ok("exercise verify");
    project.fails("exercise run six");
    project.edit("work/six/src/main.rs", "todo!()", "does not compile");
    for folder in ["work/six", "work/six/src"] {
        assert_contains(&cargo(&project, folder, "xtask hint", 3), &["got Some(\"hint\")"]);
    }
    project.edit("work/six/src/main.rs", "does not compile", "6").ok("exercise run six");
}

#[test]
#[ignore = "slow"]
fn the_learner_sees_the_whole_reason_for_a_failure() {
    let tests = "#[test] #[should_panic] fn a() {}\n#[test] #[should_panic(expected = \"kumquat\")] fn b() { panic!(\"lime\") }\n\
        #[test] fn c() { panic!(\"outer\\nCaused by:\\n    inner\") }";
    let project =
        Project::with_crate(chunks(&[("file: src/lib.rs=", SIX)]) + &exercise(EXERCISES, tests));
    assert_contains(
        &project.fails("exercise run six --format json"),
        &["did not panic", "kumquat", "Caused by:\\n    inner"],
    );
    // The screen has the first failure, so each is mended in turn.
    for (old, new, reason) in [
        ("fn a() {}", "fn a() {}", &["did not panic"][..]),
        ("fn a() {}", "fn a() { panic!() }", &["kumquat"]),
        ("lime", "kumquat", &["Caused by:\n    inner"]),
        (
            "fn a() { panic!() }",
            "fn a() { std::process::exit(3) }",
            &["ended early (exit ", ": 3)"],
        ),
    ] {
        project.edit(A, old, new).ok("exercise reset six");
        assert_contains(&touch(&project, "work/six/src/lib.rs").fails("exercise run six"), reason);
    }
}

#[test]
fn what_needs_cargo_says_so() {
    let project = Project::new(chunks(&[("file: m.py=", "<<Six>>")]) + &exercise("test_m.py", ""));
    for command in ["exercise run six", "exercise verify", "test", "trace +1"] {
        assert_contains(&project.fails(command), &["needs cargo", "no `Cargo.toml`"]);
    }
    project.write("Cargo.toml", package("demo")).write("src/lib.rs", "");
    assert_contains(&project.fails("exercise run six"), &["not in Rust", "a.md:"]);
    assert!(!project.has("work/six"));
}
