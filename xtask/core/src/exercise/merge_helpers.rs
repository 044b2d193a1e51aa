//! Finds the helpers that a learner's answer uses, and adds them to a newer version of a Rust file.
//!
//! A *helper* is an item, such as a function or a type, that the learner wrote outside the place left for
//! the answer. [`merge`](super::merge) calls this module if the learner's folder has no record of the
//! code that it was given, because a helper then looks just like the book's older code.

use std::collections::HashSet;

use super::merge_imports::{add_import, imported_names};
use crate::project::write::Files;
use crate::util::rust;
use crate::util::rust_items::{self, Item, significant_tokens};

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
        let (_kind, name) = item.key.split_once(' ').filter(|_| !item.is_impl())?;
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
        } else if let Some((body, members)) = item.body.as_ref().filter(|_| item.is_impl()) {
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
    rust::names(code).map(|(name, _)| name.to_owned()).collect()
}

/// Returns each definition in `code`, however deeply nested, in the form of an [`Item::key`].
fn definitions_in(code: &str) -> HashSet<String> {
    let mut keys = HashSet::new();
    for (name, keyword) in rust::definitions(code) {
        let kind = if keyword == "macro_rules" { "macro" } else { keyword };
        keys.insert(format!("{kind} {}", &code[name]));
    }
    keys
}

#[cfg(test)]
mod tests {
    use super::*;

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
