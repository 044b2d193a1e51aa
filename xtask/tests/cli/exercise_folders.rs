//! An exercise's folder over time: the learner's editor, `exercise update` after the book changes,
//! and `exercise mark`.

use std::fs;

use crate::exercise::{LIBRARY, begun, course};
use crate::old_releases::{RELEASES, stored};
use crate::support::*;

const TESTS: &str = "work/double/tests/exercises.rs";

#[test]
fn a_warning_about_the_learners_code_is_shown_in_colour_if_that_is_wanted() {
    let project = course();
    project.edit(A, "pub fn double", "fn unused() {}\npub fn double");
    assert!(!project.fails("exercise run").contains("warning"), "the starter is not theirs");
    project.edit(LIBRARY, "todo!()", "n.saturating_mul(2); n");
    for (variable, is_coloured) in [("CLICOLOR_FORCE", true), ("NO_COLOR", false)] {
        let mut run = project.command("exercise run");
        run.env_remove("NO_COLOR").env(variable, "1");
        let printed = expect(run, 1);
        assert!(printed.contains("must be used") && !printed.contains("never used"), "{printed}");
        assert_eq!(printed.contains('\u{1b}'), is_coloured, "{printed}");
    }
}

#[test]
fn a_folder_stands_for_its_exercise() {
    let project = begun();
    project.ok("exercise reset the-answer");
    for (folder, arguments) in [
        ("work/double/src", "exercise hint"),
        ("work", "exercise hint ./double/"),
        ("", "exercise hint work/double"),
    ] {
        project.ok("exercise hint the-answer");
        let mut hint = project.command(arguments);
        hint.current_dir(project.root.join(folder));
        assert_contains(&expect(hint, 0), &["Nudge"]);
    }
}

#[test]
fn watch_answers_every_word_and_ends_with_its_input() {
    let project = course();
    let mut watch = project.start("exercise watch");
    watch.until("q to quit");
    for (word, answer) in [
        ("HINT", "Nudge"),
        ("help", "clear the screen"),
        ("what", "no command `what`"),
        ("skip", "work/the-answer"),
    ] {
        watch.type_line(word);
        watch.until(answer);
        watch.until("q to quit");
    }
    drop(watch.child.stdin.take());
    assert!(watch.child.wait().unwrap().success());
}

#[test]
#[ignore = "slow"]
fn notes_and_an_editors_files_cost_no_tick_and_its_settings_stay() {
    let project = begun();
    assert_contains(&project.read(".vscode/settings.json"), &["\"work/double/Cargo.toml\""]);
    project.edit(LIBRARY, "todo!()", "n + n").ok("exercise run");
    for file in [
        "notes.md",
        "src/todo.txt",
        ".idea/a.toml",
        ".vscode/settings.json",
        "demo.iml",
        "README.md",
    ] {
        project.write(&format!("work/double/{file}"), "mine");
    }
    assert_contains(&project.ok("exercise list"), &["1 of 2"]);
    assert_contains(&project.write("work/double/src/more.rs", "").ok("exercise list"), &["0 of 2"]);

    project.edit(".vscode/settings.json", "{\n", "{\n  \"editor.tabSize\": 3,\n");
    let settings = project.read(".vscode/settings.json");
    assert_contains(
        &project.fails("exercise run the-answer"),
        &["open work/the-answer as a folder"],
    );
    assert_eq!(project.read(".vscode/settings.json"), settings);
}

#[test]
fn a_crate_that_cargo_cannot_get_is_an_error_and_costs_no_tick() {
    let project = begun();
    project.edit(LIBRARY, "todo!()", "n + n").ok("exercise run");
    let mut run = project.command("exercise run double --format json");
    run.env("CARGO_BUILD_TARGET", "no-such-target");
    assert_contains(&expect(run, 1), &["\"verdict\": \"error\"", "no-such-target"]);
    assert_contains(&project.ok("exercise list"), &["1 of 2"]);
}

#[test]
fn an_update_keeps_what_the_learner_wrote_wherever_they_wrote_it() {
    let project = begun();
    assert_contains(&project.ok("exercise update"), &["up to date"]);
    let code = project.read(LIBRARY).replace("todo!()", "twice(n)")
        + "\nfn twice(n: u8) -> u8 { n + n }\n";
    project.write(LIBRARY, code.replace('\n', "\r\n")).write("work/double/notes.md", "mine");
    project
        .edit(A, "pub fn double(n: u8)", "/// New.\npub fn double(mut n: u8)")
        .edit(A, "(3), 6", "(4), 8");
    assert_contains(&project.ok("exercise list"), &["Twice (changed in the book)"]);
    project.ok("exercise update");
    assert_contains(&project.read(LIBRARY), &["/// New.", "mut n", "    twice(n)\n", "fn twice"]);
    assert_contains(&project.read(TESTS), &["double(4)"]);
    assert_contains(&project.read("work/.backups/double-1/tests/exercises.rs"), &["double(3)"]);
    assert_eq!(project.read("work/double/notes.md"), "mine");
    assert!(!project.ok("exercise run").contains("changed"));
}

#[test]
fn an_update_that_cannot_merge_says_where_and_changes_nothing() {
    let project = begun();
    project.edit(LIBRARY, "pub fn double(n: u8)", "pub fn double(x: u8)");
    project.edit(A, "pub fn double(n: u8)", "pub const fn double(n: u8)");
    assert_contains(
        &project.refuses("exercise update"),
        &["work/double/src/lib.rs:1:1", "both changed"],
    );
}

#[test]
fn an_answer_follows_its_chunk_to_another_file() {
    // Release c43bb6e did not record the names of the holes.
    for key in ["hole_names", "unknown"] {
        let project = course();
        project.ok("exercise reset");
        project.edit(LIBRARY, "todo!()", "n + n").edit(
            "work/double/.handout.json",
            "hole_names",
            key,
        );
        project.edit(A, "<<file: src/lib.rs>>=", "<<file: src/twice.rs>>=").edit(
            A,
            "# Numbers\n\n",
            &chunks(&[("file: src/lib.rs=", "mod twice;\npub use twice::double;")]),
        );
        project.ok("exercise update");
        assert_contains(&project.read("work/double/src/twice.rs"), &["    n + n\n}"]);
        assert_eq!(project.read(LIBRARY), "mod twice;\npub use twice::double;\n");
    }
}

#[test]
fn an_update_names_a_changed_file_that_the_book_has_removed() {
    let project = course();
    project.edit(A, "# Numbers\n\n", &chunks(&[("file: src/old.rs=", "fn given() {}")]));
    project.ok("exercise reset");
    project.edit("work/double/src/old.rs", "given", "mine").edit(A, "src/old.rs", "src/new.rs");
    assert_contains(&project.ok("exercise update"), &["no longer uses", "src/old.rs"]);
    assert_contains(&project.read("work/double/src/old.rs"), &["mine"]);
}

#[test]
fn answers_are_not_moved_if_two_files_could_receive_them() {
    let project = course();
    let copy = chunks(&[("file: src/old.rs=", "fn copy(n: u8) -> u8 {\n    <<Double>>\n}")]);
    project.edit(A, "# Numbers\n\n", &copy).ok("exercise reset");
    project.edit(LIBRARY, "todo!()", "n + n").edit("work/double/src/old.rs", "todo!()", "n << 1");
    project.edit(A, "src/old.rs", "src/new.rs").edit(A, "src/lib.rs", "src/main.rs");
    assert_contains(&project.refuses("exercise update"), &["no longer has a hole"]);
}

#[test]
fn the_learner_and_the_book_may_add_imports_at_the_same_place() {
    let project = course();
    project.ok("exercise reset");
    project
        .edit(LIBRARY, "pub fn", "use std::ops::Add;\npub fn")
        .edit(LIBRARY, "todo!()", "n.add(n)");
    project.edit(A, "pub fn double", "use std::mem;\npub fn double").ok("exercise update");
    assert_contains(
        &project.read(LIBRARY),
        &["use std::mem;\nuse std::ops::Add;\npub fn", "n.add(n)"],
    );
}

#[test]
fn an_answer_with_no_record_survives_a_new_signature_and_keeps_its_helper() {
    let project = stored("cd2c207");
    let library = "work/halve/src/lib.rs";
    let code = project.read(library).replace("n / 3", "n / two()");
    project.write(library, code + "fn two() -> u32 { 2 }\nfn unused() {}\n");
    project.edit("book/src/halving.md", "pub fn halve", "#[inline]\npub fn halve").edit(
        "book/src/halving.md",
        "(n: u32) -> u32",
        "(n: u64) -> u64",
    );
    let printed = project.ok("exercise update halve");
    assert_contains(&printed, &["Your answer was kept", "in the backup: src/lib.rs."]);
    assert_contains(&project.read(library), &["(n: u64) -> u64 {", "n / two()", "fn two"]);
    assert!(project.read("work/.backups/halve-1/src/lib.rs").contains("fn unused"));
}

#[test]
fn the_list_reports_a_change_only_in_what_the_learner_was_given() {
    let project = course();
    let other_test = chunks(&[("file: tests/other.rs=", "fn old() {}")]);
    project.edit(A, "# Numbers\n\n", &other_test).ok("exercise reset");
    project.edit(A, "fn old", "fn new");
    assert!(!project.ok("exercise list").contains("changed"));
    project.edit(A, "Make it double.", "Make it twice as large.");
    assert_contains(&project.ok("exercise list"), &["Twice (changed in the book)"]);
}

#[test]
#[ignore = "slow"]
fn work_from_each_release_can_be_updated_and_marked() {
    for project in RELEASES.map(stored) {
        let library = "work/halve/src/lib.rs";
        project.edit(library, "n / 3", "n / 2 /* mine */");
        project.edit("book/src/halving.md", "fn rounds_down", "fn renamed");
        project.ok("exercise mark");
        project.ok("exercise update halve");
        assert_contains(&project.read(library), &["mine"]);
        assert_contains(&project.ok("exercise run halve"), &["renamed"]);
    }
}

#[test]
fn work_whose_exercise_is_gone_is_named() {
    let project = begun();
    project.edit(A, "Exercise `double`", "Exercise `twice`");
    for command in ["exercise list", "exercise run --all"] {
        assert_contains(&project.ok(command), &["no exercise `double`"]);
    }
}

#[test]
#[ignore = "slow"]
fn marks_go_by_the_teachers_tests_and_change_nothing() {
    let project = begun();
    project.edit(TESTS, "assert_eq!", "let _ = ").edit(
        "work/double/.handout.json",
        "assert_eq!",
        "let _ = ",
    );
    project.edit(LIBRARY, "todo!()", "n * 7").ok("exercise run --all");
    project.edit(A, "pub fn double", "/// Later.\npub fn double");
    fs::rename(project.root.join("work"), project.outside.path().join("student")).unwrap();
    assert_contains(&project.fails("exercise mark"), &["there is no work"]);
    assert_contains(&project.fails("exercise mark ../student"), &["failed           double"]);
    project.edit("../student/double/src/lib.rs", "n * 7", "n + n").ok("exercise mark ../student");
    assert!(!project.has("work"));
}

#[test]
fn no_site_holds_a_copy_of_a_chapter() {
    let project = course();
    for name in ["a.md~", "a.md.bak", "a.md.1", "a.md.save.2", "copy.txt"] {
        project.write(&format!("book/src/{name}"), project.read(A));
    }
    let copies = |command| {
        project.ok(command);
        let files = files_in(&project.root.join("target/book"));
        files.iter().filter(|file| fs::read(file).unwrap() == project.read(A).as_bytes()).count()
    };
    assert_eq!([copies("book"), copies("book --no-answers")], [1, 0]);
}
