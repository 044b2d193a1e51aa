//! This repository's own book.

use std::fs;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

use crate::support::*;
use crate::weave::{assert_sound, search_index};

fn tool(arguments: &[&str]) -> String {
    let mut command = plain_command(TOOL);
    command.args(arguments).current_dir(repository());
    expect(command, 0)
}

/// When this fails, its message names the command to run.
#[test]
fn the_crate_the_prose_and_the_examples_agree_with_the_book() {
    tool(&["check"]);
}

#[test]
fn the_source_is_restored_byte_for_byte() {
    let project = Project::empty();
    let relative = |path: &std::path::Path| {
        path.strip_prefix(repository()).unwrap().to_str().unwrap().to_owned()
    };
    for path in files_in(&repository().join("book")) {
        project.write(&relative(&path), fs::read(&path).unwrap());
    }
    project.ok("tangle");
    for path in files_in(&repository().join("src")) {
        let committed = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert!(
            project.read(&relative(&path)) == committed,
            "{path:?} differs: run `cargo xtask tangle` or `cargo xtask stitch`"
        );
    }
}

#[test]
fn no_block_escapes_the_checks() {
    for path in files_in(&repository().join("book/src")) {
        let text = fs::read_to_string(&path).unwrap();
        for event in Parser::new(&text) {
            let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) = event else { continue };
            let kind = info.split([',', ' ']).next().unwrap();
            let is_checked = [
                "rust",
                "figure",
                "stepper",
                "playground",
                "plot",
                "output",
                "practice",
                "question",
                "listing",
            ]
            .contains(&kind)
                || &*info == "text,messages";
            assert!(is_checked && !info.contains("ignore"), "{path:?} has a block marked {info:?}");
        }
        for exercise in text.split("### Exercise `").skip(1) {
            assert!(
                exercise.matches("#### Hint").count() >= 2,
                "{path:?} has an exercise with too few hints"
            );
        }
    }
}

#[test]
fn each_chapter_that_the_prose_names_by_number_is_a_link() {
    let typed = regex::Regex::new(r"(?i)(^|[^\[])\b(chapters? [0-9]|appendix [A-Z]\b)").unwrap();
    for path in files_in(&repository().join("book/src")) {
        let text = fs::read_to_string(&path).unwrap();
        let prose = text.split("```").step_by(2).flat_map(str::lines);
        for line in prose.filter(|line| !line.starts_with('#') && !line.contains("CLRS")) {
            assert!(!typed.is_match(line), "{path:?} names a chapter without a link: {line}");
        }
    }
}

#[test]
fn the_rendered_book_is_sound() {
    let site = tempfile::tempdir().unwrap();
    tool(&["book", "--out", site.path().to_str().unwrap()]);
    assert_sound(site.path());
    let all = fs::read_to_string(site.path().join("print.html")).unwrap();
    assert!(all.matches("class=\"exhibit figure\"").count() >= 30);
    assert_eq!(
        all.matches("<svg class=\"tree\"").count(),
        all.matches("role=\"img\" aria-label=\"A tree: ").count()
    );
    assert!(
        !["class=\"boring\"", "class=\"playground", " playground\"", "data-unsearched"]
            .iter()
            .any(|trace| all.contains(trace))
    );
    assert!(!search_index(site.path()).contains("generated/"));
    let terms = fs::read_to_string(site.path().join("glossary.html")).unwrap();
    assert_eq!(
        terms.matches("<dt").count(),
        terms.matches("class=\"back\"").count(),
        "a term is never defined in bold"
    );
}

#[test]
fn trace_draws_each_step() {
    // Whether the build is slow enough for a notice depends on the machine.
    let printed = tool(&["trace", "+3 +1 +2 -3"]);
    insta::assert_snapshot!(printed.split("waiting for ").next().unwrap());
}

#[test]
fn each_reworded_question_is_still_in_the_book() {
    let mut text = String::new();
    for path in files_in(&repository().join("book/src")) {
        text += &fs::read_to_string(path).unwrap().replace('`', "");
    }
    let script = fs::read_to_string(repository().join("book/theme/reworded-questions.js")).unwrap();
    for prompt in script.lines().filter_map(|line| line.trim().strip_prefix("now: \"")) {
        let prompt = prompt.trim_end_matches("\",");
        assert!(text.lines().any(|line| line == prompt), "no question asks: {prompt}");
    }
}

#[test]
fn an_exercise_on_paper_is_not_called_unknown() {
    let mut command = plain_command(TOOL);
    command.args(["exercise", "hint", "early-return"]).current_dir(repository());
    assert_contains(&expect(command, 1), &["done on paper", "book/src/boxes.md"]);
}

#[test]
fn the_guide_for_teachers_lists_each_exercise_whose_answer_a_chapter_prints() {
    use tanglewood_core::literate::parse::{Role, Section};
    use tanglewood_core::project::{Book, Project};
    use tanglewood_core::util::diagnostic::Sink;

    let project = Project::load(repository(), Sink::debug_log()).unwrap();
    let book = Book::new(&project).unwrap();
    let mut printed = vec![];
    for chapter in book.chapters {
        for exercise in &chapter.exercises {
            let Some(starter) = exercise.sections(Section::Starter).next() else { continue };
            let mut holes = chapter.parts.iter().filter(|part| part.starts_in(&starter));
            if holes.any(|hole| {
                book.graph.history(&hole.name).parts().last().unwrap().role == Role::Book
            }) {
                printed.push(&*exercise.name);
            }
        }
    }
    let guide = fs::read_to_string(repository().join("docs/teaching.md")).unwrap();
    let (_, section) = guide.split_once("## Which exercises suit marks").unwrap();
    let rows = section.split("\n## ").next().unwrap().lines().filter(|line| line.starts_with('|'));
    let cells = rows.filter_map(|row| row.split('|').nth(2));
    assert_eq!(Vec::from_iter(cells.flat_map(|cell| cell.split('`').skip(1).step_by(2))), printed);
}

#[test]
fn a_first_exercise_has_few_files() {
    let folder = tempfile::tempdir().unwrap();
    tool(&["exercise", "handout", folder.path().to_str().unwrap(), "minimum"]);
    let files = files_in(folder.path());
    assert!(files.len() <= 40, "{files:#?}");
}

#[test]
#[ignore = "slow"]
fn an_avl_answer_may_call_a_method_that_c43bb6e_had_by_that_chapter() {
    let folder = tempfile::tempdir().unwrap();
    let student = folder.path().to_str().unwrap();
    tool(&["exercise", "handout", student, "whole-avl"]);
    // The finished book's answer makes the same call as that release's did.
    let answer = fs::read_to_string(repository().join("tests/lab/avl.rs")).unwrap();
    assert_contains(&answer, &["self.grow_when_full()"]);
    fs::write(folder.path().join("whole-avl/tests/lab/avl.rs"), answer).unwrap();
    assert_contains(&tool(&["exercise", "mark", student, "--only", "whole-avl"]), &["1 of 1"]);
}
