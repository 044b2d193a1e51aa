//! Renders a [`Diagnostic`] as text in rustc's style, with the `annotate-snippets` crate. In that
//! crate's terms, a *snippet* is a quoted piece of one file, and a *group* is a title with the
//! snippets and messages under it.

use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};

use super::{Diagnostic, Label, Severity};
use crate::util::source::Source;

impl Diagnostic {
    pub fn render(&self, color: bool) -> String {
        let mut title = self.level().primary_title(&self.message);
        if let Some(code) = &self.code {
            title = title.id(code);
        }
        let mut main_group = self.add_snippets(Group::with_title(title));
        let mut child_groups = vec![];
        for child in &self.children {
            if child.labels.is_empty() {
                main_group = main_group.element(child.level().message(&child.message));
            } else {
                let title = child.level().secondary_title(&child.message);
                child_groups.push(child.add_snippets(Group::with_title(title)));
            }
        }
        let mut groups = vec![main_group];
        groups.extend(child_groups);
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&groups) + "\n\n"
    }

    fn level(&self) -> Level<'static> {
        match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
            Severity::Help => Level::HELP,
        }
    }

    /// Adds a snippet for each file that has labels, starting with the file of the primary label.
    fn add_snippets<'a>(&'a self, mut group: Group<'a>) -> Group<'a> {
        let mut remaining: Vec<&Label> = self.labels.iter().collect();
        remaining.sort_by_key(|label| !label.primary);
        while let Some(&first) = remaining.first() {
            let source = &first.span.source;
            let labels: Vec<&Label> =
                remaining.extract_if(.., |label| Arc::ptr_eq(&label.span.source, source)).collect();
            group = add_snippet(group, source, &labels);
        }
        group
    }
}

/// Adds the snippet for `labels`, which are all in `source`. If every label has a replacement, the
/// snippet shows the suggested edit. Otherwise it underlines the labels.
fn add_snippet<'a>(group: Group<'a>, source: &'a Source, labels: &[&'a Label]) -> Group<'a> {
    // The renderer scans all the text that it is given, so it gets only the labelled rows.
    let start = labels.iter().map(|label| label.span.range.start).min().unwrap_or(0);
    let end = labels.iter().map(|label| label.span.range.end).max().unwrap_or(0);
    let first_row = source.row_at(start);
    let last_row = source.row_at(end);
    let text_start = source.row(first_row).start;
    let text = &source.text[text_start..source.row(last_row).end];
    let range_in_text = |label: &Label| -> Range<usize> {
        label.span.range.start - text_start..label.span.range.end - text_start
    };

    let patches: Option<Vec<Patch>> = labels
        .iter()
        .map(|label| Some(Patch::new(range_in_text(label), label.replacement.as_ref()?)))
        .collect();
    if let Some(patches) = patches {
        let snippet = Snippet::source(text).path(&source.path).line_start(first_row + 1);
        return group.element(snippet.patches(patches));
    }

    let annotations = labels.iter().map(|label| {
        let kind = if label.primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        let words = if label.text.is_empty() { None } else { Some(&*label.text) };
        kind.span(range_in_text(label)).label(words)
    });
    let snippet = Snippet::source(text).path(&source.path).line_start(first_row + 1);
    group.element(snippet.annotations(annotations))
}
