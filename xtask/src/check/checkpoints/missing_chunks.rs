//! Guessing which chunks a failing state lacks, because the book has not come to them yet.

use std::collections::{BTreeMap, HashSet};

use tanglewood_core::cargo::MappedMessage;
use tanglewood_core::literate::graph::ChunkGraph;
use tanglewood_core::literate::parse::{Code, Part, Role};
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::project::Book;
use tanglewood_core::util::diagnostic::{Diagnostic, Severity};
use tanglewood_core::util::rust;

const MOST_NAMED: usize = 5;

/// A note for each. `state` is the chunk graph that gave `outputs`, and `errors` are the compiler's, if any.
pub fn notes(
    book: &Book,
    state: &ChunkGraph,
    outputs: &[Output],
    errors: &[MappedMessage],
) -> Vec<Diagnostic> {
    let mut found = BTreeMap::new();
    for position in outputs.iter().flat_map(|output| &output.positions) {
        if let Some(line) = position.part.lines.get(position.line_index)
            && let Code::Reference(to) = &line.code
            && state.history(&to.name).parts().is_empty()
            && let Some(&part) = book.graph.history(&to.name).parts().first()
        {
            let why = format!("so its reference in `<<{}>>` is still empty", position.part.name);
            found.insert((false, part.id()), (part, why));
        }
    }
    let missing: HashSet<&str> = errors.iter().filter_map(MappedMessage::missing_name).collect();
    for part in book.chapters.iter().flat_map(|chapter| &chapter.parts) {
        let is_in =
            state.history(&part.name).parts().last().is_some_and(|own| own.id() >= part.id());
        if !is_in
            && !missing.is_empty()
            && part.role != Role::Override
            && let Some(name) = defined_in(part).into_iter().find(|name| missing.contains(&**name))
        {
            found.remove(&(false, part.id()));
            found.insert((true, part.id()), (part, format!("and defines `{name}`")));
        }
    }
    // What the compiler asks for by name is the likelier cause.
    let (named, referred): (Vec<_>, Vec<_>) = found.into_iter().partition(|(key, _)| key.0);
    let mut notes = vec![];
    for (_, (part, why)) in named.into_iter().chain(referred).take(MOST_NAMED) {
        let message = format!("`<<{}>>` comes only later, {why}", part.name);
        notes.push(Diagnostic::new(Severity::Note, message).at(part.span()));
    }
    notes
}

/// The items in a part, and the module that its file is.
fn defined_in(part: &Part) -> Vec<String> {
    let code = part.code();
    let mut names =
        Vec::from_iter(rust::definitions(&code).into_iter().map(|(range, _)| &code[range]));
    let module = part.file().and_then(|path| path.strip_suffix(".rs"));
    names.extend(module.and_then(|path| path.trim_end_matches("/mod").rsplit('/').next()));
    names.into_iter().map(str::to_owned).collect()
}
