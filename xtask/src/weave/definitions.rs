//! Finds the part (one fenced block of a chunk) that defines a Rust name, so that `name_links`
//! can link each use of the name to that part.
//!
//! This module knows nothing of types, and a missing link is better than a wrong one. So a name is
//! linked only if a single chunk defines it, and the syntax around the use fits the definition.

use std::cell::Cell;
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use tanglewood_core::literate::BookPos;
use tanglewood_core::literate::graph::ChunkGraph;
use tanglewood_core::literate::parse::{Chapter, Part, Role, is_word_char};
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::util::{limits, parallel, rust, std_names};

/// How much of a function's signature is searched for `self`.
const MAX_SIGNATURE_BYTES: usize = 400;
/// How much of the code before a function call is searched for variables. The search runs for each
/// call, so without a limit a huge part would take quadratic time.
const MAX_VARIABLE_SEARCH_BYTES: usize = 4000;

#[derive(Clone, Copy, PartialEq)]
pub enum ItemKind {
    Method,
    Function,
    Macro,
    /// A type, a trait, a constant or a static.
    Other,
}

#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub part: &'a Part,
    pub kind: ItemKind,
}

/// The definitions that a name can link to. Each list has one definition for each version of the
/// defining chunk, in order. A list is empty if the name is undefined or ambiguous.
struct LinkTargets<'a> {
    /// For uses in the *library*, which is all code under a `src` folder. That code cannot refer to a
    /// definition elsewhere, such as one under `tests`.
    in_library: Vec<Definition<'a>>,
    /// For uses outside the library, which can refer to a definition anywhere.
    anywhere: Vec<Definition<'a>>,
    /// For mentions in the prose: the versions of the first item with this name, outside exercises.
    earliest: Vec<Definition<'a>>,
    /// The chapter that defines a second item with this name, outside exercises, if any does.
    ambiguous_from_chapter: Option<usize>,
    /// The chapters whose exercises define an item of this name, in order.
    exercise_chapters: Vec<usize>,
    /// Whether the library has several items of this name.
    is_ambiguous_in_library: bool,
}

/// An index of the Rust names that the book's chunks define.
pub struct Definitions<'a> {
    by_name: HashMap<String, LinkTargets<'a>>,
    /// The names of the chunks that end up under a `src` folder.
    library_chunks: HashSet<&'a str>,
    /// How many links have been found. No link is made once this exceeds [`limits::NAME_LINKS`].
    link_count: Cell<usize>,
}

impl<'a> Definitions<'a> {
    pub fn new(chapters: &'a [Chapter], graph: &ChunkGraph, outputs: &'a [Output]) -> Self {
        let library_chunks = library_chunks(outputs);
        let mut all: HashMap<String, Vec<Definition>> = HashMap::default();
        for chapter_definitions in parallel::map(chapters.iter(), definitions_in) {
            for (name, definition) in chapter_definitions {
                all.entry(name).or_default().push(definition);
            }
        }
        let mut by_name = HashMap::default();
        for (name, anywhere) in all {
            let mut in_library = anywhere.clone();
            in_library.retain(|definition| library_chunks.contains(&*definition.part.name));
            let mut earliest = anywhere.clone();
            earliest.retain(|definition| definition.part.role == Role::Book);
            let count = count_versions_of_first_item(&earliest, graph);
            let ambiguous_from_chapter = earliest.get(count).map(|next| next.part.chapter);
            earliest.truncate(count);
            let targets = LinkTargets {
                exercise_chapters: anywhere
                    .iter()
                    .filter(|definition| definition.part.role != Role::Book)
                    .map(|definition| definition.part.chapter)
                    .collect(),
                is_ambiguous_in_library: count_versions_of_first_item(&in_library, graph)
                    < in_library.len(),
                earliest,
                ambiguous_from_chapter,
                in_library: keep_if_unambiguous(in_library, graph),
                anywhere: keep_if_unambiguous(anywhere, graph),
            };
            by_name.insert(name, targets);
        }
        Self { by_name, library_chunks, link_count: Cell::new(0) }
    }

    /// Returns the part that the name at `range` should link to, or `None` for no link. `code` is
    /// the code of `using_part`. If the definition has several versions, the link leads to the latest
    /// one at `reading_position`, or to the first if all of them come later in the book.
    pub fn find(
        &self,
        using_part: &Part,
        code: &str,
        range: Range<usize>,
        reading_position: BookPos,
    ) -> Option<&'a Part> {
        let targets = self.by_name.get(&code[range.clone()])?;
        let versions =
            if self.is_in_library(using_part) { &targets.in_library } else { &targets.anywhere };
        let count_before =
            versions.partition_point(|version| version.part.id() <= reading_position);
        let Definition { part, kind } = *versions.get(count_before.saturating_sub(1))?;
        // A part whose role is not `Book` is in an exercise, and a link would give the answer away.
        if part.role != Role::Book || part.id() == using_part.id() || !is_use(kind, code, range) {
            return None;
        }
        self.count_link().then_some(part)
    }

    /// Returns the definition that `name` means in the prose of a chapter: the latest version at the
    /// end of the chapter, or the first if all come later. Returns `None` if the name is ambiguous: the
    /// library has several items of that name, or the book has several by then, or it has none yet and
    /// several later. Also returns `None` if one of the chapter's exercises defines the name.
    pub fn meant_in_chapter(&self, name: &str, chapter: usize) -> Option<Definition<'a>> {
        let targets = self.by_name.get(name)?;
        if targets.is_ambiguous_in_library
            || targets.exercise_chapters.binary_search(&chapter).is_ok()
        {
            return None;
        }
        let LinkTargets { earliest, ambiguous_from_chapter, .. } = targets;
        let count_so_far = earliest.partition_point(|version| version.part.chapter <= chapter);
        if ambiguous_from_chapter.is_some_and(|from| from <= chapter || count_so_far == 0) {
            return None;
        }
        earliest.get(count_so_far.saturating_sub(1)).copied()
    }

    /// Returns each name that has several versions, with the part that defines each version. A name
    /// can occur twice, once for the library and once for other code.
    pub fn revised(&self) -> Vec<(&str, Vec<&'a Part>)> {
        let mut revised = vec![];
        for (name, targets) in &self.by_name {
            for versions in [&targets.in_library, &targets.anywhere] {
                let parts = versions.iter().map(|version| version.part);
                let parts: Vec<&Part> = parts.filter(|part| part.role == Role::Book).collect();
                if parts.len() > 1 {
                    revised.push((&**name, parts));
                }
            }
        }
        revised
    }

    /// Whether `part` ends up under a `src` folder.
    pub fn is_in_library(&self, part: &Part) -> bool {
        self.library_chunks.contains(&*part.name)
    }

    /// Counts one more link, and returns whether the link is within the limit.
    pub fn count_link(&self) -> bool {
        self.link_count.update(|count| count + 1);
        self.link_count.get() <= limits::NAME_LINKS
    }
}

fn library_chunks<'a>(outputs: &'a [Output]) -> HashSet<&'a str> {
    let mut names = HashSet::default();
    for output in outputs {
        if output.path.split('/').any(|component| component == "src") {
            // `positions` is the file's source map, which has several entries for each part.
            let part_starts = output.positions.iter().filter(|position| position.line_index == 0);
            names.extend(part_starts.map(|position| &*position.part.name));
        }
    }
    names
}

/// Returns each name that the chapter's Rust chunks define, with its definition.
fn definitions_in(chapter: &Chapter) -> Vec<(String, Definition<'_>)> {
    let mut definitions = vec![];
    for part in &chapter.parts {
        if !part.options().is_rust() || part.role == Role::Override {
            continue;
        }
        let code = part.code();
        for (range, keyword) in rust::definitions(&code) {
            let kind = match keyword {
                "fn" if takes_self(&code[range.end..]) => ItemKind::Method,
                "fn" => ItemKind::Function,
                "macro_rules" => ItemKind::Macro,
                _ => ItemKind::Other,
            };
            definitions.push((code[range].to_owned(), Definition { part, kind }));
        }
    }
    definitions
}

/// Returns whether a function's signature has `self`, given the code after the function's name.
fn takes_self(after_name: &str) -> bool {
    let searched = &after_name[..after_name.floor_char_boundary(MAX_SIGNATURE_BYTES)];
    let signature = searched.split(['{', ';']).next().unwrap_or_default();
    signature.split(|c| !is_word_char(c)).any(|word| word == "self")
}

/// Returns `definitions` if they are versions of one item. Otherwise returns an empty list.
fn keep_if_unambiguous<'a>(
    definitions: Vec<Definition<'a>>,
    graph: &ChunkGraph,
) -> Vec<Definition<'a>> {
    let is_one_item = count_versions_of_first_item(&definitions, graph) == definitions.len();
    if is_one_item { definitions } else { vec![] }
}

/// Counts the definitions at the start of the list that are versions of one item: all in the same
/// chunk, and each in a different version of it.
fn count_versions_of_first_item(definitions: &[Definition], graph: &ChunkGraph) -> usize {
    let version = |part: &Part| graph.history(&part.name).version_index_at(part.id());
    let last_version = definitions.windows(2).position(|pair| {
        pair[0].part.name != pair[1].part.name || version(pair[0].part) == version(pair[1].part)
    });
    last_version.map_or(definitions.len(), |index| index + 1)
}

/// Returns whether the name at `range` looks like a use of the book's own item of this kind.
pub fn is_use(kind: ItemKind, code: &str, range: Range<usize>) -> bool {
    let name = &code[range.clone()];
    let before = code[..range.start].trim_end();
    let after = &code[range.end..];
    let is_called = after.starts_with('(') || after.starts_with("::<");
    let is_after_dot = before.ends_with('.') && !before.ends_with("..");
    let is_qualified = is_after_dot || before.ends_with("::");
    let previous_word = last_word(before.trim_end_matches(['.', ':']).trim_end());

    // In `list.len()`, the method may well be the standard library's and not the book's.
    let may_be_from_std = is_qualified
        && std_names::is_std_name(name)
        && !matches!(previous_word, "self" | "Self" | "super" | "crate");
    let is_definition =
        !is_qualified && matches!(previous_word, "fn" | "struct" | "enum" | "trait" | "type");
    if may_be_from_std || is_definition {
        return false;
    }
    match kind {
        // `Type::name` is a method even if it is not called. An uncalled `value.name` is a field.
        ItemKind::Method => is_qualified && (is_called || !is_after_dot),
        ItemKind::Function if is_qualified => !is_after_dot,
        ItemKind::Function => is_called && !has_variable(before, name),
        ItemKind::Macro => after.starts_with('!') && !after.starts_with("!="),
        // A name with a lowercase letter is a type's or a trait's, and not a constant's. The same name
        // may also be an enum's variant, or an associated type as in `Item = u8`.
        ItemKind::Other if name.contains(char::is_lowercase) => {
            let starts_line = code[..range.start].trim_end_matches(' ').ends_with('\n');
            let is_variant = (is_qualified && previous_word.starts_with(char::is_uppercase))
                || (starts_line && after.starts_with(['(', ',']));
            !is_after_dot && !is_variant && !after.starts_with(" =")
        }
        ItemKind::Other => !is_after_dot,
    }
}

/// Returns the word that `text` ends with, which is empty if `text` ends with punctuation.
fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_word_char).len()..]
}

/// Returns whether the code before a call has a variable or a parameter called `name`, which would
/// hide a function.
fn has_variable(code: &str, name: &str) -> bool {
    let start = code.len().saturating_sub(MAX_VARIABLE_SEARCH_BYTES);
    let code = &code[code.floor_char_boundary(start)..];
    let patterns = [format!("let {name} "), format!("mut {name} "), format!("{name}: ")];
    patterns.iter().any(|pattern| code.contains(pattern))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks the name between the two `$` signs.
    fn is_marked_use(kind: ItemKind, marked: &str) -> bool {
        let range = marked.find('$').unwrap()..marked.rfind('$').unwrap() - 1;
        is_use(kind, &marked.replace('$', ""), range)
    }

    #[test]
    fn a_name_is_a_use_only_where_the_syntax_fits_its_kind() {
        assert!(is_marked_use(ItemKind::Method, "tree.$recolor$()"));
        assert!(!is_marked_use(ItemKind::Method, "tree.$recolor$ + 1"));
        assert!(is_marked_use(ItemKind::Method, "self.$len$()"));
        assert!(!is_marked_use(ItemKind::Method, "list.$len$()"));
        assert!(is_marked_use(ItemKind::Function, "$grow$()"));
        assert!(!is_marked_use(ItemKind::Function, "fn $grow$()"));
        assert!(!is_marked_use(ItemKind::Function, "let grow = f; $grow$()"));
        assert!(is_marked_use(ItemKind::Other, "let x: $Node$;"));
        assert!(!is_marked_use(ItemKind::Other, "Place::$Node$"));
    }
}
