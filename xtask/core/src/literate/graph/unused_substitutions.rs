//! Finding substitutions that replace nothing, as `cat => dog` does in `cat_count`.

use foldhash::HashSet;

use super::ChunkGraph;
use crate::literate::parse::{Code, Part, Reference, is_word_char};
use crate::util::diagnostic::{Diagnostics, warning};
use crate::util::limits;

impl ChunkGraph<'_> {
    /// A warning for each reference whose substitutions all match nothing, in any version.
    pub(super) fn idle_substitutions(&self) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        let mut lines_left = limits::EXPANDED_LINES;
        for part in self.definitions.iter().flat_map(|first| self.history(&first.name).parts()) {
            for line in &part.lines {
                if let Code::Reference(reference) = &line.code
                    && !reference.substitutions.is_empty()
                    && !self.may_match(part, reference, &mut lines_left)
                {
                    diagnostics.push(
                        warning(format!("this replaces nothing in `<<{}>>`", reference.name))
                            .at(line.row.span(part.source()))
                            .help("only whole words are replaced, and `_` is part of a word"),
                    );
                }
            }
        }
        diagnostics
    }

    /// Once the search has used up its lines, it gives every reference the benefit of the doubt.
    fn may_match(&self, from: &Part, reference: &Reference, lines_left: &mut usize) -> bool {
        let matches = |text: &str| {
            text.split(|c| !is_word_char(c)).any(|word| reference.substitutions.contains_key(word))
        };
        let meant = |from: &Part, name: &str| match from.refers_to_previous_version(name) {
            true => self.resolve(name, Some(from)),
            false => self.history(name).parts(),
        };
        let mut pending = meant(from, &reference.name).to_vec();
        let mut seen = HashSet::default();
        while let Some(part) = pending.pop() {
            if !seen.insert(part.id()) {
                continue;
            }
            for line in &part.lines {
                let (is_match, work) = match &line.code {
                    Code::Reference(inner) => {
                        let parts = meant(part, &inner.name);
                        pending.extend(parts);
                        (inner.substitutions.values().any(|text| matches(text)), parts.len())
                    }
                    _ => (matches(&line.row.text), line.row.text.len() / 64),
                };
                *lines_left = lines_left.saturating_sub(1 + work);
                if is_match || *lines_left == 0 {
                    return true;
                }
            }
        }
        false
    }
}
