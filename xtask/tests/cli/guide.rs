//! `docs/writing-a-book.md`, followed as written.

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

use crate::support::*;

#[test]
fn the_guide_leads_from_an_empty_folder_to_a_tested_book() {
    let guide = std::fs::read_to_string(repository().join("docs/writing-a-book.md")).unwrap();
    let project = Project::empty();
    let (mut events, mut file, mut said) = (Parser::new(&guide), String::new(), String::new());
    while let Some(event) = events.next() {
        match event {
            // A block is saved under the last name in code quotes before it.
            Event::Code(name) => file = name.to_string(),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
                let text: String = events
                    .by_ref()
                    .map_while(|event| {
                        if let Event::Text(text) = event { Some(text.to_string()) } else { None }
                    })
                    .collect();
                if &*language != "sh" {
                    project.write(&file, text);
                    continue;
                }
                // `.ci/installs` covers the installation.
                for line in text.lines().filter(|line| !line.starts_with("cargo install")) {
                    let line = line.split(" #").next().unwrap().trim();
                    let arguments = line.strip_prefix("tanglewood ").unwrap();
                    said += &project.ok(arguments);
                }
            }
            _ => {}
        }
    }
    says(&said, &["wrote src/lib.rs", "1 passed", "examples tried: 1", "ok     halve"]);
    says(&project.read("target/book/halving.html"), &["class=\"ref\"", "exercise run halve"]);
}
