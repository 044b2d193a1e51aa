//! `tangle`: what chunks expand to.

use crate::support::*;

#[track_caller]
fn check(chapter: &str, expected: &str) {
    let project = Project::new(chapter);
    project.ok("tangle");
    assert_eq!(project.read("out.txt"), expected);
    project.ok("tangle --check");
}

#[test]
fn indentation_adds_up_and_empty_lines_stay_empty() {
    let more = [("Outer=", "{\n\t<<Inner>>  \n}"), ("Inner=", "a\n\n \nb")];
    check(&out("  <<Outer>>", &more), "  {\n  \ta\n\n  \t \n  \tb\n  }\n");
}

#[test]
fn a_name_is_any_text_and_spacing_does_not_count() {
    check(&out("<< The  `uncle`'s Link<K, V> >>", &[("The `uncle`'s Link<K, V>=", "x")]), "x\n");
    check(&out("<<Höhe; then => ; on; => it>>", &[("Höhe=", "then x")]), "; on; => it x\n");
    check(
        &out(
            "<<Paint; then climb>>\n<<Paint; then climb; x => y>>",
            &[("Paint; then climb=", "x")],
        ),
        "x\ny\n",
    );
    check("```\n  <<file:  ./out.txt >> =  \nx\n```\n", "x\n");
}

#[test]
fn parts_join_in_the_order_of_the_summary() {
    let project = Project::new(chunks(&[("List+=", "2"), ("file: out.txt+=", "4")]));
    project.write("book/src/z.md", out("<<List>>", &[("List=", "1")]));
    project.write("book/src/sub dir/m.md", chunks(&[("List+=", "3")]));
    project.write(
        "book/src/SUMMARY.md",
        "[Z](z.md)\n\n- [A](./a.md)\n  - [Draft]()\n  - [M](sub%20dir/m.md)\n",
    );
    project.ok("tangle");
    assert_eq!(project.read("out.txt"), "1\n2\n3\n4\n");
}

#[test]
fn chunks_may_be_used_twice_or_be_empty() {
    check(&out("<<P>>\n<<None>>\n<<P>>", &[("P=", "x"), ("None=", "")]), "x\nx\n");
}

#[test]
fn a_block_is_whatever_commonmark_says() {
    check("```\n<<file: out.txt>>=\nx\n```", "x\n");
    check("~~~toml\n<<file: out.txt>>=\nx\n~~~\n", "x\n");
    check("1. Step\n\n   ```\n   <<file: out.txt>>=\n    x\n   ```\n", " x\n");
    check("> - ```\n>   <<file: out.txt>>=\n>   a\n>\n>     b\n>   ```\n", "a\n\n  b\n");
    check("````\n<<file: out.txt>>=\n```\nx\n````\n", "```\nx\n");
    let samples = "~~~md\n```\n<<file: out.txt>>=\n```\n~~~\n\n    <<file: out.txt>>=\n\n<!--\n```\n<<file: out.txt>>=\n```\n-->\n";
    check(&(out("x", &[]) + samples), "x\n");
}

#[test]
fn other_angle_brackets_are_code() {
    let code = "(1<<k)>>j;\nVec<<I as Iterator>::Item>\n<<T as A>::B>::c();";
    check(&out(code, &[]), &format!("{code}\n"));
    check(
        &out("<<P>>\n  @<<P>>\n@<<P>>=\nx @<< y", &[("P=", "p")]),
        "p\n  <<P>>\n<<P>>=\nx @<< y\n",
    );
}

#[test]
fn substitution_is_by_whole_word_all_at_once_and_from_the_inside_out() {
    let more = [("Turn=", "go(L, R, LL, éL, L_)\n<<L; x => L>>\n<<L>>"), ("L=", "x.L")];
    check(&out("<<Turn; L => R; R => L>>", &more), "go(R, L, LL, éL, L_)\nR.R\nx.R\n");
}

#[test]
fn only_rust_and_toml_files_say_that_they_are_generated() {
    let project = Project::new(chunks(&[
        ("file: a.rs=", "a"),
        ("file: b.toml=", "b"),
        ("file: c.sh=", "c"),
        ("file: d.rs=", ""),
    ]));
    project.ok("tangle");
    let banner = "// This file is generated from book/src/a.md.\n// Edit the book and tangle it, or edit here and stitch.\n";
    assert_eq!(project.read("a.rs"), format!("{banner}\na\n"));
    assert_eq!(project.read("b.toml"), format!("{}\nb\n", banner.replace("//", "#")));
    assert_eq!([project.read("c.sh"), project.read("d.rs")], ["c\n", banner]);
}

#[test]
fn every_file_of_a_book_may_be_saved_as_editors_save_it() {
    for save in SAVED {
        let project = Project::new(save(&format!("# Höhe\n\n{}", out("höhe × 2\n\n🌳", &[]))));
        for path in ["book/book.toml", "book/src/SUMMARY.md"] {
            project.write(path, save(&project.read(path)));
        }
        project.ok("tangle");
        assert_eq!(project.read("out.txt"), "höhe × 2\n\n🌳\n");
        project.ok("check");
        project.ok("book");
        assert_contains(&project.read("target/book/a.html"), &["Höhe</a></h1>", "🌳"]);
    }
}

#[test]
fn the_project_is_found_from_below_or_named() {
    let project = Project::new(out("x", &[]));
    let mut below = project.command("tangle");
    below.current_dir(project.root.join("book/src"));
    expect(below, 0);
    for (arguments, code) in [
        (["tangle", "--root", "my café book"], 0),
        (["tangle", "--root", "my café book/book"], 1),
        (["tangle", "--no", "such"], 2),
    ] {
        let mut outside = project.program(TOOL);
        outside.current_dir(project.outside.path()).args(arguments);
        expect(outside, code);
    }
    assert_eq!(project.read("out.txt"), "x\n");
}

#[test]
fn a_header_that_lost_its_fence_is_a_warning() {
    let tangled = |before: &str, after: &str| {
        let project =
            Project::new(out("one", &[]) + &format!("{before}<<file: out.txt>>+=\n{after}"));
        let printed = project.ok("tangle");
        assert_eq!(project.read("out.txt"), "one\n");
        printed
    };
    for (before, after) in [
        ("\u{a0}```\n", "two\n\u{a0}```\n"),
        ("    ```\n    ", "    two\n    ```\n"),
        ("``\n", "two\n``\n"),
        ("> ´´´\n> ", "> two\n> ´´´\n"),
        ("<div>\n```\n", "two\n```\n</div>\n"),
    ] {
        let place = format!("a.md:{}:1", 6 + before.matches('\n').count());
        assert_contains(&tangled(before, after), &["warning", "in no fenced block", &place]);
    }
    for (before, after) in [("<!--\n```\n", "two\n```\n-->\n"), ("````\n```\n", "two\n```\n````\n")]
    {
        assert!(!tangled(before, after).contains("warning"), "{before}");
    }
}
