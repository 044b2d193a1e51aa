//! Proof that no chunk contains itself, in any state that the book passes through.

use foldhash::HashMap;

use super::ChunkGraph;
use crate::literate::parse::Part;
use crate::util::diagnostic::{Diagnostics, error};
use crate::util::limits;

/// A longer cycle is shown by its first links and its last.
const CHAIN: usize = 12;

pub fn check(graph: &ChunkGraph, diagnostics: &mut Diagnostics) {
    // If all versions together hold no cycle, no state does, and that is nearly always so.
    let mut together = Diagnostics::default();
    search(graph, |name| graph.history(name).parts().iter().copied(), &mut together);
    let revisions = graph.revisions();
    if together.is_empty() || revisions.is_empty() {
        return diagnostics.append(together);
    }
    if let Some(extra) = revisions.get(limits::CROSSING_REVISIONS) {
        let limit = limits::CROSSING_REVISIONS;
        let message = format!(
            "versions refer to one another in a circle, past the limit of {limit} revisions for that"
        );
        diagnostics
            .push(error(message).at(extra.span()).help("give one of the chunks below a new name"));
        return diagnostics.append(together);
    }
    let faults = diagnostics.len();
    let states = revisions.iter().map(|revision| graph.before(revision));
    for state in states.chain([graph.clone()]) {
        search(&state, |name| state.history(name).in_use(), diagnostics);
        // Later states would only repeat it.
        if diagnostics.len() > faults {
            break;
        }
    }
}

fn search<'a, I>(
    graph: &ChunkGraph<'a>,
    parts: impl Fn(&'a str) -> I,
    diagnostics: &mut Diagnostics,
) where
    I: Iterator<Item = &'a Part>,
{
    /// A chunk being searched is at this depth of the stack; one fully searched has none.
    type Depth = Option<usize>;
    let references = |name| {
        parts(name).flat_map(|part| {
            let onward =
                part.references().filter(|(_, to)| !part.refers_to_previous_version(&to.name));
            onward.map(move |(row, to)| (part, row, &*to.name))
        })
    };
    let mut seen: HashMap<&str, Depth> = HashMap::default();
    for first in &graph.definitions {
        if seen.contains_key(&*first.name) {
            continue;
        }
        seen.insert(&first.name, Some(0));
        let mut stack = vec![(&*first.name, references(&first.name))];
        while let Some((name, rest)) = stack.last_mut() {
            let Some((part, row, next)) = rest.next() else {
                seen.insert(name, None);
                stack.pop();
                continue;
            };
            match seen.get(next) {
                Some(None) => {}
                Some(&Some(depth)) => {
                    let names = stack[depth..].iter().map(|(name, _)| *name).take(CHAIN);
                    let chain: Vec<String> =
                        names.chain([next]).map(|name| format!("<<{name}>>")).collect();
                    diagnostics.push(
                        error(format!("`<<{next}>>` is part of a cycle"))
                            .at(row.span(part.source()))
                            .note(chain.join(" -> "))
                            .help("remove one of these references"),
                    );
                }
                None => {
                    seen.insert(next, Some(stack.len()));
                    stack.push((next, references(next)));
                }
            }
        }
    }
}
