//! What mdBook logs. It reports many faults in no other way, and then succeeds.

use std::collections::HashSet;
use std::fmt::Debug;
use std::sync::mpsc;
use std::sync::mpsc::Sender;

use tanglewood_core::project;
use tanglewood_core::project::{Project, settings};
use tanglewood_core::util::diagnostic::{Diagnostics, Result, error, warning};
use tracing::field::Field;
use tracing::{Event, Level, Metadata, Subscriber, span};

/// Runs `render`, printing mdBook's warnings and failing on its errors.
pub fn listening<T>(project: &Project, render: impl FnOnce() -> Result<T>) -> Result<T> {
    let (sender, logged) = mpsc::channel();
    let rendered = tracing::subscriber::with_default(Listener(sender), render);
    let mut warnings = Diagnostics::default();
    let mut errors = Diagnostics::default();
    let mut logged: Vec<(Level, String)> = logged.try_iter().collect();
    // A page that is rendered twice is complained of twice.
    let mut seen = HashSet::new();
    logged.retain(|(_, text)| seen.insert(text.clone()));
    if rendered.is_ok() {
        warnings = idle_preprocessors(project, &seen);
    }
    for (level, text) in logged {
        match level {
            Level::DEBUG => {}
            Level::ERROR => errors.push(error(format!("mdBook says: {text}"))),
            _ => warnings.push(warning(format!("mdBook says: {text}"))),
        }
    }
    project.sink.emit(warnings);
    match rendered {
        Ok(value) => errors.into_result(value),
        Err(failure) => Err(failure.with(errors)),
    }
}

/// mdBook passes over a preprocessor whose command fails when it is asked what it supports.
fn idle_preprocessors(project: &Project, logged: &HashSet<String>) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    let Ok(config) = settings::for_mdbook(&project.config) else { return diagnostics };
    for (name, table) in config.preprocessors::<toml::Table>().unwrap_or_default() {
        let is_for_others = table.contains_key("renderers");
        let is_reported =
            logged.iter().any(|text| text.contains(&format!("preprocessor `{name}`")));
        if !is_for_others
            && !is_reported
            && !logged.contains(&format!("Running the {name} preprocessor."))
        {
            let help = format!(
                "its command starts in the folder of `{}`, and must succeed when it is given `supports html`; \
                 if it is not for HTML, list its `renderers`",
                project.config.path
            );
            let place = project::span_of_text(&project.config, &format!("preprocessor.{name}"));
            diagnostics.push(
                warning(format!("the preprocessor `{name}` did not run")).at(place).help(help),
            );
        }
    }
    diagnostics
}

struct Listener(Sender<(Level, String)>);

impl Subscriber for Listener {
    fn enabled(&self, metadata: &Metadata) -> bool {
        // The driver says at this level which preprocessors it runs.
        let is_driver =
            metadata.target() == "mdbook_driver::mdbook" && *metadata.level() == Level::DEBUG;
        metadata.is_event() && (*metadata.level() <= Level::WARN || is_driver)
    }

    fn event(&self, event: &Event) {
        let mut text = String::new();
        event.record(&mut |_: &Field, value: &dyn Debug| text += &format!("{value:?}"));
        // The receiver outlives the listener.
        let _ = self.0.send((*event.metadata().level(), text));
    }

    // No span is enabled.
    fn new_span(&self, _: &span::Attributes) -> span::Id {
        span::Id::from_u64(1)
    }
    fn record(&self, _: &span::Id, _: &span::Record) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}
