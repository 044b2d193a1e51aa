//! Dividing Rust into items and statements by its brackets, which works on a fragment too.

use std::ops::Range;

use super::rust::{self, Token};

const MODIFIERS: [&str; 4] = ["pub", "unsafe", "async", "extern"];
const KINDS: [&str; 12] = [
    "fn",
    "mod",
    "struct",
    "enum",
    "union",
    "trait",
    "impl",
    "type",
    "const",
    "static",
    "use",
    "macro_rules",
];

pub struct Item<'c> {
    /// With its attributes.
    pub range: Range<usize>,
    /// Its first word after any attributes and modifiers, such as `fn`; `#!` for an inner attribute.
    pub kind: &'c str,
    /// What tells it from others of its kind: most often its name.
    pub name: String,
    /// What lies between the braces that end it.
    pub body: Option<Range<usize>>,
    /// Whether there is a `#[test]` on it or in it.
    pub has_tests: bool,
}

impl Item<'_> {
    /// Whether it must stand inside a function.
    pub fn is_statement(&self) -> bool {
        !(KINDS.contains(&self.kind) || matches!(self.kind, "#!" | "crate") || self.has_tests)
    }
}

struct Word<'c> {
    text: &'c str,
    range: Range<usize>,
    /// The brackets around it. A bracket is not inside itself.
    depth: usize,
}

/// The items in one stretch of `code`.
pub fn items(code: &str, within: Range<usize>) -> Vec<Item<'_>> {
    let (mut items, mut words, mut depth) = (vec![], vec![], 0_usize);
    for (token, range) in rust::tokens(&code[within.clone()]) {
        let range = within.start + range.start..within.start + range.end;
        let text = &code[range.clone()];
        if token == Token::Comment {
            continue;
        }
        depth = depth.saturating_sub(usize::from(matches!(text, ")" | "]" | "}")));
        words.push(Word { text, range, depth });
        depth += usize::from(matches!(text, "(" | "[" | "{"));
        let is_end = depth == 0
            && match text {
                ";" => true,
                "}" => {
                    !matches!(head(&words)[..], ["const" | "static" | "use" | "type" | "let", ..])
                }
                "]" => words.len() > 1 && [words[0].text, words[1].text] == ["#", "!"],
                _ => false,
            };
        if is_end {
            items.extend(item(&std::mem::take(&mut words)));
        }
    }
    items.extend(item(&words));
    items
}

/// The words outside all brackets, from the item's kind on.
fn head<'c>(words: &[Word<'c>]) -> Vec<&'c str> {
    let outside = words.iter().filter(|word| word.depth == 0).map(|word| word.text);
    let is_lead =
        |text: &&str| MODIFIERS.contains(text) || text.starts_with(['#', '[', ']', '(', ')', '"']);
    let mut head: Vec<&str> = outside.skip_while(is_lead).collect();
    if let ["const", "fn" | "unsafe" | "async", ..] = head[..] {
        head.drain(..head.iter().position(|&word| word == "fn").unwrap_or(0));
    }
    head
}

fn item<'c>(words: &[Word<'c>]) -> Option<Item<'c>> {
    let (first, last) = (words.first()?, words.last()?);
    let whole = || words.iter().map(|word| word.text).collect::<String>();
    let head = head(words);
    let (kind, name) = match head[..] {
        ["!", ..] => ("#!", whole()),
        ["impl", ..] => ("impl", head.concat()),
        ["macro_rules", _, name, ..] => ("macro_rules", name.to_owned()),
        [kind, name, ..] if KINDS.contains(&kind) && name != "_" => (kind, name.to_owned()),
        // A macro that makes functions goes by the first of them.
        _ => {
            let function = words.windows(2).find(|pair| pair[0].text == "fn");
            (
                head.first().copied().unwrap_or(""),
                function.map_or_else(whole, |pair| pair[1].text.into()),
            )
        }
    };
    let opening = words.iter().rfind(|word| word.depth == 0 && word.text == "{");
    let is_test = |three: &[Word]| {
        matches!([0, 1, 2].map(|at| three[at].text), ["[" | ":", "test", "]" | "("])
    };
    Some(Item {
        range: first.range.start..last.range.end,
        kind,
        name,
        body: opening
            .filter(|_| last.text == "}")
            .map(|opening| opening.range.end..last.range.start),
        has_tests: words.windows(3).any(is_test),
    })
}

#[test]
fn code_is_divided_where_rust_divides_it() {
    let code = "#![allow(x)] use a::{b, c}; // }\n#[test] pub(crate) const fn f() { \"}\"; }\n\
                const A: B = B { c: [1; 2] }; impl A for B {} let x = if y { 1 } else { 2 }; mod m;";
    let found = items(code, 0..code.len());
    let summary = found.iter().map(|item| (item.kind, item.has_tests, item.is_statement()));
    let plain = |kind| (kind, false, false);
    assert_eq!(
        Vec::from_iter(summary),
        [
            plain("#!"),
            plain("use"),
            ("fn", true, false),
            plain("const"),
            plain("impl"),
            ("let", false, true),
            plain("mod")
        ]
    );
    assert_eq!((&*found[2].name, &code[found[2].body.clone().unwrap()]), ("f", " \"}\"; "));
}
