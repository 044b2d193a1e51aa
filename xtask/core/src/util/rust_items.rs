//! Dividing Rust into items and statements, with `syn`.

use std::ops::Range;

use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Block, ImplItem, Stmt};

use super::rust;
use super::rust::Token;

/// `syn` takes stack for each level of nesting, so it gets a large one, and no code nested deeper than this.
const STACK: usize = 128 << 20;
const DEPTH: usize = 2000;

pub struct Item {
    /// With its attributes.
    pub range: Range<usize>,
    /// What tells it from the others beside it, such as `fn main`.
    pub key: String,
    /// Whether it must stand inside a function.
    pub is_statement: bool,
    /// For a module or an `impl`: what lies between its braces, and the items there.
    pub body: Option<(Range<usize>, Vec<Item>)>,
}

/// The items and statements of a file or of an example; nothing if it is not Rust.
pub fn parse(code: &str) -> Option<Vec<Item>> {
    if depth(code) > DEPTH {
        return None;
    }
    let contents = |input: ParseStream| {
        let attributes = Attribute::parse_inner(input)?;
        let mut items: Vec<Item> = attributes.iter().map(|own| plain(code, own, None)).collect();
        items.extend(Block::parse_within(input)?.iter().map(|own| statement(code, own)));
        Ok(items)
    };
    // The thread also takes with it the copy of the code that `syn` keeps for its spans.
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK);
        thread.spawn_scoped(scope, || contents.parse_str(code).ok()).ok()?.join().ok()?
    })
}

/// More than `code` can be nested: the most marks that stand between two ends of statements or
/// of arguments, with those of the brackets around them.
fn depth(code: &str) -> usize {
    let mut outer = vec![];
    let mut here = 0;
    let mut most = 0;
    for (token, range) in rust::tokens(code) {
        match &code[range] {
            "(" | "[" | "{" => {
                here += 1;
                outer.push(here);
            }
            ")" | "]" | "}" => here = outer.pop().unwrap_or(0),
            ";" | "," | "fn" | "impl" => here = outer.last().copied().unwrap_or(0),
            _ if matches!(token, Token::Punctuation | Token::Keyword) => here += 1,
            _ => {}
        }
        most = most.max(here);
    }
    most
}

fn statement(code: &str, statement: &Stmt) -> Item {
    match statement {
        Stmt::Item(own) => item(code, own),
        _ => {
            let found = plain(code, statement, None);
            Item { is_statement: !has_tests(&code[found.range.clone()]), ..found }
        }
    }
}

fn item(code: &str, item: &syn::Item) -> Item {
    let name = match item {
        syn::Item::Fn(own) => Some(format!("fn {}", own.sig.ident)),
        syn::Item::Const(own) if own.ident != "_" => Some(format!("const {}", own.ident)),
        syn::Item::Static(own) => Some(format!("static {}", own.ident)),
        syn::Item::Struct(own) => Some(format!("struct {}", own.ident)),
        syn::Item::Enum(own) => Some(format!("enum {}", own.ident)),
        syn::Item::Trait(own) => Some(format!("trait {}", own.ident)),
        syn::Item::Type(own) => Some(format!("type {}", own.ident)),
        syn::Item::Mod(own) => Some(format!("mod {}", own.ident)),
        syn::Item::Macro(own) => own.ident.as_ref().map(|name| format!("macro {name}")),
        syn::Item::Use(_) => Some("use".to_owned()),
        syn::Item::Impl(own) => {
            let header =
                own.impl_token.span.byte_range().start..own.self_ty.span().byte_range().end;
            Some(significant_tokens(&code[header]).join(" "))
        }
        _ => None,
    };
    let body = match item {
        syn::Item::Mod(syn::ItemMod { content: Some((braces, items)), .. }) => {
            Some((braces, items.iter().map(|own| self::item(code, own)).collect()))
        }
        syn::Item::Impl(own) => {
            Some((&own.brace_token, own.items.iter().map(|own| member(code, own)).collect()))
        }
        _ => None,
    };
    let body = body.map(|(braces, items)| {
        (braces.span.open().byte_range().end..braces.span.close().byte_range().start, items)
    });
    Item { body, ..plain(code, item, name) }
}

fn member(code: &str, member: &ImplItem) -> Item {
    let name = match member {
        ImplItem::Fn(own) => Some(format!("fn {}", own.sig.ident)),
        ImplItem::Const(own) => Some(format!("const {}", own.ident)),
        ImplItem::Type(own) => Some(format!("type {}", own.ident)),
        _ => None,
    };
    plain(code, member, name)
}

/// What has no name goes by the first function in it, as a macro that makes tests does, or else by its text.
fn plain(code: &str, syntax: &impl Spanned, name: Option<String>) -> Item {
    let range = syntax.span().byte_range();
    let key = name.unwrap_or_else(|| {
        let words = significant_tokens(&code[range.clone()]);
        let function = words.windows(2).find(|pair| pair[0] == "fn");
        function.map_or_else(|| words.concat(), |pair| format!("around {}", pair[1]))
    });
    Item { range, key, is_statement: false, body: None }
}

/// The tokens that a formatter would leave as they are.
pub fn significant_tokens(code: &str) -> Vec<&str> {
    let tokens = rust::tokens(code).filter(|(token, _)| *token != Token::Comment);
    tokens.map(|(_, range)| &code[range]).filter(|word| *word != ",").collect()
}

/// Whether `code` holds a `#[test]`, or another crate's such attribute, even inside a macro.
pub fn has_tests(code: &str) -> bool {
    significant_tokens(code).windows(3).any(|three| matches!(three, ["[" | ":", "test", "]" | "("]))
}

#[test]
fn code_is_divided_where_rust_divides_it() {
    let code = "#![allow(x)] use a::{b, c}; // é }\n#[test] pub(crate) const fn f() { \"}\"; }\n\
                const A: B = B { c: [1; 2] }; impl A for B { fn g() {} } let x = if y { 1 } else { 2 }; mod m;";
    let found = parse(code).unwrap();
    let keys: Vec<&str> =
        found.iter().filter(|item| !item.is_statement).map(|item| &*item.key).collect();
    assert_eq!(keys, ["#![allow(x)]", "use", "fn f", "const A", "impl A for B", "mod m"]);
    assert_eq!(&code[found[2].range.clone()], "#[test] pub(crate) const fn f() { \"}\"; }");
    assert_eq!(&code[found[4].body.as_ref().unwrap().0.clone()], " fn g() {} ");
}

#[test]
fn no_nesting_exhausts_the_stack() {
    for (open, close) in [("(", ")"), ("-", ""), ("&", ""), ("return ", "")] {
        let nested = |depth| format!("{}x{}", open.repeat(depth), close.repeat(depth));
        assert!(parse(&nested(DEPTH)).is_some());
        assert!(parse(&nested(100_000)).is_none());
    }
}
