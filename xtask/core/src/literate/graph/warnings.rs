//! Warnings about a chunk graph that can be tangled but probably holds a mistake.
//!
//! `tangle` prints them, and the language server shows them. Unused chunks have a list of their
//! own, because `tangle --check` turns those warnings, and no others, into errors.

use foldhash::HashSet;

use super::ChunkGraph;
use crate::literate::parse::{Chapter, Ignore, Part};
use crate::util::diagnostic::{Diagnostics, warning};
use crate::util::paths;

impl<'a> ChunkGraph<'a> {
    /// Returns a warning for each chunk that no file uses, in any version, and no example uses.
    /// An example that is marked `ignore` does not count.
    pub fn unused_chunk_warnings(&self, chapters: &'a [Chapter]) -> Diagnostics {
        let mut used = HashSet::default();
        self.mark_used(self.file_chunks(), &mut used);
        for example in unignored_examples(chapters) {
            self.mark_used(referenced_names(example), &mut used);
        }
        let unused = self.definitions.iter().filter(|part| !used.contains(&*part.name));
        unused
            .map(|part| {
                warning(format!("no file uses `<<{}>>`", part.name))
                    .at(part.span())
                    .help("refer to it from a chunk that is used, or remove it")
            })
            .collect()
    }

    /// Returns every warning that is not in [`Self::unused_chunk_warnings`].
    pub fn warnings(&self) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        self.warn_of_unused_substitutions(&mut diagnostics);
        self.warn_of_unportable_paths(&mut diagnostics);
        self.warn_of_dropped_parts(&mut diagnostics);
        diagnostics
    }

    /// Warns of file names that Windows cannot hold. On Windows itself they are errors, which
    /// `validate::file_paths` reports.
    fn warn_of_unportable_paths(&self, diagnostics: &mut Diagnostics) {
        for part in &self.definitions {
            if let Some(path) = part.file()
                && let Some(reason) = paths::why_invalid_on_windows(path)
            {
                let message = format!("`{path}` cannot be tangled on every system: {reason}");
                diagnostics.push(warning(message).at(part.span()).help("choose another name"));
            }
        }
    }

    fn warn_of_dropped_parts(&self, diagnostics: &mut Diagnostics) {
        for (part, revision) in self.dropped_parts() {
            diagnostics.push(
                warning(format!("this part of `<<{}>>` is in no state of the code", part.name))
                    .at(part.span())
                    .also(revision.span(), "no file uses the chunk after this revision")
                    .help("refer to the chunk again, or move this code to one that is in use"),
            );
        }
    }

    /// Adds `roots` to `used`, with every chunk that any of their versions refers to, directly or
    /// not. Returns the names that were not in `used` before.
    fn mark_used(
        &self,
        roots: impl Iterator<Item = &'a str>,
        used: &mut HashSet<&'a str>,
    ) -> Vec<&'a str> {
        let mut added: Vec<&str> = roots.filter(|name| used.insert(name)).collect();
        let mut next = 0;
        while let Some(&name) = added.get(next) {
            for part in self.history(name).parts() {
                added.extend(referenced_names(part).filter(|name| used.insert(name)));
            }
            next += 1;
        }
        added
    }
}

/// Returns the examples (Rust blocks that are not chunks) that are not marked `ignore`.
fn unignored_examples(chapters: &[Chapter]) -> impl Iterator<Item = &Part> {
    let examples = chapters.iter().flat_map(|chapter| &chapter.examples);
    examples.filter(|example| example.options().ignore != Ignore::Always)
}

fn referenced_names(part: &Part) -> impl Iterator<Item = &str> {
    part.references().map(|(_, reference)| &*reference.name)
}
