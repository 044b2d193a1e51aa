//! The checks that make a web safe to expand.

use foldhash::HashMap;

use super::ChunkGraph;
use crate::literate::parse::{
    Chapter, Code, Line, Part, Role, normalize_name, split_substitutions,
};
use crate::util::diagnostic::{Diagnostics, error, warning};
use crate::util::paths;

pub fn references<'a>(
    graph: &ChunkGraph,
    parts: impl Iterator<Item = &'a Part>,
    diagnostics: &mut Diagnostics,
) {
    let longest = graph.chunks.keys().map(|name| name.len()).max().unwrap_or(0);
    for part in parts {
        if part.role == Role::Override {
            graph.find_or_report(&part.name, || part.span(), diagnostics);
        }
        for line in &part.lines {
            if let Code::Reference(reference) = &line.code {
                graph.find_or_report(&reference.name, || line.row.span(part.source()), diagnostics);
            } else if let Some((start, end, name)) = inline_reference(graph, line, longest) {
                let offset = |byte| line.row.offset(part.source(), byte);
                diagnostics.push(
                    error(format!("`<<{name}>>` is inside a line, where it would not be expanded"))
                        .at(part.source().span(offset(start)..offset(end)))
                        .help("put the reference on a line of its own"),
                );
            }
        }
    }
}

/// The first `<<…>>` in a line of code that brackets a chunk's name.
fn inline_reference(
    graph: &ChunkGraph,
    line: &Line,
    longest: usize,
) -> Option<(usize, usize, String)> {
    let text = &line.row.text;
    if !text.contains(">>") {
        return None;
    }
    let pairs = |pair: &'static [u8]| {
        text.as_bytes().windows(2).enumerate().filter(move |(_, two)| *two == pair)
    };
    let closings: Vec<usize> = pairs(b">>").map(|(at, _)| at).collect();
    // Looking only so far, and at so many closings, keeps a long line of brackets linear.
    let reach = 2 * longest + 100;
    let from = if let Code::Escaped(at) = line.code { at + 2 } else { 0 };
    pairs(b"<<").filter(|&(start, _)| start >= from).find_map(|(start, _)| {
        let later = &closings[closings.partition_point(|&end| end < start)..];
        later.iter().take(8).take_while(|&&end| end - start <= reach).find_map(|&end| {
            let name = normalize_name(split_substitutions(&text[start + 2..end])[0]);
            graph.chunks.contains_key(&*name).then_some((start, end + 2, name))
        })
    })
}

pub fn targets(graph: &ChunkGraph, diagnostics: &mut Diagnostics) {
    let files = || graph.definitions.iter().filter_map(|part| Some((part.file()?, *part)));
    // Some file systems ignore case, and a book should tangle alike on all.
    let by_path: HashMap<String, &Part> =
        files().rev().map(|(path, part)| (path.to_lowercase(), part)).collect();
    for (path, part) in files() {
        if let Some(fault) = paths::why_not_writable(path) {
            diagnostics.push(
                error(format!("cannot tangle to `{path}`: {fault}"))
                    .at(part.span())
                    .help("give a path from the project's folder, such as `src/lib.rs`"),
            );
            continue;
        }
        let lower = path.to_lowercase();
        let ends = lower.match_indices('/').map(|(at, _)| at).chain([lower.len()]);
        if let Some(other) =
            ends.filter_map(|end| by_path.get(&lower[..end])).find(|other| other.id() != part.id())
        {
            diagnostics.push(
                error(format!("`{path}` collides with another file"))
                    .at(part.span())
                    .also(other.span(), "the other file")
                    .help("rename one: paths must differ by more than case, and a file cannot also be a folder"),
            );
        }
    }
}

/// On Windows itself these are errors, among the other faults of a target.
pub fn portability(graph: &ChunkGraph, diagnostics: &mut Diagnostics) {
    for part in &graph.definitions {
        if let Some(path) = part.file()
            && let Some(fault) = paths::why_invalid_on_windows(path)
        {
            let message = format!("`{path}` cannot be tangled on every system: {fault}");
            diagnostics.push(warning(message).at(part.span()).help("choose another name"));
        }
    }
}

pub fn exercises(chapters: &[Chapter], diagnostics: &mut Diagnostics) {
    let mut seen = HashMap::default();
    for exercise in chapters.iter().flat_map(|chapter| &chapter.exercises) {
        if let Some(first) = seen.insert(&exercise.name, exercise) {
            diagnostics.push(
                error(format!("two exercises are called `{}`", exercise.name))
                    .at(exercise.span.clone())
                    .also(first.span.clone(), "the other one")
                    .help("rename one"),
            );
        }
    }
}
