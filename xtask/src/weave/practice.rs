//! Practice: problems that the reader works on a tree.

use figures::{Layout, Style};

use super::html::escape;
use super::page::Writer;
use super::progress::Task;
use crate::literate::parse::Exhibit;
use crate::text::diagnostic::{Result, error};

impl Writer<'_, '_> {
    /// The problems for the script, and the first of them as a figure for where there is none.
    pub(super) fn practice(&mut self, exhibit: &Exhibit) -> Result<(String, String)> {
        let fence = &exhibit.fence;
        let mut frames = vec![];
        for name in &fence.info[1..] {
            frames.extend(self.frames(name, fence)?);
        }
        let json = figures::problems::json(&frames).map_err(|cause| {
            error(format!("these frames are no problems: {cause}"))
                .at(fence.opening())
                .help("see \"Practice\" in the syntax guide")
        })?;
        for chunk in frames.iter().flat_map(figures::problems::chunks) {
            self.weaver.web.require(chunk, || fence.opening(), self.report);
        }
        let task =
            Task::new(self, "Practice", exhibit, format!(" data-problems=\"{}\"", escape(&json)));
        let attributes = task.attributes();
        self.weaver.tasks.borrow_mut().push(task);
        frames.truncate(1);
        Ok((attributes, self.draw(frames, Layout::SideBySide, Style::default(), fence)))
    }
}
