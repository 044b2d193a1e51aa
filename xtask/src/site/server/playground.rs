//! Answering a live page, by running the book's code natively.

use tanglewood_core::util::limits::{PLAYGROUND_BYTES, PLAYGROUND_OPERATIONS};

use super::{Reply, Tracer};

/// Operations after a `|`, or all if there is none, are drawn, and each frame is a whole tree.
pub(super) fn answer(request: &str, tracer: &Tracer) -> Reply {
    let text = request.split_once('\n').map_or(request, |(_, text)| text);
    let drawn = text.rsplit('|').next().unwrap_or(text).replace(',', " ");
    if request.len() > PLAYGROUND_BYTES || drawn.split_whitespace().count() > PLAYGROUND_OPERATIONS
    {
        let limit =
            format!("{PLAYGROUND_OPERATIONS} operations or {PLAYGROUND_BYTES} bytes of text");
        return Reply::new(413, "txt", format!("That is past the limit of {limit}."));
    }
    match figures::answer(request, |text| {
        tracer(text).map_err(|failure| failure.diagnostics().render(false))
    }) {
        Ok(answer) => Reply::new(200, "html", answer),
        Err(fault) => Reply::new(422, "txt", fault),
    }
}
