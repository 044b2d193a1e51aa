//! Which names belong to which: enough to tell `Tree::rotate` from `Path::rotate`, with no compiler.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::text::items::items;
use crate::text::rust::{self, Token};

/// Items nested deeper are not looked into, which bounds the recursion.
const DEPTH: usize = 16;
/// Stands for the crate, whatever it is called.
const CRATE: &str = "crate";

#[derive(Default)]
pub struct Members<'c> {
    pairs: HashSet<(&'c str, &'c str)>,
    /// The types, traits and modules that the code defines.
    owners: HashSet<&'c str>,
    /// For a type, its traits and what it is an alias of; for a module, those whose `*` it takes.
    sources: HashMap<&'c str, HashSet<&'c str>>,
    /// Everything that is defined, and everything that is called after a dot.
    defined: HashSet<&'c str>,
    called: HashSet<&'c str>,
}

fn words(code: &str) -> Vec<&str> {
    let tokens = rust::tokens(code).filter(|(token, _)| *token != Token::Comment);
    tokens.map(|(_, range)| &code[range]).collect()
}

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

impl<'c> Members<'c> {
    /// Each two names that `code` joins with `::`.
    pub fn paths(code: &str) -> impl Iterator<Item = (&str, &str)> {
        let words = words(code);
        (3..words.len()).filter_map(move |at| match words[at - 3..=at] {
            [owner, ":", ":", member] if is_name(owner) && is_name(member) => Some((owner, member)),
            _ => None,
        })
    }

    pub fn add_file(&mut self, path: &'c str, code: &'c str) {
        let stem = path.trim_end_matches(".rs").trim_end_matches("/mod");
        let module = match stem.rsplit('/').next().unwrap_or(stem) {
            "lib" | "main" => CRATE,
            name => name,
        };
        self.add(module, code);
    }

    pub fn add_fragment(&mut self, code: &'c str) {
        self.add("", code);
    }

    pub fn defines(&self, owner: &str) -> bool {
        self.owners.contains(owner)
    }

    pub fn has(&self, owner: &str, member: &str) -> bool {
        let (mut pending, mut seen) = (vec![owner], HashSet::new());
        while let Some(owner) = pending.pop() {
            // What another crate's type or trait holds is known only by how the code uses it.
            let is_foreign = !self.owners.contains(owner);
            let is_used = self.called.contains(member) && !self.defined.contains(member);
            let is_crate =
                owner.starts_with(char::is_lowercase) && self.pairs.contains(&(CRATE, member));
            if self.pairs.contains(&(owner, member)) || (is_foreign && (is_used || is_crate)) {
                return true;
            }
            pending.extend(
                self.sources.get(owner).into_iter().flatten().filter(|&&next| seen.insert(next)),
            );
        }
        let is_relative = matches!(owner, "Self" | "self" | "super");
        (is_relative && self.defined.contains(member))
            || (owner == "std"
                && ["core", "alloc"].iter().any(|owner| self.pairs.contains(&(owner, member))))
    }

    fn add(&mut self, module: &'c str, code: &'c str) {
        self.pairs.extend(Self::paths(code));
        let words = words(code);
        let calls = words.windows(3).filter(|three| three[0] == "." && three[2] == "(");
        self.called.extend(calls.map(|three| three[1]));
        self.add_items(module, code, 0..code.len(), 0);
    }

    fn add_items(&mut self, owner: &'c str, code: &'c str, within: Range<usize>, depth: usize) {
        for item in items(code, within) {
            let head = words(
                &code[item.range.start
                    ..item.body.as_ref().map_or(item.range.end, |body| body.start)],
            );
            let rest = head
                .iter()
                .position(|&word| word == item.kind)
                .map_or(&[][..], |at| &head[at + 1..]);
            let name = match item.kind {
                "use" => {
                    self.add_imports(owner, rest);
                    continue;
                }
                "impl" => self.add_impl(rest),
                _ if item.is_statement() => None,
                _ => rest.iter().copied().find(|word| is_name(word)).inspect(|&name| {
                    self.pairs.insert((owner, name));
                    self.defined.insert(name);
                }),
            };
            let Some(name) = name else { continue };
            if matches!(item.kind, "struct" | "enum" | "union" | "trait" | "mod" | "type") {
                self.owners.insert(name);
                // What it derives, or is an alias of.
                let named =
                    if item.kind == "type" { rest } else { &head[..head.len() - rest.len()] };
                let types = named.iter().filter(|word| word.starts_with(char::is_uppercase));
                self.sources.entry(name).or_default().extend(types);
            }
            match (item.kind, item.body) {
                ("mod" | "impl" | "trait", Some(body)) if depth < DEPTH => {
                    self.add_items(name, code, body, depth + 1)
                }
                ("struct" | "enum" | "union", Some(body)) => {
                    self.add_fields(name, &words(&code[body]))
                }
                _ => {}
            }
        }
    }

    /// Gives the type that an `impl` with these words is for, and notes its trait.
    fn add_impl(&mut self, words: &[&'c str]) -> Option<&'c str> {
        let (mut depth, mut previous, mut names) = (0, "", [None; 2]);
        for &word in words.iter().take_while(|&&word| word != "where") {
            match word {
                "<" => depth += 1,
                ">" if previous != "-" => depth -= 1,
                "for" if depth == 0 => names.swap(0, 1),
                _ if depth == 0 && is_name(word) => names[0] = Some(word),
                _ => {}
            }
            previous = word;
        }
        self.sources.entry(names[0]?).or_default().extend(names[1]);
        names[0]
    }

    fn add_fields(&mut self, owner: &'c str, words: &[&'c str]) {
        let (mut depth, mut is_first) = (0, true);
        for &word in words {
            match word {
                "(" | "[" | "{" | "<" => depth += 1,
                ")" | "]" | "}" | ">" => depth = (depth - 1).max(0),
                "," if depth == 0 => is_first = true,
                _ if depth == 0
                    && is_name(word)
                    && word != "pub"
                    && std::mem::take(&mut is_first) =>
                {
                    self.pairs.insert((owner, word));
                }
                _ => {}
            }
        }
    }

    fn add_imports(&mut self, module: &'c str, words: &[&'c str]) {
        let (mut opened, mut last) = (vec![], "");
        for &word in words {
            match word {
                "{" => opened.push(last),
                "}" => _ = opened.pop(),
                "*" => _ = self.sources.entry(module).or_default().insert(last),
                _ if is_name(word) => {
                    self.pairs.extend(
                        opened.last().into_iter().chain([&module]).map(|&owner| (owner, word)),
                    );
                    last = word;
                }
                _ => {}
            }
        }
    }
}

#[test]
fn a_member_belongs_to_its_owner_alone() {
    let mut members = Members::default();
    members.add_file(
        "src/tree/mod.rs",
        "use core::{mem::swap, fmt}; #[derive(Clone)] pub struct Tree<K> { pub root: Map<K, Link> }\n\
         enum Side { Left, Right(Link) } type Keys = Tree<u8>; trait Walk { fn step(&self) {} }\n\
         impl<F: Fn() -> u8> Walk for Tree<F> {} impl<K> Tree<K> { fn rotate(&self) { self.clone().push(1) } }",
    );
    let has = |path: &str| Members::paths(path).all(|(owner, member)| members.has(owner, member));
    let real =
        "tree::Tree::root Side::Right Keys::rotate Tree::step Tree::clone Vec::push std::mem::swap";
    real.split(' ').for_each(|path| assert!(has(path), "{path}"));
    let made_up = "Side::rotate Tree::Left Tree::Link Side::Link Vec::rotate Walk::root tree::rotate Side::push";
    made_up.split(' ').for_each(|path| assert!(!has(path), "{path}"));
}
