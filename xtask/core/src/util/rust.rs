//! Reading Rust with rustc's lexer, to colour code and to tell its names from its comments.

use std::ops::Range;
use std::sync::LazyLock;

use foldhash::HashSet;
use ra_ap_rustc_lexer::{FrontmatterAllowed, LiteralKind, TokenKind, tokenize};

#[derive(Clone, Copy, PartialEq)]
pub enum Token {
    Comment,
    String,
    Lifetime,
    Number,
    Keyword,
    Name,
    /// One character: `::` is two of these.
    Punctuation,
}

const KEYWORDS: [&str; 38] = [
    "Self", "as", "async", "await", "break", "const", "continue", "crate", "dyn", "else", "enum",
    "extern", "false", "fn", "for", "if", "impl", "in", "let", "loop", "match", "mod", "move",
    "mut", "pub", "ref", "return", "self", "static", "struct", "super", "trait", "true", "type",
    "unsafe", "use", "where", "while",
];

fn is_keyword(word: &str) -> bool {
    static SET: LazyLock<HashSet<&str>> = LazyLock::new(|| KEYWORDS.into_iter().collect());
    word.len() <= "continue".len() && SET.contains(word)
}

/// The tokens of `code`, less white space. A chunk is a fragment, so nothing has to be closed.
pub fn tokens(code: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    let mut end = 0;
    tokenize(code, FrontmatterAllowed::No).filter_map(move |lexed| {
        let mut range = end..end + lexed.len as usize;
        end = range.end;
        let token = match lexed.kind {
            TokenKind::Whitespace => return None,
            TokenKind::LineComment { .. } | TokenKind::BlockComment { .. } => Token::Comment,
            TokenKind::Literal {
                kind: LiteralKind::Int { .. } | LiteralKind::Float { .. },
                ..
            } => Token::Number,
            TokenKind::Literal { .. } => Token::String,
            TokenKind::Lifetime { .. } | TokenKind::RawLifetime => Token::Lifetime,
            TokenKind::RawIdent => {
                range.start += "r#".len();
                Token::Name
            }
            TokenKind::Ident if is_keyword(&code[range.clone()]) => Token::Keyword,
            TokenKind::Ident | TokenKind::UnknownPrefix => Token::Name,
            _ => Token::Punctuation,
        };
        Some((token, range))
    })
}

pub fn names(code: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    tokens(code)
        .filter(|(token, _)| *token == Token::Name)
        .map(|(_, range)| (&code[range.clone()], range))
}

/// Where the `#` stands that hides each hidden line, as rustdoc and mdBook have them.
pub fn hidden_line_markers(code: &str) -> impl Iterator<Item = usize> {
    let marks = tokens(code).filter(|(_, range)| &code[range.clone()] == "#");
    marks.map(|(_, range)| range.start).filter(|&at| {
        let before = code[..at].trim_end_matches([' ', '\t']);
        let after = &code[at + 1..];
        let is_first = before.is_empty() || before.ends_with('\n');
        let is_attribute = after.trim_start_matches(' ').starts_with('[');
        is_first && !is_attribute && (after.is_empty() || after.starts_with([' ', '\n']))
    })
}

/// The items that `code` defines, each with its keyword. Tests are left out.
pub fn definitions(code: &str) -> Vec<(Range<usize>, &str)> {
    let mut found = vec![];
    let mut previous = "";
    let mut is_test = false;
    for (token, range) in tokens(code).filter(|(token, _)| *token != Token::Punctuation) {
        let before = &code[..range.start];
        let text = &code[range.clone()];
        is_test |= text == "test" && before.ends_with("#[");
        let defines = matches!(
            previous,
            "fn" | "struct" | "enum" | "trait" | "type" | "const" | "static" | "macro_rules"
        );
        let is_name = token == Token::Name && text != "_";
        if is_name && defines && begins_item(before, previous) && !std::mem::take(&mut is_test) {
            found.push((range, previous));
        }
        previous = text;
    }
    found
}

/// Whether `code` ends in a `keyword` that begins an item.
/// `const` also begins a generic parameter, and is part of a pointer's type.
fn begins_item(code: &str, keyword: &str) -> bool {
    let lead = code.trim_end().trim_end_matches('!').strip_suffix(keyword);
    lead.is_some_and(|lead| !lead.trim_end_matches(' ').ends_with(['<', ',', '*']))
}

#[test]
fn only_named_items_are_definitions() {
    let code = "const _: () = ();\nconst MOST: u8 = 1;\n#[test]\nfn tried() {}\n\
                fn from<const N: usize, const M: usize>(at: *const Node, go: fn(Key)) {}";
    let found = definitions(code).into_iter().map(|(range, kind)| (&code[range], kind));
    assert_eq!(Vec::from_iter(found), [("MOST", "const"), ("from", "fn")]);
}

#[test]
fn strings_and_comments_end_where_rustc_ends_them() {
    let code = r####"a r###"x " y"### b /* /* x */ y */ c '"' d c"x" r#type"####;
    assert_eq!(Vec::from_iter(names(code).map(|(name, _)| name)), ["a", "b", "c", "d", "type"]);
}
