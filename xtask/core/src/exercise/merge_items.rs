//! Carries a learner's Rust into a newer version of a file when the lines cannot simply be merged.
//!
//! [`merge`](super::merge) calls this module, mostly for a folder that has no record of the code that
//! the learner was given. Such a file is matched with the book's by the names of its *items*: its
//! functions, types, imports and so on. A *hole* is a place where the learner has to write.

use std::collections::HashSet;
use std::ops::Range;

use crate::project::write::Files;
use crate::util::rust::{self, Token};
use crate::util::rust_items::{self, Item, significant_tokens};

/// An item of a file, or of an `impl` block in that file.
struct Member<'c> {
    item: &'c Item,
    /// The text of the enclosing `impl`, up to and including its opening brace.
    impl_header: Option<&'c str>,
}

fn members<'c>(code: &'c str, items: &'c [Item]) -> Vec<Member<'c>> {
    let mut members = vec![];
    for item in items {
        match &item.body {
            Some((body, inner)) if item.key.starts_with("impl ") => {
                let impl_header = Some(&code[item.range.start..body.start]);
                members.extend(inner.iter().map(|item| Member { item, impl_header }));
            }
            _ => members.push(Member { item, impl_header: None }),
        }
    }
    members
}

/// Returns `new_code` with the learner's body in each function that has a hole. The signatures are the
/// book's, since the new tests call them. `pieces` are the parts of `new_code` outside its holes.
///
/// Returns `None` if a hole is outside any function, or if `learner_code` does not have exactly one
/// function of each name.
pub fn move_function_bodies(
    learner_code: &str,
    new_code: &str,
    pieces: &[String],
) -> Option<String> {
    let learner_items = rust_items::parse(learner_code)?;
    let learner_members = members(learner_code, &learner_items);
    let new_items = rust_items::parse(new_code)?;

    let mut merged = String::new();
    let mut copied_to = 0;
    for Member { item, .. } in members(new_code, &new_items) {
        if pieces.iter().any(|piece| piece.contains(&new_code[item.range.clone()])) {
            continue;
        }
        let namesakes =
            Vec::from_iter(learner_members.iter().filter(|member| member.item.key == item.key));
        let [namesake] = namesakes[..] else { return None };
        let body = function_body(new_code, item)?;
        merged += &new_code[copied_to..body.start];
        merged += &learner_code[function_body(learner_code, namesake.item)?];
        copied_to = body.end;
    }
    let has_moved_a_body = copied_to > 0;
    has_moved_a_body.then(|| merged + &new_code[copied_to..])
}

/// Returns the range of a function's body, with its braces, or `None` if `item` is not a function.
fn function_body(code: &str, item: &Item) -> Option<Range<usize>> {
    if !item.key.starts_with("fn ") {
        return None;
    }
    // The body is the last pair of braces that no other pair encloses.
    let text = &code[item.range.clone()];
    let mut depth = 0;
    let mut start = None;
    for (_, range) in rust::tokens(text) {
        if &text[range.clone()] == "{" {
            if depth == 0 {
                start = Some(range.start);
            }
            depth += 1;
        } else if &text[range] == "}" {
            depth -= 1;
        }
    }
    Some(item.range.start + start?..item.range.end)
}

/// Returns `merged` with the *helpers* of `learner_code` added: the items and standard imports that the
/// answer uses, and that the book does not supply. `new_code` is the book's version of this file, and
/// `new_files` are all of the book's files.
pub fn add_helpers(
    learner_code: &str,
    mut merged: String,
    new_code: &str,
    new_files: &Files,
) -> String {
    let Some(items) = rust_items::parse(learner_code) else { return merged };
    let names_in_book = names_in(new_code);
    let definitions_in_book = definitions_in(new_files);
    let definitions_in_merged = definitions_in_code(&merged);
    let mut candidates = members(learner_code, &items);
    candidates.retain(|Member { item, .. }| {
        let names = introduced_names(learner_code, item);
        !definitions_in_book.contains(&item.key)
            && !definitions_in_merged.contains(&item.key)
            && !merged.contains(&learner_code[item.range.clone()])
            && names.iter().all(|name| !names_in_book.contains(*name))
    });

    // A helper may use another helper, so repeat until none is added.
    loop {
        let used_names = names_in(&merged);
        let is_used = |member: &mut Member| {
            introduced_names(learner_code, member.item)
                .iter()
                .any(|name| used_names.contains(*name))
        };
        let helpers = Vec::from_iter(candidates.extract_if(.., is_used));
        if helpers.is_empty() {
            return merged;
        }
        for Member { item, impl_header } in helpers {
            let text = &learner_code[item.range.clone()];
            match impl_header {
                Some(header) => merged += &format!("\n{header}\n    {text}\n}}\n"),
                None if item.key == "use" => merged = add_import(&merged, text),
                None => merged += &format!("\n{text}\n"),
            }
        }
    }
}

/// Returns the names that `item` defines, or imports from the standard library. Any other import has
/// none, because the book may have moved what it leads to.
fn introduced_names<'c>(code: &'c str, item: &'c Item) -> Vec<&'c str> {
    if item.key != "use" {
        return Vec::from_iter(item.key.split_once(' ').map(|(_kind, name)| name));
    }
    let text = &code[item.range.clone()];
    let tokens = Vec::from_iter(rust::tokens(text).map(|(_, range)| &text[range]));
    let mut names = vec![];
    if let ["use", "std" | "core" | "alloc", ..] = tokens[..] {
        for pair in tokens.windows(2) {
            if let [name, "," | "}" | ";"] = *pair
                && name.starts_with(char::is_alphabetic)
                && name != "self"
            {
                names.push(name);
            }
        }
    }
    names
}

fn names_in(code: &str) -> HashSet<String> {
    let names = rust::tokens(code).filter(|(token, _)| *token == Token::Name);
    names.map(|(_, range)| code[range].to_owned()).collect()
}

/// Returns each definition in the Rust files, in the form of an [`Item::key`], such as `fn main`.
fn definitions_in(files: &Files) -> HashSet<String> {
    let rust_files = files.iter().filter(|(path, _)| path.ends_with(".rs"));
    rust_files.flat_map(|(_, bytes)| definitions_in_code(&String::from_utf8_lossy(bytes))).collect()
}

fn definitions_in_code(code: &str) -> HashSet<String> {
    const KEYWORDS: [&str; 8] = ["fn", "const", "static", "struct", "enum", "trait", "type", "mod"];
    let tokens = significant_tokens(code);
    let definitions = tokens.windows(2).filter(|pair| KEYWORDS.contains(&pair[0]));
    definitions.map(|pair| pair.join(" ")).collect()
}

/// Whether `line` is a whole import at the top level of a file.
fn is_import(line: &str) -> bool {
    line.starts_with("use ") && line.trim_end().ends_with(';')
}

/// A learner's file, divided into the imports that the learner added and everything else.
pub struct AddedImports<'c> {
    pub imports: Vec<&'c str>,
    pub rest: String,
}

impl<'c> AddedImports<'c> {
    /// `given` is the text that the learner was given.
    pub fn find(learner_code: &'c str, given: &str) -> Self {
        let given_lines: HashSet<&str> = given.lines().collect();
        let mut added = Self { imports: vec![], rest: String::new() };
        let mut follows_attribute = false;
        for line in learner_code.split_inclusive('\n') {
            if is_import(line) && !follows_attribute && !given_lines.contains(line.trim_end()) {
                added.imports.push(line.trim_end());
            } else {
                added.rest += line;
            }
            follows_attribute = line.starts_with("#[");
        }
        added
    }
}

/// Returns `code` with `import` after its last import, or at its end if it has none. Adds nothing if
/// `code` has that line already.
pub fn add_import(code: &str, import: &str) -> String {
    let lines: Vec<&str> = code.split_inclusive('\n').collect();
    if lines.iter().any(|line| line.trim_end() == import) {
        return code.to_owned();
    }
    let index = lines.iter().rposition(|line| is_import(line)).map_or(lines.len(), |last| last + 1);
    let before = lines[..index].concat();
    let line_end = if before.is_empty() || before.ends_with('\n') { "" } else { "\n" };
    format!("{before}{line_end}{import}\n{}", lines[index..].concat())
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
    fn no_body_moves_if_its_place_is_in_doubt() {
        let new = "@fn f() { todo }@";
        assert_eq!(moved("fn renamed() {}", new), None);
        assert_eq!(moved("impl A { fn f() {} } impl B { fn f() {} }", new), None);
        assert_eq!(moved("fn f() { unclosed", new), None);
        assert_eq!(moved("fn f() {} const C: u8 = 1;", "@fn f() { todo } const C: u8 = 0;@"), None);
        assert_eq!(moved("fn f() { mine }", "fn f() {} @// Write here.@"), None);
    }

    #[test]
    fn only_the_helpers_that_the_answer_needs_are_added() {
        let learner = "use std::mem::{swap, take};\nuse std::rc::Rc;\nuse crate::gone::Old;\n\
            fn f() { first(); moved(); Old }\nfn first() { A.second() }\nfn unused() {}\nfn moved() {}\n\
            impl A { fn second(self) { swap() } }\n";
        let new_files = Files::from([("src/other.rs".into(), "fn moved() {}".into())]);
        let merged = "use a::A;\nfn f() { first(); moved(); Old }\n";
        assert_eq!(
            add_helpers(learner, merged.into(), "use a::A;\nfn f() {}\n", &new_files),
            "use a::A;\nuse std::mem::{swap, take};\nfn f() { first(); moved(); Old }\n\n\
             fn first() { A.second() }\n\nimpl A {\n    fn second(self) { swap() }\n}\n"
        );
    }

    #[test]
    fn an_import_with_an_attribute_or_in_a_function_stays_in_place() {
        let rest = "use a;\n#[cfg(test)]\nuse c;\nfn f() {\n    use d;\n}\n";
        let learner = format!("use b;\n{rest}");
        let added = AddedImports::find(&learner, "use a;\n");
        assert_eq!((added.imports, &*added.rest), (vec!["use b;"], rest));
    }
}
