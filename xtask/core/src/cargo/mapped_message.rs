//! A compiler message, moved from the generated files to the chapters.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use cargo_metadata::diagnostic::{Diagnostic as Message, DiagnosticLevel, DiagnosticSpan};

use super::source_map::{Place, SourceMap};
use crate::util::diagnostic::{Diagnostic, Label, Severity};
use crate::util::source::{LineCol, Source, Span};

#[derive(Clone)]
pub struct MappedMessage {
    /// As rustc would have given it, had it compiled the chapters.
    message: Message,
    /// Nothing if no span moved, and rustc's own rendering stands.
    drawn: Option<Diagnostic>,
    /// The line that it is about, as the compiler saw it.
    seen: String,
}

impl MappedMessage {
    pub fn new(mut message: Message, map: &SourceMap) -> Self {
        let mut primary = message.spans.iter().find(|span| span.is_primary);
        // In another crate's macro, the line that counts is that of the call.
        while let Some(call) = primary
            .filter(|own| Path::new(&own.file_name).is_absolute())
            .and_then(|own| own.expansion.as_ref())
        {
            primary = Some(&call.span);
        }
        let seen = primary.and_then(|span| span.text.first()).map(|line| line.text.clone());
        let mut mover =
            Mover { map, plain: HashMap::new(), chunks: vec![], changers: vec![], moved: false };
        let mut drawn = mover.message(&mut message);
        if let Some(chunk) = mover.chunks.first() {
            drawn
                .children
                .insert(0, Diagnostic::new(Severity::Note, format!("in the chunk `<<{chunk}>>`")));
        }
        for reference in mover.changers {
            drawn = drawn.also(reference, "the line went through this substitution");
        }
        Self { message, drawn: mover.moved.then_some(drawn), seen: seen.unwrap_or_default() }
    }

    pub fn title(&self) -> &str {
        &self.message.message
    }

    pub fn compiled_line(&self) -> &str {
        &self.seen
    }

    pub fn is_error(&self) -> bool {
        matches!(self.message.level, DiagnosticLevel::Error | DiagnosticLevel::Ice)
    }

    pub fn is_warning(&self) -> bool {
        self.message.level == DiagnosticLevel::Warning
    }

    pub fn code(&self) -> Option<&str> {
        self.message.code.as_ref().map(|code| &*code.code)
    }

    /// The code that the message is about.
    pub fn primary_span(&self) -> Option<&DiagnosticSpan> {
        self.message.spans.iter().find(|span| span.is_primary)
    }

    /// The first name that the message quotes, which for something that is not found is that thing.
    pub fn missing_name(&self) -> Option<&str> {
        self.message.message.split('`').nth(1)?.rsplit("::").next()
    }

    /// Nothing if the message points at no chapter.
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        self.drawn.as_ref()
    }

    pub fn render(&self, color: bool) -> String {
        match &self.drawn {
            Some(drawn) => drawn.render(color),
            None => self
                .message
                .rendered
                .clone()
                .unwrap_or_else(|| format!("{}\n", self.message.message)),
        }
    }

    /// The first two lines of the message, in colour.
    pub fn title_and_place(&self) -> String {
        self.render(true).split_inclusive('\n').take(2).collect()
    }

    /// One line, as `--message-format=short` gives it.
    pub fn short(&self) -> String {
        let place = self
            .primary_span()
            .map(|span| format!("{}:{}:{}: ", span.file_name, span.line_start, span.column_start));
        let title = anstream::adapter::strip_str(&self.render(false)).to_string();
        format!("{}{}\n", place.unwrap_or_default(), title.lines().next().unwrap_or_default())
    }

    /// The message for an editor, or nothing if it is unchanged.
    pub fn json(&self, color: bool) -> Option<serde_json::Value> {
        let mut json = serde_json::to_value(&self.message).ok()?;
        json["$message_type"] = "diagnostic".into();
        json["rendered"] = self.drawn.as_ref()?.render(color).into();
        Some(json)
    }
}

struct Mover<'m> {
    map: &'m SourceMap<'m>,
    /// Files outside the book, read once so that their labels share a snippet.
    plain: HashMap<String, Option<Arc<Source>>>,
    /// The chunks of the primary spans.
    chunks: Vec<&'m str>,
    /// The references whose substitutions changed the first of those spans' lines.
    changers: Vec<Span>,
    moved: bool,
}

impl Mover<'_> {
    fn message(&mut self, message: &mut Message) -> Diagnostic {
        let severity = match message.level {
            DiagnosticLevel::Warning => Severity::Warning,
            DiagnosticLevel::Note | DiagnosticLevel::FailureNote => Severity::Note,
            DiagnosticLevel::Help => Severity::Help,
            _ => Severity::Error,
        };
        message.message = self.map.rewrite_locations(&message.message);
        let mut drawn = Diagnostic::new(severity, &message.message);
        // Lints have codes too, but rustc shows only the numbered ones.
        drawn.code = message
            .code
            .as_ref()
            .map(|code| code.code.clone())
            .filter(|code| code.starts_with('E'));
        let whole_suggestion = suggested(&message.spans);
        for span in &mut message.spans {
            let labels = self.span(span);
            if labels.is_empty() {
                let what = span.label.as_ref().or(span.suggested_replacement.as_ref());
                let what = what.map(|text| format!(": {text}")).unwrap_or_default();
                drawn = drawn.note(format!(
                    "at {}:{}:{}{what}",
                    span.file_name, span.line_start, span.column_start
                ));
            }
            drawn.labels.extend(labels);
        }
        if suggested(&message.spans) < whole_suggestion {
            // Half a fix must not be applied by an editor.
            for span in &mut message.spans {
                span.suggested_replacement = None;
                span.suggestion_applicability = None;
            }
        }
        for child in &mut message.children {
            let mut child = self.message(child);
            for note in child.children.drain(..) {
                child.message += &format!("\n{}", note.message);
            }
            drawn.children.extend(alternatives(child));
        }
        drawn
    }

    /// Moves a span and the macro calls behind it. Gives a label for each that can be shown.
    fn span(&mut self, span: &mut DiagnosticSpan) -> Vec<Label> {
        let start = LineCol { line: span.line_start, column: span.column_start };
        let end = LineCol { line: span.line_end, column: span.column_end };
        let mut text = span.label.clone().unwrap_or_default();
        let shown = match self.map.place(&span.file_name, start, end) {
            Some(place) => {
                self.moved = true;
                if span.is_primary && !place.part.name.is_empty() {
                    if self.chunks.is_empty() {
                        self.changers.clone_from(&place.changers);
                    }
                    self.chunks.push(&place.part.name);
                }
                // Applying it to other text than the compiler saw would damage the chapter.
                if let Some(suggested) = span.suggested_replacement.take_if(|_| !place.is_exact) {
                    text = format!("in the tangled code: `{suggested}`");
                }
                move_to(span, &place);
                Some(place.span)
            }
            None => {
                let source = self
                    .plain
                    .entry(span.file_name.clone())
                    .or_insert_with(|| self.map.plain_source(&span.file_name));
                self.moved |= source.is_some() && self.map.renames_files();
                source.as_ref().map(|source| source.span(source.offset(start)..source.offset(end)))
            }
        };
        let own = shown.map(|at| Label {
            span: at,
            text: text.clone(),
            primary: span.is_primary,
            replacement: span.suggested_replacement.clone(),
        });
        let Some(expansion) = &mut span.expansion else { return own.into_iter().collect() };
        if let Some(definition) = &mut expansion.def_site_span {
            self.span(definition);
        }
        expansion.span.is_primary = own.is_none() && span.is_primary;
        let mut calls = self.span(&mut expansion.span);
        match (&own, calls.first_mut()) {
            // The fault is inside another crate's macro: the call is what there is to show.
            (None, Some(call)) => call.text = text,
            (Some(_), Some(call)) if expansion.macro_decl_name.ends_with('!') => {
                call.text = "in this macro call".into()
            }
            _ => calls.clear(),
        }
        own.into_iter().chain(calls).collect()
    }
}

fn suggested(spans: &[DiagnosticSpan]) -> usize {
    spans.iter().filter(|span| span.suggested_replacement.is_some()).count()
}

/// rustc lists rival suggestions for one place under a single help. Each needs a snippet of its own.
fn alternatives(help: Diagnostic) -> Vec<Diagnostic> {
    let are_rivals =
        |pair: &[Label]| pair[0].replacement.is_some() && pair[0].span.range == pair[1].span.range;
    if !help.labels.windows(2).any(are_rivals) {
        return vec![help];
    }
    help.labels
        .iter()
        .take(4)
        .map(|label| Diagnostic { labels: vec![label.clone()], ..help.clone() })
        .collect()
}

fn move_to(span: &mut DiagnosticSpan, place: &Place) {
    let Span { source, range } = &place.span;
    span.file_name = source.path.clone();
    span.byte_start = range.start as u32;
    span.byte_end = range.end as u32;
    LineCol { line: span.line_start, column: span.column_start } = source.line_col(range.start);
    LineCol { line: span.line_end, column: span.column_end } = source.line_col(range.end);
    let Some(template) = span.text.pop() else { return };
    span.text.clear();
    for line in span.line_start..=span.line_end {
        let mut quoted = template.clone();
        quoted.text = source.text[source.row(line - 1)].to_owned();
        quoted.highlight_start = if line == span.line_start { span.column_start } else { 1 };
        quoted.highlight_end =
            if line == span.line_end { span.column_end } else { quoted.text.chars().count() + 1 };
        span.text.push(quoted);
    }
}
