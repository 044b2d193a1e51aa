//! Carries a learner's answer into a newer version of a Rust file, if the learner's folder has no record
//! of the code that it was given.
//!
//! [`merge`](super::merge) calls this module when the lines around a *hole*, a place where the learner
//! has to write, have changed. The functions of the two versions are then matched by name.

use std::ops::Range;

use crate::util::rust;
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
            Some((_, members)) if item.is_impl() => flat.extend(members),
            _ => flat.push(item),
        }
    }
    flat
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
}
