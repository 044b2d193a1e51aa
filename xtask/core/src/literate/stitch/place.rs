//! Deciding which part (one fenced block of a chunk) each changed row of a generated file belongs to.
//!
//! A *row* is a line of the generated file, and a *line* is a line of a part. A part has one *copy* for
//! each place that it is tangled to. A *hunk* is a run of changed rows. A *border* is the gap between
//! two rows. A *position* is a place in one copy of a part: before one of its lines, or at its end.
//! Where parts begin or end, several positions fall on the same border.
//!
//! A removed row is easy: the source map says where it came from. An added row must be given to one
//! of the positions at its border. `stitch` calls [`edits`] for each edited file, and then checks
//! that the copies of each part agree.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::hunks::{Hunk, Partner, without_whitespace};
use super::{CopyCounts, CopyEdit, Rewrite, edit_by_hand_help, hunks};
use crate::literate::parse::Line;
use crate::literate::tangle::{ChunkPosition, Output};
use crate::util::diagnostic::{Diagnostic, Diagnostics, Result, error};
use crate::util::source::Source;

/// Returns the edit that each copy of a part needs for `output` to become `edited`.
pub(super) fn edits<'a>(
    output: &Output<'a>,
    edited: &Arc<Source>,
    copy_counts: &CopyCounts,
) -> Result<Vec<CopyEdit<'a>>> {
    let file = EditedFile {
        output,
        edited,
        copy_counts,
        old_rows: output.text.split_terminator('\n').collect(),
        new_rows: edited.text.split_terminator('\n').collect(),
    };
    file.check_can_be_tangled()?;

    let mut diagnostics = Diagnostics::default();
    let mut edits_by_copy = BTreeMap::new();
    let hunks = hunks::diff(&file.old_rows, &file.new_rows);
    let mut previous_end = 0;
    for (index, hunk) in hunks.iter().enumerate() {
        let next_start = hunks.get(index + 1).map_or(file.old_rows.len(), |next| next.old.start);
        let (hunk, changes) = file.cheapest_alternative(hunk, previous_end..next_start);
        previous_end = hunk.old.end;
        let Some(changes) = diagnostics.collect_errors(changes) else { continue };
        for Change { position, action } in changes {
            let part = position.part;
            let edit =
                edits_by_copy.entry((part.id(), position.expansion)).or_insert_with(|| CopyEdit {
                    part,
                    rewrite: Rewrite::default(),
                    span: edited.row_span(hunk.new.start),
                });
            match action {
                Action::Insert(text) => edit.rewrite.insert(part, position.line_index, &text),
                Action::Remove => edit.rewrite.remove(position.line()),
            }
        }
    }
    diagnostics.into_result(edits_by_copy.into_values().collect())
}

/// A change to one line of a part.
struct Change<'a> {
    position: ChunkPosition<'a>,
    action: Action,
}

enum Action {
    /// Add a line with this text at the position.
    Insert(String),
    /// Remove the line that starts at the position.
    Remove,
}

/// How undesirable a list of changes is. The fields are compared in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// The number of changes to [shared or substituted](EditedFile::is_shared_or_substituted) code.
    risky_changes: usize,
    /// The number of groups of consecutive changes that are in the same part.
    part_groups: usize,
}

impl Cost {
    /// The cost of a hunk that cannot be placed at all.
    const MAX: Self = Self { risky_changes: usize::MAX, part_groups: usize::MAX };
}

/// A generated file, as it was tangled and as it was edited.
struct EditedFile<'f, 'a> {
    output: &'f Output<'a>,
    edited: &'f Arc<Source>,
    copy_counts: &'f CopyCounts,
    old_rows: Vec<&'f str>,
    new_rows: Vec<&'f str>,
}

impl<'a> EditedFile<'_, 'a> {
    /// Rejects an edited file that tangling could not reproduce, whichever parts got its rows.
    fn check_can_be_tangled(&self) -> Result {
        let Self { output, edited, .. } = self;
        if !edited.text.is_empty() && !edited.text.ends_with('\n') {
            return Err(error(format!("`{}` lacks a line end after its last line", edited.path))
                .at(edited.row_span(self.new_rows.len() - 1))
                .help("add one: a tangled file always has it")
                .into());
        }
        // The banner is the comment that marks a file as generated. Tangling puts a blank row after
        // the banner only if the chunk has lines. Giving an empty chunk its first line would
        // therefore change the banner too.
        let is_only_banner = !output.text.is_empty() && output.matches_without_banner("");
        if is_only_banner && output.first_part.lines.is_empty() {
            return Err(error(format!("the chunk of `{}` is empty", edited.path))
                .at(output.first_part.span())
                .help("write these lines in the chapter, and run `tangle --force`")
                .into());
        }
        Ok(())
    }

    /// Where rows repeat, hunks at several places describe the same edit. Returns the cheapest such
    /// hunk whose old rows are within `bounds`, with its changes. If none can be placed, returns
    /// `hunk` itself with its error.
    fn cheapest_alternative(
        &self,
        hunk: &Hunk,
        bounds: Range<usize>,
    ) -> (Hunk, Result<Vec<Change<'a>>>) {
        hunk.alternatives(&self.old_rows, &self.new_rows, bounds)
            .into_iter()
            .map(|hunk| (hunk.clone(), self.changes_for(&hunk)))
            .min_by_key(|(_, changes)| match changes {
                Ok(changes) => self.cost(changes),
                Err(_) => Cost::MAX,
            })
            .expect("a hunk is one of its own alternatives")
    }

    fn cost(&self, changes: &[Change]) -> Cost {
        let is_same_part = |a: &Change, b: &Change| a.position.part.id() == b.position.part.id();
        Cost {
            risky_changes: changes
                .iter()
                .filter(|change| self.is_shared_or_substituted(&change.position))
                .count(),
            part_groups: changes.chunk_by(is_same_part).count(),
        }
    }

    /// Whether the part at `position` has other copies, or goes through substitutions. A change to
    /// such code is less likely to be what the user meant, and tangling may not reproduce it.
    fn is_shared_or_substituted(&self, position: &ChunkPosition) -> bool {
        self.copy_counts[&position.part.id()] > 1
            || self.output.substitutions(position.expansion).next().is_some()
    }

    /// Returns the changes that remove the old rows of `hunk` and insert its new rows.
    fn changes_for(&self, hunk: &Hunk) -> Result<Vec<Change<'a>>> {
        let mut changes = self.removals(hunk)?;
        changes.extend(self.insertions(hunk)?);
        Ok(changes)
    }

    fn removals(&self, hunk: &Hunk) -> Result<Vec<Change<'a>>> {
        let mut changes = vec![];
        for old_row in hunk.old.clone() {
            let Some(position) = self.output.origin(old_row) else {
                return Err(self.banner_error(hunk.new.start).into());
            };
            let text = position.line().text();
            if self.output.substituted(position.expansion, &text) != text {
                return Err(self.substitution_error(hunk.new.start, &position).into());
            }
            changes.push(Change { position, action: Action::Remove });
        }
        Ok(changes)
    }

    fn insertions(&self, hunk: &Hunk) -> Result<Vec<Change<'a>>> {
        let partners =
            hunks::partners(&self.old_rows[hunk.old.clone()], &self.new_rows[hunk.new.clone()]);
        let mut changes = vec![];
        // No row may be placed before the previous row's position, or tangling would reorder them.
        let mut min_index = 0;
        for (new_row, partner) in hunk.new.clone().zip(partners) {
            let index = self.choose_position(hunk, new_row, partner, min_index)?;
            let position = self.output.positions[index];
            let text = self.unindented(new_row, &position).expect("the row fits at this position");
            changes.push(Change { position, action: Action::Insert(Line::escape(text)) });
            min_index = index;
        }
        Ok(changes)
    }

    /// Chooses where to insert `new_row`. Its `partner` is the old row of `hunk` that it replaces,
    /// or the gap that it fills. Returns an index into [`Output::positions`] that is at least
    /// `min_index`.
    fn choose_position(
        &self,
        hunk: &Hunk,
        new_row: usize,
        partner: Partner,
        min_index: usize,
    ) -> Result<usize> {
        let (Partner::Row(row_in_hunk) | Partner::Gap(row_in_hunk)) = partner;
        let old_row = hunk.old.start + row_in_hunk;
        let border_above = self.output.positions_just_above(old_row);
        let fits = |&index: &usize| {
            index >= min_index && self.unindented(new_row, &self.output.positions[index]).is_some()
        };
        let chosen = match partner {
            Partner::Gap(_) => self.best_position(border_above.clone().filter(fits), new_row),
            Partner::Row(_) => {
                // The last position above a row is the start of the line that the row came from.
                let old_origin = border_above.end - 1;
                if fits(&old_origin) {
                    Some(old_origin)
                } else if without_whitespace(self.new_rows[new_row])
                    == without_whitespace(self.old_rows[old_row])
                {
                    // Only the row's whitespace changed, so report an error. An outer chunk might
                    // allow the smaller indentation, but re-indenting must not move code out of its
                    // chunk.
                    None
                } else {
                    let border_below = self.output.positions_just_above(old_row + 1);
                    self.best_position((border_above.start..border_below.end).filter(fits), new_row)
                }
            }
        };
        chosen.ok_or_else(|| match self.output.positions[border_above].last() {
            Some(nearest) => self.indentation_error(new_row, nearest).into(),
            None => self.banner_error(new_row).into(),
        })
    }

    /// Picks one of several indices into [`Output::positions`] for a row at a border. The
    /// preferences are, in order:
    ///
    /// 1. code that is neither shared nor substituted;
    /// 2. a chunk's newer version, over an older version that the newer one includes;
    /// 3. the deepest indentation;
    /// 4. the earliest position.
    fn best_position(&self, indices: impl Iterator<Item = usize>, new_row: usize) -> Option<usize> {
        indices.min_by_key(|&index| {
            let position = &self.output.positions[index];
            let expansion = &self.output.expansions[position.expansion];
            // An empty row has no indentation to go by.
            let depth = if self.new_rows[new_row].is_empty() { 0 } else { expansion.indent.len() };
            (
                self.is_shared_or_substituted(position),
                expansion.is_in_previous_version,
                Reverse(depth),
            )
        })
    }

    /// Returns a new row without the indentation that tangling adds at `position`, or `None` if no
    /// line at that position could be tangled to this row.
    fn unindented(&self, new_row: usize, position: &ChunkPosition) -> Option<&str> {
        let text = self.new_rows[new_row];
        if text.is_empty() {
            return Some(text);
        }
        let code = text.strip_prefix(&self.output.expansions[position.expansion].indent)?;
        // Tangling does not indent an empty line, so a row cannot be the indentation alone.
        if code.is_empty() { None } else { Some(code) }
    }

    fn banner_error(&self, new_row: usize) -> Diagnostic {
        error("the opening comment of a generated file belongs to no chunk")
            .at(self.edited.row_span(new_row))
            .help("put it back as it was")
    }

    fn substitution_error(&self, new_row: usize, origin: &ChunkPosition) -> Diagnostic {
        error(format!("this line of `<<{}>>` went through a substitution", origin.part.name))
            .at(self.edited.row_span(new_row))
            .also(origin.line().row.span(origin.part.source()), "written here")
            .help(edit_by_hand_help())
    }

    fn indentation_error(&self, new_row: usize, nearest: &ChunkPosition) -> Diagnostic {
        let name = &nearest.part.name;
        error(format!("this line is indented less than the reference to `<<{name}>>` allows"))
            .at(self.edited.row_span(new_row))
            .also(nearest.part.span(), "the chunk")
            .help(edit_by_hand_help())
    }
}
