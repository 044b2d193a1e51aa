//! Frames that are shown as the test printed them, for a book that is not about trees.

use crate::escape;

const CAPTION: &str = "@caption ";

/// One frame: a caption, which may be empty, and some lines.
pub struct TextFrame<'t> {
    caption: &'t str,
    lines: Vec<&'t str>,
}

/// A blank line separates frames. A first line is a caption if it says so, or opens with a chunk's name.
pub fn parse(text: &str) -> Vec<TextFrame<'_>> {
    let lines: Vec<&str> = text.lines().collect();
    let mut frames = vec![];
    for block in lines.split(|line| line.trim().is_empty()) {
        let Some((&first, rest)) = block.split_first() else { continue };
        let caption = first.strip_prefix(CAPTION).or(first.starts_with("`<<").then_some(first));
        let lines = if caption.is_some() { rest } else { block };
        frames.push(TextFrame { caption: caption.unwrap_or_default(), lines: lines.to_vec() });
    }
    frames
}

/// `class` is that of the strip. `code` puts a frame's escaped lines in an element, and
/// `caption` turns a caption into HTML.
pub fn draw(
    frames: &[TextFrame],
    class: &str,
    code: fn(&str) -> String,
    mut caption: impl FnMut(&str) -> String,
) -> String {
    let mut html = format!("<div class=\"{class} text\">");
    for frame in frames {
        let lines: Vec<String> = frame.lines.iter().map(|line| escape(line)).collect();
        html += "<div class=\"frame\">";
        html += &code(&lines.join("&#10;"));
        if !frame.caption.is_empty() {
            html += &format!("<p>{}</p>", caption(frame.caption));
        }
        html += "</div>";
    }
    html + "</div>"
}
