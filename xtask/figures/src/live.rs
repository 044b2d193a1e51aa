//! Answering a live page. The same code runs in the tool's server and in the WebAssembly module.

use crate::{Layout, Style, draw, escape, parse, problems};

/// A request is a line of words and then a text. `trace` turns the text into frames. The first
/// word asks for those as `frames` in HTML or as `problems` in JSON, and the others are options.
pub fn answer(
    request: &str,
    trace: impl FnOnce(&str) -> Result<String, String>,
) -> Result<String, String> {
    let (words, text) = request.split_once('\n').unwrap_or(("", request));
    let frames =
        parse(&trace(text)?).map_err(|cause| format!("Cannot draw the trace: {cause}."))?;
    if words == "problems" {
        return problems::json(&frames);
    }
    let mut style =
        Style { hides_path: !words.split(' ').any(|word| word == "path"), ..Style::default() };
    for word in words.split(' ') {
        style.set(word);
    }
    Ok(draw(frames, Layout::Stepper, style, ["", ""], caption))
}

/// The page's script turns mentions into links, since it knows where the chunks are.
fn caption(text: &str) -> String {
    let piece = |(at, piece): (usize, &str)| match piece
        .strip_prefix("<<")
        .and_then(|rest| rest.strip_suffix(">>"))
    {
        Some(name) => format!("<a class=\"mention\"><span>{}</span></a>", escape(name.trim())),
        None if at % 2 == 1 => format!("<code>{}</code>", escape(piece)),
        None => escape(piece),
    };
    text.split('`').enumerate().map(piece).collect()
}
