//! Binary search among things that each cover a range of a chapter, such as its blocks or its
//! exercises. The parser finds them in reading order, so they need no sorting.

use std::ops::Range;

/// The item whose range contains `offset`. The items must be in order, and must not overlap.
pub(super) fn item_at<T>(
    items: &[T],
    offset: usize,
    range_of: impl Fn(&T) -> &Range<usize>,
) -> Option<&T> {
    let index = items.partition_point(|item| range_of(item).end <= offset);
    items.get(index).filter(|item| range_of(item).contains(&offset))
}

/// Whether one of `ranges` contains `offset`. They must be in order, and must not overlap.
pub(super) fn contains(ranges: &[Range<usize>], offset: usize) -> bool {
    item_at(ranges, offset, |range| range).is_some()
}
