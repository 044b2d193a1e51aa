//! The difference between two texts, as runs of changed rows.

use std::hash::Hash;
use std::iter::successors;
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag};

use crate::literate::parse::is_word_char;

/// The `old` rows gave way to the `new` ones. Either may be empty.
#[derive(Clone)]
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

pub fn between<T: Hash + Ord>(old: &[T], new: &[T]) -> Vec<Hunk> {
    // Trimming first keeps every hunk within the stretch that really changed.
    let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let tail =
        old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    // Past the deadline the diff is coarser, but still right.
    let deadline = Some(Instant::now() + Duration::from_secs(2));
    let old = &old[head..old.len() - tail];
    let new = &new[head..new.len() - tail];

    let mut hunks: Vec<Hunk> = vec![];
    // Count positions here: `similar` does not keep them up on a hunk's empty side.
    let mut old_at = head;
    let mut new_at = head;
    for operation in similar::capture_diff_slices_deadline(Algorithm::Patience, old, new, deadline)
    {
        let (tag, old, new) = operation.as_tag_tuple();
        let hunk = Hunk { old: old_at..old_at + old.len(), new: new_at..new_at + new.len() };
        (old_at, new_at) = (hunk.old.end, hunk.new.end);
        match hunks.last_mut() {
            _ if tag == DiffTag::Equal => {}
            Some(last) if last.old.end == hunk.old.start => {
                (last.old.end, last.new.end) = (old_at, new_at)
            }
            _ => hunks.push(hunk),
        }
    }
    hunks
}

/// Only nearby readings matter, and a bound keeps a file of equal lines linear.
const REACH: usize = 64;

impl Hunk {
    /// Every way to read this change within the old rows `room`, itself first. Where lines
    /// repeat, as `}` does, a diff cannot tell which of them was added or removed.
    pub fn readings(&self, old: &[&str], new: &[&str], room: Range<usize>) -> Vec<Hunk> {
        let up = |hunk: &Hunk| hunk.shifted(-1).filter(|above| above.can_slide_down(old, new));
        let down = |hunk: &Hunk| hunk.shifted(1).filter(|_| hunk.can_slide_down(old, new));
        let above = successors(up(self), up).take_while(|hunk| hunk.old.start >= room.start);
        let below = successors(down(self), down).take_while(|hunk| hunk.old.end <= room.end);
        [self.clone()].into_iter().chain(above.take(REACH)).chain(below.take(REACH)).collect()
    }

    /// Whether it only adds or only removes, and the row after it equals its first.
    fn can_slide_down(&self, old: &[&str], new: &[&str]) -> bool {
        (self.old.is_empty() && new.get(self.new.start) == new.get(self.new.end))
            || (self.new.is_empty() && old.get(self.old.start) == old.get(self.old.end))
    }

    fn shifted(&self, by: isize) -> Option<Hunk> {
        let shift = |rows: &Range<usize>| {
            Some(rows.start.checked_add_signed(by)?..rows.end.checked_add_signed(by)?)
        };
        Some(Hunk { old: shift(&self.old)?, new: shift(&self.new)? })
    }
}

/// Where among a hunk's old rows one of its new rows belongs.
#[derive(Clone, Copy)]
pub enum Partner {
    /// In place of this row.
    Row(usize),
    /// Just before this row.
    Gap(usize),
}

pub fn squeezed(row: &str) -> String {
    row.split_whitespace().collect()
}

/// A partner for each new row. Rows that differ only in spacing are the same row.
pub fn partners(old: &[&str], new: &[&str]) -> Vec<Partner> {
    let squeeze = |rows: &[&str]| rows.iter().copied().map(squeezed).collect::<Vec<_>>();
    let mut partners = vec![];
    let mut paired = 0;
    for hunk in between(&squeeze(old), &squeeze(new)) {
        partners.extend((paired..hunk.old.start).map(Partner::Row));
        paired = hunk.old.end;
        if hunk.old.is_empty() {
            partners.extend(hunk.new.map(|_| Partner::Gap(paired)));
        } else {
            let rows = by_words(&old[hunk.old.clone()], &new[hunk.new]);
            partners.extend(rows.into_iter().map(|row| Partner::Row(hunk.old.start + row)));
        }
    }
    partners.extend((paired..old.len()).map(Partner::Row));
    partners
}

/// The words of some rows, and beside them the row of each.
fn words<'t>(rows: &[&'t str]) -> (Vec<usize>, Vec<&'t str>) {
    let split = |(row, text): (usize, &&'t str)| {
        text.split(|c| !is_word_char(c)).map(move |word| (row, word))
    };
    rows.iter().enumerate().flat_map(split).filter(|(_, word)| !word.is_empty()).unzip()
}

/// For each new row, the old row that its first surviving word came from, which follows code
/// as a formatter wraps and joins it. A row of new words takes the next old row that is free.
fn by_words(old: &[&str], new: &[&str]) -> Vec<usize> {
    let ((old_rows, old_words), (new_rows, new_words)) = (words(old), words(new));
    // The first and the last old row that each new row has words from.
    let mut sources: Vec<Option<(usize, usize)>> = vec![None; new.len()];
    let end = Hunk { old: old_words.len()..0, new: new_words.len()..0 };
    let mut from = (0, 0);
    for hunk in between(&old_words, &new_words).into_iter().chain([end]) {
        for (was, is) in (from.0..hunk.old.start).zip(from.1..) {
            sources[new_rows[is]].get_or_insert((old_rows[was], 0)).1 = old_rows[was];
        }
        from = (hunk.old.end, hunk.new.end);
    }
    let mut claimed = vec![false; old.len()];
    for &(first, last) in sources.iter().flatten() {
        claimed[first..=last].fill(true);
    }

    let mut previous: Option<usize> = None;
    let mut chosen = vec![];
    for source in sources {
        let next = previous.map_or(0, |row| row + 1);
        let row = if claimed.get(next) == Some(&false) { next } else { previous.unwrap_or(0) };
        let (first, last) = source.unwrap_or((row, row));
        previous = Some(last);
        chosen.push(first);
    }
    chosen
}
