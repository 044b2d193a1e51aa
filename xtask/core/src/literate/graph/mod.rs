//! The web: every chunk by name, checked so that all references resolve and none loops.

mod cycles;
mod dropped_parts;
mod history;
mod unused_substitutions;
mod validate;

use foldhash::{HashMap, HashSet};

pub use self::history::History;
use super::parse::{Chapter, Part, Role, Sign};
use crate::util::diagnostic::{Diagnostic, Report, Result, error, warning};
use crate::util::source::Span;

#[derive(Clone)]
pub struct Web<'a> {
    /// No history is empty.
    chunks: HashMap<&'a str, History<'a>>,
    /// The first part of each chunk, in reading order.
    definitions: Vec<&'a Part>,
    stand_ins: HashMap<&'a str, Vec<&'a Part>>,
    /// The position of the first chapter after the numbered ones.
    appendices: usize,
}

/// A place in the book from which chunks are seen.
#[derive(Clone, Copy)]
pub struct View {
    /// A chapter and a row.
    pub place: (usize, usize),
    /// Whether a chunk that comes only later is seen, as first defined.
    pub looks_ahead: bool,
}

impl<'a> Web<'a> {
    pub fn new(chapters: &'a [Chapter]) -> Result<Self> {
        let mut report = Report::default();
        let web = Self::gather(chapters, &mut report);
        report.or(web)
    }

    /// Builds the web as far as it can be built, reporting all that is wrong with it.
    pub fn gather(chapters: &'a [Chapter], report: &mut Report) -> Self {
        let mut web = Self {
            chunks: HashMap::default(),
            definitions: vec![],
            stand_ins: HashMap::default(),
            appendices: first_appendix(chapters),
        };
        let parts = || chapters.iter().flat_map(|chapter| &chapter.parts);
        for part in parts().filter(|part| part.role != Role::StandIn) {
            let earlier = web.chunks.entry(&part.name).or_default();
            match (earlier.parts().first(), part.sign) {
                (None, Sign::Defines) => web.definitions.push(part),
                (Some(_), Sign::Adds | Sign::Revises) => {}
                (None, Sign::Revises) => report.push(
                    error(format!("`<<{}>>` is revised before it is defined", part.name))
                        .at(part.span())
                        .help("its first part, in the order of SUMMARY.md, takes `=` and not `:=`"),
                ),
                (None, Sign::Adds) => report.push(
                    error(format!("`<<{}>>` is added to before it is defined", part.name))
                        .at(part.span())
                        .help("its first part, in the order of SUMMARY.md, takes `=` and not `+=`"),
                ),
                (Some(first), Sign::Defines) if first.sign != Sign::Defines => {}
                (Some(first), Sign::Defines) => report.push(
                    error(format!("`<<{}>>` is defined twice", part.name))
                        .at(part.span())
                        .also(first.span(), "first defined here")
                        .note(format!("the first definition is at {}", first.span()))
                        .help("write `+=` to add to the chunk or `:=` to revise it, or choose another name"),
                ),
            }
            earlier.push(part);
        }
        validate::references(&web, parts(), report);
        validate::targets(&web, report);
        cycles::check(&web, report);
        validate::exercises(chapters, report);
        web
    }

    /// All that a chunk has ever been; nothing if there is no such chunk.
    pub fn history(&self, name: &str) -> &History<'a> {
        self.chunks.get(name).unwrap_or(const { &History::NONE })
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
        match from.filter(|from| from.means_earlier(name)) {
            Some(from) if from.role == Role::StandIn => self.parts(name),
            Some(from) => self.history(name).before(from),
            None => self.stand_ins.get(name).map_or_else(|| self.parts(name), Vec::as_slice),
        }
    }

    /// The parts of a chunk that are in force at some place.
    pub fn seen(&self, name: &str, view: View) -> &[&'a Part] {
        let history = self.history(name);
        let version = history.version(history.number_at(view.place));
        let so_far = &version[..version.partition_point(|part| part.id() < view.place)];
        let is_on_call = version.first().is_some_and(|first| self.is_on_call(first));
        if is_on_call || (so_far.is_empty() && view.looks_ahead) { version } else { so_far }
    }

    /// The web at the end of the chapter at position `last`. What is left of the
    /// appendices comes in with the last numbered chapter.
    pub fn as_of(&self, last: usize) -> Self {
        self.up_to((if last + 1 >= self.appendices { usize::MAX } else { last + 1 }, 0))
    }

    /// The web just before `part` comes into it.
    pub fn before(&self, part: &Part) -> Self {
        self.up_to(part.id())
    }

    /// The web just after `part` has come into it.
    pub fn after(&self, part: &Part) -> Self {
        self.up_to((part.chapter, part.header.number + 1))
    }

    fn up_to(&self, end: (usize, usize)) -> Self {
        self.keeping(|part| part.id() < end || self.is_on_call(part))
    }

    /// Appendices hold code that would be in the story's way, so a chunk defined
    /// in one comes in, as first defined, as soon as something refers to it.
    fn is_on_call(&self, part: &Part) -> bool {
        let history = self.history(&part.name);
        part.file().is_none()
            && history.parts()[0].chapter >= self.appendices
            && history.number_at(part.id()) == 0
    }

    /// The web with only some of its parts. A reference to a chunk that is gone expands to nothing.
    pub fn keeping(&self, keep: impl Fn(&Part) -> bool) -> Self {
        let mut web = self.clone();
        web.chunks.retain(|_, history| {
            *history = history.parts().iter().copied().filter(|part| keep(part)).collect();
            !history.parts().is_empty()
        });
        let first_kept = |part: &&Part| web.history(&part.name).parts().first().copied();
        web.definitions = self.definitions.iter().filter_map(first_kept).collect();
        web
    }

    /// The web with each of `stand_ins` in place of the chunk that it names.
    pub fn swapping(mut self, stand_ins: impl Iterator<Item = &'a Part>) -> Self {
        for part in stand_ins {
            self.stand_ins.entry(&part.name).or_default().push(part);
        }
        self
    }

    /// The names of the chunks that the files take in, as they are now.
    pub fn reached(&self) -> HashSet<&'a str> {
        let files = self.definitions.iter().filter(|part| part.file().is_some());
        let mut reached: HashSet<&str> = files.map(|part| &*part.name).collect();
        let mut pending: Vec<&Part> =
            reached.iter().flat_map(|name| self.resolve(name, None)).copied().collect();
        let mut seen = HashSet::default();
        while let Some(part) = pending.pop() {
            for (_, to) in part.references() {
                if reached.insert(&to.name) || part.means_earlier(&to.name) {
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
    pub fn unused(&self, chapters: &'a [Chapter]) -> Vec<Diagnostic> {
        let files = self.definitions.iter().filter(|part| part.file().is_some());
        let mut pending: Vec<&str> = files.map(|part| &*part.name).collect();
        for example in chapters.iter().flat_map(|chapter| &chapter.examples) {
            let is_tried = !example.has_word("ignore");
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
    pub fn doubts(&self) -> Report {
        let mut report = self.idle_substitutions();
        validate::portability(self, &mut report);
        for (part, revision) in self.dropped() {
            report.push(
                warning(format!("this part of `<<{}>>` is in no state of the code", part.name))
                    .at(part.span())
                    .also(revision.span(), "no file uses the chunk after this revision")
                    .help("refer to the chunk again, or move this code to one that is in use"),
            );
        }
        report
    }

    /// Reports `name` unless it is a chunk's.
    pub fn require(
        &self,
        name: &str,
        span: impl FnOnce() -> Span,
        report: &mut Report,
    ) -> Option<&'a Part> {
        let found = self.parts(name).first().copied();
        if found.is_none() {
            let help = match report.suggest(name, self.chunks.keys().copied()) {
                Some(near) => format!("did you mean `<<{near}>>`?"),
                None => "define it in a chapter that SUMMARY.md lists; \
                    a line of code that starts with `<<` is written `@<<`"
                    .into(),
            };
            report.push(error(format!("no chunk is called `<<{name}>>`")).at(span()).help(help));
        }
        found
    }
}

fn first_appendix(chapters: &[Chapter]) -> usize {
    let story = chapters.iter().rposition(|chapter| !chapter.entry.number.is_empty());
    story.map_or(chapters.len(), |end| end + 1)
}
