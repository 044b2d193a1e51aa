//! The language server, driven as an editor drives it.

mod book;
mod client;
mod rust;

use serde_json::Value;

use crate::support::*;
use client::Client;

const B: &str = "book/src/b.md";

/// A server that runs `analyzer`, with [`A`] open.
fn open(project: &Project, analyzer: Option<&str>) -> Client {
    let mut server = project.command("lsp");
    // Editors do not always start it in the project.
    server.current_dir(project.outside.path());
    if let Some(program) = analyzer {
        server.env("TANGLEWOOD_RUST_ANALYZER", program);
    }
    let mut client = Client::start(server, &project.root);
    client.type_in(A, &project.read(A));
    client
}

/// The byte at a position, worked out afresh.
fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units = Vec::from_iter(text[start..].encode_utf16().take(column));
    start + String::from_utf16(&units).unwrap().len()
}

fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    offset(text, &range["start"])..offset(text, &range["end"])
}

/// The line of a range, with brackets around what it covers.
fn marked(text: &str, range: &Value) -> String {
    let range = bytes(text, range);
    let before = text[..range.start].rsplit('\n').next().unwrap();
    let after = text[range.end..].lines().next().unwrap_or_default();
    format!("{before}[{}]{after}", &text[range]).trim().to_owned()
}

/// The same for a location in a chapter as it is on disk, after that chapter's file.
fn located(project: &Project, location: &Value) -> String {
    let file = location["uri"].as_str().unwrap().rsplit('/').next().unwrap();
    format!("{file}: {}", marked(&project.read(&format!("book/src/{file}")), &location["range"]))
}

fn edited(text: &str, edits: &[Value]) -> String {
    let mut result = text.to_owned();
    for edit in edits.iter().rev() {
        result.replace_range(bytes(text, &edit["range"]), edit["newText"].as_str().unwrap());
    }
    result
}

/// The line at a completion's place once the item has been taken.
fn completed(text: &str, items: &Value, label: &str) -> Option<String> {
    let items = items.as_array().or(items["items"].as_array()).unwrap();
    let edit = &items.iter().find(|item| item["label"] == label)?["textEdit"];
    let line = edit["range"]["start"]["line"].as_u64().unwrap() as usize;
    Some(edited(text, std::slice::from_ref(edit)).lines().nth(line).unwrap().to_owned())
}
