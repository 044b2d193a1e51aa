//! The rendered site.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::Path;

use insta::assert_snapshot;
use regex::Regex;

use crate::support::*;

/// A page's content, broken into lines that a person can review.
fn main_of(project: &Project, page: &str) -> String {
    let html = project.read(&format!("target/book/{page}"));
    let main = html.split_once("<main>").unwrap().1.split_once("</main>").unwrap().0;
    Regex::new("<(figure|figcaption|footer|svg|g|line|li)[ >]")
        .unwrap()
        .replace_all(main.trim(), "\n$0")
        .into_owned()
}

pub fn search_index(site: &Path) -> String {
    let is_index = |path: &std::path::PathBuf| {
        path.file_name().unwrap().to_string_lossy().starts_with("searchindex")
    };
    fs::read_to_string(files_in(site).into_iter().find(is_index).unwrap()).unwrap()
}

/// Every link and asset leads somewhere in the site, and no page repeats an id.
pub fn assert_sound(site: &Path) {
    let (id, link) =
        (Regex::new(r#" id="([^"]*)""#).unwrap(), Regex::new(r#" (href|src)="([^"]*)""#).unwrap());
    let pages =
        files_in(site).into_iter().filter(|path| path.extension().is_some_and(|end| end == "html"));
    let pages: HashMap<_, _> = pages
        .map(|path| (dunce::canonicalize(&path).unwrap(), fs::read_to_string(path).unwrap()))
        .collect();
    let mut anchors = HashMap::new();
    for (path, html) in &pages {
        let seen: &mut HashSet<&str> = anchors.entry(path).or_default();
        for found in id.find_iter(html) {
            assert!(
                seen.insert(&found.as_str()[5..found.len() - 1]),
                "{path:?} repeats{}",
                found.as_str()
            );
        }
    }
    assert!(pages.keys().any(|path| path.ends_with("print.html")));
    // The page for a missing address is written for the root of a server.
    for (path, html) in pages.iter().filter(|(path, _)| !path.ends_with("404.html")) {
        for url in link
            .captures_iter(html)
            .map(|found| found.get(2).unwrap().as_str())
            .collect::<HashSet<_>>()
        {
            // A citation may lead outside the site, but nothing that the page loads.
            let uses = |before: &str| html.matches(&format!("{before}\"{url}\"")).count();
            if url.starts_with("https://") && uses("<a href=") == uses("=") {
                continue;
            }
            let (file, anchor) = url.split_once('#').unwrap_or((url, ""));
            let file = file.split_once("?v=").map_or(file, |(file, _)| file);
            // The playground's state is no anchor.
            let anchor = if anchor.contains('=') { "" } else { anchor };
            let target = if file.is_empty() {
                Ok(path.clone())
            } else {
                dunce::canonicalize(path.with_file_name(file.replace("%20", " ")))
            };
            let target = target.unwrap_or_else(|_| panic!("{path:?} links to {url}"));
            assert!(
                anchor.is_empty() || anchors[&target].contains(anchor),
                "{path:?} links to {url}"
            );
        }
    }
}

fn rendered(project: Project) -> Project {
    project.ok("book");
    assert_sound(&project.root.join("target/book"));
    project
}

#[test]
fn chunks_link_to_their_uses_and_the_appendices_link_back() {
    let code = chunks(&[
        ("file: src/lib.rs=", "fn turn() {\n    <<Turn; x => y>>\n}"),
        ("Turn=", "# shown\n\nself.rotate(x); // {{#include no}}"),
    ]);
    let project = Project::new(format!(
        "# A\n\nSee `<<Turn>>` and **links**.\n\n{code}```rust,should_panic\npanic!()\n```\n"
    ));
    project.add_chapter("deep er/README.md", "> - ```rust\n>   <<Turn>>+=\n>   struct Link;\n>   ```\n>   after [it](../a.md#chunk-turn)\n");
    project.add_chapter(
        "glossary.md",
        "# Glossary\n\nlink\n: A position. See [this](<deep er/README.md>).\n",
    );
    let project = rendered(project);
    let pages = [
        "a",
        "deep er/index",
        "glossary",
        "generated/chunks",
        "generated/identifiers",
        "generated/file-src-lib-rs",
    ];
    assert_snapshot!(
        pages
            .map(|page| format!("=== {page}\n{}\n", main_of(&project, &format!("{page}.html"))))
            .concat()
    );
    assert_contains(&search_index(&project.root.join("target/book")), &["self. rotate( x)"]);
    let listing = project.read("target/book/generated/file-src-lib-rs.html");
    assert_contains(
        &listing,
        &["<title>src/lib.rs - Test</title>", "../tanglewood/chunks.css", "</html>"],
    );
    assert!(!project.read("target/book/print.html").contains("example listing"));
}

#[test]
fn figures_are_drawn_from_snapshots() {
    let project = Project::new("```figure t 2 fold\nA `<<file: x>>` <b>.\n```\n\n```stepper t counts groups\n```\n\n```output t\n```\n\n```plot d.tsv big\n```\n".to_owned() + &chunks(&[("file: x=", "")]));
    project.write(
        "tests/snapshots/t.snap",
        "---\nsource: x\n---\nOne\n1\n\nTwo\n9b(2b[top](1b 3r[<low>]!) .)\n",
    );
    project.write("d.tsv", "# How.\ncase\tns\tOurs ratio\nbig get\t7\t0.5\nsmall get\t1\t9\n");
    let project = rendered(project);
    assert_snapshot!(main_of(&project, "a.html"));
    project.edit("tests/snapshots/t.snap", "3r", "4r").ok("book");
    assert_contains(&main_of(&project, "a.html"), &["red 4, called &lt;low&gt;"]);
}

#[test]
fn what_looks_like_html_in_a_name_a_title_or_a_chunk_stays_text() {
    let nasty = "Link<K, V> <script>alert(1)</script> \" onclick=\"x";
    let project = Project::new(format!(
        "# {nasty}\n\n`<<{nasty}>>`\n\n{}",
        out(&format!("<<{nasty}; a => {nasty}>>"), &[(&format!("{nasty}="), nasty)])
    ));
    project.write("book/src/SUMMARY.md", "- [It's a Link<K> <script>alert(1)</script>](a.md)\n");
    let project = rendered(project);
    for path in files_in(&project.root.join("target/book")).iter().filter(|path| {
        !path.to_string_lossy().contains("searchindex") && !path.ends_with("code.js")
    }) {
        assert!(
            !String::from_utf8_lossy(&fs::read(path).unwrap()).contains("<script>alert"),
            "{path:?}"
        );
    }
    assert_contains(
        &project.read("target/book/toc.html"),
        &["Link&lt;K&gt; &lt;script&gt;alert(1)&lt;/script&gt;"],
    );
    assert_contains(
        &main_of(&project, "a.html"),
        &["Link&lt;K, V&gt; &lt;script&gt;alert(1)&lt;/script&gt;"],
    );
}

#[test]
fn an_exercise_folds_its_hints_and_keeps_them_and_its_answer_out_of_search() {
    let project = rendered(crate::exercise::course());
    assert_snapshot!(
        main_of(&project, "a.html").split("<section").nth(1).unwrap().to_owned()
            + &main_of(&project, "generated/answers.html")
    );
    let index = search_index(&project.root.join("target/book"));
    assert!(
        index.contains("Make it double") && !index.contains("Nudge") && !index.contains("Because")
    );
}

#[test]
fn ordinary_markdown_is_left_to_mdbook() {
    let prose = "# A\n\n<a id=\"here\"></a> <kbd>K</kbd> [up](#here) <me@example.com> **black\nheight** and more\n\n```toml\nx = 1\n```\n";
    let project = Project::new(prose);
    project.add_chapter("glossary.md", "# G\n\nblack height\n: A count.\n").ok("book");
    assert_contains(
        &main_of(&project, "a.html"),
        &["<kbd>K</kbd>", "glossary.html#black-height", "language-toml"],
    );
}

#[test]
fn a_definition_is_not_carried_off_with_an_answer() {
    let project = crate::exercise::course();
    project
        .write(A, format!("See [this][1][^n].\n\n{}[1]: a.md\n\n[^n]: Note.\n", project.read(A)));
    assert_eq!(project.refuses("book").matches("move definitions above").count(), 2);
}

#[test]
fn out_never_harms_what_the_tool_did_not_put_there() {
    let project = Project::new("# A\n");
    assert_contains(
        &project.write("mine/notes", "keep").refuses("book --out mine"),
        &["did not create"],
    );
    for folder in [".", "book", "book/src/site", "mine/notes"] {
        project.refuses(&format!("book --out {folder}"));
    }
    project.add_chapter("old/b.md", "# B\n").ok("book --out site");
    project
        .write("site/CNAME", "keep")
        .write("book/src/SUMMARY.md", "- [A](a.md)\n")
        .ok("book --out site");
    assert!(project.has("site/CNAME") && project.has("site/a.html") && !project.has("site/old"));
}

#[cfg(unix)]
#[test]
fn a_link_among_the_chapters_cannot_publish_a_file_from_outside() {
    let project = Project::new("# A\n");
    project.write("../secret", "hush");
    std::os::unix::fs::symlink("../../../secret", project.root.join("book/src/leak.txt")).unwrap();
    assert_contains(&project.refuses("book"), &["leak.txt"]);
}

#[test]
fn practice_and_questions_are_checked_and_other_blocks_of_those_names_are_left_alone() {
    let blocks = "```practice p\n```\n```question\nWhy <?\n- So | No way\n+ Thus | Quite\n```\n```question\nplain\n```\n```practice\nplain\n```\n";
    let project = Project::new(out("<<Turn>>", &[("Turn=", "")]) + blocks);
    project
        .write("tests/p.snap", "---\n---\nMend \"it\"\n1b(. 2r)\n\n`<<Turn>>`\n2b(1r .)\n")
        .ok("book");
    let page = main_of(&project, "a.html");
    assert_contains(
        &page,
        &[
            "data-problems=",
            "Mend &#92;u0022it",
            "<details class=\"is-right\"><summary>Thus",
            "language-question",
            "language-practice",
        ],
    );
    assert!(!search_index(&project.root.join("target/book")).contains("Quite"));
    assert_contains(
        &project.edit("tests/p.snap", "Turn", "Twist").fails("book"),
        &["no chunk is called `<<Twist>>`"],
    );
    assert_contains(
        &project.edit("tests/p.snap", "1r", "7r").fails("book"),
        &["do not all have its keys"],
    );
}

#[test]
fn a_book_whose_module_cannot_be_built_is_rendered_all_the_same() {
    let trace = chunks(&[(
        "file: examples/trace.rs=",
        "pub fn frames(_: &str) -> Result<String, String> { todo!() }",
    )]);
    let project = Project::with_crate(trace);
    let mut book = project.command("book");
    // A sysroot with no target in it.
    book.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", "--sysroot=/nowhere");
    assert_contains(&expect(book, 0), &["rustup target add wasm32-unknown-unknown"]);
    assert!(!project.read("target/book/a.html").contains("tanglewood-engine"));
}

#[test]
fn each_script_and_style_has_a_hash_in_its_address() {
    let project = Project::new(out("old", &[]));
    let hash_of_code = || {
        project.ok("book");
        let page = project.read("target/book/a.html");
        for address in page.split('"').filter(|piece| piece.starts_with("tanglewood/")) {
            assert!(address.contains("?v="), "{address}");
        }
        page.split_once("tanglewood-code").unwrap().1.split('>').next().unwrap().to_owned()
    };
    let before = hash_of_code();
    project.edit(A, "old", "new");
    assert_ne!(before, hash_of_code());
}

#[test]
fn an_include_in_an_answer_is_found_from_its_chapter() {
    let exercise = crate::workspaces::exercise("tests/exercises.rs", "");
    let project = Project::new("# A\n");
    project.add_chapter("deep/b.md", &exercise.replace("Six.", "{{#include note.txt:2}}"));
    project.write("book/src/deep/note.txt", "First.\nSecond.\n").ok("book");
    let answers = main_of(&project, "generated/answers.html");
    assert!(answers.contains("Second.") && !answers.contains("First."), "{answers}");
}

#[test]
fn a_tree_without_colours_is_not_said_to_have_black_heights() {
    let project = Project::new("```figure p fold\n```\n");
    project.write("tests/p.snap", "---\n---\n2[top](1[note=1] .)\n").ok("book");
    let page = main_of(&project, "a.html");
    assert!(page.contains("subtree a of height 1") && !page.contains("black height"), "{page}");
}

#[test]
fn a_name_that_is_defined_in_one_place_links_to_it() {
    let uses = "self.hang(); tree.hang; hang(); self.twice(); items.take(1); self.take();\n\
        // hang()\nlet _ = \"Place\"; Place::Root; Step::Place; helper(); helper; later();";
    let project = Project::new(chunks(&[
        ("file: src/lib.rs=", "<<Items>>\n<<Uses>>"),
        (
            "Items=",
            "enum Place {}\nfn hang(&self) {}\nfn take(self) {}\nfn helper() {}\nfn twice(&self) {}",
        ),
        ("Items+=", "fn twice(&self) {}"),
        ("Uses=", uses),
        ("file: tests/own.rs=", "fn hang(&self) {}"),
        ("file: tests/own.rs+=", "tree.hang(); helper();"),
    ]));
    project.add_chapter(
        "b.md",
        &chunks(&[("Items:=", "fn helper() {}\nfn later() {}"), ("Uses+=", "helper();")]),
    );
    project.ok("book");
    let link = regex::Regex::new(r#"class="def"[^>]* href="([^"]*)">(?:<[^>]*>)?(\w+)"#).unwrap();
    let links = |page| {
        Vec::from_iter(
            link.captures_iter(&main_of(&project, page))
                .map(|found| format!("{} {}", &found[2], &found[1])),
        )
    };
    let expected = [
        "hang #chunk-items",
        "take #chunk-items",
        "Place #chunk-items",
        "helper #chunk-items",
        "later b.html#chunk-items-2",
        "helper #chunk-items",
    ];
    assert_eq!(links("a.html"), expected);
    assert_eq!(links("b.html"), ["helper #chunk-items-2"]);
}

#[test]
fn frames_may_be_text() {
    let project = Project::new(out("", &[]) + "```stepper sort text 2-3\nSorting.\n```\n");
    let frames = "[3, 1]\n\n@caption Swap *them*.\n<b>[1, 3]\n  ^\n\n\n`<<file: out.txt>>`\ndone\n";
    project.write("tests/snapshots/sort.snap", frames).ok("book");
    let page = project.read("target/book/a.html");
    assert_contains(
        &page,
        &["frames stepper text", "&lt;b&gt;[1, 3]", "  ^</code>", "<p>Swap *them*.</p>", "<p><a"],
    );
    assert!(!page.contains("[3, 1]"));
    assert_contains(
        &project.edit(A, " text", "").fails("book"),
        &["not a tree", "the option `text`"],
    );
}
