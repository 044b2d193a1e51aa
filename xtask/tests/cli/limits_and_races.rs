//! Unusual text, the limits on input, and runs that are killed or overlap.

use std::process::Stdio;
use std::time::Duration;

use proptest::prelude::*;

use crate::support::*;

const SCRAPS: &[&str] = &[
    "\n",
    "\n",
    "\n",
    "\n\n",
    "\r",
    "\r\n",
    "\t",
    " ",
    "    ",
    "> ",
    "- ",
    "1. ",
    "```",
    "```\n",
    "````rust\n",
    "~~~\n",
    "<<",
    ">>",
    ">>=\n",
    ">>+=\n",
    "<<A>>\n",
    "<<A; x => é>>\n",
    "@<<",
    "; x =>",
    "x",
    "é",
    "🌳",
    "\u{a0}",
    "\u{202e}",
    "\u{feff}",
    "`",
    "`<<A>>`",
    "**",
    "**x**",
    "[",
    "](",
    "](a.md#",
    ")",
    "[^1]: ",
    "<b>",
    "</b>",
    "<!--",
    "{{#include x}}",
    "# ",
    "x\n: y\n",
    "|a|\n|-|\n",
    "\"",
    "'",
    "/*",
    "```rust\n<<A>>=\n",
    "```\n<<file: out.txt>>=\nx\n",
    "\n```\n<<A>>+=\nx\n```\n",
    "\n```figure t 1-2 fold\n",
    "\n```output t\n```\n",
    "\n## Exercise `e` (easy): T\n",
    "\n### Starter\n",
    "\n### Answer\n",
    "\n### Hint\n",
];

proptest! {
    #![proptest_config(seeded(150))]
    #[test]
    #[ignore = "slow"]
    fn no_chapter_makes_a_command_panic(
        scraps in prop::collection::vec(prop::sample::select(SCRAPS), 0..25),
        edit in prop::collection::vec(prop::sample::select(SCRAPS), 0..6),
        name in prop::sample::select(&["b.md", "glossary.md"][..]),
    ) {
        let project = Project::new(chunks(&[("file: base.txt=", "  <<A>>"), ("A=", "x")]));
        project.add_chapter(name, &scraps.concat()).write("tests/t.snap", "---\n---\n1b\n\n2r[x](. 3b!)\n");
        for arguments in ["tangle", "check --no-examples", "book", "checkpoint 2 c", "exercise solution", "stitch"] {
            if arguments == "stitch" {
                project.write("base.txt", edit.concat() + "\n");
            }
            let output = project.command(arguments).output().unwrap();
            prop_assert!(matches!(output.status.code(), Some(0 | 1)), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        }
    }
}

/// A chapter that writes `version` to each of many files.
fn many_files(version: usize) -> String {
    (0..60).map(|file| chunks(&[(&format!("file: out/{file}="), &version.to_string())])).collect()
}

#[track_caller]
fn assert_all_are(project: &Project, version: usize) {
    assert!((0..60).all(|file| project.read(&format!("out/{file}")) == format!("{version}\n")));
    assert_eq!(files_in(&project.root).len(), 60 + 7, "something was left behind");
    project.ok("tangle --check");
}

proptest! {
    #![proptest_config(seeded(12))]
    #[test]
    fn a_killed_tangle_loses_nothing_and_the_next_recovers(watched in 0..60, is_staging: bool) {
        let project = Project::new(many_files(1));
        project.ok("tangle");
        project.write(A, many_files(2));
        // Kill it when it is seen to reach a certain file, while staging or while renaming.
        let mut child = project.command("tangle").stdout(Stdio::null()).spawn().unwrap();
        let is_there = || (is_staging && project.has(&format!("out/.{watched}.0.tanglewood-tmp"))) || project.read(&format!("out/{watched}")) == "2\n";
        while !is_there() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_micros(20));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        let is_whole = |file| ["1\n", "2\n"].contains(&&*project.read(&format!("out/{file}")));
        prop_assert!((0..60).all(is_whole));
        project.write(A, many_files(3)).ok("tangle");
        assert_all_are(&project, 3);
    }

    #[test]
    fn tangles_at_once_take_turns(runs in 2..5usize, blocked in 0..60) {
        let project = Project::new(many_files(1));
        project.write(&format!("out/{blocked}/mine"), "").refuses("tangle");
        std::fs::remove_dir_all(project.root.join("out")).unwrap();
        let printed: Vec<String> = std::thread::scope(|scope| {
            let threads: Vec<_> = (0..runs).map(|_| scope.spawn(|| project.ok("tangle"))).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        prop_assert_eq!(printed.iter().filter(|printed| printed.contains("wrote")).count(), 1);
        assert_all_are(&project, 1);
    }
}

/// A file of `depth` nested chunks, each holding `body` with NEXT for the chunk below.
#[cfg(target_os = "linux")]
fn tower(depth: usize, body: &str, bottom: &str) -> String {
    let level = |at: usize| {
        chunks(&[(
            &format!("L{at}="),
            &if at == depth {
                bottom.into()
            } else {
                body.replace("NEXT", &format!("L{}", at + 1))
            },
        )])
    };
    out("<<L1>>", &[]) + &(1..=depth).map(level).collect::<String>()
}

#[cfg(target_os = "linux")]
#[track_caller]
fn in_a_gigabyte(project: &Project, arguments: &str, code: i32) -> String {
    let mut command = project.program("sh");
    command.args(["-c", &format!("ulimit -v 1048576 && exec \"$0\" {arguments}"), TOOL]);
    expect(command, code)
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "slow"]
fn each_limit_refuses_within_a_gigabyte() {
    let long = "y".repeat(100_000);
    for (chapter, limit) in [
        (tower(101, "<<NEXT>>", "x"), "limit of 100 nested"),
        (tower(20_000, "<<NEXT>>", "x"), "limit of 100 nested"),
        (tower(60, "<<NEXT>>\n<<NEXT>>", "x"), "limit of 1000000 lines"),
        (tower(60, "<<NEXT>>\n<<NEXT>>", ""), "limit of 1000000 lines"),
        (tower(60, "<<NEXT>>\n<<NEXT>>", &long), "limit of 64 MiB"),
        (tower(30, &format!("{}<<NEXT>>\n<<NEXT>>", " ".repeat(50_000)), ""), "limit of"),
        (tower(60, &format!("<<NEXT; x => {}>>", "x ".repeat(2000)), "x"), "limit of 64 MiB"),
        (chunks(&[(&format!("{}=", &long[..501]), "")]), "limit of 500 bytes"),
        ("x".repeat((4 << 20) + 1), "limit of 4 MiB"),
        ("\n".repeat(1_000_001), "1000000 lines"),
        (out(&"<<Gone>>\n".repeat(600), &[]), "100 more, past the limit"),
    ] {
        assert_contains(&in_a_gigabyte(&Project::new(chapter), "tangle", 1), &[limit]);
    }
    let project = Project::new("");
    (0..9).for_each(|at| _ = project.add_chapter(&format!("{at}.md"), &"x".repeat(4 << 20)));
    assert_contains(&in_a_gigabyte(&project, "tangle", 1), &["limit of 32 MiB"]);
    let project = Project::new("```figure deep\n```\n");
    assert_contains(
        &in_a_gigabyte(project.write("tests/deep.snap", "1b(".repeat(100_000)), "book", 1),
        &["limit of 300 nodes"],
    );
}

#[cfg(target_os = "linux")]
#[test]
fn input_just_inside_a_limit_is_taken() {
    let name = "n".repeat(500);
    for chapter in [
        tower(100, "<<NEXT>>", "x"),
        out(&format!("<<{name}>>"), &[(&format!("{name}="), "x")]),
        out(&"x<<>>".repeat(20_000), &[]),
    ] {
        in_a_gigabyte(&Project::new(chapter), "tangle", 0);
    }
}

/// These pin how the work is counted, for a stricter count would refuse a book that was fine.
#[test]
fn a_book_may_reach_a_limit_exactly() {
    let lines = chunks(&[("A=", &["x"; 998].join("\n"))]);
    let long = format!("  <<B; b => {}>>", "y".repeat(32_765));
    let bytes = chunks(&[("A=", &long), ("B=", "b")]);
    for (uses, rest, limit) in [(1000, lines, "1000000 lines"), (1024, bytes, "64 MiB")] {
        let body = vec!["<<A>>"; uses].join("\n");
        Project::new(out(&body, &[]) + &rest).ok("tangle");
        assert_contains(
            &Project::new(out(&(body + "\nx"), &[]) + &rest).refuses("tangle"),
            &[limit],
        );
    }
    Project::new("\n".repeat(1_000_000)).ok("tangle");
}

#[cfg(target_os = "linux")]
#[test]
fn rendering_fits_in_a_gigabyte_or_is_refused() {
    let project =
        Project::new(tower(11, "<<NEXT>>\n<<NEXT>>", &[&*"a, ".repeat(200); 100].join("\n")));
    in_a_gigabyte(&project, "book", 0);
    assert_contains(&project.read("target/book/generated/file-out-txt.html"), &["too long"]);
    let words: String =
        (0..200_000_u64).map(|n| format!("{:x} ", n.wrapping_mul(0x9E37_79B9_7F4A_7C15))).collect();
    for chapter in ["*a* ".repeat(1 << 20), words] {
        assert_contains(&in_a_gigabyte(&Project::new(chapter), "book", 1), &["MiB of memory"]);
    }
}
