//! Exercises: a heading of a set form, and the sections under it.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use regex::Regex;

use super::part::{Part, Role};
use super::prose::Heading;
use crate::util::diagnostic::{Diagnostics, error};
use crate::util::source::{Source, Span};

static TITLE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^Exercise ([a-z][a-z0-9-]*) \((easy|medium|hard|paper)\): (.+)$").unwrap()
});

#[derive(Debug)]
pub struct Exercise {
    pub name: String,
    pub difficulty: String,
    pub title: String,
    /// The heading.
    pub span: Span,
    /// The whole exercise, heading included.
    pub range: Range<usize>,
    pub question: Range<usize>,
    /// Each section's text, without its heading.
    sections: Vec<(Section, Range<usize>)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    Starter,
    Tests,
    Hint,
    Answer,
    WrongAnswer,
}

const SECTIONS: [(&str, Section); 5] = [
    ("Starter", Section::Starter),
    ("Tests", Section::Tests),
    ("Hint", Section::Hint),
    ("Answer", Section::Answer),
    ("Wrong answer", Section::WrongAnswer),
];

impl Exercise {
    /// Whether it is done with a pencil, and has no code to judge.
    pub fn is_on_paper(&self) -> bool {
        self.difficulty == "paper"
    }

    pub fn sections(&self, kind: Section) -> impl Iterator<Item = Range<usize>> + '_ {
        self.sections
            .iter()
            .filter(move |section| section.0 == kind)
            .map(|section| section.1.clone())
    }
}

/// Finds a chapter's exercises and gives the parts inside them their roles.
pub(super) fn find(
    source: &Arc<Source>,
    headings: &[Heading],
    parts: &mut [Part],
    diagnostics: &mut Diagnostics,
) -> Vec<Exercise> {
    let mut exercises = vec![];
    for (index, heading) in headings.iter().enumerate() {
        // The name in code quotes is what marks an exercise: "Exercise 3" is an ordinary heading.
        if source.text[heading.title.range.clone()]
            .trim_start_matches(['#', ' '])
            .starts_with("Exercise `")
        {
            exercises.extend(read(source, heading, &headings[index + 1..], diagnostics));
        }
    }
    let mut assign = |range: &Range<usize>, role| {
        let first = parts.partition_point(|part| part.fence.span.range.start < range.start);
        for part in parts[first..].iter_mut().take_while(|part| part.lies_in(range)) {
            part.role = role;
        }
    };
    for exercise in &exercises {
        assign(&exercise.range, Role::Exercise);
        for range in
            exercise.sections(Section::Starter).chain(exercise.sections(Section::WrongAnswer))
        {
            assign(&range, Role::Override);
        }
    }
    exercises
}

fn read(
    source: &Arc<Source>,
    heading: &Heading,
    later: &[Heading],
    diagnostics: &mut Diagnostics,
) -> Option<Exercise> {
    let span_of = |heading: &Heading| source.row_span(source.row_at(heading.title.range.start));
    let Some(found) = TITLE.captures(&heading.title.text) else {
        diagnostics.push(error("this exercise's heading is not in the expected form").at(span_of(heading)).help(
            "write \"Exercise `some-name` (easy): A title\", with a lower-case name, and easy, medium, hard or paper",
        ));
        return None;
    };
    let inside = later.iter().take_while(|next| next.level > heading.level).count();
    let end = later.get(inside).map_or(source.text.len(), |next| next.title.range.start);
    let end_of = |next: usize| later.get(next).map_or(end, |next| next.title.range.start);

    let mut sections = vec![];
    for (index, sub) in later[..inside].iter().enumerate() {
        match SECTIONS.iter().find(|(title, _)| *title == sub.title.text) {
            Some(&(_, kind)) => sections.push((kind, sub.title.range.end..end_of(index + 1))),
            None => diagnostics.push(
                error(format!("an exercise has no section called \"{}\"", sub.title.text))
                    .at(span_of(sub))
                    .help("the sections are Starter, Tests, Hint, Answer and Wrong answer"),
            ),
        }
    }
    let exercise = Exercise {
        name: found[1].to_owned(),
        difficulty: found[2].to_owned(),
        title: found[3].to_owned(),
        span: span_of(heading),
        range: heading.title.range.start..end,
        question: heading.title.range.end..end_of(0),
        sections,
    };
    let count = |kind| exercise.sections(kind).count();
    let fault = if !exercise.is_on_paper() {
        (count(Section::Starter) != 1 || count(Section::Answer) != 1).then(|| {
            error("an exercise needs one Starter and one Answer")
                .help("add each under a heading one level below this one")
        })
    } else {
        let is_sound =
            count(Section::Answer) == 1 && count(Section::Hint) + 1 == exercise.sections.len();
        (!is_sound).then(|| {
            error("an exercise on paper has one Answer, any hints, and no other section")
                .help("if it has code to judge, call it easy, medium or hard")
        })
    };
    if let Some(fault) = fault {
        diagnostics.push(fault.at(exercise.span));
        return None;
    }
    Some(exercise)
}
