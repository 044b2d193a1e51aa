//! An exercise's answer for the terminal: its explanation, and code to paste into each hole.

use std::collections::HashSet;

use super::{CodeExercise, plain_text};
use crate::literate::parse::{Part, Section};
use crate::literate::tangle::{Banner, ChunkPosition, Output, tangle};
use crate::util::diagnostic::Result;
use crate::util::wrap;

/// What the finished code has in one hole, with every reference expanded.
struct HoleSolution<'a> {
    path: &'a str,
    first_part: &'a Part,
    code: String,
    /// The parts that the code came from.
    parts: Vec<&'a Part>,
}

pub fn text(task: CodeExercise) -> Result<String> {
    let graph = task.graph();
    let outputs = tangle(&graph, Banner::Without)?;
    let mut names = HashSet::new();
    let mut solutions = vec![];
    for starter in task.parts_in(task.starter()).filter(|part| names.insert(&part.name)) {
        for output in &outputs {
            solutions.extend(solutions_in(output, graph.parts(&starter.name)));
        }
    }

    let mut text = format!("{}\n\n{}\n", task.exercise.title, explanation(task, &solutions));
    for HoleSolution { path, first_part, code, .. } in &solutions {
        let place = format!("{}/{path}", task.folder());
        let heading = match first_part.file() {
            Some(_) => format!("The whole of {place}:"),
            None => format!("\"{}\", in {place}:", first_part.name),
        };
        text += &format!("\n{}\n\n{code}", wrap::for_terminal(&heading));
    }
    Ok(text)
}

/// Each expansion, in `output`, of the chunk that is made of `parts`.
fn solutions_in<'a>(output: &Output<'a>, parts: &[&'a Part]) -> Vec<HoleSolution<'a>> {
    let (Some(first), Some(last)) = (parts.first(), parts.last()) else { return vec![] };
    let rows: Vec<&str> = output.text.split_inclusive('\n').collect();
    let mut solutions = vec![];
    for (index, start) in output.positions.iter().enumerate() {
        if start.part.id() != first.id() || start.line_index > 0 {
            continue;
        }
        let is_end = |position: &ChunkPosition| {
            position.expansion == start.expansion
                && position.part.id() == last.id()
                && position.line_index == last.lines.len()
        };
        let later = &output.positions[index..];
        let Some(length) = later.iter().position(is_end) else { continue };
        solutions.push(HoleSolution {
            path: output.path,
            first_part: first,
            code: rows[start.row..later[length].row].concat(),
            parts: later[..=length].iter().map(|position| position.part).collect(),
        });
    }
    solutions
}

/// The section "Answer", without the chunks that the `solutions` show.
fn explanation(task: CodeExercise, solutions: &[HoleSolution]) -> String {
    let shown: HashSet<_> =
        solutions.iter().flat_map(|solution| &solution.parts).map(|part| part.id()).collect();
    let mut pieces = vec![];
    for answer in task.exercise.sections(Section::Answer) {
        let mut start = answer.start;
        for part in task.parts_in(answer.clone()).filter(|part| shown.contains(&part.id())) {
            pieces.push(plain_text::wrapped(task.chapter, start..part.fence.span.range.start));
            start = part.fence.span.range.end;
        }
        pieces.push(plain_text::wrapped(task.chapter, start..answer.end));
    }
    pieces.retain(|piece| !piece.is_empty());
    pieces.join("\n\n")
}
