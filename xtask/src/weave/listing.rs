//! A `listing` block: a chunk whole, as it stands there, with a way back to each of its parts.

use tanglewood_core::literate::BookPos;
use tanglewood_core::literate::graph::Viewpoint;
use tanglewood_core::literate::parse::{Code, Fence, Part, normalize_name};
use tanglewood_core::literate::tangle::{Output, excerpt};
use tanglewood_core::util::diagnostic::{Diagnostics, Result, error};

use super::html::escape;
use super::page::PageWriter;
use super::{chunk, faint, highlight};

impl<'a> PageWriter<'_, 'a> {
    pub(super) fn listing(&mut self, fence: &Fence) -> Result<String> {
        let opening = fence.opening();
        let view = Viewpoint {
            place: BookPos {
                chapter: self.chapter_index,
                row: opening.source.row_at(opening.range.start),
            },
            looks_ahead: false,
        };
        let parts = self.listed(fence, view)?;
        let whole =
            excerpt(self.weaver.graph, parts, view, &mut self.weaver.listing_budget.borrow_mut())?;

        let mut html = vec![];
        let mut above = None;
        for (part, line) in self.rows(&whole, view) {
            // The number is drawn by the style sheet, so that it is not copied with the code.
            let margin = if line.is_empty() || above.replace(part.id()) == Some(part.id()) {
                "<span class=\"line\"></span>".to_owned()
            } else {
                format!(
                    "<a class=\"line\" href=\"{}\" aria-label=\"{}\" title=\"{}\"></a>",
                    self.weaver.catalog.href(self.page, part),
                    self.weaver.catalog.location(part).number,
                    escape(&part.name),
                )
            };
            html.push(margin + &line);
        }
        Ok(chunk::pre(&self.weaver.code_bypass.pack(&html.join("&#10;"))))
    }

    /// The parts of the chunk that the block names.
    fn listed(&self, fence: &Fence, view: Viewpoint) -> Result<&'a [&'a Part]> {
        let opening = fence.opening();
        let written = opening.source.text[opening.range.clone()].trim_end();
        let Some(name) = written.split_once("<<").and_then(|(_, rest)| rest.strip_suffix(">>"))
        else {
            let fault = error("this listing's line does not end with a chunk's name");
            return Err(fault.at(opening).help("write `listing <<Name>>`").into());
        };
        let name = normalize_name(name);
        let graph = self.weaver.graph;
        let mut diagnostics = Diagnostics::default();
        let first = graph.find_or_report(&name, || opening.clone(), &mut diagnostics);
        let parts = graph.parts_visible_from(&name, view);
        if let Some(first) = first.filter(|_| parts.is_empty()) {
            diagnostics.push(
                error(format!("`<<{name}>>` is listed before it is defined"))
                    .at(opening)
                    .also(first.span(), "defined here")
                    .help("move the listing below it"),
            );
        }
        diagnostics.into_result(parts)
    }

    /// The HTML of each line that is shown, with its part.
    fn rows(&self, whole: &Output<'a>, view: Viewpoint) -> Vec<(&'a Part, String)> {
        let mut lines = highlight::lines(&whole.text, whole.definition.options().is_rust());
        let mut faint = std::collections::HashMap::new();
        let mut rows: Vec<(&Part, String)> = vec![];
        for at in &whole.positions {
            let Some(line) = at.part.lines.get(at.line_index) else { continue };
            if let Code::Reference(to) = &line.code {
                // A chunk that is still to come keeps its place.
                if self.weaver.graph.parts_visible_from(&to.name, view).is_empty() {
                    let indent = [&*whole.expansions[at.expansion].indent, &to.indent].concat();
                    rows.push((at.part, format!("{indent}<i>⟨{}⟩</i>", escape(&to.name))));
                }
                continue;
            }
            let faint = faint
                .entry(at.part.id())
                .or_insert_with(|| faint::flags(at.part, &self.weaver.inputs.faint));
            let html = lines.get_mut(at.row).map(std::mem::take).unwrap_or_default();
            let is_spare = html.is_empty() && rows.last().is_none_or(|(_, above)| above.is_empty());
            if !faint[at.line_index] && !is_spare {
                rows.push((at.part, html));
            }
        }
        rows
    }
}
