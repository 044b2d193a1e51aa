//! Divides Rust into items and statements, with `syn`. Exercises use this to match the items in a
//! learner's file with those in the book's version of the file. The `check` command uses it to
//! decide which parts of an example must go inside `main`.

use std::ops::Range;

use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Block, ImplItem, Stmt};

use super::log::{OkOrLog, debug};
use super::rust;
use super::rust::Token;

/// `syn` recurses for each level of nesting, so it runs on a thread with a stack of this size.
const STACK_BYTES: usize = 128 << 20;
/// Code whose [`estimated_depth`] exceeds this is not parsed, because it could overflow that stack.
const MAX_DEPTH: usize = 2000;

/// An item, a statement or an inner attribute.
pub struct Item {
    /// The item's bytes in the code, including its attributes.
    pub range: Range<usize>,
    /// Identifies the item among its siblings. This is `fn main` or the like for a named item, the
    /// header for an `impl`, and `use` for every import. See `unnamed_key` for the rest.
    pub key: String,
    /// Whether `syn` parses this as a statement and not as an item. A statement that contains tests,
    /// such as a macro call that defines them, counts as an item.
    pub is_statement: bool,
    /// For an inline module or an `impl`: the range between its braces, and the items there.
    pub body: Option<(Range<usize>, Vec<Item>)>,
}

/// The items and statements of a file or of an example. Returns `None` if the code is not valid
/// Rust, or is nested too deeply.
pub fn parse(code: &str) -> Option<Vec<Item>> {
    if estimated_depth(code) > MAX_DEPTH {
        return None;
    }
    // `syn` keeps a thread-local copy of the code for its spans. Ending the thread frees that too.
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, || parse_on_this_thread(code))
            .ok_or_log("start a thread to parse Rust")?;
        thread.join().unwrap_or_else(|_| {
            debug!("the thread that parses Rust panicked");
            None
        })
    })
}

fn parse_on_this_thread(code: &str) -> Option<Vec<Item>> {
    let parser = |input: ParseStream| {
        let mut items = vec![];
        for attribute in Attribute::parse_inner(input)? {
            items.push(Item::new(code, &attribute, None));
        }
        for statement in Block::parse_within(input)? {
            items.push(Item::from_statement(code, &statement));
        }
        Ok(items)
    };
    parser.parse_str(code).ok()
}

/// Estimates how deeply `code` is nested, without parsing it.
///
/// Any bracket, operator or keyword may open a level, as in `((x))`, `--x` or `return return x`.
/// A `;`, `,`, `fn` or `impl` is taken to close every level that was opened since the enclosing
/// bracket. The estimate is usually too high, but it is too low where the nesting continues past
/// such a token, as in `A<B, A<B, C>>` or `fn() -> fn() -> T`.
fn estimated_depth(code: &str) -> usize {
    // For each bracket that is still open, the depth just inside it.
    let mut open_bracket_depths = vec![];
    let mut depth = 0;
    let mut max_depth = 0;
    for (token, range) in rust::tokens(code) {
        match &code[range] {
            "(" | "[" | "{" => {
                depth += 1;
                open_bracket_depths.push(depth);
            }
            ")" | "]" | "}" => depth = open_bracket_depths.pop().unwrap_or(0),
            ";" | "," | "fn" | "impl" => depth = open_bracket_depths.last().copied().unwrap_or(0),
            _ if matches!(token, Token::Punctuation | Token::Keyword) => depth += 1,
            _ => {}
        }
        max_depth = max_depth.max(depth);
    }
    max_depth
}

impl Item {
    pub fn is_impl(&self) -> bool {
        self.key.starts_with("impl ")
    }

    /// An item with no body. If `key` is `None`, a key is made from the item's text.
    fn new(code: &str, syntax: &impl Spanned, key: Option<String>) -> Self {
        let range = syntax.span().byte_range();
        let key = key.unwrap_or_else(|| unnamed_key(&code[range.clone()]));
        Self { range, key, is_statement: false, body: None }
    }

    fn from_statement(code: &str, statement: &Stmt) -> Self {
        if let Stmt::Item(item) = statement {
            return Self::from_item(code, item);
        }
        let mut item = Self::new(code, statement, None);
        item.is_statement = !has_tests(&code[item.range.clone()]);
        item
    }

    fn from_item(code: &str, item: &syn::Item) -> Self {
        Self { body: item_body(code, item), ..Self::new(code, item, item_key(code, item)) }
    }

    fn from_impl_item(code: &str, item: &ImplItem) -> Self {
        let key = match item {
            ImplItem::Fn(item) => Some(format!("fn {}", item.sig.ident)),
            ImplItem::Const(item) => Some(format!("const {}", item.ident)),
            ImplItem::Type(item) => Some(format!("type {}", item.ident)),
            _ => None,
        };
        Self::new(code, item, key)
    }
}

/// The [`Item::key`] of `item`, or `None` if it has no name to make a key from.
fn item_key(code: &str, item: &syn::Item) -> Option<String> {
    match item {
        syn::Item::Fn(item) => Some(format!("fn {}", item.sig.ident)),
        syn::Item::Const(item) if item.ident != "_" => Some(format!("const {}", item.ident)),
        syn::Item::Static(item) => Some(format!("static {}", item.ident)),
        syn::Item::Struct(item) => Some(format!("struct {}", item.ident)),
        syn::Item::Enum(item) => Some(format!("enum {}", item.ident)),
        syn::Item::Trait(item) => Some(format!("trait {}", item.ident)),
        syn::Item::Type(item) => Some(format!("type {}", item.ident)),
        syn::Item::Mod(item) => Some(format!("mod {}", item.ident)),
        syn::Item::Macro(item) => item.ident.as_ref().map(|name| format!("macro {name}")),
        syn::Item::Use(_) => Some("use".to_owned()),
        syn::Item::Impl(item) => {
            let start = item.impl_token.span.byte_range().start;
            let end = item.self_ty.span().byte_range().end;
            Some(significant_tokens(&code[start..end]).join(" "))
        }
        _ => None,
    }
}

/// The key of an item that has no name. If its `text` contains a function `f`, as a macro call that
/// defines tests does, the key is `around f`. Otherwise the key is its tokens, joined together.
fn unnamed_key(text: &str) -> String {
    let tokens = significant_tokens(text);
    match tokens.windows(2).find(|pair| pair[0] == "fn") {
        Some(pair) => format!("around {}", pair[1]),
        None => tokens.concat(),
    }
}

/// The [`Item::body`] of `item`.
fn item_body(code: &str, item: &syn::Item) -> Option<(Range<usize>, Vec<Item>)> {
    let (braces, items) = match item {
        syn::Item::Mod(syn::ItemMod { content: Some((braces, items)), .. }) => {
            (braces, items.iter().map(|item| Item::from_item(code, item)).collect())
        }
        syn::Item::Impl(syn::ItemImpl { brace_token, items, .. }) => {
            (brace_token, items.iter().map(|item| Item::from_impl_item(code, item)).collect())
        }
        _ => return None,
    };
    let start = braces.span.open().byte_range().end;
    let end = braces.span.close().byte_range().start;
    Some((start..end, items))
}

/// The tokens of `code` without comments and commas, because a formatter may change those.
pub fn significant_tokens(code: &str) -> Vec<&str> {
    let tokens = rust::tokens(code).filter(|(token, _)| *token != Token::Comment);
    tokens.map(|(_, range)| &code[range]).filter(|text| *text != ",").collect()
}

/// Whether `code` contains `#[test]` or an attribute such as `#[tokio::test]`, even inside a macro.
pub fn has_tests(code: &str) -> bool {
    let tokens = significant_tokens(code);
    for (index, pair) in tokens.windows(2).enumerate() {
        if pair != ["#", "["] {
            continue;
        }
        let path =
            tokens[index + 2..].iter().take_while(|token| !["]", "(", "=", "#"].contains(token));
        if path.last() == Some(&"test") {
            return true;
        }
    }
    false
}

#[test]
fn only_an_attribute_makes_a_test() {
    for code in ["#[test] fn f() {}", "m! { #[tokio::test(flavor = \"x\")] fn f() {} }"] {
        assert!(has_tests(code), "{code}");
    }
    for code in ["m::test();", "v[test]", "#[cfg(test)] mod m {}", "#[doc = test] fn f() {}"] {
        assert!(!has_tests(code), "{code}");
    }
}

#[test]
fn code_is_divided_where_rust_divides_it() {
    let code = "#![allow(x)] use a::{b, c}; // é }\n#[test] pub(crate) const fn f() { \"}\"; }\n\
                const A: B = B { c: [1; 2] }; impl A for B { fn g() {} } let x = if y { 1 } else { 2 }; mod m;";
    let items = parse(code).unwrap();
    let keys: Vec<&str> =
        items.iter().filter(|item| !item.is_statement).map(|item| &*item.key).collect();
    assert_eq!(keys, ["#![allow(x)]", "use", "fn f", "const A", "impl A for B", "mod m"]);
    assert_eq!(&code[items[2].range.clone()], "#[test] pub(crate) const fn f() { \"}\"; }");
    assert_eq!(&code[items[4].body.as_ref().unwrap().0.clone()], " fn g() {} ");
}

#[test]
fn no_nesting_exhausts_the_stack() {
    for (open, close) in [("(", ")"), ("-", ""), ("&", ""), ("return ", "")] {
        let nested = |depth| format!("{}x{}", open.repeat(depth), close.repeat(depth));
        assert!(parse(&nested(MAX_DEPTH)).is_some());
        assert!(parse(&nested(100_000)).is_none());
    }
}
