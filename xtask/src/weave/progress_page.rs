//! The page that shows a reader which questions and practice problems they have done.

use tanglewood_core::literate::parse::Embed;

use super::Weaver;
use super::catalog::{PROGRESS, href};
use super::html::{block, escape};
use super::page::PageWriter;
use super::print::{NOT_ON_PAPER, Printed};

pub const LEAD: &str = "These are the book's questions and practice problems. Your browser remembers which \
    you have done, and sends that nowhere.";

/// A question, or a block of practice.
pub struct Activity {
    chapter: usize,
    page: String,
    /// Such as "Question 5.2".
    pub label: String,
    /// The attributes by which a script knows what is done.
    identity: String,
    pub printed: Option<Printed>,
}

impl Activity {
    pub fn new(writer: &PageWriter, kind: &str, embed: &Embed, identity: String) -> Self {
        let chapter = writer.chapter_index;
        let label = format!("{kind} {}.{}", writer.weaver.catalog.labels[chapter], embed.number);
        Self { chapter, page: writer.page.to_owned(), label, identity, printed: None }
    }

    pub fn anchor(&self) -> String {
        self.label.to_lowercase().replace([' ', '.'], "-")
    }

    /// For its figure.
    pub fn attributes(&self) -> String {
        format!(" id=\"{}\" data-label=\"{}\"{}", self.anchor(), self.label, self.identity)
    }
}

/// A list of every task, which a script ticks. Empty if there is none.
pub fn body(weaver: &Weaver) -> String {
    let mut items = String::new();
    for tasks in weaver.activities.borrow().chunk_by(|a, b| a.chapter == b.chapter) {
        let entry = &weaver.chapters[tasks[0].chapter].entry;
        let link = href(PROGRESS, &entry.file, "");
        items += &format!("<li><p><a href=\"{link}\">{}</a></p>", escape(&entry.title));
        for task in tasks {
            let link = href(PROGRESS, &task.page, &task.anchor());
            items +=
                &format!("<a class=\"task\" href=\"{link}\"{}>{}</a> ", task.identity, task.label);
        }
        items += "</li>";
    }
    if items.is_empty() {
        items
    } else {
        block(&format!("{NOT_ON_PAPER}<ul class=\"progress exhibit\">{items}</ul>"))
    }
}
