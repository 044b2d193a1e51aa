//! Proof that no chunk contains itself, in any state that the book passes through.

use foldhash::HashMap;

use super::Web;
use crate::literate::parse::Part;
use crate::util::diagnostic::{Report, error};
use crate::util::limits;

/// A longer cycle is shown by its first links and its last.
const CHAIN: usize = 12;

pub fn check(web: &Web, report: &mut Report) {
    // If all versions together hold no cycle, no state does, and that is nearly always so.
    let mut together = Report::default();
    search(web, |name| web.history(name).parts().iter().copied(), &mut together);
    let revisions = web.revisions();
    if together.0.is_empty() || revisions.is_empty() {
        return report.0.extend(together.0);
    }
    if let Some(extra) = revisions.get(limits::CROSSING_REVISIONS) {
        let limit = limits::CROSSING_REVISIONS;
        let message = format!(
            "versions refer to one another in a circle, past the limit of {limit} revisions for that"
        );
        report
            .push(error(message).at(extra.span()).help("give one of the chunks below a new name"));
        return report.0.extend(together.0);
    }
    let faults = report.0.len();
    let states = revisions.iter().map(|revision| web.before(revision));
    for state in states.chain([web.clone()]) {
        search(&state, |name| state.history(name).in_use(), report);
        // Later states would only repeat it.
        if report.0.len() > faults {
            break;
        }
    }
}

fn search<'a, I>(web: &Web<'a>, parts: impl Fn(&'a str) -> I, report: &mut Report)
where
    I: Iterator<Item = &'a Part>,
{
    /// A chunk being searched is at this depth of the stack; one fully searched has none.
    type Depth = Option<usize>;
    let references = |name| {
        parts(name).flat_map(|part| {
            let onward = part.references().filter(|(_, to)| !part.means_earlier(&to.name));
            onward.map(move |(row, to)| (part, row, &*to.name))
        })
    };
    let mut seen: HashMap<&str, Depth> = HashMap::default();
    for first in &web.definitions {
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
                    report.push(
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
