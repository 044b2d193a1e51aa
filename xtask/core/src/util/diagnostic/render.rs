//! Renders a [`Diagnostic`] as text in rustc's style, with the `annotate-snippets` crate.

use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};

use super::{Diagnostic, Label, Severity};

impl Diagnostic {
    pub fn render(&self, color: bool) -> String {
        let mut title = self.level().primary_title(&self.message);
        if let Some(code) = &self.code {
            title = title.id(code);
        }
        let mut groups = vec![self.add_snippets(Group::with_title(title))];
        for child in &self.children {
            if child.labels.is_empty() {
                let main = groups.remove(0).element(child.level().message(&child.message));
                groups.insert(0, main);
            } else {
                let title = child.level().secondary_title(&child.message);
                groups.push(child.add_snippets(Group::with_title(title)));
            }
        }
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

    /// Adds one snippet for each file that the labels touch, the primary one first.
    fn add_snippets<'a>(&'a self, mut group: Group<'a>) -> Group<'a> {
        let mut rest: Vec<&Label> = self.labels.iter().collect();
        rest.sort_by_key(|label| !label.primary);
        while let Some(&first) = rest.first() {
            let source = &first.span.source;
            let here: Vec<&Label> =
                rest.extract_if(.., |label| Arc::ptr_eq(&label.span.source, source)).collect();
            // Hand over only the rows in question: the renderer reads all that it is given.
            let ends = here.iter().flat_map(|label| [label.span.range.start, label.span.range.end]);
            let top = source.row_at(ends.clone().min().unwrap_or(0));
            let start = source.row(top).start;
            let text = &source.text[start..source.row(source.row_at(ends.max().unwrap_or(0))).end];
            let within =
                |label: &Label| label.span.range.start - start..label.span.range.end - start;

            let patches: Option<Vec<Patch>> = here
                .iter()
                .map(|label| Some(Patch::new(within(label), label.replacement.as_ref()?)))
                .collect();
            group = if let Some(patches) = patches {
                group.element(
                    Snippet::source(text).path(&source.path).line_start(top + 1).patches(patches),
                )
            } else {
                let marks = here.iter().map(|label| {
                    let kind = if label.primary {
                        AnnotationKind::Primary
                    } else {
                        AnnotationKind::Context
                    };
                    kind.span(within(label)).label((!label.text.is_empty()).then_some(&*label.text))
                });
                group.element(
                    Snippet::source(text).path(&source.path).line_start(top + 1).annotations(marks),
                )
            };
        }
        group
    }
}
