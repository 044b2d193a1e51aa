//! Diagnostics as an editor takes them.

use std::collections::HashMap;
use std::sync::Arc;

use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString};
use similar::{DiffOp, TextDiff};
use tanglewood_core::project::BookLayout;
use tanglewood_core::util::diagnostic::{Diagnostic, Severity};
use tanglewood_core::util::source::{Source, Span};

use super::documents;
use super::documents::Documents;

/// By the path of each file.
pub type Published = HashMap<String, Vec<lsp_types::Diagnostic>>;

pub fn convert(faults: &[Diagnostic], documents: &Documents) -> Published {
    let mut all = Published::new();
    let config = BookLayout::of(&documents.root).config_path();
    for fault in faults {
        let main = fault.labels.iter().find(|label| label.primary).or(fault.labels.first());
        let mut message = fault.message.clone();
        let mut related = vec![];
        let mut relate = |span, message: &str| {
            let location = documents.location(span);
            related.push(DiagnosticRelatedInformation { location, message: message.to_owned() });
        };
        for label in fault.labels.iter().filter(|label| !label.text.is_empty()) {
            if label.primary {
                message += &format!("\n{}", label.text);
            } else {
                relate(&label.span, &label.text);
            }
        }
        for child in &fault.children {
            let word = if child.severity == Severity::Help { "help" } else { "note" };
            let mut text = format!("{word}: {}", child.message);
            if let [only] = &child.labels[..]
                && let Some(code) = only.replacement.as_ref().filter(|code| !code.is_empty())
            {
                text += &format!(": `{}`", code.trim());
            }
            message += &format!("\n{text}");
            if let Some(label) = child.labels.first() {
                relate(&label.span, &text);
            }
        }
        let is_error = fault.severity == Severity::Error;
        let severity =
            if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
        let diagnostic = lsp_types::Diagnostic {
            range: main.map(|label| documents::range(&label.span)).unwrap_or_default(),
            severity: Some(severity),
            code: fault.code.clone().map(NumberOrString::String),
            source: Some("tanglewood".to_owned()),
            message,
            related_information: (!related.is_empty()).then_some(related),
            ..Default::default()
        };
        let path = main.map_or(config, |label| &label.span.source.path);
        let list = all.entry(path.to_owned()).or_default();
        // Code that is compiled twice says everything twice.
        if !list.contains(&diagnostic) {
            list.push(diagnostic);
        }
    }
    all
}

/// `faults`, which were found in an older text of the chapter, moved to where their lines are now.
/// One whose own line has changed is dropped.
pub fn follow(faults: &mut Vec<Diagnostic>, now: &Arc<Source>) {
    let mut changes = HashMap::new();
    let mut follow = |span: &mut Span| {
        let old = &span.source;
        if old.path != now.path || old.text == now.text {
            return true;
        }
        let changes = changes.entry(Arc::as_ptr(old)).or_insert_with(|| {
            (old.clone(), TextDiff::from_lines(&old.text, &now.text).ops().to_vec())
        });
        let moved = |offset: usize| {
            let row = old.row_at(offset);
            let change = changes.1.iter().find(|change| change.old_range().contains(&row))?;
            let DiffOp::Equal { old_index, new_index, .. } = *change else { return None };
            Some(now.row(new_index + row - old_index).start + offset - old.row(row).start)
        };
        let Some((start, end)) = moved(span.range.start).zip(moved(span.range.end)) else {
            return false;
        };
        *span = now.span(start..end);
        true
    };
    faults.retain_mut(|fault| {
        for child in &mut fault.children {
            child.labels.retain_mut(|label| follow(&mut label.span));
        }
        let had_place = !fault.labels.is_empty();
        fault.labels.retain_mut(|label| follow(&mut label.span));
        !had_place || fault.labels.iter().any(|label| label.primary)
    });
}
