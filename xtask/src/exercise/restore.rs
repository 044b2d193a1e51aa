//! Putting the items of a handed-out Rust file back into a learner's version of it.

use std::ops::Range;

use crate::text::items::{Item, items};
use crate::text::rust::{self, Token};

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
    let ends = pieces.iter().scan(0, |end, piece| {
        *end += piece.len();
        Some(*end)
    });
    let holes = ends.take(pieces.len().saturating_sub(1)).collect();
    let versions = Versions { ours: &pieces.concat(), holes, theirs };
    match versions.merge(0..versions.ours.len(), 0..theirs.len(), 0) {
        Err(test) => Restored::Spoilt(test),
        Ok(text) if text == theirs => Restored::Intact,
        Ok(text) => Restored::Mended(text),
    }
}

/// Deeper modules are compared whole, which bounds the recursion.
const DEPTH: usize = 16;

struct Versions<'t> {
    ours: &'t str,
    /// Offsets in `ours`.
    holes: Vec<usize>,
    theirs: &'t str,
}

impl Versions<'_> {
    /// Their items in one scope, with each of ours in place of its namesake, or else at the end.
    fn merge(
        &self,
        ours: Range<usize>,
        theirs: Range<usize>,
        depth: usize,
    ) -> Result<String, String> {
        let (mut missing, found) = (items(self.ours, ours), items(self.theirs, theirs.clone()));
        // Imports have no names to go by, and added tests need more of them.
        if found.iter().any(|item| item.kind == "use") {
            missing.retain(|item| item.kind != "use");
        }
        let mut changed = vec![];
        for their in found {
            let text = words(&self.theirs[their.range.clone()]);
            let is_same =
                |our: &Item| our.name == their.name && words(&self.ours[our.range.clone()]) == text;
            match missing.iter().position(is_same) {
                Some(at) => _ = missing.remove(at),
                None => changed.push(their),
            }
        }
        let (mut text, mut done) = (String::new(), theirs.start);
        for their in changed {
            let is_namesake = |our: &Item| (our.kind, &our.name) == (their.kind, &their.name);
            if let Some(at) = missing.iter().position(is_namesake) {
                text += &self.theirs[done..their.range.start];
                text += &self.mend(&missing.remove(at), &their, depth)?;
                done = their.range.end;
            }
        }
        text += &self.theirs[done..theirs.end];
        for our in missing {
            match (self.around_holes(&our).len(), our.kind) {
                (1, "#!") => text.insert_str(0, &self.ours[our.range]),
                (1, _) => text.extend(["\n", &self.ours[our.range], "\n"]),
                _ if our.has_tests => return Err(our.name),
                _ => {}
            }
        }
        Ok(text)
    }

    fn mend(&self, our: &Item, their: &Item, depth: usize) -> Result<String, String> {
        if let ("mod" | "impl", Some(ours), Some(theirs)) = (our.kind, &our.body, &their.body)
            && depth < DEPTH
        {
            let opening = &self.ours[our.range.start..ours.start];
            return Ok(format!(
                "{opening}{}}}",
                self.merge(ours.clone(), theirs.clone(), depth + 1)?
            ));
        }
        let text = &self.theirs[their.range.clone()];
        match &self.around_holes(our)[..] {
            [whole] => Ok((*whole).to_owned()),
            pieces if our.has_tests && !fits(pieces, text) => Err(our.name.clone()),
            _ => Ok(text.to_owned()),
        }
    }

    fn around_holes(&self, our: &Item) -> Vec<&str> {
        let Range { start, end } = our.range;
        let inside = self.holes.iter().copied().filter(|&hole| start < hole && hole < end);
        let cuts: Vec<usize> = [start].into_iter().chain(inside).chain([end]).collect();
        cuts.windows(2).map(|pair| &self.ours[pair[0]..pair[1]]).collect()
    }
}

/// The tokens that a formatter would leave as they are.
fn words(code: &str) -> Vec<&str> {
    let tokens = rust::tokens(code).filter(|(token, _)| *token != Token::Comment);
    tokens.map(|(_, range)| &code[range]).filter(|word| *word != ",").collect()
}

/// Whether `code` is `pieces` with something between each two.
fn fits(pieces: &[&str], code: &str) -> bool {
    let [first, middle @ .., last] = pieces else { return false };
    let code = words(code);
    let inside = code.strip_prefix(&words(first)[..]);
    let inside = inside.and_then(|rest| rest.strip_suffix(&words(last)[..]));
    let rest = middle.iter().map(|piece| words(piece)).fold(inside, |rest, piece| {
        let rest = rest?;
        (0..=rest.len()).find_map(|at| rest[at..].strip_prefix(&piece[..]))
    });
    rest.is_some()
}

#[test]
fn what_was_handed_out_comes_back_and_what_was_added_stays() {
    let check =
        |ours: &str, theirs| restore(&Vec::from_iter(ours.split('@').map(String::from)), theirs);
    let mended = |text: &str| Restored::Mended(text.to_owned());
    let plain = "use a::b; mod m { #[test] fn t() { f(1); } }";
    let added = "use a::{b, c}; mod m { fn u() {} #[test]\nfn t() { f(1,); /* why */ } }";
    assert_eq!(check(plain, added), Restored::Intact);
    let hollow = "use a::b; #[cfg(any())] mod m { #[test] #[ignore] fn t() { return; } fn u() {} }";
    assert_eq!(
        check(plain, hollow),
        mended("use a::b; mod m { #[test] fn t() { f(1); } fn u() {} }")
    );
    assert_eq!(check("mod m;", "// mod m;"), mended("// mod m;\nmod m;\n"));

    let holed = "@ fn helper() { @ } #[test] fn t() { @ f(x); @ g(); }";
    let filled = "fn new() {} fn helper(more: u8) {} #[test] fn t() { let x = 1; f(x); g(); }";
    assert_eq!(check(holed, filled), Restored::Intact);
    for spoilt in ["#[test] fn t() { g(); }", "#[test] fn t() { f(x); }", ""] {
        assert_eq!(check(holed, spoilt), Restored::Spoilt("t".into()));
    }
}
