//! A question: a prompt, and choices that each have a reason. All three are Markdown.

use std::ops::Range;

use pulldown_cmark::{Event, Tag};

use super::fence::{Fence, Row};
use super::{markdown, ranges};
use crate::util::diagnostic::{Diagnostic, warning};

#[derive(Debug, Default)]
pub struct Question {
    pub prompt: String,
    pub choices: Vec<Choice>,
    /// How many questions before it in its chapter ask the same, and have the same answer.
    pub repeat: usize,
}

#[derive(Debug)]
pub struct Choice {
    pub is_right: bool,
    pub text: String,
    pub reason: String,
}

/// Some rows of the block: of the prompt, or else an item that opens with `+` or `-`.
struct Stretch<'f> {
    item: Option<&'f Row>,
    text: String,
}

impl Question {
    /// Nothing if no choice is right, since `question` may also be a language.
    pub(super) fn read(fence: &Fence, warnings: &mut Vec<Diagnostic>) -> Option<Self> {
        let mut question = Self::default();
        let mut item_warnings = vec![];
        // A block with no list in it may be code in a language called `question`.
        let has_items =
            fence.rows.iter().any(|row| row.text.trim_start().starts_with(['+', '-', '*']));
        for Stretch { item, text } in stretches(fence) {
            let Some(row) = item else {
                question.prompt += &text;
                continue;
            };

            if let Some(bar) = dividing_bar(&text) {
                question.choices.push(Choice {
                    is_right: row.text.starts_with('+'),
                    text: as_sentence(text[..bar].trim()),
                    reason: as_sentence(text[bar + 1..].trim()),
                });
                continue;
            }
            // With no reason it is an item of a list in the prompt.
            question.prompt += &format!("- {}\n", text.trim_end().replace('\n', "\n  "));
            if row.text.starts_with('+') || !question.choices.is_empty() {
                item_warnings.push(
                    warning("this is shown as part of the question, and not as a choice")
                        .at(row.span(&fence.span.source))
                        .help("a choice needs ` | ` and a reason after it, outside any code"),
                );
            }
        }
        if question.choices.iter().any(|choice| choice.is_right) {
            warnings.append(&mut item_warnings);
            return Some(question);
        }
        if has_items {
            warnings.push(
warning("this question has no right choice, so it is shown as code, with its reasons")
.at(fence.opening())
.help("write the right choice as `+ text | reason`, with a space on each side of the `|`"),
);
        }
        None
    }

    /// What it asks and what is right, however the lines are wrapped.
    pub fn identity_text(&self) -> String {
        let right = self.choices.iter().filter(|choice| choice.is_right).map(|own| &own.text);
        let texts = [&self.prompt].into_iter().chain(right);
        Vec::from_iter(texts.flat_map(|text| text.split_whitespace())).join(" ")
    }
}

/// A choice such as "4." or "> 3" means what it says, and begins no list, heading or quote.
fn as_sentence(text: &str) -> String {
    let is_block = matches!(
        markdown(text).next(),
        Some(Event::Start(Tag::List(_) | Tag::Heading { .. } | Tag::BlockQuote(_)) | Event::Rule)
            | None
    );
    let mut sentence = text.to_owned();
    if let Some(mark) = text.find(|c: char| !c.is_ascii_digit()).filter(|_| is_block) {
        sentence.insert(mark, '\\');
    }
    sentence
}

fn stretches(fence: &Fence) -> Vec<Stretch<'_>> {
    let mut done = vec![];
    let mut current = Stretch { item: None, text: String::new() };
    let mut has_prompt = false;
    // The fence of the code block that we are in.
    let mut block: Option<&str> = None;
    for row in &fence.rows {
        let mut text = &*row.text;
        let is_item = text.starts_with("+ ") || text.starts_with("- ");
        let is_flush = text.starts_with(|c: char| !c.is_whitespace());
        // A line at the margin goes on with a choice as a wrapped line does, if the prompt is written.
        let leaves_item = current.item.is_some()
            && is_flush
            && !text.starts_with("| ")
            && (current.text.ends_with("\n\n") || !has_prompt);
        if block.is_none() && (is_item || leaves_item) {
            let next = Stretch { item: is_item.then_some(row), text: String::new() };
            done.push(std::mem::replace(&mut current, next));
            text = if is_item { &text[2..] } else { text };
        } else if current.item.is_some() {
            text = text.strip_prefix("  ").unwrap_or(text);
        }
        has_prompt |= current.item.is_none() && !text.trim().is_empty();
        block = match (block, fence_of(text)) {
            (Some(open), Some(close)) if close.starts_with(open) && close == text.trim() => None,
            (open, found) => open.or(found),
        };
        current.text.extend([text.trim_end(), "\n"]);
    }
    done.push(current);
    done
}

/// The backticks or tildes with which a line opens or closes a code block.
fn fence_of(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let mark = line.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (fence, info) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (fence.len() >= 3 && !info.contains('`')).then_some(fence)
}

/// The first `|` that stands alone, and is in no code.
fn dividing_bar(item: &str) -> Option<usize> {
    let mut code: Vec<Range<usize>> = vec![];
    for (event, range) in markdown(item).into_offset_iter() {
        if matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_))) {
            code.push(range);
        }
    }
    item.match_indices('|').map(|(offset, _)| offset).find(|&offset| {
        item[..offset].ends_with(char::is_whitespace)
            && item[offset + 1..].starts_with(char::is_whitespace)
            && !ranges::contains(&code, offset)
    })
}
