//! `stitch`, which carries edits in generated files back to the chapters.

use std::fs;

use insta::assert_snapshot;

use crate::support::*;

fn edited(chapter: &str, text: &str) -> Project {
    let project = Project::new(chapter);
    project.ok("tangle");
    project.write("out.txt", text);
    project
}

/// Stitching `text` must turn `chapter` into `expected`.
#[track_caller]
fn check(chapter: &str, text: &str, expected: &str) {
    let project = edited(chapter, text);
    assert_contains(&project.ok("stitch"), &["stitched book/src/a.md"]);
    assert_eq!(project.read(A), expected);
    project.ok("tangle --check");
}

fn nested(outer: &str, body: &str) -> String {
    out(outer, &[("Body=", body)])
}

fn pair(outer: &str, a: &str, b: &str) -> String {
    out(outer, &[("A=", a), ("B=", b)])
}

const F: &str = "f {\n    <<Body>>\n}";

#[test]
fn lines_are_changed_added_and_removed_in_their_own_chunks() {
    let start = nested(F, "a\nb");
    check(&start, "f {\n    a\n    c\n      d\n}\n", &nested(F, "a\nc\n  d"));
    check(&start, "g {\n    z\n    b\n}\n", &nested("g {\n    <<Body>>\n}", "z\nb"));
    check(&start, "f {\n}\n", &nested(F, ""));
    check(&start, "", &nested("    <<Body>>", ""));
    check(&nested(F, ""), "f {\n    a\n}\n", &nested(F, "a"));
}

#[test]
fn a_line_at_a_border_goes_by_its_indentation() {
    let start = nested(F, "a");
    check(&start, "f {\n    x\n    a\n    y\n}\n", &nested(F, "x\na\ny"));
    check(
        &start,
        "f {\n  x\n    a\n  y\n}\nz\n",
        &nested("f {\n  x\n    <<Body>>\n  y\n}\nz", "a"),
    );
    check(&start, "f {\nother\n}\n", &nested("f {\nother\n    <<Body>>\n}", ""));
    assert_contains(
        &edited(&start, "f {\na\n}\n").refuses("stitch"),
        &["out.txt:2", "indented less"],
    );
    check(&start, "f {\n\n    a\n}\n", &nested("f {\n\n    <<Body>>\n}", "a"));
}

#[test]
fn reformatting_across_chunks_keeps_each_line_in_its_own() {
    let start = out("a( 1 )\n<<Body>>\nc( 3 )", &[("Body=", "b( 2 )")]);
    check(
        &start,
        "new\na(1)\nb(2)\nc(3)\n",
        &out("new\na(1)\n<<Body>>\nc(3)", &[("Body=", "b(2)")]),
    );
    check(&start, "x\ny\nz\n", &out("x\n<<Body>>\nz", &[("Body=", "y")]));
}

#[test]
fn wrapped_and_joined_lines_stay_in_their_own_chunks() {
    let book = |a, b| pair("<<A>>\n<<B>>", a, b);
    let (joined, wrapped) = (["f(x, y);", "g(z);"], ["f(\n  x,\n  y,\n);", "g(\n  z,\n);"]);
    for (from, to) in
        [(joined, wrapped), (wrapped, joined), (joined, ["new\nf(x);", "g(w);\nmore"])]
    {
        check(&book(from[0], from[1]), &(to.join("\n") + "\n"), &book(to[0], to[1]));
    }
}

#[test]
fn an_edit_at_a_border_stays_with_the_line_that_it_replaces() {
    let book = |a, b| pair("<<A>>\n<<B>>", a, b);
    // Only the punctuation of `g` is like that of `f`.
    check(&book("f(x);", "g(y, z);"), "w;\ng(\ny,\nz\n);\n", &book("w;", "g(\ny,\nz\n);"));
    // The first line of a chunk, far down its file, gives way to one that belongs outside.
    check(
        &nested("0\n1\n2\n  <<Body>>", "a\nb"),
        "0\n1\n2\nx\n  b\n",
        &nested("0\n1\n2\nx\n  <<Body>>", "b"),
    );
    check(
        &nested("0\n1\n2\n  <<Body>>", "a\nb"),
        "0\n1\n2\n  a\nx\n",
        &nested("0\n1\n2\n  <<Body>>\nx", "a"),
    );
    let start = nested("0\n1\n2\n  <<Body>>", "a\nb");
    assert_contains(&edited(&start, "0\n1\n2\n  x\nb\n").refuses("stitch"), &["indented less"]);
}

#[test]
fn of_equal_lines_the_one_outside_a_shared_chunk_is_taken() {
    let book = |outer| out(outer, &[("End=", "}")]);
    check(&book("a\n}\n<<End>>\nb\n<<End>>"), "a\n}\nb\n}\n", &book("a\n<<End>>\nb\n<<End>>"));
    check(
        &book("a\n<<End>>\nb\n<<End>>"),
        "a\n}\nnew\nb\n}\n",
        &book("a\n<<End>>\nnew\nb\n<<End>>"),
    );
    let book = |outer| out(outer, &[("Two=", "x\ny")]);
    check(
        &book("<<Two>>\n<<Two>>\nx\ny\nend"),
        "x\ny\nx\ny\nend\n",
        &book("<<Two>>\n<<Two>>\nend"),
    );
    check(
        &book("x\ny\n<<Two>>\n<<Two>>\nend"),
        "x\ny\nx\ny\nend\n",
        &book("<<Two>>\n<<Two>>\nend"),
    );
    check(
        &book("a\n<<Two>>\nb\n<<Two>>"),
        "a\nx\nx\ny\nb\nx\ny\n",
        &book("a\nx\n<<Two>>\nb\n<<Two>>"),
    );
}

#[test]
fn a_change_among_equal_lines_may_be_read_as_touching_its_neighbour() {
    check(
        &pair("a\nb\na\n<<A>>\n<<B>>\n<<A>>", "b\nb", "b\nb"),
        "b\na\nb\nb\n  a\nb\nb\nb\n",
        &pair("b\na\n<<A>>\n<<B>>\n<<A>>", "b\nb", "  a\nb"),
    );
    check(
        &pair("<<B>>\n  <<A>>", "c\nb", "b\na\nb"),
        "b\nb\n  a\nb\n  c\n  b\nc\n",
        &pair("<<B>>\n  <<A>>\nc", "c\nb", "b\nb\n  a\nb"),
    );
}

#[test]
fn a_removal_is_read_as_staying_in_one_chunk() {
    let book = |a, b| pair("<<A>>\n<<B>>", a, b);
    check(&book("x\ny", "x"), "x\n", &book("", "x"));
}

#[test]
fn lines_follow_their_words_and_not_their_punctuation() {
    let book = |a, b| pair("  <<A>>\n  <<B>>", a, b);
    check(&book("a b", "c d"), "  a\n  b\n  c d e\n", &book("a\nb", "c d e"));
    check(&book("f(x);\ny", "end"), "  g(y);\n  );\n  f(\n  end\n", &book("g(y);\n);\nf(", "end"));
}

#[test]
fn a_changed_line_and_a_new_one_after_it_keep_their_order() {
    let book = |outer, b| pair(outer, "x y", b);
    check(
        &book("<<A>>\n<<B>>\nf(", "f("),
        "x y\n);\nx y\nf(x);\n",
        &book("<<A>>\n<<B>>\nx y\nf(x);", ");"),
    );
}

#[test]
fn code_that_looks_like_a_reference_is_escaped() {
    check(&nested(F, "a"), "f {\n      <<Body>>\n}\n", &nested(F, "  @<<Body>>"));
}

#[test]
fn list_and_quote_prefixes_are_kept() {
    let quoted = |body| format!("> 1. ```\n>    <<file: out.txt>>=\n{body}>    ```\n");
    check(&quoted(">    a\n"), "a\n\n b\n", &quoted(">    a\n>\n>     b\n"));
    let tight = |body| format!(">```\n><<file: out.txt>>=\n{body}>```\n");
    check(&tight(">a\n"), "b\n c\n", &tight(">b\n>  c\n"));
    check("```\n  <<file: out.txt>>=\na\n```", "b\n", "```\n  <<file: out.txt>>=\nb\n```");
}

#[test]
fn encoding_and_line_ends_are_kept() {
    for save in SAVED {
        let project = Project::new(save(&format!("Höhe\n\n{}", nested(F, "a\nb"))));
        project.ok("tangle");
        project.write("out.txt", save("f {\n    ä\n    x\n    b\n}\n")).ok("stitch");
        assert_eq!(
            fs::read(project.root.join(A)).unwrap(),
            save(&format!("Höhe\n\n{}", nested(F, "ä\nx\nb")))
        );
    }
    check(
        "mixed\r\n\n```\n<<file: out.txt>>=\r\na\n```\r",
        "a\nb\n",
        "mixed\r\n\n```\n<<file: out.txt>>=\r\na\nb\n```\r",
    );
}

#[test]
fn copies_must_agree() {
    let book = |paint| out("<<Paint>>\nmid\n  <<Paint>>", &[("Paint=", paint)]);
    check(&book("red"), "black\nmid\n  black\n", &book("black"));
    assert_snapshot!(
        ["black\nmid\n  red\n", "black\nmid\n  blue\n"]
            .map(|text| edited(&book("red"), text).refuses("stitch"))
            .concat()
    );
}

#[test]
fn a_substituted_line_is_refused_but_its_neighbour_is_not() {
    let book = |body| out("<<Turn; left => right>>", &[("Turn=", body)]);
    check(&book("go left\nstop"), "go right\nhalt\n", &book("go left\nhalt"));
    assert_snapshot!(
        ["run right\nstop\n", "go right\nstop left\n"]
            .map(|text| edited(&book("go left\nstop"), text).refuses("stitch"))
            .concat()
    );
}

#[test]
fn edits_that_no_chunk_can_hold() {
    let texts =
        ["f {\n    a\nout\n    b\n}\n", "f {\n    a\n    b\n}", "f {\n    a\n    ```\n    b\n}\n"];
    assert_snapshot!(texts.map(|text| edited(&nested(F, "a\nb"), text).refuses("stitch")).concat());
    let project = Project::new(chunks(&[("file: a.rs=", "x")]));
    project.ok("tangle");
    assert_contains(
        &project.edit("a.rs", "generated", "mine").refuses("stitch"),
        &["a.rs:1", "opening comment"],
    );
    assert_contains(&project.write("a.rs", b"caf\xE9\n").refuses("stitch"), &["a.rs:1", "UTF-8"]);
}

#[test]
fn both_sides_changed() {
    let project = edited(&nested(F, "a"), "f {\n    y\n}\n");
    assert_snapshot!(project.edit(A, "\na\n", "\nz\n").refuses("stitch"));
}

#[test]
fn a_change_to_another_files_chunk_is_no_obstacle() {
    let project = edited(&out("a", &[("file: other=", "old")]), "b\n");
    project.edit(A, "old", "new").ok("stitch");
    project.ok("tangle");
    assert_eq!([project.read("out.txt"), project.read("other")], ["b\n", "new\n"]);
}

#[test]
fn what_cargo_fmt_does_comes_back() {
    let book = |body| {
        chunks(&[("file: src/lib.rs=", "pub fn f() -> u8 {\n    <<Body>>\n}"), ("Body=", body)])
    };
    let project = Project::with_crate(book("let x=1; x+1"));
    project.ok("tangle");
    let mut format = project.program("cargo");
    format.arg("fmt");
    expect(format, 0);
    project.ok("stitch");
    assert_eq!(project.read(A), book("let x = 1;\nx + 1"));
}

#[test]
fn an_edit_to_an_empty_rust_file_is_refused_with_the_reason() {
    let project = Project::new(chunks(&[("file: a.rs=", "")]));
    project.ok("tangle");
    project.write("a.rs", project.read("a.rs") + "fn f() {}\n");
    assert_contains(&project.refuses("stitch"), &["the chunk of `a.rs` is empty", "a.md:2:"]);
}
