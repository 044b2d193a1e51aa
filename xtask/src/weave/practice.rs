//! Practice: problems that the reader works on a tree.

use std::collections::HashSet;

use figures::{Frame, Layout, Style, problems};
use tanglewood_core::literate::parse::{Embed, Fence};
use tanglewood_core::util::diagnostic::{Result, error};

use super::html::escape;
use super::page::PageWriter;
use super::print;
use super::print::{Printed, SCREEN};
use super::progress_page::Activity;

impl PageWriter<'_, '_> {
    /// The problems for the script, and the first of them as a figure for where there is none.
    pub(super) fn practice(&mut self, embed: &Embed) -> Result<(String, String)> {
        let fence = &embed.fence;
        let mut frames = vec![];
        for name in &fence.options.arguments {
            frames.extend(self.frames(name, fence)?);
        }
        let json = problems::json(&frames).map_err(|cause| {
            error(format!("these frames are no problems: {cause}"))
                .at(fence.opening())
                .help("see \"Practice\" in the syntax guide")
        })?;
        for chunk in frames.iter().flat_map(problems::chunks) {
            self.weaver.graph.find_or_report(chunk, || fence.opening(), self.diagnostics);
        }
        let mut task =
            Activity::new(self, "Practice", embed, format!(" data-problems=\"{}\"", escape(&json)));
        if self.is_also_for_print {
            task.printed = Some(self.by_hand(&frames, &task, fence));
        }
        frames.truncate(1);
        let first = self.draw(frames, Layout::SideBySide, Style::default(), fence);
        let html = format!("{}{}-->{first}{}", SCREEN[0], task.anchor(), SCREEN[1]);
        let attributes = task.attributes();
        self.weaver.activities.borrow_mut().push(task);
        Ok((attributes, html))
    }

    /// Every problem, to be worked with a pencil, and the steps of each.
    fn by_hand(&mut self, frames: &[Frame], task: &Activity, fence: &Fence) -> Printed {
        let cases: HashSet<&str> =
            frames.iter().filter_map(problems::step).map(|own| own.0).collect();
        let mut starts = String::new();
        let mut answers = String::new();
        for (number, problem) in (1..).zip(problems::each(frames)) {
            let mut caption = format!("Problem {number}. {}", problem[0].caption());
            // With one kind of step there is none to name, and its words are the task.
            for (_, words) in problem.iter().filter_map(problems::step).filter(|_| cases.len() == 1)
            {
                caption += words;
            }
            let start = vec![problem[0].with_caption(caption)];
            starts += &self.draw(start, Layout::SideBySide, Style::default(), fence);
            let mut steps = vec![problem[0].with_caption(format!("Problem {number}"))];
            steps.extend_from_slice(&problem[1..]);
            answers += &self.draw(steps, Layout::SideBySide, Style::default(), fence);
        }
        let words = match cases.len() {
            1 => "Work each problem, and draw the result.",
            _ => "For each problem, name the cases that run, and draw the tree that each leaves.",
        };
        Printed {
            problem: format!(
                "<p>{words} The answers are at the back.</p><div class=\"problems\">{starts}</div>"
            ),
            answer: print::entry(&task.anchor(), &task.label, &answers),
        }
    }
}
