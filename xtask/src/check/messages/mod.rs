//! Keeping `text,messages` blocks true to what the compiler and the tests say.

mod normalize;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use tanglewood_core::literate::BookPos;
use tanglewood_core::literate::parse::{Fence, Part};
use tanglewood_core::literate::stitch::Rewrite;
use tanglewood_core::project;
use tanglewood_core::project::Book;
use tanglewood_core::project::backup::Backup;
use tanglewood_core::project::write::Batch;
use tanglewood_core::util::diagnostic::{Diagnostics, Result, error, warning};
use tanglewood_core::util::diff;
use tanglewood_core::util::terminal::say;
use tanglewood_core::util::tool_name::TOOL;

use super::checkpoints::runner::TestOutcome;

pub struct Messages<'b> {
    book: &'b Book<'b>,
    /// By the chunk or example that they are about.
    blocks: HashMap<BookPos, Vec<&'b Fence>>,
    /// If the blocks are to be brought up to date, the changes so far.
    rewrites: Option<BTreeMap<usize, Rewrite>>,
}

impl<'b> Messages<'b> {
    pub fn new(book: &'b Book<'b>, is_updating: bool) -> Self {
        let mut blocks: HashMap<_, Vec<_>> = HashMap::new();
        for (fence, subject) in book.chapters.iter().flat_map(|chapter| chapter.message_blocks()) {
            if let Some(subject) = subject {
                blocks.entry(subject.id()).or_default().push(fence);
            }
        }
        Self { book, blocks, rewrites: is_updating.then(BTreeMap::new) }
    }

    /// Holds the blocks about `subject` to what was found.
    pub fn compare(&mut self, subject: &Part, finding: &TestOutcome) -> Result {
        let Some(blocks) = self.blocks.get(&subject.id()) else { return Ok(()) };
        let now = normalize::of(self.book, finding);
        let mut diagnostics = Diagnostics::default();
        for fence in blocks {
            let kept = fence.text();
            if kept.trim_end().lines().map(str::trim_end).eq(now.lines()) {
                continue;
            }
            if let Some(rewrites) = &mut self.rewrites {
                if self.book.chapters[subject.chapter].has_forgotten_fence {
                    diagnostics.push(
error("these messages are not updated, since that could delete prose")
.at(fence.opening())
.help("first close the code block in this chapter that lacks its closing fence"),
);
                    continue;
                }
                rewrites.entry(subject.chapter).or_default().replace_block_body(fence, &now);
                continue;
            }
            let is_wrong = kept.trim().is_empty() || gist(&kept) != gist(&now);
            let fault = if is_wrong {
                error("these are not the errors or the failing tests that the code has")
            } else {
                warning("these messages are now worded in another way")
            };
            let fault = fault
                .at(fence.opening())
                .note(diff::unified([&kept, &now], ["in the book", "now"]))
                .help(format!("`{TOOL} check --checkpoints --update` writes them afresh"));
            diagnostics.push(fault);
        }
        self.book.project.sink.report(diagnostics)
    }

    /// Writes the blocks that have changed, all or none.
    pub fn write(self) -> Result {
        let Some(rewrites) = self.rewrites.filter(|all| !all.is_empty()) else { return Ok(()) };
        let _turn = project::lock_project(self.book.root)?;
        let mut backup = Backup::new("update");
        let mut batch = Batch::default();
        self.book.rewrite(&rewrites, &mut backup, &mut batch)?;
        backup.commit(self.book.project, batch)?;
        for &index in rewrites.keys() {
            say!("updated the messages in {}", self.book.chapters[index].source.path);
        }
        Ok(())
    }
}

/// What another compiler would say too: the kinds of error, and the names of the failing tests.
fn gist(text: &str) -> BTreeSet<&str> {
    let mut gist = BTreeSet::new();
    for line in text.lines().map(str::trim_end) {
        if let Some(test) = line.strip_prefix("---- ") {
            gist.insert(test);
        } else if line.starts_with("error[") || line.starts_with("error:") {
            gist.extend(line.split(':').next());
        }
    }
    gist
}
