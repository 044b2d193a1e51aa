//! Where everything is in the rendered book: numbers, pages and anchors.

use std::collections::{BTreeSet, HashMap, HashSet};

use percent_encoding::percent_encode_byte;
use tanglewood_core::literate::BookPos;
use tanglewood_core::literate::graph::ChunkGraph;
use tanglewood_core::literate::parse::{Chapter, EmbedKind, Part, Role, Section};
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::util::diagnostic::{Diagnostics, Result, error};
use tanglewood_core::util::paths;

use super::html::{Anchors, escape, slug};
use super::{Page, RenderOptions};

/// The folder of the generated pages.
pub const GENERATED: &str = "generated/";
pub const ANSWERS: &str = "generated/answers.md";
pub const FILES: &str = "generated/files.md";
pub const PROGRESS: &str = "generated/progress.md";
const GLOSSARY: &str = "glossary.md";

pub struct PartLocation<'a> {
    /// Such as "5.3".
    pub number: String,
    pub page: &'a str,
    pub anchor: String,
    /// The outputs that the part ends up in.
    pub files: BTreeSet<usize>,
}

pub struct Term<'a> {
    pub page: &'a str,
    pub anchor: String,
    /// Where the prose first has the term in bold.
    pub defined: Option<TermDefinition>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct TermDefinition {
    pub chapter: usize,
    /// The byte offset in the chapter.
    pub offset: usize,
}

pub struct Catalog<'a> {
    /// Each chapter's number, or a letter if it has none.
    pub labels: Vec<String>,
    locations: HashMap<BookPos, PartLocation<'a>>,
    /// The parts that refer to each chunk.
    pub users: HashMap<&'a str, Vec<&'a Part>>,
    /// The page that lists each output.
    pub file_pages: Vec<String>,
    terms: HashMap<String, Term<'a>>,
    /// The page that has a live playground.
    pub playground: Option<&'a str>,
    /// The chapter and row of each revision, in order.
    revisions: Vec<BookPos>,
}

impl<'a> Catalog<'a> {
    pub fn new(
        chapters: &'a [Chapter],
        graph: &ChunkGraph,
        outputs: &[Output],
        options: RenderOptions,
    ) -> Self {
        let has_answers = options.has_answers;
        let has_playground =
            |chapter: &&Chapter| chapter.embeds.iter().any(|own| own.kind == EmbedKind::Playground);
        let mut anchors = Anchors::default();
        let mut file_pages = vec![];
        for output in outputs {
            let name =
                anchors.unique(slug(&format!("file {}", output.path.replace(['/', '.'], " "))));
            file_pages.push(format!("{GENERATED}{name}.md"));
        }
        let mut catalog = Self {
            labels: chapter_labels(chapters),
            locations: HashMap::new(),
            users: HashMap::new(),
            file_pages,
            terms: terms(chapters),
            playground: chapters
                .iter()
                .find(has_playground)
                .filter(|_| options.engine.is_some())
                .map(|chapter| &*chapter.entry.file),
            revisions: graph.revisions().iter().map(|part| part.id()).collect(),
        };
        for (chapter, label) in chapters.iter().zip(&catalog.labels) {
            let answers: Vec<_> = chapter
                .exercises
                .iter()
                .flat_map(|exercise| exercise.sections(Section::Answer))
                .collect();
            for (ordinal, part) in
                (1..).zip(chapter.parts.iter().filter(|part| part.role != Role::Override))
            {
                let answer = answers
                    .get(answers.partition_point(|range| range.end <= part.fence.span.range.start));
                let is_answer = answer.is_some_and(|range| part.lies_in(range));
                // With no page of answers, the nearest thing is the question.
                let question = chapter
                    .exercise_at(part.fence.span.range.start)
                    .filter(|_| is_answer && !has_answers);
                let mut location = PartLocation {
                    number: format!("{label}.{ordinal}"),
                    page: if is_answer && has_answers { ANSWERS } else { &chapter.entry.file },
                    anchor: anchors
                        .unique(slug(&format!("chunk {}", part.name.replace(['/', '.'], " ")))),
                    files: BTreeSet::new(),
                };
                if let Some(question) = question {
                    location.anchor = format!("exercise-{}", question.name);
                }
                catalog.locations.insert(part.id(), location);
                for (_, reference) in
                    part.references().filter(|(_, to)| !part.refers_to_previous_version(&to.name))
                {
                    let users = catalog.users.entry(&reference.name).or_default();
                    if users.last().is_none_or(|last| last.id() != part.id()) {
                        users.push(part);
                    }
                }
            }
        }
        for (file, output) in outputs.iter().enumerate() {
            for position in output.positions.iter().filter(|position| position.line_index == 0) {
                catalog
                    .locations
                    .entry(position.part.id())
                    .and_modify(|location| _ = location.files.insert(file));
            }
        }
        catalog
    }

    /// How many revisions the book has made by a chapter and a row.
    pub fn count_revisions(&self, place: BookPos) -> usize {
        self.revisions.partition_point(|&revision| revision <= place)
    }

    /// Every part of the chunk graph has a location.
    pub fn location(&self, part: &Part) -> &PartLocation<'a> {
        &self.locations[&part.id()]
    }

    /// Fails if a chapter would take the place of another page.
    pub fn check_page_collisions(&self, chapters: &[Chapter], appendices: &[Page]) -> Result {
        let generated = appendices.iter().map(|page| &page.file).chain(&self.file_pages);
        let mut taken: HashSet<String> =
            generated.map(|file| html_path(file)).chain(["print.html".into()]).collect();
        let mut diagnostics = Diagnostics::default();
        for chapter in
            chapters.iter().filter(|chapter| !taken.insert(html_path(&chapter.entry.file)))
        {
            diagnostics.push(
                error(format!(
                    "another page is also rendered as `{}`",
                    html_path(&chapter.entry.file)
                ))
                .at(chapter.source.row_span(0))
                .help("rename this chapter's file"),
            );
        }
        diagnostics.into_result(())
    }

    pub fn href(&self, from: &str, part: &Part) -> String {
        let location = self.location(part);
        href(from, location.page, &location.anchor)
    }

    /// A link to a part that shows its number.
    pub fn number_link(&self, from: &str, part: &Part) -> String {
        format!("<a href=\"{}\">{}</a>", self.href(from, part), self.location(part).number)
    }

    /// The glossary's entry for a term, which may be in the plural.
    pub fn term(&self, text: &str) -> Option<&Term<'a>> {
        self.terms.get(&term_key(&self.terms, text)?)
    }
}

/// The `href`, escaped, that leads from one page to a place in another. Pages are named by their Markdown files.
pub fn href(from: &str, page: &str, anchor: &str) -> String {
    let path = if from == page && !anchor.is_empty() {
        String::new()
    } else {
        paths::relative_link(from, &html_path(page))
    };
    // Letters and spaces stay as they are, or mdBook's print page would not know the chapter.
    let mut address = String::new();
    for c in path.chars() {
        if c.is_ascii_control() || matches!(c, '#' | '?' | ':' | '%') {
            address += percent_encode_byte(c as u8);
        } else {
            address.push(c);
        }
    }
    if !anchor.is_empty() {
        address.extend(["#", anchor]);
    }
    escape(&address)
}

/// The HTML file that mdBook makes of a chapter.
pub fn html_path(page: &str) -> String {
    let stem = page.rsplit_once('.').map_or(page, |(stem, _)| stem);
    let (folder, name) = stem.split_at(stem.rfind('/').map_or(0, |at| at + 1));
    format!("{folder}{}.html", if name.eq_ignore_ascii_case("readme") { "index" } else { name })
}

pub fn chapter_labels(chapters: &[Chapter]) -> Vec<String> {
    let mut letters = ('A'..='Z').map(String::from).chain((1..).map(|count| format!("Z{count}")));
    let mut is_front = true;
    let mut labels = vec![];
    for (index, chapter) in chapters.iter().enumerate() {
        is_front &= chapter.entry.number.is_empty();
        labels.push(match &chapter.entry.number[..] {
            [] if is_front && index == 0 => "0".to_owned(),
            [] if is_front => format!("0.{index}"),
            [] => letters.next().unwrap_or_default(),
            _ => chapter.entry.dotted_number(),
        });
    }
    labels
}

fn term_key<T>(terms: &HashMap<String, T>, text: &str) -> Option<String> {
    let text = text.to_lowercase();
    [Some(&*text), text.strip_suffix('s')]
        .into_iter()
        .flatten()
        .find(|key| terms.contains_key(*key))
        .map(str::to_owned)
}

fn terms(chapters: &[Chapter]) -> HashMap<String, Term<'_>> {
    let mut terms = HashMap::new();
    for glossary in chapters.iter().filter(|chapter| is_glossary(chapter)) {
        for term in &glossary.prose.terms {
            terms.insert(
                term.text.to_lowercase(),
                Term { page: &glossary.entry.file, anchor: slug(&term.text), defined: None },
            );
        }
    }
    for (index, chapter) in chapters.iter().enumerate().filter(|(_, chapter)| !is_glossary(chapter))
    {
        for bold in
            chapter.prose.bold.iter().filter(|bold| chapter.exercise_at(bold.range.start).is_none())
        {
            if let Some(term) = term_key(&terms, &bold.text).and_then(|key| terms.get_mut(&key)) {
                term.defined
                    .get_or_insert(TermDefinition { chapter: index, offset: bold.range.start });
            }
        }
    }
    terms
}

pub fn is_glossary(chapter: &Chapter) -> bool {
    chapter.entry.file.rsplit('/').next() == Some(GLOSSARY)
}
