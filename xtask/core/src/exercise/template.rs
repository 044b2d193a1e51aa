//! A *template* is a file of a handout without the code in its *holes*, which are the places where
//! the learner has to write.
//!
//! When the book changes, [`merge_holes`](super::merge_holes) carries each answer from the old template
//! to the new. A hole is identified by the name of the chunk that was cut out, so that the book can
//! move it. This module pairs the holes of the two templates.

use std::collections::{HashMap, HashSet};

#[derive(Clone, Debug, PartialEq)]
pub struct Template {
    /// The text before, between and after the holes.
    pub pieces: Vec<String>,
    /// The name of each hole's chunk. The list is empty if the names were not recorded.
    pub names: Vec<String>,
}

impl Template {
    pub fn hole_count(&self) -> usize {
        self.pieces.len().saturating_sub(1)
    }

    /// Returns, for each hole of this template, the index of the same hole in `new`. Returns `None`
    /// if the two do not have the same holes.
    ///
    /// If `new` has no hole of some name, that hole is paired by the lines above it, since the book may have renamed
    /// the chunk. If the record has no names at all, the last resort is the order of the holes.
    pub fn pair_holes(&self, new: &Self) -> Option<Vec<usize>> {
        if self.hole_count() != new.hole_count() {
            return None;
        }
        let mut pairs: Vec<Option<usize>> = vec![None; self.hole_count()];
        let mut free: Vec<usize> = (0..new.hole_count()).collect();
        // A chunk may be used twice in one file. Such holes are told apart by the lines above them.
        for must_resemble in [true, false] {
            for (hole, pair) in pairs.iter_mut().enumerate().filter(|(_, pair)| pair.is_none()) {
                let name = self.names.get(hole).filter(|name| new.names.contains(name));
                let candidates = free
                    .iter()
                    .copied()
                    .filter(|&other| name.is_none_or(|name| new.names[other] == *name));
                *pair = if must_resemble {
                    self.most_similar(hole, new, candidates)
                } else if name.is_some() || self.names.is_empty() {
                    candidates.min()
                } else {
                    None
                };
                free.retain(|other| Some(*other) != *pair);
            }
        }
        pairs.into_iter().collect()
    }

    /// Whether `other`, which is another file, has the same holes. Holes match if their chunks have the same
    /// name. Without names, the lines above them must be the same, back to the start of a function.
    pub fn has_same_holes(&self, other: &Self) -> bool {
        let is_in_same_function = |hole: usize, other_hole: usize| {
            common_last_lines(&self.pieces[hole], &other.pieces[other_hole])
                .any(|line| line.split_whitespace().any(|word| word == "fn"))
        };
        let is_in_other = |hole: usize| match self.names.get(hole) {
            Some(name) => other.names.contains(name),
            None => (0..other.hole_count()).any(|other_hole| is_in_same_function(hole, other_hole)),
        };
        self.hole_count() == other.hole_count() && (0..self.hole_count()).all(is_in_other)
    }

    /// Returns the one hole among `candidates` of `new` that has the most lines above it in common with
    /// `hole`, or `None` if no hole stands out.
    fn most_similar(
        &self,
        hole: usize,
        new: &Self,
        candidates: impl Iterator<Item = usize>,
    ) -> Option<usize> {
        let mut by_score: HashMap<usize, Vec<usize>> = HashMap::new();
        for other in candidates {
            let score = common_last_lines(&self.pieces[hole], &new.pieces[other]).count();
            by_score.entry(score).or_default().push(other);
        }
        match by_score.into_iter().max() {
            Some((1.., best)) if best.len() == 1 => Some(best[0]),
            _ => None,
        }
    }
}

/// The lines with which both pieces end, last first. Lines of mere punctuation are skipped.
fn common_last_lines<'p>(piece: &'p str, other: &'p str) -> impl Iterator<Item = &'p str> {
    let pairs = nonpunctuation_lines_reversed(piece).zip(nonpunctuation_lines_reversed(other));
    pairs.take_while(|(line, other_line)| line == other_line).map(|(line, _)| line)
}

fn nonpunctuation_lines_reversed(piece: &str) -> impl Iterator<Item = &str> {
    piece.lines().rev().map(str::trim).filter(|line| line.contains(char::is_alphanumeric))
}

/// A template in which each hole has the same number as in the other version of the file.
#[derive(Clone)]
pub struct NumberedTemplate {
    pub pieces: Vec<String>,
    /// The number of each hole.
    pub holes: Vec<usize>,
}

impl NumberedTemplate {
    /// Numbers the holes of both templates, given the result of [`Template::pair_holes`].
    ///
    /// If two holes have only blank lines or punctuation between them, the same in both templates, they
    /// become one hole. The edge between them could not be found in the learner's text.
    pub fn of_both(old: &Template, new: &Template, pairs: &[usize]) -> [Self; 2] {
        let mut joined_to_previous = HashSet::new();
        for hole in 1..pairs.len() {
            let between = &old.pieces[hole];
            if pairs[hole] == pairs[hole - 1] + 1
                && *between == new.pieces[pairs[hole]]
                && !between.contains(char::is_alphanumeric)
            {
                joined_to_previous.insert(pairs[hole]);
            }
        }
        let in_order: Vec<usize> = (0..pairs.len()).collect();
        [(old, pairs), (new, &in_order)].map(|(template, numbers)| {
            let mut numbered = Self { pieces: vec![], holes: vec![] };
            for (piece, &number) in template.pieces.iter().zip(numbers) {
                if !joined_to_previous.contains(&number) {
                    numbered.pieces.push(piece.clone());
                    numbered.holes.push(number);
                }
            }
            numbered.pieces.extend(template.pieces.last().cloned());
            numbered
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Words stand for lines, and `@` for a hole.
    fn template(text: &str, names: &str) -> Template {
        let pieces = text.split('@').map(|piece| piece.replace(' ', "\n")).collect();
        Template { pieces, names: names.split_whitespace().map(String::from).collect() }
    }

    #[test]
    fn a_hole_follows_its_name_even_if_all_around_it_changes() {
        let old = template("f @ g @", "F G");
        assert_eq!(old.pair_holes(&template("f @ g @", "G F")), Some(vec![1, 0]));
        assert_eq!(old.pair_holes(&template("x @ y @", "G F")), Some(vec![1, 0]));
    }

    #[test]
    fn a_renamed_hole_must_keep_its_place_in_the_code() {
        let old = template("f @ g @", "F G");
        assert_eq!(old.pair_holes(&template("g @ f @", "Renamed F")), Some(vec![1, 0]));
        assert_eq!(old.pair_holes(&template("f @ h @", "F H")), None);
        assert_eq!(old.pair_holes(&template("f @", "F")), None);
    }

    #[test]
    fn another_file_has_the_same_holes_only_if_names_or_lines_say_so() {
        assert!(template("f @", "F").has_same_holes(&template("x @", "F")));
        assert!(!template("f @", "F").has_same_holes(&template("f @", "G")));
        assert!(template("a fn x @", "").has_same_holes(&template("b fn x @", "F")));
        assert!(!template("fn f else @", "").has_same_holes(&template("fn g else @", "G")));
    }

    #[test]
    fn without_names_the_lines_above_decide_and_then_the_order() {
        let old = template("f same @ g same @", "");
        assert_eq!(old.pair_holes(&template("g same @ f same @", "G F")), Some(vec![1, 0]));
        assert_eq!(old.pair_holes(&template("x @ y @", "F G")), Some(vec![0, 1]));
    }
}
