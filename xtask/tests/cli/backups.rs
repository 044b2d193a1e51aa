//! Backups: whenever a command replaces text that the tool did not write, a copy of that text is kept.

use std::collections::BTreeSet;
use std::fs;

use proptest::prelude::*;

use crate::support::*;

fn two_files() -> Project {
    let project = Project::new(out("one", &[("file: other=", "two")]));
    project.ok("tangle");
    project
}

#[test]
fn forcing_keeps_the_very_bytes_and_says_where() {
    let project = two_files();
    let printed = project.write("other", b"\xFF mine\r\n").ok("tangle --force");
    let copy = ".tanglewood/backups/0001-tangle/other";
    assert_contains(&printed, &[copy]);
    assert_eq!(fs::read(project.root.join(copy)).unwrap(), b"\xFF mine\r\n");
    assert_eq!(project.read(".tanglewood/.gitignore"), "*\n");
}

#[test]
fn nothing_is_replaced_if_the_backup_cannot_be_made() {
    two_files().write(".tanglewood/backups", "").write("other", "mine").refuses("tangle --force");
}

#[test]
fn only_the_newest_backups_are_kept() {
    let project = two_files();
    (1..=53)
        .for_each(|turn| _ = project.write("other", format!("mine {turn}.")).ok("tangle --force"));
    assert_eq!(files_in(&project.root.join(".tanglewood/backups")).len(), 50);
    assert!(!project.is_backed_up("mine 3.") && project.is_backed_up("mine 4."));
}

#[test]
fn stitch_shows_its_diff_and_a_dry_run_writes_nothing() {
    let project = two_files();
    let before = project.write("out.txt", "uno\n").state();
    assert_contains(
        &project.ok("stitch --dry-run"),
        &["--- book/src/a.md", "-one\n+uno\n", "would stitch"],
    );
    assert!(before == project.state());
    assert_contains(&project.ok("stitch"), &["-one\n+uno\n", "0001-stitch/book/src/a.md"]);
    assert!(project.is_backed_up("one") && project.is_backed_up("uno"));
}

#[test]
fn an_edit_that_is_taken_out_again_by_hand_is_stitched_too() {
    let project = two_files();
    let chapter = project.read(A);
    project.write("out.txt", "one\ndebug\n").ok("stitch");
    project.write("out.txt", "one\n").ok("stitch");
    assert_eq!(project.read(A), chapter);
}

#[test]
fn a_refusal_names_every_file_at_stake() {
    let project = two_files();
    project.write("out.txt", "mine\n").write("other", "an afternoon\n").edit(A, "one", "uno");
    for command in ["stitch", "stitch --dry-run", "tangle", "build"] {
        assert_contains(&project.refuses(command), &["`out.txt`", "`other`"]);
    }
}

#[test]
fn an_edited_file_can_be_stitched_when_its_chapter_comes_back() {
    let project = Project::new("# A\n");
    project.add_chapter("b.md", &out("one", &[])).ok("tangle");
    let summary = project.read("book/src/SUMMARY.md");
    project.write("out.txt", "mine\n").write("book/src/SUMMARY.md", "- [A](a.md)\n");
    assert_contains(&(project.ok("stitch") + &project.ok("tangle")), &["no longer names"]);
    project.ok("tangle --check");
    assert_contains(
        &project.write("book/src/SUMMARY.md", summary).refuses("tangle"),
        &["edited by hand"],
    );
    project.ok("stitch");
    assert_eq!(project.read("book/src/b.md"), out("mine", &[]));
}

#[test]
fn a_file_that_a_compiler_could_not_read_is_not_up_to_date() {
    for bytes in [utf16("one\n", u16::to_le_bytes), b"one\r".to_vec()] {
        let project = two_files();
        assert_contains(&project.write("out.txt", bytes).refuses("tangle --check"), &["UTF-8"]);
        project.ok("tangle");
        assert_eq!(project.read("out.txt"), "one\n");
    }
}

#[test]
fn out_refuses_a_strangers_file_and_keeps_a_changed_page() {
    let project = Project::new("# A\n");
    project.add_chapter("old.md", "# Old\n").ok("book --out site");
    project.write("site/b.html", "my page").write("site/old.html", "my old page");
    project.write("book/src/SUMMARY.md", "- [A](a.md)\n").add_chapter("b.md", "# B\n");
    assert_contains(
        &project.refuses("book --out site"),
        &[&native("site/b.html"), "did not write"],
    );
    fs::remove_file(project.root.join("site/b.html")).unwrap();
    project.write("site/a.html", "my change").ok("book --out site");
    assert!(project.is_backed_up("my change") && project.read("site/old.html") == "my old page");
}

#[test]
fn a_site_whose_manifest_has_no_hashes_is_still_the_tools() {
    let project = Project::new("# A\n");
    project.write("site/.tanglewood-site", "a.html\ngone.html\n").write("site/a.html", "old");
    project.write("site/gone.html", "old").ok("book --out site");
    assert!(project.read("site/a.html") != "old" && !project.has("site/gone.html"));
}

#[test]
fn a_gitignore_in_work_is_left_alone() {
    let project = crate::exercise::course();
    project.write("work/.gitignore", "target\n").ok("exercise hint");
    assert_eq!(project.read("work/.gitignore"), "target\n");
}

const FILES: [&str; 4] = [A, "out.txt", "other", LOCK];

#[derive(Clone, Debug)]
enum Step {
    /// Type a new line into the chapter, or into the file, of one of the two chunks.
    Type {
        in_chapter: bool,
        in_other: bool,
    },
    /// Put a generated file or the lock back as it was after an earlier step.
    Restore {
        file: usize,
        age: prop::sample::Index,
    },
    Run(&'static str),
}

fn step() -> impl Strategy<Value = Step> {
    let commands =
        &["tangle", "tangle", "tangle --force", "stitch", "stitch", "stitch --restored"][..];
    prop_oneof![
        2 => any::<(bool, bool)>().prop_map(|(in_chapter, in_other)| Step::Type { in_chapter, in_other }),
        1 => (1..FILES.len(), any::<prop::sample::Index>()).prop_map(|(file, age)| Step::Restore { file, age }),
        3 => prop::sample::select(commands).prop_map(Step::Run),
    ]
}

/// The typed lines that are in a chapter, a source file or a backup.
fn surviving(project: &Project) -> BTreeSet<String> {
    let texts: String = files_in(&project.root).iter().flat_map(fs::read_to_string).collect();
    texts.lines().filter(|line| line.starts_with("typed")).map(str::to_owned).collect()
}

proptest! {
    #![proptest_config(seeded(30))]
    #[test]
    #[ignore = "slow"]
    fn no_history_loses_a_line_that_a_person_typed(steps in prop::collection::vec(step(), 10..40)) {
        let project = two_files();
        let (mut typed, mut past) = (BTreeSet::new(), vec![]);
        for (number, step) in steps.iter().enumerate() {
            past.push(FILES.map(|path| project.read(path)));
            match *step {
                Step::Type { in_chapter, in_other } => {
                    let (line, file) = (format!("typed {number}"), FILES[1 + usize::from(in_other)]);
                    if in_chapter {
                        let header = format!("{file}>>=\n");
                        project.edit(A, &header, &format!("{header}{line}\n"));
                    } else {
                        project.write(file, project.read(file) + &line + "\n");
                    }
                    typed.insert(line);
                }
                Step::Restore { file, age } => {
                    project.write(FILES[file], &age.get(&past)[file]);
                    // What the person overwrites, with no command in between, is their own doing.
                    typed = &typed & &surviving(&project);
                }
                Step::Run(arguments) => {
                    let status = project.command(arguments).output().unwrap().status;
                    prop_assert!(matches!(status.code(), Some(0 | 1)));
                    prop_assert!(typed.is_subset(&surviving(&project)), "lost at step {number}");
                }
            }
        }
    }
}

#[test]
fn a_file_that_the_book_drops_is_backed_up() {
    let project = two_files();
    assert_contains(
        &project.write(A, out("one", &[])).ok("tangle"),
        &["removed other", "0001-tangle/other"],
    );
    assert!(project.is_backed_up("two"));
}
