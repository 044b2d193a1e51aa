//! The Markdown inside a question, as one line of HTML. Its trees are drawn, and any HTML in it is text.

use figures::{Layout, Style};
use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};
use tanglewood_core::literate::parse;
use tanglewood_core::literate::parse::Fence;
use tanglewood_core::util::diagnostic::error;

use super::html::{UNSEARCHED, escape};
use super::page::PageWriter;
use super::{chunk, highlight};

#[derive(Clone, Copy, PartialEq)]
pub enum QuestionField {
    Prompt,
    /// Inside something to click on.
    Choice,
    /// Hidden from search already.
    Reason,
}

impl PageWriter<'_, '_> {
    pub(super) fn question_markdown(
        &mut self,
        text: &str,
        setting: QuestionField,
        fence: &Fence,
    ) -> String {
        let bare = text.trim().trim_end_matches('.').trim_matches('`');
        if text.starts_with('`') && is_tree(bare) {
            return self.trees(bare, Style::default(), setting, fence);
        }
        let mut woven: Vec<Event> = vec![];
        // Those that the paragraph so far has named.
        let mut trees = vec![];
        let mut events = parse::markdown(text).into_offset_iter();
        while let Some((event, range)) = events.next() {
            let html = match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let mut code = String::new();
                    while let Some((Event::Text(text), _)) = events.next() {
                        code += &text;
                    }
                    self.block(&kind, &code, setting, fence)
                }
                Event::Code(code) => {
                    trees.extend(is_tree(&code).then(|| code.to_string()));
                    self.inline_code(&code, fence.opening().range)
                }
                Event::End(end @ (TagEnd::Paragraph | TagEnd::Item)) if !trees.is_empty() => {
                    let drawn = self.trees(
                        &std::mem::take(&mut trees).join("\n\n"),
                        Style::default(),
                        setting,
                        fence,
                    );
                    if end == TagEnd::Item { drawn + "</li>" } else { format!("</p>{drawn}") }
                }
                Event::Start(Tag::Link { dest_url, .. }) if parse::is_linkable(&dest_url) => {
                    format!("<a href=\"{}\">", self.address(&dest_url))
                }
                Event::Start(tag @ (Tag::Link { .. } | Tag::Image { .. })) => {
                    events.find(|(event, _)| *event == Event::End(tag.to_end()));
                    escape(&text[range])
                }
                Event::Start(Tag::HtmlBlock | Tag::Heading { .. }) => "<p>".into(),
                Event::End(TagEnd::HtmlBlock | TagEnd::Heading(_)) => "</p>".into(),
                Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => escape(&text),
                Event::FootnoteReference(_) => escape(&text[range]),
                Event::SoftBreak => " ".into(),
                other => {
                    woven.push(other);
                    continue;
                }
            };
            woven.push(Event::InlineHtml(html.into()));
        }
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, woven.into_iter());
        html.retain(|c| c != '\n');
        // The first words of a choice stand beside its marker.
        match html.strip_prefix("<p>").filter(|_| setting == QuestionField::Choice) {
            Some(rest) => rest.replacen("</p>", "", 1),
            None => html,
        }
    }

    fn block(
        &mut self,
        kind: &CodeBlockKind,
        code: &str,
        setting: QuestionField,
        fence: &Fence,
    ) -> String {
        let mut words = match kind {
            CodeBlockKind::Fenced(info) => info.split([',', ' ']),
            CodeBlockKind::Indented => "".split([',', ' ']),
        };
        let language = words.next().unwrap_or_default();
        if language == "tree" {
            let mut style = Style::default();
            for word in words.filter(|word| !word.is_empty() && !style.set(word)) {
                let fault = error(format!("`{word}` is no option of a tree")).at(fence.opening());
                self.diagnostics.push(fault.help(format!("the options are {}", Style::WORDS)));
            }
            return self.trees(code, style, setting, fence);
        }
        let html = highlight::lines(code, matches!(language, "rust" | "rs")).join("&#10;");
        // What can be clicked on must hold nothing that takes the focus.
        if setting == QuestionField::Choice {
            return format!("<pre><code class=\"nohighlight\">{html}</code></pre>");
        }
        chunk::pre(&html)
    }

    fn trees(
        &mut self,
        frames: &str,
        style: Style,
        setting: QuestionField,
        fence: &Fence,
    ) -> String {
        match figures::parse(frames) {
            Ok(frames) => {
                let wrapping = if setting == QuestionField::Reason { ["", ""] } else { UNSEARCHED };
                figures::draw(frames, Layout::SideBySide, style, wrapping, |caption| {
                    self.caption(caption, fence)
                })
            }
            Err(cause) => {
                let fault = error(format!("cannot draw a tree of this question: {cause}"));
                let help = "write it as a frame: any caption, and then a line such as `5b(3r .)`";
                self.diagnostics.push(fault.at(fence.opening()).help(help));
                String::new()
            }
        }
    }
}

/// Whether inline code is a tree of numbers, such as `5b(3r .)`, and not a call or a lone key.
fn is_tree(code: &str) -> bool {
    code.starts_with(|c: char| c.is_ascii_digit())
        && code.ends_with(')')
        && !code.contains(['`', '\n'])
        && figures::parse(code).is_ok()
}
