//! mdBook's `{{#include}}`. It renders a bad one as nothing, and knows nothing of chunks.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

use super::{Project, read};
use crate::literate::parse;
use crate::literate::parse::{Chapter, Part, TextRange};
use crate::util::diagnostic::{Diagnostics, error, warning};
use crate::util::limits;
use crate::util::source::Source;

/// mdBook's own limit.
const DEPTH: usize = 10;

#[derive(Default)]
pub struct Includes {
    /// Every file that one names, whether or not it exists.
    pub files: Vec<PathBuf>,
    /// What each stands for.
    pub texts: Vec<String>,
    /// Those in exercises, by chapter, each with what it stands for.
    pub in_exercises: HashMap<String, Vec<TextRange>>,
    /// Those that cannot be shown.
    pub broken: Diagnostics,
    /// Those that hold a chunk which no command would ever see.
    pub untangled: Diagnostics,
    /// A warning for each anchor that has no end.
    pub unclosed: Diagnostics,
    /// Those of the directive that is being expanded, each with its file.
    open_anchors: Vec<(String, String)>,
    bytes: usize,
    /// Whether to give hidden lines too, as the compiler needs.
    is_for_compiler: bool,
}

struct Directive<'t> {
    range: Range<usize>,
    path: &'t str,
    /// An anchor or line numbers; empty for the whole file.
    selection: &'t str,
    /// Whether the rest of the file comes too, as hidden lines.
    has_rest: bool,
    /// Whether it stands for a whole code block.
    is_block: bool,
}

fn directives(text: &str) -> impl Iterator<Item = Directive<'_>> {
    // The first branch passes over an escaped one.
    static DIRECTIVE: LazyLock<Regex> = LazyLock::new(|| {
        let pattern =
            r"\\\{\{#.*\}\}|\{\{\s*#(include|rustdoc_include|playground)\s+([^}\s]+)[^}]*\}\}";
        Regex::new(pattern).unwrap()
    });
    let has_any = memchr::memmem::find(text.as_bytes(), b"{{").is_some();
    has_any.then(|| DIRECTIVE.captures_iter(text)).into_iter().flatten().filter_map(|found| {
        let target = found.get(2)?.as_str();
        let (path, selection) = target.split_once(':').unwrap_or((target, ""));
        Some(Directive {
            range: found.get(0)?.range(),
            path,
            selection,
            has_rest: &found[1] == "rustdoc_include",
            is_block: &found[1] == "playground",
        })
    })
}

/// The lines of an example with its includes in place, each with the index of the line that it came from.
/// A broken include gives nothing, and is reported when the book is rendered.
pub fn expand_example(project: &Project, example: &Part) -> Vec<(usize, String)> {
    let mut includes = Includes { is_for_compiler: true, ..Includes::default() };
    let own = project.root.join(&example.source().path);
    let mut lines = vec![];
    for (index, line) in example.lines.iter().enumerate() {
        let text = &line.row.text;
        let mut whole = String::new();
        let mut done = 0;
        for directive in directives(text).filter(|_| project.has_includes) {
            whole += &text[done..directive.range.start];
            whole += &includes.expand(&own, &directive, 0).unwrap_or_default();
            done = directive.range.end;
        }
        whole += &text[done..];
        lines.extend(whole.split('\n').map(|line| (index, line.to_owned())));
    }
    lines
}

impl Includes {
    pub fn load(project: &Project) -> Self {
        let mut includes = Self::default();
        if project.has_includes {
            for chapter in &project.chapters {
                includes.follow(project, chapter);
            }
        }
        includes
    }

    fn follow(&mut self, project: &Project, chapter: &Chapter) {
        let source = &chapter.source;
        let own = project.root.join(&chapter.source.path);
        // The chapter as the reader will see it, and where in that each included text lies.
        let mut whole = String::new();
        let mut spliced = vec![];
        let mut done = 0;
        for directive in
            directives(&source.text).filter(|found| !chapter.is_literal(found.range.start))
        {
            let span = source.span(directive.range.clone());
            whole += &source.text[done..directive.range.start];
            done = directive.range.end;
            let expanded = self.expand(&own, &directive, 0);
            for (anchor, file) in self.open_anchors.drain(..) {
                let message = format!(
                    "the anchor `{anchor}` is never closed, so it runs to the end of `{file}`"
                );
                let help = format!("add a line with `ANCHOR_END: {anchor}` there");
                self.unclosed.push(warning(message).at(span.clone()).help(help));
            }
            let text = match expanded {
                Ok(text) => text,
                Err(cause) => {
                    let help = "correct it, or write `\\{{` to show it as text; a path starts from the file that it is in";
                    self.broken.push(error(format!("cannot include {cause}")).at(span).help(help));
                    continue;
                }
            };
            let file = read::real_path(&own.with_file_name(directive.path)).ok();
            let is_it = |other: &Chapter| {
                read::real_path(&project.root.join(&other.source.path)).ok() == file
            };
            if text.contains("<<") && !project.chapters.iter().any(is_it) {
                spliced.push((whole.len()..whole.len() + text.len(), span));
            }
            if chapter.exercise_at(directive.range.start).is_some() {
                let text = if directive.is_block {
                    format!("```rust\n{text}\n```\n")
                } else {
                    text.clone()
                };
                let all = self.in_exercises.entry(source.path.clone()).or_default();
                all.push(TextRange { range: directive.range, text });
            }
            whole += &text;
            self.texts.push(text);
        }
        if spliced.is_empty() {
            return;
        }
        let whole = Source::new("", whole + &source.text[done..]);
        let (parsed, _) = parse::parse_all([(chapter.entry.clone(), whole)].into_iter());
        for (range, span) in spliced {
            if let Some(part) =
                parsed[0].parts.iter().find(|part| range.contains(&part.span().range.start))
            {
                self.untangled.push(
                    error(format!(
                        "this includes the chunk `<<{}>>`, which will not be tangled",
                        part.name
                    ))
                    .at(span)
                    .help("move the chunk into a chapter that SUMMARY.md lists"),
                );
            }
        }
    }

    /// The text that a directive in the file `from` stands for, or what is wrong with it.
    fn expand(
        &mut self,
        from: &Path,
        directive: &Directive,
        depth: usize,
    ) -> Result<String, String> {
        let file = from.with_file_name(directive.path);
        let name = directive.path;
        self.files.push(file.clone());
        if depth == DEPTH {
            return Err(format!(
                "`{name}`: it includes itself, or is past the limit of {DEPTH} nested files"
            ));
        }
        let bytes = read::bytes(&file, limits::FILE_BYTES)
            .map_err(|failure| format!("`{name}`: {}", failure.headline().message))?
            .ok_or(format!("`{name}`: there is no such file"))?;
        // Count even an empty file as something, or the work would have no bound.
        self.bytes += bytes.len().max(1000);
        if self.bytes > limits::EXPANDED_BYTES {
            return Err(format!(
                "`{name}`: the book is past the limit of {} MiB of includes",
                limits::EXPANDED_BYTES >> 20
            ));
        }
        let text =
            String::from_utf8(bytes).map_err(|_| format!("`{name}`: it is not saved as UTF-8"))?;
        let (selected, is_closed) = select(&text, directive.selection)
            .map_err(|lack| format!("`{name}`: it has no {lack}"))?;
        if !is_closed {
            self.open_anchors.push((directive.selection.to_owned(), name.to_owned()));
        }
        let selected = if directive.has_rest && self.is_for_compiler { text } else { selected };
        let mut whole = String::new();
        let mut done = 0;
        for inner in directives(&selected) {
            whole += &selected[done..inner.range.start];
            whole += &self.expand(&file, &inner, depth + 1)?;
            done = inner.range.end;
        }
        Ok(whole + &selected[done..])
    }
}

/// The lines that `name`, `3`, `3:5`, `3:` or `:5` picks, and whether an anchor has its end; or what the text lacks.
fn select(text: &str, selection: &str) -> Result<(String, bool), String> {
    static ANCHOR: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"ANCHOR(_END)?:\s*([\w-]+)").unwrap());
    let (first, last) = selection.split_once(':').unwrap_or((selection, selection));
    let lines: Vec<&str> = text.lines().collect();
    if let Ok(number) = if first.is_empty() { Ok(1) } else { first.parse::<usize>() } {
        let end = last.parse().unwrap_or(usize::MAX).min(lines.len());
        let chosen = lines.get(number.saturating_sub(1)..end).unwrap_or_default();
        let is_lacking = chosen.is_empty() && !selection.is_empty();
        return if is_lacking {
            Err(format!("lines `{selection}`"))
        } else {
            Ok((chosen.join("\n"), true))
        };
    }
    let marks = |line: &str, is_end: bool| {
        ANCHOR
            .captures(line)
            .is_some_and(|found| found.get(1).is_some() == is_end && &found[2] == first)
    };
    let start =
        lines.iter().position(|line| marks(line, false)).ok_or(format!("anchor `{first}`"))?;
    let end = (start..lines.len()).find(|&at| marks(lines[at], true));
    let mut inside = lines[start..end.unwrap_or(lines.len())].to_vec();
    inside.retain(|line| !ANCHOR.is_match(line));
    Ok((inside.join("\n"), end.is_some()))
}
