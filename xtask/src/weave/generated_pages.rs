//! The generated pages: answers, the two indexes, and each tangled file in full.

use std::collections::BTreeMap;

use tanglewood_core::literate::parse::{Operator, Part};
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::util::{limits, rust};

use super::catalog::{ANSWERS, FILES, GENERATED, PROGRESS, href};
use super::html::{block, escape, escape_inline};
use super::markers::FILES_MARK;
use super::page::mention;
use super::print::NOT_ON_PAPER;
use super::{FileListing, Page, Weaver, chunk, highlight, progress_page};

pub const FILES_TITLE: &str = "The tangled files";

pub fn all(weaver: &Weaver, answers: String) -> Vec<Page> {
    let lead = "Try the hints first. A wrong answer that refers to its own name stands for the right \
        one, with any words after a semicolon replaced.";
    let pages = [
        page(ANSWERS, "Answers", lead, answers),
        page(PROGRESS, "Your progress", progress_page::LEAD, progress_page::body(weaver))
            .filter(|_| weaver.chapters.iter().all(|own| own.entry.file != PROGRESS)),
        chunks(weaver),
        identifiers(weaver),
        files(weaver),
    ];
    pages.into_iter().flatten().collect()
}

/// A page, unless it would be empty.
fn page(file: &str, title: &str, lead: &str, body: String) -> Option<Page> {
    let markdown = format!("# {}\n\n{lead}\n\n{body}\n", escape_inline(title));
    (!body.is_empty()).then(|| Page { file: file.into(), title: title.into(), markdown })
}

fn list(class: &str, entries: impl Iterator<Item = String>) -> String {
    let items: String = entries.map(|entry| format!("<li>{entry}</li>")).collect();
    if items.is_empty() {
        items
    } else {
        block(&format!("<ul class=\"index {class}\">{items}</ul>"))
    }
}

fn numbers(weaver: &Weaver, file: &str, parts: &[&Part]) -> String {
    parts.iter().map(|part| weaver.catalog.number_link(file, part)).collect::<Vec<_>>().join(", ")
}

fn chunks(weaver: &Weaver) -> Option<Page> {
    let file = &format!("{GENERATED}chunks.md");
    let mut definitions = weaver.graph.definitions().to_vec();
    definitions.sort_by_cached_key(|part| part.name.to_lowercase());
    let entries = definitions.iter().map(|first| {
        let note = |what, parts: &[&Part]| {
            if parts.is_empty() {
                String::new()
            } else {
                format!(" <small>{what} {}</small>", numbers(weaver, file, parts))
            }
        };
        let users = weaver.catalog.users.get(&*first.name).map_or(&[][..], Vec::as_slice);
        let later = weaver.graph.history(&first.name).parts()[1..].iter();
        let (revisions, additions): (Vec<&Part>, Vec<&Part>) =
            later.partition(|part| part.operator == Operator::Revises);
        mention(weaver, file, first, &first.name)
            + &note("continued in", &additions)
            + &note("revised in", &revisions)
            + &note("used in", users)
    });
    page(file, "Index of chunks", "", list("chunks", entries))
}

fn identifiers(weaver: &Weaver) -> Option<Page> {
    let file = &format!("{GENERATED}identifiers.md");
    let mut index: BTreeMap<(String, String, String), Vec<&Part>> = BTreeMap::new();
    let mut parts: Vec<&Part> = weaver
        .graph
        .definitions()
        .iter()
        .flat_map(|first| weaver.graph.history(&first.name).parts())
        .copied()
        .collect();
    parts.sort_by_key(|part| part.id());
    for part in parts.into_iter().filter(|part| part.options().is_rust()) {
        let code = part.code();
        for (range, kind) in rust::definitions(&code) {
            let name = &code[range];
            let places = index.entry((name.to_lowercase(), name.into(), kind.into())).or_default();
            if places.last().is_none_or(|last| last.id() != part.id()) {
                places.push(part);
            }
        }
    }
    let entries = index.iter().map(|((_, name, kind), parts)| {
        format!("<code>{name}</code> <small>{kind}</small> {}", numbers(weaver, file, parts))
    });
    page(
        file,
        "Index of identifiers",
        "Each number leads to a chunk that defines the name.",
        list("identifiers", entries),
    )
}

fn files(weaver: &Weaver) -> Option<Page> {
    let mut outputs: Vec<_> = weaver.outputs.iter().zip(&weaver.catalog.file_pages).collect();
    outputs.sort_by_key(|(output, _)| output.path);
    let entries = outputs.iter().map(|(output, page)| {
        format!(
            "<a href=\"{}\">{}</a> <small>{} lines</small>",
            href(FILES, page, ""),
            escape(output.path),
            output.text.lines().count()
        )
    });
    let lead = "The program as the compiler sees it.";
    let mut page = page(FILES, FILES_TITLE, lead, list("files", entries))?;
    page.markdown += &block(NOT_ON_PAPER);
    Some(Page { markdown: format!("{FILES_MARK}\n{}\n{FILES_MARK}\n", page.markdown), ..page })
}

pub fn listings(weaver: &Weaver) -> Vec<FileListing> {
    let mut listings = vec![];
    let mut room = limits::LISTED_BYTES;
    for (output, file) in weaver.outputs.iter().zip(&weaver.catalog.file_pages) {
        let mut html = format!(
            "<h1>{}</h1>\n<p>This is one of <a href=\"{}\">the tangled files</a>. ",
            escape(output.path),
            href(file, FILES, "")
        );
        let size = output.text.len() + limits::LISTED_LINE * output.text.lines().count();
        if size > room {
            html += "It is too long to list here.</p>";
        } else {
            room -= size;
            let language = if output.path.ends_with(".rs") {
                String::new()
            } else {
                chunk::language(output.definition)
            };
            html += &format!(
                "A line’s number leads to the chunk that it comes from.</p>\n\
                 <figure class=\"example listing{language}\">{}</figure>",
                numbered(weaver, file, output)
            );
        }
        listings.push(FileListing { file: file.clone(), title: output.path.into(), html });
    }
    listings
}

fn numbered(weaver: &Weaver, file: &str, output: &Output) -> String {
    let mut html = String::new();
    for (row, line) in
        highlight::lines(&output.text, output.path.ends_with(".rs")).iter().enumerate()
    {
        // The number is drawn by the style sheet, so that it is not copied with the code.
        let part = output.origin(row).map_or(output.definition, |origin| origin.part);
        html += &format!(
            "<a class=\"line\" href=\"{}\" aria-label=\"{}\"></a>{line}\n",
            weaver.catalog.href(file, part),
            row + 1
        );
    }
    chunk::pre(&html)
}
