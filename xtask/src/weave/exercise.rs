//! An exercise on its page, and its answer in the appendix.

use std::ops::Range;

use tanglewood_core::literate::parse::Section;
use tanglewood_core::util::diagnostic::error;
use tanglewood_core::util::tool_name::TOOL;

use super::catalog::{ANSWERS, href};
use super::html::{UNSEARCHED, block, escape_inline};
use super::page::PageWriter;
use super::print::HINT;

impl PageWriter<'_, '_> {
    fn heading(&self, at: usize, kind: &str) -> String {
        let label = &self.weaver.catalog.labels[self.chapter_index];
        let exercise = &self.chapter.exercises[at];
        let title = escape_inline(&exercise.title);
        let anchor = kind.to_lowercase();
        format!("### {kind} {label}.{}: {title} {{#{anchor}-{}}}", at + 1, exercise.name)
    }

    pub(super) fn exercise(&mut self, at: usize) -> String {
        let exercise = &self.chapter.exercises[at];
        let name = &exercise.name;
        let difficulty = &exercise.difficulty;
        let mut blocks = vec![
            block(&format!("<section class=\"exercise\" data-difficulty=\"{difficulty}\">")),
            self.heading(at, "Exercise"),
            self.weave_range(exercise.question.clone()),
        ];
        blocks.extend(exercise.sections(Section::Starter).map(|range| self.weave_range(range)));
        let command =
            format!("<code class=\"nohighlight\" tabindex=\"0\">{TOOL} exercise run {name}</code>");
        if !exercise.is_on_paper() {
            blocks.push(block(&format!("<pre class=\"command\">{command}</pre>")));
        }
        let label = &self.weaver.catalog.labels[self.chapter_index];
        for (number, range) in (1..).zip(exercise.sections(Section::Hint)) {
            let mark = format!("{}exercise-{name} Exercise {label}.{}-->", HINT[0], at + 1);
            blocks.extend(self.folded(&format!("Hint {number}"), range, [&mark, HINT[1]]));
        }
        for range in exercise.sections(Section::Tests) {
            blocks.extend(self.folded("The tests", range, ["", ""]));
        }
        let answer = href(self.page, ANSWERS, &format!("answer-{name}"));
        let link = format!("<p class=\"to-answer\"><a href=\"{answer}\">The answer</a></p>");
        let link = if self.weaver.inputs.options.has_answers { &link } else { "" };
        blocks.push(block(&format!("{link}</section>\n\n")));
        blocks.join("\n\n")
    }

    /// A section behind a fold, and out of search, between two marks.
    fn folded(&mut self, summary: &str, range: Range<usize>, marks: [&str; 2]) -> [String; 3] {
        let [hide, show] = UNSEARCHED;
        [
            block(&format!("{}<details><summary>{summary}</summary>{hide}", marks[0])),
            self.weave_range(range),
            block(&format!("{show}</details>{}", marks[1])),
        ]
    }

    fn refuse_split_pairs(&mut self) {
        for range in &self.chapter.prose.labelled_references {
            let Some(exercise) = self.chapter.exercise_at(range.start) else { continue };
            let mut moved =
                exercise.sections(Section::Answer).chain(exercise.sections(Section::WrongAnswer));
            if moved.any(|section| section.contains(&range.start)) {
                let fault = error(
                    "an answer moves to another page, where footnotes and links by label would break",
                );
                let help = "move definitions above the exercise, and write an answer's links as `[text](target)`";
                self.diagnostics.push(fault.at(self.chapter.source.span(range.clone())).help(help));
            }
        }
    }

    /// This chapter's share of the page of answers.
    pub(super) fn answers(&mut self) -> String {
        let chapter = self.chapter;
        if chapter.exercises.is_empty() {
            return String::new();
        }
        self.page = ANSWERS;
        self.refuse_split_pairs();
        let mut blocks = vec![format!("## {}", escape_inline(&chapter.entry.title))];
        for (at, exercise) in chapter.exercises.iter().enumerate() {
            let question =
                href(ANSWERS, &chapter.entry.file, &format!("exercise-{}", exercise.name));
            blocks.push(self.heading(at, "Answer"));
            blocks.extend(exercise.sections(Section::Answer).map(|range| self.weave_range(range)));
            for range in exercise.sections(Section::WrongAnswer) {
                let opening = block(
                    "<details class=\"wrong\"><summary>A wrong answer that the tests catch</summary>",
                );
                blocks.extend([opening, self.weave_range(range), block("</details>")]);
            }
            blocks.push(block(&format!(
                "<p class=\"to-answer\"><a href=\"{question}\">Back to the exercise</a></p>"
            )));
        }
        blocks.join("\n\n") + "\n\n"
    }
}
