//! From a name in a chunk to the one place that defines it.
//!
//! Nothing here knows types, so a name is linked only where its form leaves little doubt. No link is better than a wrong one.

use std::cell::Cell;
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use tanglewood_core::literate::BookPos;
use tanglewood_core::literate::graph::ChunkGraph;
use tanglewood_core::literate::parse::{Chapter, Part, Role, is_word_char};
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::util::{limits, parallel, rust, std_names};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Method,
    Function,
    Macro,
    /// A type, a trait or a constant.
    Other,
}

#[derive(Clone, Copy)]
struct Definition<'a> {
    part: &'a Part,
    kind: Kind,
}

/// A name's definition in each version of the one chunk that has it; empty if there is no such one.
#[derive(Default)]
struct Sole<'a> {
    /// Among the chunks that end up under `src`, which cannot mean anything in the tests.
    in_library: Vec<Definition<'a>>,
    anywhere: Vec<Definition<'a>>,
}

pub struct Definitions<'a> {
    by_name: HashMap<String, Sole<'a>>,
    library: HashSet<&'a str>,
    /// How many links have been made.
    made: Cell<usize>,
}

impl<'a> Definitions<'a> {
    pub fn new(chapters: &'a [Chapter], graph: &ChunkGraph, outputs: &'a [Output]) -> Self {
        let mut library = HashSet::default();
        for output in outputs.iter().filter(|own| own.path.split('/').any(|step| step == "src")) {
            let starts = output.positions.iter().filter(|position| position.line_index == 0);
            library.extend(starts.map(|position| &*position.part.name));
        }
        let mut all: HashMap<String, Vec<Definition>> = HashMap::default();
        for (name, definition) in parallel::map(chapters.iter(), defined_in).into_iter().flatten() {
            all.entry(name).or_default().push(definition);
        }
        let mut by_name = HashMap::default();
        for (name, anywhere) in all {
            let mut in_library = anywhere.clone();
            in_library.retain(|own| library.contains(&*own.part.name));
            by_name.insert(
                name,
                Sole { in_library: sole(in_library, graph), anywhere: sole(anywhere, graph) },
            );
        }
        Self { by_name, library, made: Cell::new(0) }
    }

    /// The other part that defines the name at `range` of `code`, which is that of `user`, as of `place`.
    pub fn find(
        &self,
        user: &Part,
        code: &str,
        range: Range<usize>,
        place: BookPos,
    ) -> Option<&'a Part> {
        let sole = self.by_name.get(&code[range.clone()])?;
        let versions =
            if self.library.contains(&*user.name) { &sole.in_library } else { &sole.anywhere };
        let in_force = versions.partition_point(|own| own.part.id() <= place).saturating_sub(1);
        let Definition { part, kind } = *versions.get(in_force)?;
        // A link into an exercise would give its answer away.
        let is_wanted =
            part.role == Role::Book && part.id() != user.id() && is_use(kind, code, range);
        self.made.update(|made| made + usize::from(is_wanted));
        (is_wanted && self.made.get() <= limits::NAME_LINKS).then_some(part)
    }
}

fn defined_in(chapter: &Chapter) -> Vec<(String, Definition<'_>)> {
    let mut found = vec![];
    for part in
        chapter.parts.iter().filter(|own| own.options().is_rust() && own.role != Role::Override)
    {
        let code = part.code();
        for (range, keyword) in rust::definitions(&code) {
            let kind = match keyword {
                "fn" if takes_self(&code[range.end..]) => Kind::Method,
                "fn" => Kind::Function,
                "macro_rules" => Kind::Macro,
                _ => Kind::Other,
            };
            found.push((code[range].to_owned(), Definition { part, kind }));
        }
    }
    found
}

/// Whether a function's signature, from just after its name, has `self`.
fn takes_self(rest: &str) -> bool {
    let signature = &rest[..rest.floor_char_boundary(400)];
    let signature = signature.split(['{', ';']).next().unwrap_or_default();
    signature.split(|c| !is_word_char(c)).any(|word| word == "self")
}

/// The definitions, if they are one thing: all in one chunk, and each in another version of it.
fn sole<'a>(definitions: Vec<Definition<'a>>, graph: &ChunkGraph) -> Vec<Definition<'a>> {
    let version = |part: &Part| graph.history(&part.name).version_index_at(part.id());
    let is_one = definitions.windows(2).all(|pair| {
        pair[0].part.name == pair[1].part.name && version(pair[0].part) != version(pair[1].part)
    });
    if is_one { definitions } else { vec![] }
}

/// Whether the name at `range` is written as a use of the book's own thing of this kind.
fn is_use(kind: Kind, code: &str, range: Range<usize>) -> bool {
    let name = &code[range.clone()];
    let before = code[..range.start].trim_end();
    let after = &code[range.end..];
    let is_called = after.starts_with('(') || after.starts_with("::<");
    let after_dot = before.ends_with('.') && !before.ends_with("..");
    let receiver = before.trim_end_matches(['.', ':']).trim_end();
    let receiver = &receiver[receiver.trim_end_matches(is_word_char).len()..];
    let has_receiver = after_dot || before.ends_with("::");
    if has_receiver
        && std_names::is_member(name)
        && !matches!(receiver, "self" | "Self" | "super" | "crate")
    {
        return false;
    }
    match kind {
        _ if !has_receiver && matches!(receiver, "fn" | "struct" | "enum" | "trait" | "type") => {
            false
        }
        Kind::Method => has_receiver && (is_called || !after_dot),
        Kind::Function if has_receiver => !after_dot,
        Kind::Function => is_called && !is_bound(name, code),
        Kind::Macro => after.starts_with('!') && !after.starts_with("!="),
        // An enum's variant may have the name of a type, though not of a constant.
        Kind::Other if name.contains(char::is_lowercase) => {
            let opens_line = code[..range.start].trim_end_matches(' ').ends_with('\n');
            let is_variant = (has_receiver && receiver.starts_with(char::is_uppercase))
                || (opens_line && after.starts_with(['(', ',']));
            !after_dot && !is_variant && !after.starts_with(" =")
        }
        Kind::Other => !after_dot,
    }
}

/// Whether `code` has a variable or a parameter of this name, which would hide a function.
fn is_bound(name: &str, code: &str) -> bool {
    // Only the start of a huge chunk is read, or each of its calls would read it all.
    let code = &code[..code.floor_char_boundary(4000)];
    [format!("let {name} "), format!("mut {name} "), format!("{name}: ")]
        .iter()
        .any(|own| code.contains(own))
}
