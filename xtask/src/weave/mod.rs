//! Weaving: chapters become the Markdown that mdBook renders, with their chunks, figures and links as HTML.

mod catalog;
mod chunk;
mod code_bypass;
mod definitions;
mod embed;
mod exercise;
mod faint;
mod generated_pages;
mod highlight;
pub mod html;
mod listing;
pub mod markers;
mod page;
mod practice;
pub mod print;
mod progress_page;
mod question;
mod question_markdown;
mod revision;

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use tanglewood_core::literate::BookPos;
use tanglewood_core::literate::graph::ChunkGraph;
use tanglewood_core::literate::parse::{Chapter, Part, Role, TextRange};
use tanglewood_core::literate::snapshot::Snapshot;
use tanglewood_core::literate::tangle::{Budget, Output};
use tanglewood_core::util::diagnostic::Diagnostics;
use tanglewood_core::util::source::Source;

use self::catalog::Catalog;
pub use self::catalog::{FILES, GENERATED, chapter_labels, href, html_path};
use self::code_bypass::CodeBypass;
use self::definitions::Definitions;
pub use self::generated_pages::FILES_TITLE;
pub use self::markers::FILES_MARK;

/// What to do about a shown snapshot that has a pending change.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum PendingSnapshots {
    #[default]
    Warn,
    Refuse,
}

/// What runs the book's code for a live page.
#[derive(Clone, Copy, PartialEq)]
pub enum PlaygroundEngine {
    /// With the hash of the module.
    Module(u64),
    Server,
}

/// How a command wants the book rendered.
#[derive(Clone, Copy)]
pub struct RenderOptions {
    pub pending: PendingSnapshots,
    pub has_answers: bool,
    pub engine: Option<PlaygroundEngine>,
    /// Whether the site has the book as a PDF.
    pub has_pdf: bool,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self { pending: PendingSnapshots::Warn, has_answers: true, engine: None, has_pdf: false }
    }
}

/// The files beside the chapters that weaving draws on.
#[derive(Default)]
pub struct WeaveInputs {
    /// Each snapshot under every name that it answers to.
    pub snapshots: HashMap<String, Vec<Snapshot>>,
    pub options: RenderOptions,
    /// How the lines begin that are shown faintly.
    pub faint: Vec<String>,
    /// The kinds of tree that the playground offers.
    pub trees: Vec<String>,
    /// The includes in each chapter's exercises, by its path.
    pub includes: HashMap<String, Vec<TextRange>>,
    /// The data of plots, by path.
    pub tables: HashMap<String, Arc<Source>>,
}

pub struct WovenBook {
    /// In the order of the chapters.
    pub chapters: Vec<String>,
    pub appendices: Vec<Page>,
}

/// A generated page.
pub struct Page {
    pub file: String,
    pub title: String,
    pub markdown: String,
}

/// A tangled file in full.
pub struct FileListing {
    /// The page's file, as if it were Markdown.
    pub file: String,
    pub title: String,
    pub html: String,
}

/// Weaves each part of the site when it is asked for. It goes on past any faults, so that
/// those in the rendered pages can be reported with them.
pub struct Weaver<'a> {
    chapters: &'a [Chapter],
    graph: &'a ChunkGraph<'a>,
    outputs: &'a [Output<'a>],
    inputs: &'a WeaveInputs,
    catalog: Catalog<'a>,
    definitions: Definitions<'a>,
    code_bypass: CodeBypass,
    /// What the `listing` blocks have cost so far.
    listing_budget: RefCell<Budget>,
    /// The questions and the practice that have been woven.
    activities: RefCell<Vec<progress_page::Activity>>,
}

impl<'a> Weaver<'a> {
    pub fn new(
        chapters: &'a [Chapter],
        graph: &'a ChunkGraph,
        outputs: &'a [Output],
        data: &'a WeaveInputs,
    ) -> Self {
        let catalog = Catalog::new(chapters, graph, outputs, data.options);
        let listing_budget = RefCell::new(Budget::for_excerpts());
        Self {
            chapters,
            graph,
            outputs,
            inputs: data,
            catalog,
            definitions: Definitions::new(chapters, graph, outputs),
            code_bypass: CodeBypass::default(),
            listing_budget,
            activities: RefCell::default(),
        }
    }

    pub fn chapter(&self, index: usize, diagnostics: &mut Diagnostics) -> String {
        page::PageWriter::new(self, index, diagnostics).chapter()
    }

    /// All that goes through mdBook.
    pub fn pages(&self, diagnostics: &mut Diagnostics) -> WovenBook {
        let mut chapters = vec![];
        let mut answers = String::new();
        for index in 0..self.chapters.len() {
            let mut page = page::PageWriter::new(self, index, diagnostics);
            page.is_also_for_print = true;
            chapters.push(page.chapter());
            answers.extend(self.inputs.options.has_answers.then(|| page.answers()));
        }
        let appendices = generated_pages::all(self, answers);
        diagnostics.collect_errors(self.catalog.check_page_collisions(self.chapters, &appendices));
        WovenBook { chapters, appendices }
    }

    /// A page that mdBook has rendered, as a browser must get it.
    pub fn finish(&self, page: &str) -> String {
        html::finish(&self.code_bypass.unpack(page))
    }

    /// The questions and the practice of the pages, each with its anchor.
    pub fn printed(&self) -> Vec<(String, print::Printed)> {
        let tasks = self.activities.take().into_iter();
        tasks.filter_map(|task| Some((task.anchor(), task.printed?))).collect()
    }

    pub fn listings(&self) -> Vec<FileListing> {
        generated_pages::listings(self)
    }

    /// A script that holds each chunk's code, for unfolding references.
    pub fn script(&self) -> String {
        chunk::script(self)
    }

    /// The chapter and row as of which a part's references are shown. An exercise is done at its chapter's end.
    fn place_of(&self, part: &Part) -> BookPos {
        if matches!(part.role, Role::Book | Role::Example) {
            part.id()
        } else {
            BookPos::end_of(part.chapter)
        }
    }
}
