// This file is generated from book/src/routine.md.
// Edit the book and tangle it, or edit here and stitch.

//! A merge sort for `collect`. It drops duplicates as it goes, takes linear time on
//! sorted input, and does not panic if the order of the keys is inconsistent.
//!
//! The entries are stored as runs, each in increasing order of key. Two neighbouring
//! runs are merged when the later is about as long as the earlier, or longer.

use alloc::vec::Vec;
use core::cmp::Ordering::{Equal, Greater, Less};
use core::mem;

use super::Link;
use super::arena::{Node, Slot, no_node};
use super::search::choose;

/// A run that is shorter than this grows by insertion.
const MIN_RUN: usize = 32;

/// Slots of childless nodes, in order of key. Of equal keys, the last one stays.
pub(super) fn sorted_slots<K: Ord, V>(
    mut entries: impl Iterator<Item = (K, V)>,
) -> Vec<Slot<K, V>> {
    let mut sorter =
        Sorter { slots: Vec::new(), start: 0, earlier: Vec::new(), buffer: Vec::new() };
    let expected = entries.size_hint().0;
    while let Some((key, value)) = entries.next() {
        if sorter.slots.len() == sorter.slots.capacity() {
            // Once there has been a duplicate, the input's length tells us little.
            let hint = entries.size_hint();
            let has_duplicates =
                sorter.slots.len() + 1 < expected.saturating_sub(hint.0);
            sorter.grow(if has_duplicates { (0, None) } else { hint });
        }
        sorter.add(key, value);
    }
    while !sorter.earlier.is_empty() {
        sorter.merge_last_runs();
    }
    sorter.slots.shrink_to_fit();
    sorter.slots
}

struct Sorter<K, V> {
    slots: Vec<Slot<K, V>>,
    /// Where the last run starts.
    start: usize,
    /// Where each earlier run starts.
    earlier: Vec<usize>,
    /// Holds the later of two runs while they are merged.
    buffer: Vec<Slot<K, V>>,
}

#[inline]
fn leaf<K, V>(key: K, value: V) -> Slot<K, V> {
    Slot::Used(Node { key, value, children: [Link::EMPTY; 2] })
}

#[inline]
fn key_of<K, V>(slot: &Slot<K, V>) -> &K {
    let Slot::Used(node) = slot else { no_node() };
    &node.key
}

impl<K: Ord, V> Sorter<K, V> {
    #[inline]
    fn add(&mut self, key: K, value: V) {
        if let Some(last) = self.slots.last_mut() {
            match key.cmp(key_of(last)) {
                Greater => {}
                Equal => return *last = leaf(key, value),
                Less if self.last_run_len() < MIN_RUN => {
                    return self.insert(key, value);
                }
                Less => self.start_run(),
            }
        }
        self.slots.push(leaf(key, value));
    }

    fn last_run_len(&self) -> usize {
        self.slots.len() - self.start
    }

    /// Puts an entry into the last run. Its key must be less than the run's last.
    #[inline(never)]
    fn insert(&mut self, key: K, value: V) {
        let run = &self.slots[self.start..self.slots.len() - 1];
        match run.binary_search_by(|other| key_of(other).cmp(&key)) {
            Ok(index) => self.slots[self.start + index] = leaf(key, value),
            Err(index) => self.slots.insert(self.start + index, leaf(key, value)),
        }
    }

    #[inline(never)]
    fn start_run(&mut self) {
        while let Some(&previous) = self.earlier.last()
            && (self.start - previous).ilog2() <= self.last_run_len().ilog2()
        {
            self.merge_last_runs();
        }
        self.earlier.push(self.start);
        self.start = self.slots.len();
    }

    fn merge_last_runs(&mut self) {
        let Some(start) = self.earlier.pop() else { return };
        let middle = mem::replace(&mut self.start, start);
        let (slots, buffer) = (&mut self.slots, &mut self.buffer);
        if key_of(&slots[slots.len() - 1]).cmp(key_of(&slots[start])).is_lt() {
            return slots[start..].rotate_left(middle - start);
        }
        buffer.reserve_exact(slots.len() - middle);
        let take = |slot| mem::replace(slot, Slot::Free { next: Link::EMPTY });
        buffer.extend(slots[middle..].iter_mut().map(take));
        // Still to be merged are `slots[start..left]` and `buffer[..right]`.
        // The result so far is `slots[done..]`.
        let (mut left, mut right, mut done) = (middle, buffer.len(), slots.len());
        while left > start && right > 0 {
            done -= 1;
            let (front, back) = slots.split_at_mut(done);
            let (earlier, later) = (&mut front[left - 1], &mut buffer[right - 1]);
            let order = key_of(earlier).cmp(key_of(later));
            mem::swap(&mut back[0], choose::<K, _>(order.is_gt(), earlier, later));
            left -= usize::from(order.is_ge());
            right -= usize::from(order.is_le());
        }
        slots.splice(left..done, buffer.drain(..right));
        buffer.clear();
    }

    /// Grows toward the `size_hint` of the remaining input, about four times at a step,
    /// since duplicates may make the hint far too large.
    #[inline(never)]
    fn grow(&mut self, (least, most): (usize, Option<usize>)) {
        let stored = self.slots.len();
        let mut capacity = least.saturating_add(stored + 1);
        while capacity / 4 > stored + 1 {
            capacity /= 4;
        }
        let floor = if stored == 0 && most != Some(least) { 3 } else { 2 * stored };
        self.slots.reserve_exact(capacity.max(floor) - stored);
    }
}
