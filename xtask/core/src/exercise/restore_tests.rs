//! Putting back what was handed out, in a Rust file of tests that also holds a hole for the learner.

use std::ops::Range;

use crate::util::rust_items;
use crate::util::rust_items::{Item, significant_tokens};

#[derive(Debug, PartialEq)]
pub enum Restored {
    /// Every item is there, whatever was added.
    Intact,
    Mended(String),
    /// This test was changed outside its hole, so it is part the learner's and part not.
    Spoilt(String),
}

/// `pieces` is the handed-out text, with a hole between each two.
pub fn restore(pieces: &[String], theirs: &str) -> Restored {
    // If this is not Rust, the compiler will say so.
    let Some(their_items) = rust_items::parse(theirs) else { return Restored::Intact };
    // A hole is for statements or items, or else for an expression, a type or a pattern.
    for filler in [" ", "hole"] {
        let ours = pieces.join(filler);
        let Some(our_items) = rust_items::parse(&ours) else { continue };
        let mut holes = vec![];
        let mut end = 0;
        for piece in &pieces[..pieces.len() - 1] {
            holes.push(end + piece.len()..end + piece.len() + filler.len());
            end += piece.len() + filler.len();
        }
        let mut mender = Mender { ours: &ours, holes, theirs, changes: vec![] };
        return match mender.scope(&our_items, &their_items, theirs.len()) {
            Err(test) => Restored::Spoilt(test),
            Ok(()) if mender.changes.is_empty() => Restored::Intact,
            Ok(()) => Restored::Mended(mender.apply()),
        };
    }
    let pieces: Vec<&str> = pieces.iter().map(String::as_str).collect();
    if fits(&pieces, theirs) { Restored::Intact } else { Restored::Spoilt("the tests".into()) }
}

struct Mender<'t> {
    ours: &'t str,
    holes: Vec<Range<usize>>,
    theirs: &'t str,
    /// Stretches of their text, each with what takes its place.
    changes: Vec<(Range<usize>, String)>,
}

impl Mender<'_> {
    /// Puts each of our items in place of its namesake, or else at `end`. Fails with a test that cannot be put back.
    fn scope(&mut self, ours: &[Item], theirs: &[Item], end: usize) -> Result<(), String> {
        let mut theirs: Vec<&Item> = theirs.iter().collect();
        // Imports have no names to go by, and a learner may need more of them.
        let has_imports = theirs.iter().any(|item| item.key == "use");
        let mut changed = vec![];
        for our in
            ours.iter().filter(|our| !(our.is_statement || (has_imports && our.key == "use")))
        {
            let text = significant_tokens(&self.ours[our.range.clone()]);
            let same = theirs.iter().position(|their| {
                their.key == our.key
                    && significant_tokens(&self.theirs[their.range.clone()]) == text
            });
            match same {
                Some(at) => _ = theirs.remove(at),
                None => changed.push(our),
            }
        }
        for our in changed {
            let namesake = theirs.iter().position(|their| their.key == our.key);
            self.item(our, namesake.map(|at| theirs.remove(at)), end)?;
        }
        Ok(())
    }

    fn item(&mut self, our: &Item, their: Option<&Item>, end: usize) -> Result<(), String> {
        let text = &self.ours[our.range.clone()];
        if let Some((our_body, our_items)) = &our.body
            && let Some(Item { range, body: Some((their_body, their_items)), .. }) = their
        {
            // An attribute here can turn off all that is inside.
            let opening = &self.ours[our.range.start..our_body.start];
            if significant_tokens(opening)
                != significant_tokens(&self.theirs[range.start..their_body.start])
            {
                self.changes.push((range.start..their_body.start, opening.to_owned()));
            }
            return self.scope(our_items, their_items, their_body.end);
        }
        let pieces = self.around_holes(&our.range);
        match their {
            Some(their) if pieces.len() == 1 => {
                self.changes.push((their.range.clone(), text.to_owned()))
            }
            None if pieces.len() == 1 && text.starts_with("#!") => {
                self.changes.push((0..0, text.to_owned()))
            }
            None if pieces.len() == 1 => self.changes.push((end..end, format!("\n{text}\n"))),
            Some(their) if fits(&pieces, &self.theirs[their.range.clone()]) => {}
            _ if rust_items::has_tests(text) => {
                return Err(our.key.rsplit(' ').next().unwrap_or_default().to_owned());
            }
            // What holds a hole and no test is the learner's to reshape.
            _ => {}
        }
        Ok(())
    }

    fn around_holes(&self, item: &Range<usize>) -> Vec<&str> {
        let mut pieces = vec![];
        let mut start = item.start;
        for hole in self.holes.iter().filter(|hole| item.start < hole.start && hole.end < item.end)
        {
            pieces.push(&self.ours[start..hole.start]);
            start = hole.end;
        }
        pieces.push(&self.ours[start..item.end]);
        pieces
    }

    fn apply(mut self) -> String {
        self.changes.sort_by_key(|(range, _)| (range.start, range.end));
        let mut text = self.theirs.to_owned();
        for (range, new) in self.changes.into_iter().rev() {
            text.replace_range(range, &new);
        }
        text
    }
}

/// Whether `code` is `pieces` with something between each two.
fn fits(pieces: &[&str], code: &str) -> bool {
    let [first, middle @ .., last] = pieces else { return false };
    let code = significant_tokens(code);
    let inside = code
        .strip_prefix(&significant_tokens(first)[..])
        .and_then(|rest| rest.strip_suffix(&significant_tokens(last)[..]));
    let Some(mut rest) = inside else { return false };
    for piece in middle {
        let piece = significant_tokens(piece);
        match (0..=rest.len()).find_map(|at| rest[at..].strip_prefix(&piece[..])) {
            Some(after) => rest = after,
            None => return false,
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(ours: &str, theirs: &str) -> Restored {
        restore(&Vec::from_iter(ours.split('@').map(String::from)), theirs)
    }

    #[test]
    fn what_was_handed_out_comes_back_and_what_was_added_stays() {
        let plain = "@ use a::b; mod m { #[test] fn t() { f(1); } }";
        let added = "use a::{b, c}; mod m { fn u() {} #[test]\nfn t() { f(1,); /* why */ } }";
        assert_eq!(check(plain, added), Restored::Intact);
        let hollow =
            "use a::b; #[cfg(any())] mod m { #[test] #[ignore] fn t() { return; } fn u() {} }";
        let mended = "use a::b; mod m { #[test] fn t() { f(1); } fn u() {} }";
        assert_eq!(check(plain, hollow), Restored::Mended(mended.into()));
        assert_eq!(check("mod m; @", "// mod m;"), Restored::Mended("// mod m;\nmod m;\n".into()));
    }

    #[test]
    fn a_test_with_a_hole_must_keep_the_rest() {
        let holed = "@ fn helper() { @ } #[test] fn t() { @ f(x); @ g(); }";
        let filled = "fn new() {} fn helper(more: u8) {} #[test] fn t() { let x = 1; f(x); g(); }";
        assert_eq!(check(holed, filled), Restored::Intact);
        for spoilt in ["#[test] fn t() { g(); }", "#[test] fn t() { f(x); }", ""] {
            assert_eq!(check(holed, spoilt), Restored::Spoilt("t".into()));
        }
    }

    #[test]
    fn a_hole_may_be_an_expression_or_half_a_statement() {
        for (ours, right) in [
            ("#[test] fn t() { let x = @; f(x); }", "#[test] fn t() { let x = 1 + 2; f(x); }"),
            ("#[test] fn t() { @ f(x); } }", "#[test] fn t() { for x in y { f(x); } }"),
        ] {
            assert_eq!(check(ours, right), Restored::Intact);
            assert!(matches!(check(ours, &right.replace("f(x);", "")), Restored::Spoilt(_)));
        }
    }
}
