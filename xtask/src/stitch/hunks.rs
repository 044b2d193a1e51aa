//! The difference between two texts, as runs of changed rows.

use std::hash::Hash;
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag};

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
    let (old, new) = (&old[head..old.len() - tail], &new[head..new.len() - tail]);

    let mut hunks: Vec<Hunk> = vec![];
    // Count positions here: `similar` does not keep them up on a hunk's empty side.
    let (mut old_at, mut new_at) = (head, head);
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

impl Hunk {
    /// Every way to read this change within the old rows `room`, itself first. Where lines
    /// repeat, as `}` does, a diff cannot tell which of them was added or removed.
    pub fn readings(&self, old: &[&str], new: &[&str], room: Range<usize>) -> Vec<Hunk> {
        let mut readings = vec![self.clone()];
        let repeats = |old_rows: Range<usize>, new_rows: Range<usize>| match (
            self.old.is_empty(),
            self.new.is_empty(),
        ) {
            (true, _) => new.get(new_rows.start) == new.get(new_rows.end),
            (_, true) => old.get(old_rows.start) == old.get(old_rows.end),
            _ => false,
        };
        let up = |rows: &Range<usize>, by: usize| rows.start - by..rows.end - by;
        let down = |rows: &Range<usize>, by: usize| rows.start + by..rows.end + by;
        // Only nearby readings matter, and a bound keeps a file of equal lines linear.
        const REACH: usize = 64;
        let above = (1..=(self.old.start - room.start).min(self.new.start).min(REACH))
            .map(|by| Hunk { old: up(&self.old, by), new: up(&self.new, by) })
            .take_while(|hunk| repeats(hunk.old.clone(), hunk.new.clone()));
        let below = (1..=(room.end - self.old.end).min(REACH))
            .take_while(|by| repeats(down(&self.old, by - 1), down(&self.new, by - 1)))
            .map(|by| Hunk { old: down(&self.old, by), new: down(&self.new, by) });
        readings.extend(above.chain(below));
        readings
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

/// A partner for each new row. Rows that differ only in spacing are the same row;
/// between those, rows pair off in order, and any left over follow the last pair.
pub fn partners(old: &[&str], new: &[&str]) -> Vec<Partner> {
    let squeezed = |rows: &[&str]| {
        rows.iter().map(|row| row.split_whitespace().collect()).collect::<Vec<String>>()
    };
    let (mut partners, mut paired) = (vec![], 0);
    for Hunk { old, new } in between(&squeezed(old), &squeezed(new)) {
        partners.extend((paired..old.start).map(Partner::Row));
        paired = old.end;
        let spare = if old.is_empty() { Partner::Gap(old.end) } else { Partner::Row(old.end - 1) };
        partners.extend(old.map(Partner::Row).chain(std::iter::repeat(spare)).take(new.len()));
    }
    partners.extend((paired..old.len()).map(Partner::Row));
    partners
}
