//! The tool's own diagnostics, in the form that editors expect of cargo.

use serde_json::{Value, json};

use crate::util::diagnostic::{Diagnostic, Label};

/// `config` is the path of `book.toml`, which stands for the book.
pub fn message(diagnostic: &Diagnostic, config: &str) -> Value {
    let mut message = rustc(diagnostic);
    message["rendered"] = diagnostic.render(false).into();
    let target = json!({ "name": "book", "kind": ["lib"], "src_path": config });
    json!({ "reason": "compiler-message", "package_id": "book", "target": target, "message": message })
}

fn rustc(diagnostic: &Diagnostic) -> Value {
    json!({
        "message": diagnostic.message,
        "level": format!("{:?}", diagnostic.severity).to_lowercase(),
        "spans": diagnostic.labels.iter().map(span).collect::<Value>(),
        "children": diagnostic.children.iter().map(rustc).collect::<Value>(),
    })
}

fn span(Label { span, text, primary, .. }: &Label) -> Value {
    let [start, end] = [span.range.start, span.range.end].map(|at| span.source.line_col(at));
    json!({
        "file_name": span.source.path,
        "byte_start": span.range.start,
        "byte_end": span.range.end,
        "line_start": start.line,
        "line_end": end.line,
        "column_start": start.column,
        "column_end": end.column,
        "is_primary": primary,
        "label": (!text.is_empty()).then_some(text),
        "text": [],
    })
}
