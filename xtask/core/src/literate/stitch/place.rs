//! Deciding which chunk each changed row of a generated file belongs to.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::hunks::{Hunk, Partner, squeezed};
use super::{Copies, CopyEdit, Rewrite, by_hand, hunks};
use crate::literate::parse::Line;
use crate::literate::tangle::{ChunkPosition, Output};
use crate::util::diagnostic::{Diagnostic, Diagnostics, Result, error};
use crate::util::source::Source;

/// What each copy of a part must become for `output` to read as `edited`.
pub(super) fn edits<'a>(
    output: &Output<'a>,
    edited: &Arc<Source>,
    copies: &Copies,
) -> Result<Vec<CopyEdit<'a>>> {
    let rows = |text| str::split_terminator(text, '\n').collect::<Vec<_>>();
    let file = File { output, edited, copies, old: rows(&output.text), new: rows(&edited.text) };
    if !edited.text.is_empty() && !edited.text.ends_with('\n') {
        let refusal = error(format!("`{}` lacks a line end after its last line", edited.path));
        return Err(refusal
            .at(edited.row_span(file.new.len() - 1))
            .help("add one: a tangled file always has it")
            .into());
    }

    // Its opening comment would gain a blank line, so tangling could not give the edit back.
    if !output.text.is_empty()
        && output.matches_without_banner("")
        && output.definition.lines.is_empty()
    {
        let refusal = error(format!("the chunk of `{}` is empty", edited.path));
        let help = "write these lines in the chapter, and run `tangle --force`";
        return Err(refusal.at(output.definition.span()).help(help).into());
    }

    let mut diagnostics = Diagnostics::default();
    let mut edits = BTreeMap::new();
    let hunks = hunks::between(&file.old, &file.new);
    let mut floor = 0;
    for (index, hunk) in hunks.iter().enumerate() {
        let ceiling = hunks.get(index + 1).map_or(file.old.len(), |next| next.old.start);
        let readings = hunk.readings(&file.old, &file.new, floor..ceiling);
        let placed = readings.iter().map(|reading| (reading, file.place(reading)));
        let best = placed.min_by_key(|(_, changes)| {
            changes.as_ref().map_or((usize::MAX, 0), |changes| file.cost(changes))
        });
        let Some((reading, changes)) = best else { continue };
        floor = reading.old.end;
        for Change { position, text } in diagnostics.collect_errors(changes).into_iter().flatten() {
            let edit =
                edits.entry((position.part.id(), position.expansion)).or_insert_with(|| CopyEdit {
                    part: position.part,
                    rewrite: Rewrite::default(),
                    at: edited.row_span(reading.new.start),
                });
            match text {
                Some(text) => edit.rewrite.insert(position.part, position.line_index, &text),
                None => edit.rewrite.remove(position.line()),
            }
        }
    }
    diagnostics.into_result(edits.into_values().collect())
}

/// A line to add at a position or, without text, the removal of the line there.
struct Change<'a> {
    position: ChunkPosition<'a>,
    text: Option<String>,
}

struct File<'f, 'a> {
    output: &'f Output<'a>,
    edited: &'f Arc<Source>,
    copies: &'f Copies,
    old: Vec<&'f str>,
    new: Vec<&'f str>,
}

impl<'a> File<'_, 'a> {
    fn is_shared(&self, position: &ChunkPosition) -> bool {
        self.copies[&position.part.id()] > 1
            || self.output.substitutions(position.expansion).next().is_some()
    }

    /// Lower for a reading that leaves shared chunks alone, then for one that stays in a single chunk.
    fn cost(&self, changes: &[Change]) -> (usize, usize) {
        let shared = changes.iter().filter(|change| self.is_shared(&change.position)).count();
        (shared, changes.chunk_by(|a, b| a.position.part.id() == b.position.part.id()).count())
    }

    /// A new row as the chunk at `position` would spell it, if it is indented enough to be there.
    fn spelled(&self, position: &ChunkPosition, row: usize) -> Option<String> {
        let text = self.new[row];
        let inner = text
            .strip_prefix(&self.output.expansions[position.expansion].indent)
            .filter(|inner| !inner.is_empty());
        inner.or(text.is_empty().then_some("")).map(Line::escape)
    }

    fn refuse(&self, message: &str, row: usize) -> Diagnostic {
        error(message).at(self.edited.row_span(row))
    }

    fn in_banner(&self, row: usize) -> Diagnostic {
        self.refuse("the opening comment of a generated file belongs to no chunk", row)
            .help("put it back as it was")
    }

    fn place(&self, hunk: &Hunk) -> Result<Vec<Change<'a>>> {
        let mut changes = vec![];
        for row in hunk.old.clone() {
            let position = self.output.origin(row).ok_or_else(|| self.in_banner(hunk.new.start))?;
            let text = position.line().text();
            if self.output.substituted(position.expansion, &text) != text {
                let message = format!(
                    "this line of `<<{}>>` went through a substitution",
                    position.part.name
                );
                let written = position.line().row.span(position.part.source());
                return Err(self
                    .refuse(&message, hunk.new.start)
                    .also(written, "written here")
                    .help(by_hand())
                    .into());
            }
            changes.push(Change { position, text: None });
        }
        let partners = hunks::partners(&self.old[hunk.old.clone()], &self.new[hunk.new.clone()]);
        self.add(hunk, &partners, &mut changes)?;
        Ok(changes)
    }

    /// Finds a position for each new row. Positions are taken in order, so that the rows come out in order.
    fn add(&self, hunk: &Hunk, partners: &[Partner], changes: &mut Vec<Change<'a>>) -> Result {
        let positions_before = |old: usize| self.output.positions_before(hunk.old.start + old);
        let mut earliest = 0;
        for (row, &partner) in hunk.new.clone().zip(partners) {
            let (Partner::Row(old) | Partner::Gap(old)) = partner;
            let before = positions_before(old);
            let fits = |&at: &usize| {
                at >= earliest && self.spelled(&self.output.positions[at], row).is_some()
            };
            let found = match partner {
                Partner::Gap(_) => self.best(before.clone().filter(fits), row),
                Partner::Row(_) if fits(&(before.end - 1)) => Some(before.end - 1),
                // The same line, moved left: putting it in the chunk outside would hollow this one out.
                Partner::Row(_)
                    if squeezed(self.new[row]) == squeezed(self.old[hunk.old.start + old]) =>
                {
                    None
                }
                Partner::Row(_) => {
                    self.best((before.start..positions_before(old + 1).end).filter(fits), row)
                }
            };
            earliest =
                found.ok_or_else(|| self.homeless(row, self.output.positions[before].last()))?;
            let position = self.output.positions[earliest];
            changes.push(Change { position, text: self.spelled(&position, row) });
        }
        Ok(())
    }

    /// The position for a row at a border: in a chunk that is not shared, then in a revision
    /// and not in the version that it takes in, then the deepest, then the earliest.
    fn best(&self, positions: impl Iterator<Item = usize>, row: usize) -> Option<usize> {
        positions.min_by_key(|&at| {
            let position = &self.output.positions[at];
            let depth = if self.new[row].is_empty() {
                0
            } else {
                self.output.expansions[position.expansion].indent.len()
            };
            (
                self.is_shared(position),
                self.output.expansions[position.expansion].is_earlier,
                Reverse(depth),
            )
        })
    }

    fn homeless(&self, row: usize, near: Option<&ChunkPosition>) -> Diagnostic {
        let Some(ChunkPosition { part, .. }) = near else { return self.in_banner(row) };
        let message =
            format!("this line is indented less than the reference to `<<{}>>` allows", part.name);
        self.refuse(&message, row).also(part.span(), "the chunk").help(by_hand())
    }
}
