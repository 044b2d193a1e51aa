//! Moves the spans of one compiler message from generated files to chapters, for `MappedMessage`.
//!
//! To *move* a span is to point it at the place in a chapter that its code came from. A *chunk* is a
//! named piece of code in a chapter, and a *plain* file is a project file that is not generated.
//!
//! One pass over the message does two jobs. It updates rustc's own structures in place, for editors
//! that read them as JSON. It also builds a [`Diagnostic`], which the tool renders for people.

use std::collections::HashMap;
use std::sync::Arc;

use cargo_metadata::diagnostic::{Diagnostic as RustcMessage, DiagnosticLevel, DiagnosticSpan};

use super::source_map::{ChapterLocation, SourceMap};
use crate::util::diagnostic::{Diagnostic, Label, Severity};
use crate::util::source::{LineCol, Source, Span};

/// How many alternative suggestions for one place are shown.
const MAX_ALTERNATIVES: usize = 4;

/// Moves the spans of `message`, and returns the message as a diagnostic. Returns `None` if no span
/// moved, in which case rustc's own rendering is still correct.
pub fn map_spans(message: &mut RustcMessage, map: &SourceMap) -> Option<Diagnostic> {
    let mut mapper = SpanMapper {
        map,
        plain_sources: HashMap::new(),
        primary_chunk: None,
        any_span_moved: false,
    };
    let mut diagnostic = mapper.map_message(message);
    if let Some(chunk) = mapper.primary_chunk {
        let note = Diagnostic::new(Severity::Note, format!("in the chunk `<<{}>>`", chunk.name));
        diagnostic.children.insert(0, note);
        for reference in chunk.substitution_sites {
            diagnostic = diagnostic.also(reference, "the line went through this substitution");
        }
    }
    mapper.any_span_moved.then_some(diagnostic)
}

struct SpanMapper<'a> {
    map: &'a SourceMap<'a>,
    /// A cache of the plain files, by the path that rustc printed. Labels in the same file must share
    /// one `Source`, or they would be rendered as separate snippets.
    plain_sources: HashMap<String, Option<Arc<Source>>>,
    primary_chunk: Option<PrimaryChunk<'a>>,
    /// Whether any span has a new location, or a new name for its file.
    any_span_moved: bool,
}

/// The chunk that contains the message's primary span. `map_spans` adds a note that names it. If
/// several primary spans are in chunks, the first decides.
struct PrimaryChunk<'a> {
    name: &'a str,
    /// The chunk references whose substitutions changed that span's line. A *substitution* replaces
    /// a word in the chunk, as in `<<Name; old => new>>`.
    substitution_sites: Vec<Span>,
}

impl<'a> SpanMapper<'a> {
    fn map_message(&mut self, message: &mut RustcMessage) -> Diagnostic {
        message.message = self.map.rewrite_locations(&message.message);
        let mut diagnostic = Diagnostic::new(severity(message.level), &message.message);
        // Lints have codes too, but rustc shows only the numbered ones, such as E0382.
        if let Some(code) = &message.code
            && code.code.starts_with('E')
        {
            diagnostic.code = Some(code.code.clone());
        }

        let original_replacement_count = count_replacements(&message.spans);
        for span in &mut message.spans {
            let labels = self.map_span(span);
            if labels.is_empty() {
                diagnostic = diagnostic.note(describe_span(span));
            }
            diagnostic.labels.extend(labels);
        }
        // If mapping dropped part of a suggested fix, an editor must not apply the rest.
        if count_replacements(&message.spans) < original_replacement_count {
            for span in &mut message.spans {
                span.suggested_replacement = None;
                span.suggestion_applicability = None;
            }
        }

        for child in &mut message.children {
            let mut child = self.map_message(child);
            // Only one level of children is rendered, so a child's notes become lines of its text.
            for note in child.children.drain(..) {
                child.message += &format!("\n{}", note.message);
            }
            diagnostic.children.extend(split_alternatives(child));
        }
        diagnostic
    }

    /// Moves `span`, and the spans of the macro calls that it was expanded from. Returns a label for
    /// each of them that can be shown.
    fn map_span(&mut self, span: &mut DiagnosticSpan) -> Vec<Label> {
        let start = LineCol { line: span.line_start, column: span.column_start };
        let end = LineCol { line: span.line_end, column: span.column_end };
        let mut label_text = span.label.clone().unwrap_or_default();
        let label_span = match self.map.locate(&span.file_name, start, end) {
            Some(location) => {
                self.any_span_moved = true;
                if span.is_primary {
                    self.record_primary_chunk(&location);
                }
                // A replacement fits only the text that the compiler saw. Applying it to different
                // text would damage the chapter, so the label quotes it instead.
                if !location.is_exact
                    && let Some(replacement) = span.suggested_replacement.take()
                {
                    label_text = format!("in the tangled code: `{replacement}`");
                }
                move_span(span, &location.span);
                Some(location.span)
            }
            None => self.span_in_plain_file(&span.file_name, start, end),
        };
        let label = label_span.map(|label_span| Label {
            span: label_span,
            text: label_text.clone(),
            primary: span.is_primary,
            replacement: span.suggested_replacement.clone(),
        });

        let Some(expansion) = &mut span.expansion else { return Vec::from_iter(label) };
        // The span of the macro's definition is moved only for editors, and gets no label.
        if let Some(definition) = &mut expansion.def_site_span {
            self.map_span(definition);
        }
        // If a primary span cannot be shown, the macro call becomes primary in its place.
        expansion.span.is_primary = label.is_none() && span.is_primary;
        let mut call_labels = self.map_span(&mut expansion.span);
        if let Some(call) = call_labels.first_mut() {
            if label.is_none() {
                // The span is inside another crate's macro, so only the call can be shown.
                call.text = label_text;
            } else if expansion.macro_decl_name.ends_with('!') {
                call.text = "in this macro call".into();
            } else {
                // The expansion is of a derive, an attribute or a desugaring, and not of a call.
                call_labels.clear();
            }
        }
        label.into_iter().chain(call_labels).collect()
    }

    fn record_primary_chunk(&mut self, location: &ChapterLocation<'a>) {
        // A code block that belongs to no chunk, such as an example, has an empty name.
        if self.primary_chunk.is_none() && !location.part.name.is_empty() {
            self.primary_chunk = Some(PrimaryChunk {
                name: &location.part.name,
                substitution_sites: location.substitution_sites.clone(),
            });
        }
    }

    /// Returns a span in a plain file, or `None` if the file is not in the project.
    fn span_in_plain_file(&mut self, file: &str, start: LineCol, end: LineCol) -> Option<Span> {
        let entry = self.plain_sources.entry(file.to_owned());
        let source = entry.or_insert_with(|| self.map.plain_source(file)).as_ref()?;
        // If cargo built a copy, such as that of a learner's exercise, the file is shown under the
        // original's path. rustc's rendering has the copy's path, so the span counts as moved.
        self.any_span_moved |= self.map.has_display_root();
        Some(source.span(source.offset(start)..source.offset(end)))
    }
}

fn severity(level: DiagnosticLevel) -> Severity {
    match level {
        DiagnosticLevel::Warning => Severity::Warning,
        DiagnosticLevel::Note | DiagnosticLevel::FailureNote => Severity::Note,
        DiagnosticLevel::Help => Severity::Help,
        _ => Severity::Error,
    }
}

fn count_replacements(spans: &[DiagnosticSpan]) -> usize {
    spans.iter().filter(|span| span.suggested_replacement.is_some()).count()
}

/// Returns the text of a note that stands in for a span whose source cannot be shown.
fn describe_span(span: &DiagnosticSpan) -> String {
    let detail = match span.label.as_ref().or(span.suggested_replacement.as_ref()) {
        Some(text) => format!(": {text}"),
        None => String::new(),
    };
    format!("at {}:{}:{}{detail}", span.file_name, span.line_start, span.column_start)
}

/// Splits a `help:` message that suggests several replacements for the same code into one message
/// for each, because each needs its own snippet. Any other diagnostic is returned unchanged.
fn split_alternatives(help: Diagnostic) -> Vec<Diagnostic> {
    let are_alternatives =
        |pair: &[Label]| pair[0].replacement.is_some() && pair[0].span.range == pair[1].span.range;
    if !help.labels.windows(2).any(are_alternatives) {
        return vec![help];
    }
    help.labels
        .iter()
        .take(MAX_ALTERNATIVES)
        .map(|label| Diagnostic { labels: vec![label.clone()], ..help.clone() })
        .collect()
}

/// Points `span` at `destination`, and replaces the lines that it quotes with the lines there.
fn move_span(span: &mut DiagnosticSpan, destination: &Span) {
    let Span { source, range } = destination;
    let start = source.line_col(range.start);
    let end = source.line_col(range.end);
    span.file_name = source.path.clone();
    span.byte_start = range.start as u32;
    span.byte_end = range.end as u32;
    span.line_start = start.line;
    span.column_start = start.column;
    span.line_end = end.line;
    span.column_end = end.column;

    // The type of a quoted line is `non_exhaustive`, so new ones must be cloned from an old one.
    let Some(template) = span.text.pop() else { return };
    span.text.clear();
    for line in start.line..=end.line {
        let mut quoted = template.clone();
        quoted.text = source.text[source.row(line - 1)].to_owned();
        quoted.highlight_start = if line == start.line { start.column } else { 1 };
        quoted.highlight_end =
            if line == end.line { end.column } else { quoted.text.chars().count() + 1 };
        span.text.push(quoted);
    }
}
