//! Finds what a learner wrote in the holes of one file, and carries it into a newer version of that file.
//!
//! [`merge`](super::merge) calls this module. A *hole* is a run of lines that an exercise leaves
//! for the learner to write. A *handout* is the set of files that the learner is given. A handout's
//! version of the file is passed as *pieces*: the text before, between and after its holes, without
//! the starter code in them. Nothing marks the holes in the learner's text, so they are found from
//! the lines around them.

use std::collections::HashMap;
use std::ops::Range;

use super::template::NumberedTemplate;

/// Starts the line that stands for a hole while the text around the holes is merged. The hole's number
/// follows.
const PLACEHOLDER: &str = "\u{1}hole ";

/// A place where the learner's text cannot be merged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conflict {
    /// A line of the learner's text, counted from 1.
    pub line: usize,
}

impl Conflict {
    fn at_index(index: usize) -> Self {
        Self { line: index + 1 }
    }
}

/// Returns `learner_text` with the changes from `old` to `new` applied around its holes. If the old
/// template is not known, the result is `new` with the learner's text in the holes.
pub fn merge(
    learner_text: &str,
    old: Option<&NumberedTemplate>,
    new: &NumberedTemplate,
) -> Result<String, Conflict> {
    let lines: Vec<&str> = learner_text.split_inclusive('\n').collect();
    let given = old.unwrap_or(new);
    let holes = match find_holes(&lines, &given.pieces) {
        Ok(holes) => holes,
        // The learner has changed a line next to a hole. A three-way merge of the whole file, with the
        // handouts' holes left empty, may still succeed. It knows nothing of holes that have moved.
        Err(_) if old.is_some() && given.holes == new.holes => {
            return diffy::merge(&given.pieces.concat(), learner_text, &new.pieces.concat())
                .map_err(|with_markers| first_conflict(&with_markers, &lines));
        }
        Err(conflict) => return Err(conflict),
    };

    // Merge the text around the holes, with a placeholder for each hole in all three versions.
    let mut around_holes = with_placeholders(new);
    if let Some(old) = old {
        let mut learner_version = String::new();
        let mut copied_to = 0;
        for (hole, &number) in holes.iter().zip(&old.holes) {
            learner_version += &(lines[copied_to..hole.start].concat() + &placeholder(number));
            copied_to = hole.end;
        }
        learner_version += &lines[copied_to..].concat();
        around_holes = diffy::merge(&with_placeholders(old), &learner_version, &around_holes)
            .map_err(|with_markers| first_conflict(&with_markers, &lines))?;
    }

    let mut answers: HashMap<String, String> = HashMap::new();
    for (hole, &number) in holes.iter().zip(&given.holes) {
        answers.insert(placeholder(number), lines[hole.clone()].concat());
    }
    let merged_lines = around_holes.split_inclusive('\n');
    Ok(merged_lines.map(|line| answers.get(line).map_or(line, String::as_str)).collect())
}

fn placeholder(number: usize) -> String {
    format!("{PLACEHOLDER}{number}\n")
}

fn with_placeholders(template: &NumberedTemplate) -> String {
    let mut text = String::new();
    for (index, piece) in template.pieces.iter().enumerate() {
        text += piece;
        text.extend(template.holes.get(index).map(|&number| placeholder(number)));
    }
    text
}

/// Returns the first conflict in `with_markers`, which is the output of a failed merge.
///
/// The location is a guess: the first of `learner_lines` that equals the conflict's first line, or
/// else line 1.
fn first_conflict(with_markers: &str, learner_lines: &[&str]) -> Conflict {
    let mut from_marker =
        with_markers.split_inclusive('\n').skip_while(|line| !line.starts_with("<<<<<<<"));
    // The learner's side of the conflict comes first.
    let first_line = from_marker.nth(1).unwrap_or_default();
    Conflict::at_index(learner_lines.iter().position(|line| *line == first_line).unwrap_or(0))
}

/// Returns, for each hole between `pieces`, the range of the learner's `lines` that fills it.
///
/// An *anchor* is a line that occurs exactly once in all the pieces, and exactly once in the learner's
/// text. Each edge of a hole is found from the nearest anchor in the piece on that side. The lines
/// between that anchor and the hole must be unchanged, with one exception: the learner may have added
/// lines just before the anchor that follows a hole. Changes beyond the anchors do not matter, and
/// indentation is ignored.
fn find_holes(lines: &[&str], pieces: &[String]) -> Result<Vec<Range<usize>>, Conflict> {
    let lines: Vec<&str> = lines.iter().map(|line| line.trim()).collect();
    let pieces: Vec<Vec<&str>> =
        pieces.iter().map(|piece| piece.lines().map(str::trim).collect()).collect();
    let finder = HoleFinder::new(&lines, &pieces.concat());

    let mut holes: Vec<Range<usize>> = vec![];
    for (index, pair) in pieces.windows(2).enumerate() {
        let previous_end = holes.last().map_or(0, |hole| hole.end);
        let start = finder.hole_start(&pair[0], previous_end)?;

        let after = &pair[1];
        let is_last_hole = index + 2 == pieces.len();
        let anchor = match finder.anchors_in(after).next() {
            Some(anchor) => anchor,
            // The end of the file serves as an anchor for the last piece.
            None if is_last_hole => Anchor { in_piece: after.len(), in_learner_text: lines.len() },
            None => return Err(Conflict::at_index(start)),
        };
        holes.push(start..finder.hole_end(start, after, anchor)?);
    }
    Ok(holes)
}

/// The index of an anchor line in a piece, and the index of the same line in the learner's text.
struct Anchor {
    in_piece: usize,
    in_learner_text: usize,
}

struct HoleFinder<'t> {
    learner_lines: &'t [&'t str],
    /// The index in `learner_lines` of each line that is an anchor.
    anchors: HashMap<&'t str, usize>,
}

impl<'t> HoleFinder<'t> {
    fn new(learner_lines: &'t [&'t str], handout_lines: &[&str]) -> Self {
        let unique_in_handout = unique_lines(handout_lines);
        let mut anchors = unique_lines(learner_lines);
        // A line of mere punctuation, such as `}`, could match by chance.
        anchors.retain(|line, _| {
            line.contains(char::is_alphanumeric) && unique_in_handout.contains_key(line)
        });
        Self { learner_lines, anchors }
    }

    fn anchors_in(&self, piece: &[&str]) -> impl DoubleEndedIterator<Item = Anchor> {
        piece.iter().enumerate().filter_map(|(in_piece, line)| {
            Some(Anchor { in_piece, in_learner_text: *self.anchors.get(*line)? })
        })
    }

    /// Returns the start of the hole that follows the piece `before`. The hole before that piece ended
    /// at `previous_end`, which serves as the anchor if the piece has none.
    fn hole_start(&self, before: &[&str], previous_end: usize) -> Result<usize, Conflict> {
        let fallback = Anchor { in_piece: 0, in_learner_text: previous_end };
        let anchor = self.anchors_in(before).next_back().unwrap_or(fallback);
        let up_to_hole = &before[anchor.in_piece..];
        if anchor.in_learner_text < previous_end || !self.has_at(anchor.in_learner_text, up_to_hole)
        {
            return Err(Conflict::at_index(anchor.in_learner_text));
        }
        Ok(anchor.in_learner_text + up_to_hole.len())
    }

    /// Returns the end of the hole that begins at `start`. `after` is the piece that follows the
    /// hole, and `anchor` is the first anchor in that piece.
    fn hole_end(&self, start: usize, after: &[&str], anchor: Anchor) -> Result<usize, Conflict> {
        // The lines between the hole and the anchor are usually closing brackets. The learner may have
        // added lines after those, so search backwards from the anchor.
        let closing_lines = &after[..anchor.in_piece];
        // An end must leave room for the closing lines before the anchor.
        let mut possible_ends = start..(anchor.in_learner_text + 1).saturating_sub(anchor.in_piece);
        possible_ends.rfind(|&end| self.has_at(end, closing_lines)).ok_or(Conflict::at_index(start))
    }

    /// Returns whether the learner's text has `lines`, starting at `index`.
    fn has_at(&self, index: usize, lines: &[&str]) -> bool {
        self.learner_lines.get(index..index + lines.len()) == Some(lines)
    }
}

/// Returns the index of each line that occurs exactly once.
fn unique_lines<'t>(lines: &[&'t str]) -> HashMap<&'t str, usize> {
    let mut indexes = HashMap::new();
    let mut repeated = vec![];
    for (index, &line) in lines.iter().enumerate() {
        if indexes.insert(line, index).is_some() {
            repeated.push(line);
        }
    }
    for line in repeated {
        indexes.remove(line);
    }
    indexes
}

#[cfg(test)]
mod tests {
    use super::{Conflict, NumberedTemplate};
    use crate::exercise::template::Template;

    /// Words stand for lines, and `@` for a hole.
    fn merge(learner: &str, old: Option<&str>, new: &str) -> Result<String, Conflict> {
        let lines =
            |words: &str| words.split_whitespace().map(|word| format!("{word}\n")).collect();
        let template =
            |text: &str| Template { pieces: text.split('@').map(lines).collect(), names: vec![] };
        let (given, new) = (template(old.unwrap_or(new)), template(new));
        let [given, new] =
            NumberedTemplate::of_both(&given, &new, &given.pair_holes(&new).unwrap());
        let text = super::merge(&lines(learner), old.and(Some(&given)), &new)?;
        Ok(text.trim().replace('\n', " "))
    }

    #[test]
    fn both_sides_keep_their_changes_even_next_to_a_hole() {
        let merged = merge("use a b f { x } y } g", Some("a b f { @ } g"), "a b F { @ z } g");
        assert_eq!(merged.unwrap(), "use a b F { x } y z } g");
        assert_eq!(merge("a x b y c", Some("a @ b @ c"), "A @ B @ C").unwrap(), "A x B y C");
        assert_eq!(
            merge("a b c D x }", Some("a b c d @ }"), "A b c d @ }").unwrap(),
            "A b c D x }"
        );
    }

    #[test]
    fn holes_with_no_words_between_them_are_carried_over_together() {
        let merged = merge("a b x ; y ; z c", Some("a b @ ; @ ; @ c"), "a @ ; @ ; @ C");
        assert_eq!(merged.unwrap(), "a x ; y ; z C");
        assert_eq!(merge("a x ; y c", None, "a @ ; @ c d").unwrap(), "a x ; y c d");
    }

    #[test]
    fn an_answer_moves_with_its_hole() {
        let merged = merge("f x } g y }", Some("f @ } g @ }"), "g @ } f @ }");
        assert_eq!(merged.unwrap(), "g y } f x }");
    }

    #[test]
    fn a_line_that_both_sides_changed_is_reported_as_a_conflict() {
        let merged = merge("a mine c x d", Some("a b c @ d"), "a ours c @ d");
        assert_eq!(merged, Err(Conflict { line: 2 }));
    }

    #[test]
    fn without_the_old_text_a_hole_must_have_its_neighbours() {
        assert_eq!(merge("old f { x } } g", None, "new f { @ } g h").unwrap(), "new f { x } } g h");
        assert_eq!(merge("all of it", None, "@").unwrap(), "all of it");
        assert_eq!(merge("a f x old g", None, "a f @ new g"), Err(Conflict { line: 3 }));
    }
}
