//! The one diagnostic type, and how it is drawn in rustc's style.

use std::io::Write;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Patch, Renderer, Snippet};

use super::limits;
use super::source::Span;

pub type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Severity {
    Error,
    Warning,
    Note,
    Help,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub text: String,
    pub primary: bool,
    /// Text suggested in place of the span.
    pub replacement: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Option<String>,
    pub message: String,
    pub labels: Vec<Label>,
    /// Notes and help, which may point at places of their own.
    pub children: Vec<Diagnostic>,
}

pub fn error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Severity::Error, message)
}

pub fn warning(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Severity::Warning, message)
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, code: None, message: message.into(), labels: vec![], children: vec![] }
    }

    /// Points at the fault.
    pub fn at(self, span: Span) -> Self {
        self.label(span, String::new(), true)
    }

    /// Points at a related place.
    pub fn also(self, span: Span, text: impl Into<String>) -> Self {
        self.label(span, text.into(), false)
    }

    pub fn help(self, text: impl Into<String>) -> Self {
        self.child(Self::new(Severity::Help, text))
    }

    pub fn note(self, text: impl Into<String>) -> Self {
        self.child(Self::new(Severity::Note, text))
    }

    fn child(mut self, child: Self) -> Self {
        self.children.push(child);
        self
    }

    fn label(mut self, span: Span, text: String, primary: bool) -> Self {
        self.labels.push(Label { span, text, primary, replacement: None });
        self
    }

    pub fn print(self) {
        Diagnostics(vec![self]).print();
    }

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

/// Faults gathered so far, which may be none.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics(pub Vec<Diagnostic>);

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        // Those that will only be counted need not be kept.
        self.0.push(if self.0.len() < limits::DIAGNOSTICS { diagnostic } else { error("") });
    }

    /// Takes in a result's errors, so that the run can go on and find the others.
    pub fn collect_errors<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|failure| self.0.extend(failure.0.0)).ok()
    }

    /// Gives `value` if nothing was reported.
    pub fn into_result<T>(self, value: T) -> Result<T> {
        if self.0.is_empty() { Ok(value) } else { Err(Failure(self)) }
    }

    /// With a warning in place of each error.
    pub fn into_warnings(mut self) -> Self {
        for fault in self.0.iter_mut().filter(|own| own.severity == Severity::Error) {
            fault.severity = Severity::Warning;
        }
        self
    }

    /// The candidate that `name` is most likely a slip for. Each search reads every
    /// candidate, so a report that is already long gets no more of them.
    pub fn suggest<'a>(
        &self,
        name: &str,
        candidates: impl Iterator<Item = &'a str>,
    ) -> Option<&'a str> {
        if self.0.len() >= 30 || name.len() > 120 {
            return None;
        }
        let name = name.to_lowercase();
        let slack = name.len().div_ceil(3);
        candidates
            .filter(|candidate| candidate.len().abs_diff(name.len()) <= slack)
            .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
            .filter(|&(distance, _)| distance <= slack)
            .min()
            .map(|(_, candidate)| candidate)
    }

    pub fn render(&self, color: bool) -> String {
        let shown = self.0.iter().take(limits::DIAGNOSTICS);
        let mut text: String = shown.map(|diagnostic| diagnostic.render(color)).collect();
        if self.0.len() > limits::DIAGNOSTICS {
            let more = self.0.len() - limits::DIAGNOSTICS;
            text +=
                &format!("... and {more} more, past the limit of {} a run\n", limits::DIAGNOSTICS);
        }
        text
    }

    pub fn print(&self) {
        // With standard error closed there is nobody left to tell.
        let _ = anstream::stderr().write_all(self.render(use_color()).as_bytes());
    }
}

/// Why something failed. One can be made only from at least one diagnostic, so no
/// failure is silent, and a [`Diagnostics`] that absorbs one can no longer pass.
#[derive(Debug)]
pub struct Failure(Diagnostics);

impl Failure {
    /// Puts `cause`, if there is one, after `headline`.
    pub fn new(headline: Diagnostic, cause: Option<Failure>) -> Self {
        let causes = cause.into_iter().flat_map(|cause| cause.0.0);
        Self(Diagnostics([headline].into_iter().chain(causes).collect()))
    }

    pub fn with(mut self, more: Diagnostics) -> Self {
        self.0.0.extend(more.0);
        self
    }

    pub fn diagnostics(&self) -> &Diagnostics {
        &self.0
    }

    pub fn print(&self) {
        self.0.print();
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(diagnostic, None)
    }
}

/// Whether standard error takes colours, by its terminal and by variables such as `NO_COLOR`.
pub fn use_color() -> bool {
    anstream::stderr().current_choice() != anstream::ColorChoice::Never
}

/// Prints a line to standard output. Unlike `println!`, it does not panic on a closed pipe.
#[macro_export]
macro_rules! say {
    ($($argument:tt)*) => {{
        use std::io::Write as _;
        let _ = writeln!(std::io::stdout(), $($argument)*);
    }};
}
pub use say;

#[test]
fn a_report_that_took_in_a_failure_cannot_pass() {
    let mut diagnostics = Diagnostics::default();
    assert_eq!(diagnostics.collect_errors(Diagnostics::default().into_result(1)), Some(1));
    assert_eq!(diagnostics.collect_errors::<u8>(Err(error("broken").into())), None);
    assert!(
        diagnostics.into_result(()).unwrap_err().diagnostics().render(false).contains("broken")
    );
}
