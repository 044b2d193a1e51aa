//! Answering the playground: a reader's operations in, a stepper out.

use std::io::Read;

use super::{Reply, Tracer};
use crate::figure::{self, Layout, Style};
use crate::html::escape;
use crate::limits::PLAYGROUND_OPERATIONS;
use crate::parse::mention;

/// Enough for the most operations on the longest keys.
const MOST_BYTES: usize = 25 * PLAYGROUND_OPERATIONS;

pub(super) fn answer(body: &mut dyn Read, tracer: &Tracer) -> Reply {
    let mut operations = String::new();
    let is_read = body.take(MOST_BYTES as u64 + 1).read_to_string(&mut operations).is_ok();
    if !is_read
        || operations.len() > MOST_BYTES
        || operations.split([' ', ',', '\n', '\t']).filter(|word| !word.is_empty()).count()
            > PLAYGROUND_OPERATIONS
    {
        return Reply::new(
            413,
            "txt",
            format!(
                "That is past the limit of {PLAYGROUND_OPERATIONS} operations or {MOST_BYTES} bytes of text."
            ),
        );
    }
    let traced = tracer(&operations).map_err(|report| report.render(false));
    match traced.and_then(|text| {
        figure::parse(&text).map_err(|cause| format!("Cannot draw the trace: {cause}."))
    }) {
        Ok(frames) => Reply::new(
            200,
            "html",
            figure::draw(frames, Layout::Stepper, Style::default(), caption),
        ),
        Err(fault) => Reply::new(422, "txt", fault),
    }
}

/// The page's script turns mentions into links, since it knows where the chunks are.
fn caption(text: &str) -> String {
    let piece = |(at, piece): (usize, &str)| match mention(piece) {
        Some(name) => format!("<a class=\"mention\"><span>{}</span></a>", escape(&name)),
        None if at % 2 == 1 => format!("<code>{}</code>", escape(piece)),
        None => escape(piece),
    };
    text.split('`').enumerate().map(piece).collect()
}
