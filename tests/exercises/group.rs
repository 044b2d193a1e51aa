// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

use std::{cell::Cell, cmp::Ordering};

use tanglewood::RbMap;

thread_local!(static COMPARISONS: Cell<usize> = const { Cell::new(0) });

#[derive(PartialEq, Eq)]
struct Length(usize);

impl Ord for Length {
    fn cmp(&self, other: &Self) -> Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Length {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn group<'a>(words: &[&'a str]) -> RbMap<Length, Vec<&'a str>> {
    let mut groups: RbMap<_, Vec<_>> = RbMap::new();
    for &word in words {
        groups.entry(Length(word.len())).or_default().push(word);
    }
    groups
}

#[test]
fn groups_with_one_search_for_each_word() {
    let words = ["oak", "birch", "ash", "pine", "cedar", "elm", "willow"];
    let groups: Vec<_> = group(&words).into_values().map(|all| all.join(" ")).collect();
    let used = COMPARISONS.take();
    expect!(
        groups,
        ["oak ash elm", "pine", "birch cedar", "willow"],
        "the groups are wrong"
    );
    RbMap::new().extend(words.iter().map(|word| (Length(word.len()), ())));
    let enough = COMPARISONS.take();
    assert!(used <= enough, "yours compared {used} times, expected at most {enough}");
}
