//! The book's text as a terminal can show it.

use regex::{Captures, Regex};

use crate::literate::parse::EmbedKind;
use crate::util::wrap;

/// A chapter's Markdown as plain text, without what only a page can use.
pub fn prose(markdown: &str) -> String {
    without_fences(&without_page_markup(markdown))
}

/// The same with its paragraphs wrapped, and with quotation marks around the names of chunks.
pub fn wrapped_prose(markdown: &str) -> String {
    let mut lines = vec![];
    let mut is_in_code = false;
    for line in without_page_markup(markdown).lines() {
        is_in_code ^= line.starts_with("```");
        if is_in_code {
            lines.push(line.to_owned());
        } else {
            lines.push(wrap::for_terminal(&replace(line, r"`<<(.*?)>>`", "\"$1\"")));
        }
    }
    without_fences(&lines.join("\n"))
}

fn without_page_markup(markdown: &str) -> String {
    let embed = Regex::new(r"(?ms)^```(\w+).*?^```$").unwrap();
    let text = embed.replace_all(markdown, |block: &Captures| {
        let is_exhibit = EmbedKind::named(&block[1]).is_some();
        if is_exhibit { "(The book has a figure here.)" } else { &block[0] }.to_owned()
    });
    let text = replace(&text, r"<sub>(.*?)</sub>", "$1");
    let text = replace(&text, r"<sup>(.*?)</sup>", "^$1");
    replace(&text, r"\[([^\[\]]+)\]\([^()\s]*(?:\.md|#)[^()\s]*\)", "$1")
}

/// Drops the lines that open and close each block, and the header of each chunk.
fn without_fences(markdown: &str) -> String {
    replace(markdown, r"(?m)^```.*(?:\n|\z)(?:<<.*>>[+:]?=\n)?", "")
}

fn replace(text: &str, pattern: &str, new: &str) -> String {
    Regex::new(pattern).unwrap().replace_all(text, new).into_owned()
}
