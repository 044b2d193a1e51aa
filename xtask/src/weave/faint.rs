//! The lines that a book asks to have shown faintly.

use tanglewood_core::literate::parse::{Code, Part};
use tanglewood_core::util::rust;
use tanglewood_core::util::rust::Token;

/// For each line of `part`, whether it begins with one of `starts`, or goes on with a call that does.
pub fn flags(part: &Part, starts: &[String]) -> Vec<bool> {
    let mut faint = vec![];
    let mut open = 0;
    for line in &part.lines {
        let text = line.row.text.trim_start();
        let is_faint = !matches!(line.code, Code::Reference(_))
            && (open > 0 || starts.iter().any(|start| text.starts_with(start)));
        open = if is_faint && part.options().is_rust() { still_open(text, open) } else { 0 };
        faint.push(is_faint);
    }
    faint
}

/// The number of parentheses that are open after `line`.
fn still_open(line: &str, mut open: usize) -> usize {
    for (_, range) in rust::tokens(line).filter(|(token, _)| *token == Token::Punctuation) {
        match &line[range] {
            "(" => open += 1,
            ")" => open = open.saturating_sub(1),
            _ => {}
        }
    }
    open
}
