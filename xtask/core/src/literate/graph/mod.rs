//! The chunk graph: every chunk by name, checked so that all references resolve and none loops.

mod cycles;
mod dropped_parts;
mod history;
mod unused_substitutions;
mod validate;

use foldhash::{HashMap, HashSet};

pub use self::history::ChunkHistory;
use super::parse::{Chapter, Operator, Part, Role};
use crate::literate::BookPos;
use crate::literate::parse::Ignore;
use crate::util::diagnostic::{Diagnostics, Result, error, warning};
use crate::util::source::Span;

#[derive(Clone)]
pub struct ChunkGraph<'a> {
    /// No history is empty.
    chunks: HashMap<&'a str, ChunkHistory<'a>>,
    /// The first part of each chunk, in reading order.
    definitions: Vec<&'a Part>,
    overrides: HashMap<&'a str, Vec<&'a Part>>,
    /// The position of the first chapter after the numbered ones.
    appendices: usize,
}

/// A place in the book from which chunks are seen.
#[derive(Clone, Copy)]
pub struct Viewpoint {
    pub place: BookPos,
    /// Whether a chunk that comes only later is seen, as first defined.
    pub looks_ahead: bool,
}

impl<'a> ChunkGraph<'a> {
    pub fn new(chapters: &'a [Chapter]) -> Result<Self> {
        let mut diagnostics = Diagnostics::default();
        let graph = Self::build_despite_errors(chapters, &mut diagnostics);
        diagnostics.into_result(graph)
    }

    /// Builds the chunk graph as far as it can be built, reporting all that is wrong with it.
    pub fn build_despite_errors(chapters: &'a [Chapter], diagnostics: &mut Diagnostics) -> Self {
        let mut graph = Self {
            chunks: HashMap::default(),
            definitions: vec![],
            overrides: HashMap::default(),
            appendices: first_appendix(chapters),
        };
        let parts = || chapters.iter().flat_map(|chapter| &chapter.parts);
        for part in parts().filter(|part| part.role != Role::Override) {
            let earlier = graph.chunks.entry(&part.name).or_default();
            match (earlier.parts().first(), part.operator) {
                (None, Operator::Defines) => graph.definitions.push(part),
                (Some(_), Operator::Adds | Operator::Revises) => {}
                (None, Operator::Revises) => diagnostics.push(
                    error(format!("`<<{}>>` is revised before it is defined", part.name))
                        .at(part.span())
                        .help("its first part, in the order of SUMMARY.md, takes `=` and not `:=`"),
                ),
                (None, Operator::Adds) => diagnostics.push(
                    error(format!("`<<{}>>` is added to before it is defined", part.name))
                        .at(part.span())
                        .help("its first part, in the order of SUMMARY.md, takes `=` and not `+=`"),
                ),
                (Some(first), Operator::Defines) if first.operator != Operator::Defines => {}
                (Some(first), Operator::Defines) => diagnostics.push(
                    error(format!("`<<{}>>` is defined twice", part.name))
                        .at(part.span())
                        .also(first.span(), "first defined here")
                        .note(format!("the first definition is at {}", first.span()))
                        .help("write `+=` to add to the chunk or `:=` to revise it, or choose another name"),
                ),
            }
            earlier.push(part);
        }
        validate::references(&graph, parts(), diagnostics);
        validate::targets(&graph, diagnostics);
        cycles::check(&graph, diagnostics);
        validate::exercises(chapters, diagnostics);
        graph
    }

    /// All that a chunk has ever been; nothing if there is no such chunk.
    pub fn history(&self, name: &str) -> &ChunkHistory<'a> {
        self.chunks.get(name).unwrap_or(const { &ChunkHistory::NONE })
    }

    /// The parts of a chunk's latest version.
    pub fn parts(&self, name: &str) -> &[&'a Part] {
        self.history(name).latest()
    }

    pub fn definitions(&self) -> &[&'a Part] {
        &self.definitions
    }

    /// The parts that revise a chunk, in reading order.
    pub fn revisions(&self) -> Vec<&'a Part> {
        let later = self.chunks.values().flat_map(|history| history.versions().skip(1));
        let mut revisions: Vec<&Part> = later.map(|version| version[0]).collect();
        revisions.sort_by_key(|part| part.id());
        revisions
    }

    /// What `name` expands to when `from` refers to it. A revision or a stand-in
    /// that refers to its own name gets what it replaces.
    pub fn resolve(&self, name: &str, from: Option<&Part>) -> &[&'a Part] {
        match from.filter(|from| from.refers_to_previous_version(name)) {
            Some(from) if from.role == Role::Override => self.parts(name),
            Some(from) => self.history(name).version_before(from),
            None => self.overrides.get(name).map_or_else(|| self.parts(name), Vec::as_slice),
        }
    }

    /// The parts of a chunk that are in force at some place.
    pub fn parts_visible_from(&self, name: &str, view: Viewpoint) -> &[&'a Part] {
        let history = self.history(name);
        let version = history.version(history.version_index_at(view.place));
        let so_far = &version[..version.partition_point(|part| part.id() < view.place)];
        let is_on_call = version.first().is_some_and(|first| self.is_appendix_chunk(first));
        if is_on_call || (so_far.is_empty() && view.looks_ahead) { version } else { so_far }
    }

    /// The chunk graph at the end of the chapter at position `last`. What is left of the
    /// appendices comes in with the last numbered chapter.
    pub fn at_end_of_chapter(&self, last: usize) -> Self {
        self.up_to(if last + 1 >= self.appendices { BookPos::END } else { BookPos::end_of(last) })
    }

    /// The chunk graph just before `part` comes into it.
    pub fn before(&self, part: &Part) -> Self {
        self.up_to(part.id())
    }

    /// The chunk graph just after `part` has come into it.
    pub fn after(&self, part: &Part) -> Self {
        self.up_to(BookPos { row: part.header.number + 1, ..part.id() })
    }

    fn up_to(&self, end: BookPos) -> Self {
        self.filtered(|part| part.id() < end || self.is_appendix_chunk(part))
    }

    /// Appendices hold code that would be in the story's way, so a chunk defined
    /// in one comes in, as first defined, as soon as something refers to it.
    fn is_appendix_chunk(&self, part: &Part) -> bool {
        let history = self.history(&part.name);
        part.file().is_none()
            && history.parts()[0].chapter >= self.appendices
            && history.version_index_at(part.id()) == 0
    }

    /// The chunk graph with only some of its parts. A reference to a chunk that is gone expands to nothing.
    pub fn filtered(&self, keep: impl Fn(&Part) -> bool) -> Self {
        let mut graph = self.clone();
        graph.chunks.retain(|_, history| {
            *history = history.parts().iter().copied().filter(|part| keep(part)).collect();
            !history.parts().is_empty()
        });
        let first_kept = |part: &&Part| graph.history(&part.name).parts().first().copied();
        graph.definitions = self.definitions.iter().filter_map(first_kept).collect();
        graph
    }

    /// The chunk graph with each of `stand_ins` in place of the chunk that it names.
    pub fn with_overrides(mut self, overrides: impl Iterator<Item = &'a Part>) -> Self {
        for part in overrides {
            self.overrides.entry(&part.name).or_default().push(part);
        }
        self
    }

    /// The names of the chunks that the files take in, as they are now.
    pub fn reachable_chunks(&self) -> HashSet<&'a str> {
        let files = self.definitions.iter().filter(|part| part.file().is_some());
        let mut reached: HashSet<&str> = files.map(|part| &*part.name).collect();
        let mut pending: Vec<&Part> =
            reached.iter().flat_map(|name| self.resolve(name, None)).copied().collect();
        let mut seen = HashSet::default();
        while let Some(part) = pending.pop() {
            for (_, to) in part.references() {
                if reached.insert(&to.name) || part.refers_to_previous_version(&to.name) {
                    pending.extend(
                        self.resolve(&to.name, Some(part))
                            .iter()
                            .filter(|own| seen.insert(own.id())),
                    );
                }
            }
        }
        reached
    }

    /// A warning for each chunk that reaches no file, in any version, and no example.
    pub fn unused_chunk_warnings(&self, chapters: &'a [Chapter]) -> Diagnostics {
        let files = self.definitions.iter().filter(|part| part.file().is_some());
        let mut pending: Vec<&str> = files.map(|part| &*part.name).collect();
        for example in chapters.iter().flat_map(|chapter| &chapter.examples) {
            let is_tried = example.options().ignore != Ignore::Always;
            pending.extend(example.references().filter(|_| is_tried).map(|(_, to)| &*to.name));
        }
        let mut used: HashSet<&str> = pending.iter().copied().collect();
        while let Some(name) = pending.pop() {
            let references = self.history(name).parts().iter().flat_map(|part| part.references());
            pending.extend(references.map(|(_, to)| &*to.name).filter(|name| used.insert(name)));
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

    /// Warnings about what is allowed, but is likely to be a slip.
    pub fn warnings(&self) -> Diagnostics {
        let mut diagnostics = self.idle_substitutions();
        validate::portability(self, &mut diagnostics);
        for (part, revision) in self.dropped_parts() {
            diagnostics.push(
                warning(format!("this part of `<<{}>>` is in no state of the code", part.name))
                    .at(part.span())
                    .also(revision.span(), "no file uses the chunk after this revision")
                    .help("refer to the chunk again, or move this code to one that is in use"),
            );
        }
        diagnostics
    }

    /// Reports `name` unless it is a chunk's.
    pub fn find_or_report(
        &self,
        name: &str,
        span: impl FnOnce() -> Span,
        diagnostics: &mut Diagnostics,
    ) -> Option<&'a Part> {
        let found = self.parts(name).first().copied();
        if found.is_none() {
            let help = match diagnostics.suggest(name, self.chunks.keys().copied()) {
                Some(near) => format!("did you mean `<<{near}>>`?"),
                None => "define it in a chapter that SUMMARY.md lists; \
                    a line of code that starts with `<<` is written `@<<`"
                    .into(),
            };
            diagnostics
                .push(error(format!("no chunk is called `<<{name}>>`")).at(span()).help(help));
        }
        found
    }
}

fn first_appendix(chapters: &[Chapter]) -> usize {
    let story = chapters.iter().rposition(|chapter| !chapter.entry.number.is_empty());
    story.map_or(chapters.len(), |end| end + 1)
}
