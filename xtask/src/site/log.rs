//! What mdBook logs. It reports many faults in no other way, and then succeeds.

use std::fmt::Debug;
use std::sync::mpsc::{self, Sender};

use tracing::field::Field;
use tracing::{Event, Level, Metadata, Subscriber, span};

use crate::text::diagnostic::{Report, Result, error, warning};

/// Runs `render`, printing mdBook's warnings and failing on its errors.
pub fn listening<T>(render: impl FnOnce() -> Result<T>) -> Result<T> {
    let (sender, logged) = mpsc::channel();
    let rendered = tracing::subscriber::with_default(Listener(sender), render);
    let mut warnings = Report::default();
    let mut errors = Report::default();
    let mut logged: Vec<(Level, String)> = logged.try_iter().collect();
    // A page that is rendered twice is complained of twice.
    let mut seen = std::collections::HashSet::new();
    logged.retain(|(_, text)| seen.insert(text.clone()));
    for (level, text) in logged {
        match level {
            Level::ERROR => errors.push(error(format!("mdBook says: {text}"))),
            _ => warnings.push(warning(format!("mdBook says: {text}"))),
        }
    }
    warnings.print();
    match rendered {
        Ok(value) => errors.or(value),
        Err(failure) => Err(failure.with(errors)),
    }
}

struct Listener(Sender<(Level, String)>);

impl Subscriber for Listener {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.is_event() && *metadata.level() <= Level::WARN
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
