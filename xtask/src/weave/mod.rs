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

use tanglewood_core::literate::graph::Web;
use tanglewood_core::literate::parse::{Chapter, Marked, Part, Role};
use tanglewood_core::literate::snapshot::Snapshot;
use tanglewood_core::literate::tangle::{Budget, Output};
use tanglewood_core::util::diagnostic::Report;
use tanglewood_core::util::source::Source;

use self::catalog::Catalog;
pub use self::catalog::{FILES, GENERATED, href, labels, rendered};
use self::code_bypass::Bypass;
use self::definitions::Definitions;
pub use self::generated_pages::{FILES_MARK, FILES_TITLE};

/// What to do about a shown snapshot that has a pending change.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Pending {
    #[default]
    Warn,
    Refuse,
}

/// What runs the book's code for a live page.
#[derive(Clone, Copy, PartialEq)]
pub enum Engine {
    /// With the hash of the module.
    Module(u64),
    Server,
}

/// How a command wants the book rendered.
#[derive(Clone, Copy)]
pub struct Options {
    pub pending: Pending,
    pub has_answers: bool,
    pub engine: Option<Engine>,
    /// Whether the site has the book as a PDF.
    pub has_pdf: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { pending: Pending::Warn, has_answers: true, engine: None, has_pdf: false }
    }
}

/// The files beside the chapters that weaving draws on.
#[derive(Default)]
pub struct Data {
    /// Each snapshot under every name that it answers to.
    pub snapshots: HashMap<String, Vec<Snapshot>>,
    pub options: Options,
    /// How the lines begin that are shown faintly.
    pub faint: Vec<String>,
    /// The kinds of tree that the playground offers.
    pub trees: Vec<String>,
    /// The includes in each chapter's exercises, by its path.
    pub includes: HashMap<String, Vec<Marked>>,
    /// The data of plots, by path.
    pub tables: HashMap<String, Arc<Source>>,
}

pub struct Woven {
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
    web: &'a Web<'a>,
    outputs: &'a [Output<'a>],
    data: &'a Data,
    catalog: Catalog<'a>,
    definitions: Definitions<'a>,
    bypass: Bypass,
    /// What the `listing` blocks have cost so far.
    listed: RefCell<Budget>,
    /// The questions and the practice that have been woven.
    tasks: RefCell<Vec<progress_page::Task>>,
}

impl<'a> Weaver<'a> {
    pub fn new(
        chapters: &'a [Chapter],
        web: &'a Web,
        outputs: &'a [Output],
        data: &'a Data,
    ) -> Self {
        let catalog = Catalog::new(chapters, web, outputs, data.options);
        let listed = RefCell::new(Budget::for_excerpts());
        Self {
            chapters,
            web,
            outputs,
            data,
            catalog,
            definitions: Definitions::new(chapters, web, outputs),
            bypass: Bypass::default(),
            listed,
            tasks: RefCell::default(),
        }
    }

    pub fn chapter(&self, index: usize, report: &mut Report) -> String {
        page::Writer::new(self, index, report).chapter()
    }

    /// All that goes through mdBook.
    pub fn pages(&self, report: &mut Report) -> Woven {
        let mut chapters = vec![];
        let mut answers = String::new();
        for index in 0..self.chapters.len() {
            let mut page = page::Writer::new(self, index, report);
            page.is_for_paper_too = true;
            chapters.push(page.chapter());
            answers.extend(self.data.options.has_answers.then(|| page.answers()));
        }
        let appendices = generated_pages::all(self, answers);
        report.absorb(self.catalog.check_pages(self.chapters, &appendices));
        Woven { chapters, appendices }
    }

    /// A page that mdBook has rendered, as a browser must get it.
    pub fn finish(&self, page: &str) -> String {
        html::finish(&self.bypass.unpack(page))
    }

    /// The questions and the practice of the pages, each with its anchor.
    pub fn printed(&self) -> Vec<(String, print::Printed)> {
        let tasks = self.tasks.take().into_iter();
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
    fn place_of(&self, part: &Part) -> (usize, usize) {
        if matches!(part.role, Role::Book | Role::Example) {
            part.id()
        } else {
            (part.chapter, usize::MAX)
        }
    }
}
