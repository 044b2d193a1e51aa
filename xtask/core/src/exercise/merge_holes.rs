//! Finding what a learner wrote in a file, and carrying it into a newer version of that file.

use std::collections::HashMap;
use std::ops::Range;

/// Stands for a hole while the text around it is merged.
const HOLE: &str = "\u{1}hole\n";

/// `theirs` with the text around its holes brought from `old` to `new`. If `old` is not known, what
/// lies in the holes is all that is kept. Fails with a line of `theirs`, counted from 1.
pub fn carry(theirs: &str, old: Option<&[String]>, new: &[String]) -> Result<String, usize> {
    let lines: Vec<&str> = theirs.split_inclusive('\n').collect();
    let holes = match find(&lines, old.unwrap_or(new)) {
        Ok(holes) => holes,
        // They have changed a line next to a hole, which a plain merge may still take.
        Err(line) => return merge(&old.ok_or(line)?.concat(), theirs, &new.concat(), &lines),
    };
    let mut around = new.join(HOLE);
    if let Some(old) = old {
        let mut own = lines.clone();
        for hole in holes.iter().rev() {
            own.splice(hole.clone(), [HOLE]);
        }
        around = merge(&old.join(HOLE), &own.concat(), &around, &lines)?;
    }
    let mut text = String::new();
    for (at, piece) in around.split(HOLE).enumerate() {
        text += piece;
        text.extend(holes.get(at).into_iter().flat_map(|hole| &lines[hole.clone()]).copied());
    }
    Ok(text)
}

fn merge(old: &str, theirs: &str, new: &str, lines: &[&str]) -> Result<String, usize> {
    diffy::merge(old, theirs, new).map_err(|marked| {
        let mut rest = marked.split_inclusive('\n').skip_while(|line| !line.starts_with("<<<<<<<"));
        let first = rest.nth(1).unwrap_or_default();
        lines.iter().position(|line| *line == first).unwrap_or(0) + 1
    })
}

/// The lines that lie between each two of `pieces`. Each edge of a hole is found from the nearest
/// line that both texts have just once, so the two may differ further off.
fn find(lines: &[&str], pieces: &[String]) -> Result<Vec<Range<usize>>, usize> {
    let theirs: Vec<&str> = lines.iter().map(|line| line.trim()).collect();
    let pieces: Vec<Vec<&str>> =
        pieces.iter().map(|piece| piece.lines().map(str::trim).collect()).collect();
    let (in_theirs, in_ours) = (places(&theirs), places(&pieces.concat()));
    let anchor = |line: &str| {
        let is_telling = line.contains(char::is_alphanumeric) && in_ours[line].is_some();
        in_theirs.get(line).copied().flatten().filter(|_| is_telling)
    };
    let holds = |at: usize, run: &[&str]| theirs.get(at..at + run.len()) == Some(run);

    let mut holes: Vec<Range<usize>> = vec![];
    for pair in pieces.windows(2) {
        let (before, after) = (&pair[0], &pair[1]);
        let done = holes.last().map_or(0, |hole| hole.end);
        let last = (0..before.len()).rev().find_map(|row| Some((row, anchor(before[row])?)));
        let (row, at) = last.unwrap_or((0, done));
        let start = at + before.len() - row;
        if at < done || !holds(at, &before[row..]) {
            return Err(at + 1);
        }
        let first = (0..after.len()).find_map(|row| Some((row, anchor(after[row])?)));
        let is_last = holes.len() + 2 == pieces.len();
        let (row, at) =
            first.or(is_last.then_some((after.len(), theirs.len()))).ok_or(start + 1)?;
        // They may have added lines between the hole's closing brackets and that one.
        let mut ends = start..(at + 1).saturating_sub(row);
        let end = ends.rfind(|&end| holds(end, &after[..row])).ok_or(start + 1)?;
        holes.push(start..end);
    }
    Ok(holes)
}

/// For each line, where it is, if it is in only one place.
fn places<'t>(lines: &[&'t str]) -> HashMap<&'t str, Option<usize>> {
    let mut places = HashMap::new();
    for (at, &line) in lines.iter().enumerate() {
        places.entry(line).and_modify(|place| *place = None).or_insert(Some(at));
    }
    places
}

#[cfg(test)]
mod tests {
    /// Words stand for lines, and `@` for a hole.
    fn carry(theirs: &str, old: Option<&str>, new: &str) -> Result<String, usize> {
        let lines =
            |words: &str| words.split_whitespace().map(|word| format!("{word}\n")).collect();
        let pieces = |text: &str| text.split('@').map(lines).collect::<Vec<String>>();
        let text = super::carry(&lines(theirs), old.map(pieces).as_deref(), &pieces(new))?;
        Ok(text.trim().replace('\n', " "))
    }

    #[test]
    fn both_sides_keep_their_changes_even_next_to_a_hole() {
        let carried = carry("use a b f { x } y } g", Some("a b f { @ } g"), "a b F { @ z } g");
        assert_eq!(carried.unwrap(), "use a b F { x } y z } g");
        assert_eq!(carry("a x b y c", Some("a @ b @ c"), "A @ B @ C").unwrap(), "A x B y C");
        assert_eq!(
            carry("a b c D x }", Some("a b c d @ }"), "A b c d @ }").unwrap(),
            "A b c D x }"
        );
    }

    #[test]
    fn a_line_that_both_changed_is_named() {
        assert_eq!(carry("a mine c x d", Some("a b c @ d"), "a ours c @ d"), Err(2));
    }

    #[test]
    fn without_the_old_text_a_hole_must_have_its_neighbours() {
        assert_eq!(carry("old f { x } } g", None, "new f { @ } g h").unwrap(), "new f { x } } g h");
        assert_eq!(carry("all of it", None, "@").unwrap(), "all of it");
        assert_eq!(carry("a f x old g", None, "a f @ new g"), Err(3));
    }
}
