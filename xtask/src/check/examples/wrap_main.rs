//! The program that an example stands for, made as rustdoc makes it.

use std::ops::Range;

use tanglewood_core::literate::parse::{Part, is_word_char};
use tanglewood_core::literate::tangle::{LineOrigin, Output};
use tanglewood_core::util::rust::Token;
use tanglewood_core::util::rust_items::Item;
use tanglewood_core::util::{rust, rust_items};

const LINTS: &str = "#![allow(warnings, unused)]";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Inside a `main`, unless it has one.
    Program,
    /// Only the tests in it.
    Tests,
    /// As it is, for `test_harness`.
    CrateRoot,
}

/// `code` with its hidden lines shown and each `##` made `#`. rustdoc goes by lines, even within a string.
pub fn revealed(code: &str) -> String {
    let mut marks = vec![];
    let mut start = 0;
    for line in code.split_inclusive('\n') {
        let text = line.trim();
        let at = start + line.len() - line.trim_start().len();
        if text.starts_with("# ") {
            marks.push(at..at + 2);
        } else if text == "#" || text.starts_with("##") {
            marks.push(at..at + 1);
        }
        start += line.len();
    }
    // Spaces in their place keep the columns, but a string must not gain any.
    let spaced = blanked(code, marks.iter().cloned());
    let strings = rust::tokens(&spaced).filter(|(token, _)| *token == Token::String);
    let strings: Vec<Range<usize>> = strings.map(|(_, range)| range).collect();
    let mut whole = String::new();
    let mut done = 0;
    for mark in marks {
        let next = strings.partition_point(|string| string.end <= mark.start);
        if strings.get(next).is_some_and(|string| string.contains(&mark.start)) {
            whole += &spaced[done..mark.start];
            done = mark.end;
        }
    }
    whole + &spaced[done..]
}

/// `code` with only those lines shown that Rust itself could not have meant.
pub fn revealed_outside_strings(code: &str) -> String {
    let mut whole = code.to_owned();
    for mark in rust::hidden_line_markers(code) {
        whole.replace_range(mark..=mark, " ");
    }
    whole
}

/// `origins` has one for each line of `code`.
pub fn make<'a>(
    path: &'a str,
    example: &'a Part,
    kind: Kind,
    code: &str,
    origins: &[LineOrigin<'a>],
) -> Output<'a> {
    let items = rust_items::parse(code);
    // Cargo names the crate, and rustc refuses a second name.
    let names = items.iter().flatten().filter(|item| item.key.starts_with("#![crate_name"));
    let code = &blanked(code, names.map(|item| item.range.clone()));
    let mut output = Output::new(path, example);
    let copy = |output: &mut Output<'a>, code: &str| {
        output.push_author_lines(origins.iter().copied().zip(code.split('\n')));
    };
    if kind != Kind::Program || has_main(code, items.as_deref()) {
        // A test inside a function is never run, so the tests go without the statements around them.
        let statements =
            items.iter().flatten().filter(|own| kind == Kind::Tests && own.is_statement);
        output.push_generated_line(LINTS);
        copy(&mut output, &blanked(code, statements.map(|item| item.range.clone())));
        output.push_generated_line("");
        return output;
    }

    let for_root = items.iter().flatten().filter(|item| belongs_at_root(&code[item.range.clone()]));
    let for_root: Vec<Range<usize>> = for_root.map(|item| item.range.clone()).collect();
    output.push_generated_line(LINTS);
    if !for_root.is_empty() {
        let starts = [0].into_iter().chain(for_root.iter().map(|range| range.end));
        let ends = for_root.iter().map(|range| range.start).chain([code.len()]);
        copy(&mut output, &blanked(code, starts.zip(ends).map(|(start, end)| start..end)));
    }
    // This ending allows `?`.
    let gives_result = code.trim_end().ends_with(">(())");
    let result = if gives_result { " -> Result<(), impl std::fmt::Debug>" } else { "" };
    output.push_generated_line(&format!("fn main(){result} {{"));
    copy(&mut output, &blanked(code, for_root.into_iter()));
    output.push_generated_line("}");
    output
}

/// Whether it is a whole program: it has a `main`, perhaps inside a macro, and nothing that must be in one.
fn has_main(code: &str, items: Option<&[Item]>) -> bool {
    let Some(items) = items else { return code.contains("fn main(") };
    let is_macro_call = |item: &Item| {
        let path = code[item.range.clone()].trim_start_matches(|c| is_word_char(c) || c == ':');
        path.starts_with('!')
    };
    let holds_main = |item: &Item| {
        let words = rust_items::significant_tokens(&code[item.range.clone()]);
        is_macro_call(item) && words.windows(2).any(|pair| pair == ["fn", "main"])
    };
    let has_statements = items.iter().any(|item| {
        item.is_statement
            && !is_macro_call(item)
            && !code[item.range.clone()].starts_with(['#', '/', ';'])
    });
    !has_statements && items.iter().any(|item| item.key == "fn main" || holds_main(item))
}

/// Whether an item is an attribute of the crate, or an `extern crate`.
fn belongs_at_root(item: &str) -> bool {
    let words = rust_items::significant_tokens(item);
    let is_extern_crate = words.windows(2).any(|pair| pair == ["extern", "crate"]);
    words.starts_with(&["#", "!"]) || (is_extern_crate && !words.contains(&"{"))
}

/// `code` with spaces in place of the `ranges`, which are in order. Lines and columns stay.
fn blanked(code: &str, ranges: impl Iterator<Item = Range<usize>>) -> String {
    let mut whole = String::new();
    for range in ranges {
        whole += &code[whole.len()..range.start];
        whole.extend(code[range].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    }
    whole += &code[whole.len()..];
    whole
}
