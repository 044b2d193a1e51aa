//! Closing a fence that was left open, so that it does not swallow the next chunk.

use std::sync::Arc;

use tanglewood_core::util::diagnostic::{Diagnostic, error};
use tanglewood_core::util::source::Source;

/// A line as a fence: what comes before the marks, the marks, and the info string.
fn fence(line: &str) -> Option<(&str, &str, &str)> {
    let rest = line.trim_start_matches([' ', '\t', '>']);
    let mark = rest.chars().next().filter(|&mark| mark == '`' || mark == '~')?;
    let info = rest.trim_start_matches(mark);
    let marks = &rest[..rest.len() - info.len()];
    let is_fence = marks.len() >= 3 && !(mark == '`' && info.contains('`'));
    is_fence.then(|| (&line[..line.len() - rest.len()], marks, info.trim()))
}

fn content(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '>']).trim_end()
}

/// Where a chunk begins inside a block with the same fence, the blank line above it closes that
/// block. So every other line stays where it is. Gives an error for each block that was closed.
pub fn close(source: &Arc<Source>) -> (Arc<Source>, Vec<Diagnostic>) {
    let lines: Vec<&str> = source.text.split('\n').collect();
    let mut mended: Vec<String> = vec![];
    let mut faults = vec![];
    let mut open: Option<(usize, &str, &str)> = None;
    for (row, &line) in lines.iter().enumerate() {
        match (fence(line), open) {
            (Some((prefix, marks, _)), None) => open = Some((row, prefix, marks)),
            (Some((_, marks, "")), Some((_, _, own))) if marks.starts_with(own) => open = None,
            (Some((prefix, marks, _)), Some((start, own_prefix, own))) if marks == own => {
                let next = lines.get(row + 1).map_or("", |next| content(next));
                let is_chunk = next.starts_with("<<") && next.ends_with('=');
                if is_chunk && prefix == own_prefix && content(lines[row - 1]).is_empty() {
                    mended[row - 1] = [prefix, marks].concat();
                    let fault = error("this code block is never closed").at(source.row_span(start));
                    faults.push(fault.help("end it with a fence like the opening one"));
                    open = Some((row, prefix, marks));
                }
            }
            _ => {}
        }
        mended.push(line.to_owned());
    }
    (Source::new(&source.path, mended.join("\n")), faults)
}
