//! Colouring code when the book is made, so that it needs no script and references stay whole.

use std::ops::Range;

use tanglewood_core::literate::parse::is_word_char;
use tanglewood_core::util::rust;
use tanglewood_core::util::rust::Token;

use super::html::escape;

/// HTML for each line of `code`. Rust is coloured, in the classes that mdBook's themes know.
pub fn lines(code: &str, is_rust: bool) -> Vec<String> {
    linked_lines(code, is_rust, |_| None)
}

/// How the link from a name to its definition opens. The keyboard has the index, and is spared these.
pub const NAME_LINK_START: &str = "<a class=\"def\" tabindex=\"-1\" href=\"";

/// The same, with a link on each name for whose place `address` gives one.
pub fn linked_lines(
    code: &str,
    is_rust: bool,
    address: impl Fn(Range<usize>) -> Option<String>,
) -> Vec<String> {
    let mut lines = vec![String::new()];
    let mut done = 0;
    for (token, range) in rust::tokens(code).take_while(|_| is_rust) {
        let before = &code[..range.start];
        let text = &code[range.clone()];
        let after = &code[range.end..];
        let link = if token == Token::Name { address(range.clone()) } else { None };
        let class = match token {
            Token::Punctuation => continue,
            Token::Comment => "comment",
            Token::String => "string",
            Token::Lifetime => "symbol",
            Token::Number => "number",
            Token::Keyword => "keyword",
            Token::Name if before.ends_with("fn ") => "title",
            Token::Name if after.starts_with('!') && !after.starts_with("!=") => "built_in",
            Token::Name if text.starts_with(char::is_uppercase) => "type",
            Token::Name if before.ends_with(char::is_whitespace) && link.is_none() => continue,
            Token::Name => "",
        };
        put(&mut lines, &code[done..range.start], None);
        match link.zip(lines.last_mut()) {
            Some((address, line)) if class.is_empty() => {
                line.extend([NAME_LINK_START, &address, "\">", &escape(text), "</a>"])
            }
            Some((address, line)) => line.extend([
                NAME_LINK_START,
                &address,
                "\"><span class=\"hljs-",
                class,
                "\">",
                &escape(text),
                "</span></a>",
            ]),
            None => put(&mut lines, text, Some(class)),
        }
        done = range.end;
    }
    put(&mut lines, &code[done..], (!is_rust).then_some(""));
    lines.pop_if(|last| last.is_empty());
    lines
}

/// Adds `text` to the last of `lines`, and to new ones. An empty class is for words that have no colour.
fn put(lines: &mut Vec<String>, text: &str, class: Option<&str>) {
    for (index, piece) in text.split('\n').enumerate() {
        if index > 0 {
            lines.push(String::new());
        }
        let Some(line) = lines.last_mut().filter(|_| !piece.is_empty()) else { continue };
        match class {
            None => *line += &escape(piece),
            Some("") => *line += &searchable(piece, escape, true),
            Some(class) => {
                line.extend(["<span class=\"hljs-", class, "\">", &escape(piece), "</span>"])
            }
        }
    }
}

/// Text in which search finds each word. mdBook breaks words at spaces and at opening tags only, so a word
/// that comes after punctuation, as `rotate` does in `self.rotate`, gets a tag.
pub fn searchable(text: &str, escape: fn(&str) -> String, after_punctuation: bool) -> String {
    let mut html = String::new();
    let mut is_hidden = after_punctuation;
    for piece in text.split_inclusive(|c| !is_word_char(c)) {
        if is_hidden && piece.starts_with(is_word_char) {
            html.extend(["<span>", &escape(piece), "</span>"]);
        } else {
            html += &escape(piece);
        }
        is_hidden = !piece.ends_with(char::is_whitespace);
    }
    html
}
