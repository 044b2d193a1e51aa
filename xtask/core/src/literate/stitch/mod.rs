//! Stitching: edits to generated files become edits to the chunks that they came from.
//!
//! The steps are a diff ([`hunks`]), a chunk for each changed line ([`place`]), agreement among
//! the copies of a chunk, new chapter text ([`rewrite`]), and a trial tangle of the result.

mod hunks;
mod place;
mod rewrite;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashMap};

pub use self::rewrite::Rewrite;
use super::graph::ChunkGraph;
use super::parse;
use super::parse::{Chapter, Part};
use super::tangle::{Banner, Output, tangle};
use crate::literate::BookPos;
use crate::util::diagnostic::{Diagnostic, Diagnostics, Failure, Result, error};
use crate::util::source::{Source, Span};
use crate::util::tool_name::TOOL;

/// The text that generated files now have, by path, for those that were edited.
pub type Edited<'a> = BTreeMap<&'a str, &'a str>;

/// How many times each part is expanded, over all files.
type Copies = HashMap<BookPos, usize>;

/// The edit that was made to one copy of a part.
struct CopyEdit<'a> {
    part: &'a Part,
    rewrite: Rewrite,
    /// The first edit, in the generated file.
    at: Span,
}

fn by_hand() -> String {
    format!("make the edit in the chapter and run `{TOOL} tangle --force`, which keeps a backup")
}

/// The changes to each chapter, by position, after which tangling gives exactly the edited files.
pub fn stitch(
    chapters: &[Chapter],
    outputs: &[Output],
    edited: &Edited,
) -> Result<BTreeMap<usize, Rewrite>> {
    let mut copies = Copies::new();
    for position in outputs
        .iter()
        .flat_map(|output| &output.positions)
        .filter(|position| position.line_index == 0)
    {
        *copies.entry(position.part.id()).or_default() += 1;
    }
    let mut diagnostics = Diagnostics::default();
    let mut edits: BTreeMap<_, Vec<CopyEdit>> = BTreeMap::new();
    for output in outputs {
        let Some(&text) = edited.get(output.path) else { continue };
        let placed = place::edits(output, &Source::new(output.path, text), &copies);
        for edit in diagnostics.collect_errors(placed).into_iter().flatten() {
            edits.entry(edit.part.id()).or_default().push(edit);
        }
    }
    let mut rewrites: BTreeMap<usize, Rewrite> = BTreeMap::new();
    for (id, edits) in &edits {
        let first = &edits[0];
        if edits.len() < copies[id] || edits.iter().any(|edit| edit.rewrite != first.rewrite) {
            diagnostics.push(disagreement(edits, outputs));
        }
        rewrites.entry(first.part.chapter).or_default().merge(&first.rewrite);
    }
    diagnostics.into_result(())?;

    let trial = try_out(chapters, &rewrites, outputs, edited);
    if !matches!(trial, Ok(true)) {
        let mut refusal =
            error("these edits cannot be carried back so that tangling gives them again");
        for edit in edits.values().flatten().take(10) {
            refusal = refusal.at(edit.at.clone()).also(edit.part.span(), "edited here");
        }
        return Err(Failure::new(refusal.help(by_hand()), trial.err()));
    }
    Ok(rewrites)
}

fn disagreement(edits: &[CopyEdit], outputs: &[Output]) -> Diagnostic {
    let part = edits[0].part;
    let mut refusal = error(format!("the copies of `<<{}>>` were not all edited alike", part.name));
    for edit in edits.iter().take(10) {
        refusal = refusal.at(edit.at.clone());
    }
    let starts = outputs.iter().flat_map(|output| {
        let positions = output
            .positions
            .iter()
            .filter(|position| position.line_index == 0 && position.part.id() == part.id());
        positions.map(|position| format!("{}:{}", output.path, position.row + 1))
    });
    refusal
        .also(part.span(), "the chunk")
        .note(format!("it was tangled to {}", starts.take(10).collect::<Vec<_>>().join(", ")))
        .help(format!("edit every copy in the same way, or {}", by_hand()))
}

/// Tangles the rewritten book in memory. Tells whether edited files come out as edited, and the rest as before.
fn try_out(
    chapters: &[Chapter],
    rewrites: &BTreeMap<usize, Rewrite>,
    before: &[Output],
    edited: &Edited,
) -> Result<bool> {
    let rewritten = |(index, chapter): (usize, &Chapter)| {
        let source = match rewrites.get(&index) {
            Some(rewrite) => {
                Source::new(&*chapter.source.path, rewrite.apply(&chapter.source.text))
            }
            None => chapter.source.clone(),
        };
        (chapter.entry.clone(), source)
    };
    let (chapters, diagnostics) = parse::parse_all(chapters.iter().enumerate().map(rewritten));
    diagnostics.into_result(())?;
    let after = tangle(&ChunkGraph::new(&chapters)?, Banner::With)?;
    let wanted = before
        .iter()
        .map(|output| (output.path, edited.get(output.path).copied().unwrap_or(&output.text)));
    Ok(wanted.eq(after.iter().map(|output| (output.path, &*output.text))))
}
