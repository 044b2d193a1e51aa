//! Books that use what mdBook offers.

use crate::support::*;

fn with_settings(chapter: &str, settings: &str) -> Project {
    let project = Project::new(chapter);
    project.write("book/book.toml", project.read("book/book.toml") + settings);
    project
}

#[test]
fn a_rust_block_may_have_includes_hidden_lines_and_classes() {
    let project = Project::new(
        "`helper`\n\n```rust\n{{#rustdoc_include bit.rs:shown}}\n```\n\n\
         ```rust,flagged\nlet text = \"\n# kept\";\nassert_eq!(text.len(), 7);\n```\n\n\
         ```rust\n# let secret = \"1\";\nsecret.parse::<u8>()?;\n# Ok::<(), std::num::ParseIntError>(())\n```\n\n"
            .to_owned()
            + &out("", &[]),
    );
    project.write(
        "book/src/bit.rs",
        "fn helper() {}\n// ANCHOR: shown\nlet marmalade = helper();\n// ANCHOR_END: shown\n",
    );
    project.ok("tangle");
    assert_contains(&project.ok("check"), &["tried: 3"]);
    project.ok("book");
    assert_contains(
        &project.read("target/book/a.html"),
        &["marmalade", "\"boring\">let secret", "nohighlight flagged"],
    );
    assert_contains(
        &project.edit("book/src/bit.rs", "= helper", "= typo").fails("check"),
        &["typo", "a.md:4:"],
    );
}

#[test]
fn an_example_has_the_edition_of_its_block_or_its_book() {
    let blocks = "```rust\nlet gen = 1;\n```\n```rust,edition2015\nlet async = 1;\n```\n\
                  ```rust,edition2024,compile_fail\nlet gen = 1;\n```\n";
    assert_contains(
        &with_settings(blocks, "[rust]\nedition = \"2021\"").ok("check"),
        &["tried: 3"],
    );
    assert_contains(&Project::new(blocks).fails("check"), &["a.md:2:5"]);
}

#[test]
#[ignore = "slow"]
fn links_are_checked_against_the_rendered_pages() {
    let redirects =
        "[output.html.redirect]\n\"/old.html\" = \"a.html\"\n\"/a.html#was\" = \"a.html#a\"";
    let project = with_settings("", redirects);
    project.add_chapter("sub/README.md", "# S").write("book/src/bit.md", "## Borrowed");
    let link = |to: &str| {
        let rest = "## The `--force` flag\n\n{{#include bit.md}}\n\n```html\n<p id=\"shown\">\n```";
        project.write(A, format!("# A\n\n[go]({to})\n\n{rest}\n"))
    };
    for good in
        "sub/ sub ./ sub/#s old.html#a #was #borrowed index.html#a ../api/ /api #the---force-flag"
            .split(' ')
    {
        assert!(!link(good).ok("book").contains("warning"), "{good}");
    }
    for bad in ["#the-force-flag", "#shown", "sub/#t", "gone/", "bit.md"] {
        assert_contains(&link(bad).refuses("book"), &["this link leads to", "a.md:3:1"]);
    }
    assert_contains(
        &link("../book.toml").ok("book"),
        &["warning", "will not be in the rendered book"],
    );
    project.write("book/src/bit.md", "[lost](gone.md) <img src=\"gone.png\">");
    assert_contains(&link("#a").ok("book"), &["warning", "`gone.html`", "`gone.png`"]);
}

#[cfg(unix)]
#[test]
fn a_link_counts_as_a_preprocessor_leaves_it() {
    let project = with_settings("[z](HOME/x)", "[preprocessor.home]\ncommand = \"sh home.sh\"");
    // It gets `[context, book]`, and gives back the book.
    let script =
        r#"[ "$1" ] || sed 's|.*,{"items"|{"items"|; s|]$||; s|HOME|https://example.org|'"#;
    assert!(!project.write("book/home.sh", script).ok("book").contains("warning"));
    assert_contains(&project.edit(A, "HOME/x", "gone.md").fails("book"), &["this link leads to"]);
}

#[cfg(unix)]
#[test]
fn a_linked_folder_must_stay_in_the_project_and_not_go_in_a_circle() {
    let project = Project::new("![](art/p.svg)");
    project.write("pictures/p.svg", "<svg/>");
    let link = |to: &str| {
        let _ = std::fs::remove_file(project.root.join("book/src/art"));
        std::os::unix::fs::symlink(to, project.root.join("book/src/art")).unwrap();
        &project
    };
    link("../../pictures").ok("book");
    assert!(project.has("target/book/art/p.svg"));
    for to in ["..", ".", "../../..", "nowhere"] {
        assert_contains(&link(to).fails("book"), &["`book/src/art` does not lead"]);
    }
}

#[test]
fn the_front_page_leads_to_a_first_chapter_in_a_subfolder() {
    let project = Project::new("");
    project.write("book/src/SUMMARY.md", "").add_chapter("one/a.md", "# A").ok("book");
    assert_contains(&project.read("target/book/index.html"), &["href=\"one/a.html\"", "refresh"]);
    project.add_chapter("README.md", "# Own front").ok("book");
    assert_contains(&project.read("target/book/index.html"), &["Own front"]);
}

#[test]
fn a_setting_is_obeyed_or_the_author_is_told() {
    let settings = "[build]\nbuild-dir = \"../public\"\ncreate-missing = true\n[output.epub]\n\
                    [output.html]\nedit-url-template = \"edit/{path}\"\nplayground.runnable = true";
    let project = with_settings(&out("x", &[]), settings);
    let mut book = project.command("book");
    book.env("MDBOOK_OUTPUT__HTML__SITE_URL", "/repo/");
    assert_contains(
        &expect(book, 0),
        &[
            "`build-dir` is not",
            "`create-missing` is not",
            "`output.epub` is not",
            "`runnable` is not",
        ],
    );
    assert_contains(&project.read("target/book/404.html"), &["base href=\"/repo/\""]);
    let pages = ["a", "generated/chunks", "generated/file-out-txt"];
    assert_eq!(
        pages.map(|page| project.read(&format!("target/book/{page}.html")).contains("edit/src")),
        [true, false, false]
    );
}

#[test]
fn a_line_of_the_contents_that_mdbook_skips_is_a_warning() {
    let project = Project::new(out("one", &[]));
    let more = chunks(&[("file: out.txt+=", "two")]);
    project.write("book/src/b.md", &more).write("book/src/b c.md", &more);
    let listing = |line: &str| project.write("book/src/SUMMARY.md", format!("- [A](a.md)\n{line}"));
    for (line, remedy) in [
        ("-\u{a0}[B](b.md)", "no-break"),
        ("-[B](b.md)", "on a line of its own"),
        ("– [B](b.md)", "on a line of its own"),
        ("        - [B](b.md)", "four spaces"),
        ("[B] (b.md)", "on a line of its own"),
        ("\n[B](b c.md)", "%20"),
    ] {
        for command in ["tangle", "check", "book"] {
            assert_contains(
                &listing(line).ok(command),
                &["warning", "is left out", "SUMMARY.md:", remedy],
            );
        }
    }
    // With chunks, the page that is not listed would get a warning of its own.
    project.write("book/src/b.md", "# B\n").write("book/src/b c.md", "# B\n");
    for line in [
        "- [B](b%20c.md)",
        "- [B](<b c.md>)",
        "  - [B](./b.md)",
        "- [Draft]()",
        "<!--\n- [B](b.md)\n-->",
    ] {
        assert!(!listing(line).ok("tangle").contains("warning"), "{line}");
    }
}
