//! Expansion: a chunk graph becomes files, each line of which remembers where it came from.

mod output;
mod substitute;

pub use self::output::{ChunkPosition, LineOrigin, Output};
use super::graph::{ChunkGraph, Viewpoint};
use super::parse::{Code, Line, Part};
use crate::util::diagnostic::{Diagnostic, Result, error};
use crate::util::limits;

/// Whether a file opens by saying that it is generated. Copies made for a reader to edit do not.
#[derive(Clone, Copy, PartialEq)]
pub enum Banner {
    With,
    Without,
}

pub fn tangle<'a>(graph: &ChunkGraph<'a>, banner: Banner) -> Result<Vec<Output<'a>>> {
    let mut budget = Budget::new(limits::EXPANDED_LINES, limits::EXPANDED_BYTES);
    let mut expander = Expander { graph, view: None, budget: &mut budget };
    let mut outputs = vec![];
    for first in graph.definitions() {
        let Some(path) = first.file() else { continue };
        let definition = graph.parts(&first.name)[0];
        let mut output = Output::new(path, definition);
        expander.expand(&mut output, graph.resolve(&definition.name, None), 0, 0)?;
        if banner == Banner::With {
            output.add_banner();
        }
        outputs.push(output);
    }
    Ok(outputs)
}

/// Expands `parts` by themselves, with the chunks in them as `view` has those. There must be one.
pub fn excerpt<'a>(
    graph: &ChunkGraph<'a>,
    parts: &[&'a Part],
    view: Viewpoint,
    budget: &mut Budget,
) -> Result<Output<'a>> {
    let mut output = Output::new("", parts[0]);
    Expander { graph, view: Some(view), budget }.expand(&mut output, parts, 0, 0)?;
    Ok(output)
}

/// The work that expansions have done so far, and the most that they may do together.
pub struct Budget {
    lines: usize,
    bytes: usize,
    most_lines: usize,
    most_bytes: usize,
}

impl Budget {
    fn new(most_lines: usize, most_bytes: usize) -> Self {
        Self { lines: 0, bytes: 0, most_lines, most_bytes }
    }

    pub fn for_excerpts() -> Self {
        Self::new(limits::EXCERPT_LINES, limits::EXCERPT_BYTES)
    }
}

struct Expander<'w, 'a> {
    graph: &'w ChunkGraph<'a>,
    /// Without one, each chunk is as the chunk graph leaves it.
    view: Option<Viewpoint>,
    budget: &'w mut Budget,
}

impl<'a> Expander<'_, 'a> {
    fn expand(
        &mut self,
        output: &mut Output<'a>,
        parts: &[&'a Part],
        within: usize,
        depth: usize,
    ) -> Result {
        for &part in parts {
            for (index, line) in part.lines.iter().enumerate() {
                let position = output.pass(part, index, within);
                if let Code::Reference(reference) = &line.code {
                    if depth == limits::DEPTH {
                        return Err(
                            past(format!("{} nested chunks", limits::DEPTH), part, line).into()
                        );
                    }
                    let inner = output.begin_use(position, reference);
                    let parts = match self.view {
                        Some(view) if !part.refers_to_previous_version(&reference.name) => {
                            self.graph.parts_visible_from(&reference.name, view)
                        }
                        _ => self.graph.resolve(&reference.name, Some(part)),
                    };
                    self.spend(1 + parts.len(), output.expansions[inner].indent.len(), part, line)?;
                    self.expand(output, parts, inner, depth + 1)?;
                } else {
                    self.write(output, part, line, within)?;
                }
            }
            output.pass(part, part.lines.len(), within);
        }
        Ok(())
    }

    fn write(
        &mut self,
        output: &mut Output<'a>,
        part: &Part,
        line: &Line,
        within: usize,
    ) -> Result {
        let mut text = line.text();
        for substitutions in output.substitutions(within) {
            // Measure before building: one round can make a line many times longer.
            self.spend(0, text.len() + substitute::length(&text, substitutions) + 1, part, line)?;
            text = substitute::apply(&text, substitutions).into();
        }
        self.spend(1, output.expansions[within].indent.len() + text.len(), part, line)?;
        output.push_line(within, &text);
        Ok(())
    }

    fn spend(&mut self, lines: usize, bytes: usize, part: &Part, line: &Line) -> Result {
        let budget = &mut *self.budget;
        budget.lines += lines;
        budget.bytes += bytes;
        if budget.lines > budget.most_lines {
            Err(past(format!("{} lines", budget.most_lines), part, line).into())
        } else if budget.bytes > budget.most_bytes {
            Err(past(format!("{} MiB", budget.most_bytes >> 20), part, line).into())
        } else {
            Ok(())
        }
    }
}

fn past(limit: String, part: &Part, line: &Line) -> Diagnostic {
    error(format!("expanding `<<{}>>` goes past the limit of {limit}", part.name))
        .at(line.row.span(part.source()))
        .help("nest fewer chunks, or turn a chunk that is used many times into a function")
}
