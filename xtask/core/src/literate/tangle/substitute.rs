//! Replacing whole words, all at once.

use std::collections::BTreeMap;

use crate::literate::parse::is_word_char;

pub type Substitutions = BTreeMap<String, String>;

/// Cuts `text` into words and what lies between, each paired with what it becomes.
fn pieces<'t>(
    mut text: &'t str,
    substitutions: &'t Substitutions,
) -> impl Iterator<Item = (&'t str, &'t str)> {
    std::iter::from_fn(move || {
        let in_word = is_word_char(text.chars().next()?);
        let piece;
        (piece, text) =
            text.split_at(text.find(|c| is_word_char(c) != in_word).unwrap_or(text.len()));
        Some((piece, substitutions.get(piece).map_or(piece, String::as_str)))
    })
}

pub fn apply(text: &str, substitutions: &Substitutions) -> String {
    pieces(text, substitutions).map(|(_, new)| new).collect()
}

/// The length that [`apply`] would give.
pub fn length(text: &str, substitutions: &Substitutions) -> usize {
    pieces(text, substitutions).map(|(_, new)| new.len()).sum()
}

/// The byte of `text` that became `byte` of the result. Inside a replacement
/// that is the old word's start, or its end if the byte ends a span.
pub fn trace_back(text: &str, substitutions: &Substitutions, byte: usize, is_end: bool) -> usize {
    let mut before = 0;
    let mut after = 0;
    for (old, new) in pieces(text, substitutions) {
        if byte < after + new.len() {
            let inside = byte - after;
            let whole = if is_end && inside > 0 { old.len() } else { 0 };
            return before + if old == new { inside } else { whole };
        }
        before += old.len();
        after += new.len();
    }
    before
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_of_the_result_is_traced_back() {
        let words = [("ab".to_owned(), "wxyz".to_owned())].into();
        assert_eq!(
            (apply("cde ab f", &words), length("cde ab f", &words)),
            ("cde wxyz f".into(), 10)
        );
        let traced =
            |is_end| Vec::from_iter((0..=10).map(|at| trace_back("cde ab f", &words, at, is_end)));
        assert_eq!(traced(false), [0, 1, 2, 3, 4, 4, 4, 4, 6, 7, 8]);
        assert_eq!(traced(true), [0, 1, 2, 3, 4, 6, 6, 6, 6, 7, 8]);
    }
}
