//! Carries a learner's answer into a newer version of a Rust file, if the learner's folder has no record
//! of the code that it was given.
//!
//! [`merge`](super::merge) calls this module. The two versions are matched by the names of their
//! *items*: functions, types and so on. A *hole* is a place where the learner has to write.

use std::collections::HashSet;
use std::ops::Range;

use super::merge_imports::{add_import, imported_names};
use crate::project::write::Files;
use crate::util::rust::{self, Token};
use crate::util::rust_items::{self, Item, significant_tokens};

/// Returns `new_code` with the learner's body in each function that has a hole. `pieces` are the parts of
/// `new_code` outside its holes. If the book has changed a function's types, its new signature is used,
/// since the new tests call that.
///
/// Returns `None` if a hole is outside any function, or if the functions cannot be paired by name.
pub fn move_function_bodies(
    learner_code: &str,
    new_code: &str,
    pieces: &[String],
) -> Option<String> {
    let learner_items = rust_items::parse(learner_code)?;
    let learner_items = flatten_impls(&learner_items);
    let new_items = rust_items::parse(new_code)?;
    let holes = hole_ranges(new_code, pieces)?;
    let overlaps = |item: &Item, hole: &Range<usize>| {
        item.range.start < hole.end && hole.start < item.range.end
    };
    let mut items_with_holes = flatten_impls(&new_items);
    items_with_holes.retain(|item| holes.iter().any(|hole| overlaps(item, hole)));
    if !holes.iter().all(|hole| items_with_holes.iter().any(|item| overlaps(item, hole))) {
        return None;
    }

    let mut merged = String::new();
    let mut copied_to = 0;
    for item in &items_with_holes {
        let new = Function::at(new_code, only_item(&items_with_holes, &item.key)?)?;
        let learners = Function::at(learner_code, only_item(&learner_items, &item.key)?)?;
        merged += &new_code[copied_to..new.start];
        // The learner may have renamed a parameter, or made it `mut`.
        let has_same_types = learners.signature_without_names() == new.signature_without_names();
        merged += if has_same_types { learners.signature } else { new.signature };
        merged += learners.body;
        copied_to = item.range.end;
    }
    Some(merged + &new_code[copied_to..])
}

/// Returns `items`, with the members of each `impl` block in place of that block.
fn flatten_impls(items: &[Item]) -> Vec<&Item> {
    let mut flat = vec![];
    for item in items {
        match &item.body {
            Some((_, members)) if is_impl(item) => flat.extend(members),
            _ => flat.push(item),
        }
    }
    flat
}

fn is_impl(item: &Item) -> bool {
    item.key.starts_with("impl ")
}

/// Returns the item with this key, or `None` unless there is exactly one.
fn only_item<'i>(items: &[&'i Item], key: &str) -> Option<&'i Item> {
    let mut matches = items.iter().copied().filter(|item| item.key == key);
    matches.next().filter(|_| matches.next().is_none())
}

/// Returns the ranges of `code` between its `pieces`.
fn hole_ranges(code: &str, pieces: &[String]) -> Option<Vec<Range<usize>>> {
    let [first, middle @ .., last] = pieces else { return None };
    let mut holes = vec![];
    let mut start = first.len();
    for piece in middle {
        let end = start + code.get(start..)?.find(piece)?;
        holes.push(start..end);
        start = end + piece.len();
    }
    holes.push(start..code.strip_suffix(last)?.len());
    Some(holes)
}

struct Function<'c> {
    /// The offset of the keyword `fn` in the file.
    start: usize,
    /// The text from `fn` up to the body.
    signature: &'c str,
    /// The body, with its braces.
    body: &'c str,
}

impl<'c> Function<'c> {
    /// Returns `None` if `item` is not a function.
    fn at(code: &'c str, item: &Item) -> Option<Self> {
        if !item.key.starts_with("fn ") {
            return None;
        }
        let text = &code[item.range.clone()];
        let (_, keyword) = rust::tokens(text).find(|(_, range)| &text[range.clone()] == "fn")?;
        let text = &text[keyword.start..];
        // The body is the last pair of braces that no other pair encloses.
        let mut depth = 0;
        let mut body_start = None;
        for (_, range) in rust::tokens(text) {
            if &text[range.clone()] == "{" {
                if depth == 0 {
                    body_start = Some(range.start);
                }
                depth += 1;
            } else if &text[range] == "}" {
                depth -= 1;
            }
        }
        let (signature, body) = text.split_at(body_start?);
        Some(Self { start: item.range.start + keyword.start, signature, body })
    }

    /// The signature's tokens, without the `name` or `mut name` of each parameter.
    fn signature_without_names(&self) -> Vec<&'c str> {
        let tokens = significant_tokens(self.signature);
        let mut kept = vec![];
        let mut rest = &tokens[..];
        while let [first, ..] = rest {
            let length = match rest {
                ["mut", _, ":", next, ..] if *next != ":" => 3,
                [name, ":", next, ..] if *name != ":" && *next != ":" => 2,
                _ => {
                    kept.push(*first);
                    1
                }
            };
            rest = &rest[length..];
        }
        kept
    }
}

/// An item of the learner's file that the book does not supply.
struct Helper<'c> {
    /// The helper is needed if the answer uses one of these names.
    names: Vec<&'c str>,
    text: String,
    kind: HelperKind,
}

enum HelperKind {
    Import,
    /// A macro must stand above its uses.
    Macro,
    Other,
}

/// Returns `merged` with the helpers that the answer in it uses. `new_code` is the book's version of this
/// file, and `new_files` are all of the book's files.
///
/// This goes by names alone, so it can miss a helper. The caller must tell the learner so.
pub fn add_helpers(
    learner_code: &str,
    mut merged: String,
    new_code: &str,
    new_files: &Files,
) -> String {
    let mut taken = TakenNames { used: names_in(new_code), defined: definitions_in(&merged) };
    for (_, bytes) in new_files.iter().filter(|(path, _)| path.ends_with(".rs")) {
        taken.defined.extend(definitions_in(&String::from_utf8_lossy(bytes)));
    }
    let items = rust_items::parse(learner_code).unwrap_or_default();
    let mut helpers = find_helpers(learner_code, &items, &taken);
    helpers.retain(|helper| !merged.contains(&helper.text));

    let mut used_names = names_in(&merged);
    // A helper may use another helper, so repeat until none is added.
    while let Some(index) =
        helpers.iter().position(|helper| helper.names.iter().any(|name| used_names.contains(*name)))
    {
        let Helper { text, kind, .. } = helpers.remove(index);
        used_names.extend(names_in(&text));
        match kind {
            HelperKind::Import => merged = add_import(&merged, &text).unwrap_or(merged),
            HelperKind::Macro => merged.insert_str(start_of_definitions(&merged), &(text + "\n\n")),
            HelperKind::Other => merged += &format!("\n{text}\n"),
        }
    }
    merged
}

/// What shows that an item of the learner's file is an old version of the book's code, and not a helper.
struct TakenNames {
    /// Every name in the book's version of the file.
    used: HashSet<String>,
    /// The key of each item that is defined already, such as `fn main`.
    defined: HashSet<String>,
}

impl TakenNames {
    /// Returns the name that `item` defines, unless it has none or the name is taken.
    fn free_name<'i>(&self, item: &'i Item) -> Option<&'i str> {
        let (_kind, name) = item.key.split_once(' ').filter(|_| !is_impl(item))?;
        (!self.defined.contains(&item.key) && !self.used.contains(name)).then_some(name)
    }
}

fn find_helpers<'c>(code: &'c str, items: &'c [Item], taken: &TakenNames) -> Vec<Helper<'c>> {
    let learners_names: HashSet<&str> =
        items.iter().filter_map(|item| taken.free_name(item)).collect();
    let mut helpers = vec![];
    for item in items {
        let text = &code[item.range.clone()];
        let mut add =
            |names, text: &str, kind| helpers.push(Helper { names, text: text.into(), kind });
        if let Some(name) = taken.free_name(item) {
            let is_macro = item.key.starts_with("macro ");
            add(vec![name], text, if is_macro { HelperKind::Macro } else { HelperKind::Other });
        } else if let ["use", "std" | "core" | "alloc", ..] = significant_tokens(text)[..] {
            // Other imports are left out, since the book may have moved their targets.
            let mut names = imported_names(text);
            names.retain(|name| !taken.used.contains(*name));
            add(names, text, HelperKind::Import);
        } else if let Some((body, members)) = item.body.as_ref().filter(|_| is_impl(item)) {
            let words = Vec::from_iter(item.key.split(' '));
            let names =
                Vec::from_iter(words.iter().copied().filter(|word| learners_names.contains(word)));
            if !names.is_empty() {
                // The block is for a type or a trait of the learner's, and moves with it.
                add(names, text, HelperKind::Other);
            } else if !words.contains(&"for") {
                let header = &code[item.range.start..body.start];
                for member in members {
                    let block = format!("{header}\n    {}\n}}", &code[member.range.clone()]);
                    add(Vec::from_iter(taken.free_name(member)), &block, HelperKind::Other);
                }
            }
        }
    }
    helpers
}

/// Returns the offset of the first item after the imports and the inner attributes.
fn start_of_definitions(code: &str) -> usize {
    let items = rust_items::parse(code).unwrap_or_default();
    let is_header = |item: &Item| {
        item.key == "use"
            || ["#!", "//!", "/*!"].iter().any(|start| code[item.range.clone()].starts_with(start))
    };
    items.iter().find(|item| !is_header(item)).map_or(code.len(), |item| item.range.start)
}

fn names_in(code: &str) -> HashSet<String> {
    let names = rust::tokens(code).filter(|(token, _)| *token == Token::Name);
    names.map(|(_, range)| code[range].to_owned()).collect()
}

/// Returns each definition in `code`, however deeply nested, in the form of an [`Item::key`].
fn definitions_in(code: &str) -> HashSet<String> {
    const KEYWORDS: [&str; 8] = ["fn", "const", "static", "struct", "enum", "trait", "type", "mod"];
    let mut definitions = HashSet::new();
    for tokens in significant_tokens(code).windows(3) {
        match *tokens {
            ["macro_rules", "!", name] => definitions.insert(format!("macro {name}")),
            [keyword, name, _] if KEYWORDS.contains(&keyword) => {
                definitions.insert(format!("{keyword} {name}"))
            }
            _ => false,
        };
    }
    definitions
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In `new`, the holes are between pairs of `@`.
    fn moved(learner: &str, new: &str) -> Option<String> {
        let pieces = Vec::from_iter(new.split('@').step_by(2).map(str::to_owned));
        move_function_bodies(learner, &new.replace('@', ""), &pieces)
    }

    #[test]
    fn a_body_moves_under_the_new_signature() {
        assert_eq!(
            moved(
                "fn a() { old } fn f(x: A<{ 1 }>) { { mine } }",
                "@fn f(x: B) { todo }@ fn a() { new }"
            ),
            Some("fn f(x: B) { { mine } } fn a() { new }".into())
        );
        assert_eq!(
            moved(
                "impl A { fn f() { one; mine } }",
                "impl<T> A<T> { fn g() {} fn f() { two; @todo@ } }"
            ),
            Some("impl<T> A<T> { fn g() {} fn f() { one; mine } }".into())
        );
    }

    #[test]
    fn the_learners_parameters_stay_if_their_types_are_the_same() {
        let learner = "fn f(mut m: a::B) { mine }";
        assert_eq!(moved(learner, "pub fn f(n: a::B) { @todo@ }"), Some(format!("pub {learner}")));
        assert_eq!(
            moved(learner, "fn f(n: c::B) { @todo@ }"),
            Some("fn f(n: c::B) { mine }".into())
        );
    }

    #[test]
    fn no_body_moves_if_its_place_is_in_doubt() {
        let new = "@fn f() { todo }@";
        assert_eq!(moved("fn renamed() {}", new), None);
        assert_eq!(moved("impl A { fn f() {} } impl B { fn f() {} }", new), None);
        assert_eq!(moved("fn f() { unclosed", new), None);
        assert_eq!(moved("fn f() {} const C: u8 = 1;", "@fn f() { todo } const C: u8 = 0;@"), None);
        assert_eq!(moved("fn f() { mine }", "fn f() { @todo@ } @// Write here.@"), None);
        assert_eq!(moved("fn f() {}", "impl A { fn f() { @x@ } } impl B { fn f() { @y@ } }"), None);
    }

    #[test]
    fn only_the_helpers_that_the_answer_needs_are_added() {
        let learner = "use std::mem::{swap, take};\nuse std::rc::Rc;\nuse library::Old;\n\
            fn f() { first(); moved(); Old }\nfn first() { A.second() }\nfn unused() {}\nfn moved() {}\n\
            impl A { fn second(self) { swap() } }\n";
        let new_files = Files::from([("src/other.rs".into(), "fn moved() {}".into())]);
        let merged = "use a::A;\nfn f() { first(); moved(); Old }\n";
        assert_eq!(
            add_helpers(learner, merged.into(), "use a::A;\nfn f() { x.take() }\n", &new_files),
            "use a::A;\nuse std::mem::{swap, take};\nfn f() { first(); moved(); Old }\n\n\
             fn first() { A.second() }\n\nimpl A {\n    fn second(self) { swap() }\n}\n"
        );
    }

    #[test]
    fn a_type_brings_its_impls_and_a_macro_goes_above_its_use() {
        let blocks = "struct S;\n\nimpl S { fn new() {} }\n\nimpl Drop for S { fn drop() {} }\n";
        let merged = "//! Docs.\nfn f() { m!(S::new()) }\n";
        let learner = format!("{merged}macro_rules! m {{}}\n{blocks}");
        let new_files = Files::from([("src/other.rs".into(), "fn new() {}".into())]);
        assert_eq!(
            add_helpers(&learner, merged.into(), "fn f() {}", &new_files),
            format!("//! Docs.\nmacro_rules! m {{}}\n\nfn f() {{ m!(S::new()) }}\n\n{blocks}")
        );
    }
}
