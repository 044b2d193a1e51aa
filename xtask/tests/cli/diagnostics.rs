//! The error messages for mistakes in a book. Each test also shows that no file changes.

use insta::assert_snapshot;

use crate::support::*;

#[track_caller]
fn refusal(chapter: impl AsRef<[u8]>) -> String {
    Project::new(chapter).refuses("tangle")
}

#[test]
fn undefined_references_are_all_reported_with_near_names() {
    assert_snapshot!(refusal(out(
        "<<Rotate lfet>>\n  <<Nothing like it>>",
        &[("Rotate left=", "x")]
    )));
}

#[test]
fn cycles_show_their_chain() {
    let more = [("Ping=", "<<Pong>>"), ("Pong=", "<<Ping>>"), ("Self=", "<<Self>>")];
    assert_snapshot!(refusal(out("<<Ping>>", &more)));
}

#[test]
fn a_second_definition_shows_both() {
    let project = Project::new(out("<<P>>", &[("P=", "x")]));
    assert_snapshot!(project.add_chapter("b.md", &chunks(&[("P=", "y")])).refuses("tangle"));
}

#[test]
fn an_addition_needs_an_earlier_definition() {
    assert_snapshot!(refusal(out("<<P>>", &[("P+=", "x"), ("P=", "y")])));
}

#[test]
fn a_reference_inside_a_line() {
    let code = "let é = <<Height>>;\nf(1 << <<Link<K>>>);\n@<<Height>> + << Height; a => b >>";
    assert_snapshot!(refusal(out(code, &[("Height=", "1"), ("Link<K>=", "2")])));
}

#[test]
fn unclosed_blocks() {
    assert_snapshot!(refusal(
        "> ```\n> quoted\n\n- ```\n\ntext\n\n```rust\n<<file: out.txt>>=\n<<Gone>>\n"
    ));
}

#[test]
fn near_misses_of_a_header() {
    let bodies = [
        "\n<<Late>>=",
        "<<>>=",
        "<<A>>= x",
        "<<B>>+= x",
        "<<file: x>>",
        "<<C; a => b>>=",
        "<<D>>=\n<<E>>=\n<<D2; a => b; a => c>>",
    ];
    assert_snapshot!(refusal(bodies.map(|body| format!("```\n{body}\n```\n")).concat()));
}

#[test]
fn an_unused_chunk_warns_but_fails_the_check() {
    let project =
        Project::new(out("x", &[("Spare=", "<<Only from spare>>"), ("Only from spare=", "y")]));
    assert_snapshot!(project.ok("tangle") + &project.refuses("tangle --check"));
}

#[test]
fn text_that_is_not_unicode() {
    let unmarked: Vec<u8> = "# A\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let odd = [utf16("ok\n", u16::to_le_bytes), vec![b'x']].concat();
    let lone_surrogate = [utf16("ok\nx", u16::to_be_bytes), vec![0xD8, 0, 0, b'y']].concat();
    assert_snapshot!(
        [&b"fine\n# H\xF6he\n"[..], &unmarked, &odd, &lone_surrogate].map(refusal).concat()
    );
}

#[test]
fn faults_in_the_table_of_contents() {
    let project = Project::new(out("x", &[]));
    let refusal = |summary| project.write("book/src/SUMMARY.md", summary).refuses("tangle");
    let lists = [
        "- [A](a.md)\n- [G](gone.md)\n- [O](../book.toml)\n- [B](./a.md)\n",
        "- [A](a.md)\n- no link\n",
    ];
    assert_snapshot!(lists.map(refusal).concat());
}

#[test]
fn faults_in_the_settings() {
    let project = Project::new(out("x", &[]));
    let refusal = |settings| project.write("book/book.toml", settings).refuses("book");
    assert_snapshot!(
        ["[book]\ntitle = oops\n", "[book]\nsrc = \"../..\"\n", "[output.html]\ncolour = 1\n"]
            .map(refusal)
            .concat()
    );
}

#[test]
fn paths_that_cannot_be_targets() {
    let paths = [
        "../out",
        "/tmp/out",
        "C:/out",
        "a/../b",
        ".git/config",
        "x/.GIT/y",
        "a\\b",
        "dir/",
        "Same",
        "same",
        "same/below",
    ];
    let chapter: String = paths.map(|path| chunks(&[(&format!("file: {path}="), "x")])).concat();
    assert_snapshot!(refusal(chapter));
}

#[test]
fn the_books_own_files_cannot_be_targets() {
    for path in [A, LOCK, "book/book.toml", "book/src/SUMMARY.md"] {
        let project = Project::new(chunks(&[(&format!("file: {path}="), "x")]));
        assert_contains(&project.refuses("tangle --force"), &["a.md:2", "the book's own files"]);
    }
}

#[test]
fn faults_in_exercises() {
    let whole = "## Exercise `twice` (easy): T\n### Starter\n### Answer\n";
    let others =
        "## Exercise `Bad` (easy): T\n## Exercise `bare` (hard): T\n### Hnit\n## Exercise 3\n";
    assert_snapshot!(refusal(
        [whole, &chunks(&[("P=", "")]), whole, others]
            .concat()
            .replacen("### Answer\n", "", 1)
            .replacen("```\n\n", "```\n### Answer\n", 1)
    ));
}
