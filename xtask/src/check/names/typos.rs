//! Which of the names that the code lacks are probably mistakes, in a book that also speaks of other code.

use std::collections::{HashMap, HashSet};

use tanglewood_core::literate::parse::is_word_char;
use tanglewood_core::util::std_names;

/// Among shorter names, too many real words are one letter apart.
const SHORTEST: usize = 5;
const LONGEST: usize = 64;

pub enum Slip<'n> {
    /// A near miss of this name.
    For(&'n str),
    /// It is said to belong to one of the book's own types.
    NoSuchMember,
}

pub struct Slips<'n> {
    /// Each defined name, under itself and under each spelling that lacks one letter. Two names
    /// that are one slip apart share a key, so none has to be compared with all the others.
    by_spelling: HashMap<String, Vec<&'n str>>,
    types: &'n HashSet<String>,
    /// The words of every chapter's examples.
    shown: HashSet<String>,
}

impl<'n> Slips<'n> {
    pub fn new(
        defined: &'n HashSet<String>,
        types: &'n HashSet<String>,
        shown: HashSet<String>,
    ) -> Self {
        let mut by_spelling: HashMap<String, Vec<&str>> = HashMap::new();
        for name in defined {
            for spelling in spellings(name) {
                by_spelling.entry(spelling).or_default().push(name);
            }
        }
        Self { by_spelling, types, shown }
    }

    /// What is probably wrong with `name`, which stands in the inline `code`.
    pub fn find(&self, code: &str, name: &str) -> Option<Slip<'n>> {
        if self.shown.contains(name) || std_names::is_member(name) {
            return None;
        }
        let similar = spellings(name).into_iter().filter_map(|own| self.by_spelling.get(&own));
        if let Some(near) = similar.flatten().filter(|own| is_slip(name, own)).min() {
            return Some(Slip::For(near));
        }
        let (before, _) = code.split_once(&format!("::{name}"))?;
        let owner = before.rsplit(|c| !is_word_char(c)).next()?;
        self.types.contains(owner).then_some(Slip::NoSuchMember)
    }
}

fn spellings(name: &str) -> Vec<String> {
    let mut all = vec![];
    if (SHORTEST - 1..=LONGEST).contains(&name.len()) {
        all.push(name.to_owned());
        for (at, letter) in name.char_indices() {
            all.push([&name[..at], &name[at + letter.len_utf8()..]].concat());
        }
    }
    all
}

/// Prose makes plurals of names, numbers them, and calls a `Widget` a `widget`. Those are no slips.
fn is_slip(written: &str, defined: &str) -> bool {
    let stem = |name: &str| {
        let name = name.trim_end_matches(|c: char| c == 's' || c.is_ascii_digit());
        name.to_lowercase()
    };
    written.len().max(defined.len()) >= SHORTEST
        && strsim::osa_distance(written, defined) == 1
        && stem(written) != stem(defined)
}
