//! A book with its answers taken out.

use std::sync::Arc;

use super::{Chapter, Operator, Section, parse_all};
use crate::util::diagnostic::Result;
use crate::util::source::Source;

/// The chapters with every answer, right or wrong, emptied. An answer's chunks stay, with no
/// code, so that whatever refers to them still resolves. Lines keep their numbers.
pub fn without_answers(chapters: &[Chapter]) -> Result<Vec<Chapter>> {
    let (chapters, diagnostics) =
        parse_all(chapters.iter().map(|own| (own.entry.clone(), emptied(own))));
    diagnostics.into_result(chapters)
}

fn emptied(chapter: &Chapter) -> Arc<Source> {
    let source = &chapter.source;
    let mut rows: Vec<&str> = source.text.split('\n').collect();
    for exercise in &chapter.exercises {
        for range in
            exercise.sections(Section::Answer).chain(exercise.sections(Section::WrongAnswer))
        {
            let touched = source.row_at(range.start)..=source.row_at(range.end);
            for row in touched.filter(|&row| range.contains(&source.row(row).start)) {
                rows[row] = "";
            }
            for part in chapter.parts.iter().filter(|part| part.lies_in(&range)) {
                let header = part.header.text.trim();
                let mut block = vec!["~~~rust", header, "~~~"];
                // A revision that only takes in the version before changes nothing.
                if part.operator == Operator::Revises && !part.lines.is_empty() {
                    block.insert(2, header.trim_end_matches([':', '=', ' ', '\t']));
                }
                rows[part.header.number - 1..][..block.len()].copy_from_slice(&block);
            }
        }
    }
    Source::new(&*source.path, rows.join("\n"))
}
