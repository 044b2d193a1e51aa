//! A question with choices. Each choice unfolds to its reason, so it needs no script.

use tanglewood_core::legacy::question_id;
use tanglewood_core::literate::parse::{Choice, Embed, Question};
use tanglewood_core::util::hash;

use super::html::UNSEARCHED;
use super::page::PageWriter;
use super::print;
use super::print::Printed;
use super::progress_page::Activity;
use super::question_markdown::QuestionField;

impl PageWriter<'_, '_> {
    pub(super) fn question(&mut self, embed: &Embed, question: &Question) -> String {
        let fence = &embed.fence;
        let id = hash::short(format!(
            "{} {} {}",
            self.chapter.entry.file,
            question.repeat,
            question.identity_text()
        ));
        // Encoded, since it may hold parts of the reasons.
        let was = data_encoding::BASE64.encode(question_id::plain_prompt(fence).as_bytes());
        let identity = format!(" data-id=\"{id:x}\" data-was=\"{was}\"");
        let mut task = Activity::new(self, "Question", embed, identity);

        // Authors favour a place for the right choice. Paper, and a page without scripts, get this order.
        let mut choices: Vec<&Choice> = question.choices.iter().collect();
        choices.sort_by_cached_key(|choice| hash::short(format!("{id} {}", choice.text)));
        let mut html = self.question_markdown(&question.prompt, QuestionField::Prompt, fence);
        let [hide, show] = UNSEARCHED;
        let mut reasons = String::new();
        for choice in choices {
            let (class, verdict) =
                if choice.is_right { ("is-right", "Yes.") } else { ("is-wrong", "No.") };
            let text = self.question_markdown(&choice.text, QuestionField::Choice, fence);
            let reason = self.question_markdown(&choice.reason, QuestionField::Reason, fence);
            let reason = match reason.strip_prefix("<p>") {
                Some(rest) => format!("<p><b>{verdict}</b> {rest}"),
                None => format!("<p><b>{verdict}</b></p>{reason}"),
            };
            reasons += &format!("<li>{reason}</li>");
            html += &format!(
                "<details class=\"{class}\"><summary>{text}</summary>{hide}<div class=\"reason\">{reason}</div>{show}</details>"
            );
        }
        let answer =
            print::entry(&task.anchor(), &task.label, &format!("<ol type=\"a\">{reasons}</ol>"));
        task.printed = Some(Printed { problem: String::new(), answer });
        let figure =
            format!("<figure class=\"exhibit question\"{}>{html}</figure>", task.attributes());
        self.weaver.activities.borrow_mut().push(task);
        figure
    }
}
