// This file is generated from book/src/entries-and-sets.md.
// Edit the book and tangle it, or edit here and stitch.

//! The whole API, against the standard library's.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::ops::Bound::{self, Excluded, Included, Unbounded};

use proptest::prelude::*;
use tanglewood::{RbMap, RbSet};

use crate::lab::seeded;

/// Evaluates `$body` with the names bound to ours, and then to the model's.
macro_rules! same {
    ($($name:ident),+ => $body:expr) => {{
        let ours = { $(let $name = &mut $name.0;)+ format!("{:?}", $body) };
        let model = { $(let $name = &mut $name.1;)+ format!("{:?}", $body) };
        assert_eq!(ours, model, "{}", stringify!($body));
    }};
}

fn drain<I: DoubleEndedIterator>(mut items: I, ends: u32) -> Vec<Option<I::Item>> {
    let mut seen = vec![];
    while !matches!(seen[..], [.., None, None]) {
        let is_front = ends.rotate_left(seen.len() as u32) & 1 == 0;
        let (least, most) = items.size_hint();
        let item = if is_front { items.next() } else { items.next_back() };
        assert!(if item.is_some() { most != Some(0) } else { least == 0 });
        seen.push(item);
    }
    seen
}

fn exact<I: DoubleEndedIterator + ExactSizeIterator>(mut items: I, ends: u32) -> String
where
    I::Item: Debug,
{
    let start =
        format!("{:?}", (items.len(), items.next(), items.next_back(), items.len()));
    format!("{start} {:?}", drain(items, ends))
}

fn bounds(low: u8, dice: u32) -> (Bound<u8>, Bound<u8>) {
    let bound =
        |key, kind: u32| [Included(key), Excluded(key), Unbounded][kind as usize % 3];
    let width = (dice >> 8) as u8 % 12;
    match (bound(low, dice), bound(low + width, dice / 3)) {
        (Excluded(start), Excluded(end)) if start == end => {
            (Included(start), Excluded(end))
        }
        range => range,
    }
}

fn hash_alike<T: Hash>(a: &T, b: &T) -> bool {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    hasher.hash_one(a) == hasher.hash_one(b)
}

type Maps = (RbMap<u8, u32>, BTreeMap<u8, u32>);

fn change_map(a: &mut Maps, b: &mut Maps, (action, key, n): (u8, u8, u32)) {
    match action {
        0 => same!(a => a.remove(&key)),
        1 => same!(a => a.remove_entry(&key)),
        2 => same!(a => (a.pop_first(), a.pop_last())),
        3 => same!(a => a.get_mut(&key).map(|value| *value ^= n)),
        4 => {
            same!(a => a.retain(|key, value| { *value ^= 1; n >> (key % 32) & 3 > 0 }))
        }
        5 => same!(a, b => a.append(b)),
        6 => same!(a, b => *b = a.split_off(&key)),
        7 if n % 4 == 0 => same!(a => a.clear()),
        8 => same!(a, b => a.extend(b.iter())),
        9 => same!(a, b => *b = a.clone()),
        10 => same!(a => a.values_mut().for_each(|value| *value ^= n)),
        11 => same!(a => a.range_mut(bounds(key, n)).for_each(|(_, value)| *value = n)),
        12 if n % 2 == 0 => a.0.shrink_to_fit(),
        12 => a.0.reserve(n as usize % 40),
        13 => std::mem::swap(a, b),
        14 => same!(a => a.entry(key).and_modify(|value| *value ^= 1).or_insert(n)),
        15 => same!(a => a.entry(key).or_insert_with(|| n)),
        16 => same!(a => a.entry(key).or_insert_with_key(|&key| key.into())),
        17 => same!(a => a.entry(key).or_default()),
        18 => same!(a => a.first_entry().map(|entry| entry.remove_entry())),
        19 => {
            same!(a => a.last_entry().map(|mut entry| (entry.insert(n), entry.remove())))
        }
        21 => {
            a.1.insert(key, n);
            assert_eq!(a.0.entry(key).insert_entry(n).get(), &n);
        }
        22 => {
            a.1.remove(&key);
            assert_eq!(a.0.entry(key).insert_entry(n).remove_entry(), (key, n));
        }
        20 => match a.0.entry(key) {
            tanglewood::map::Entry::Vacant(entry) => assert_eq!(entry.into_key(), key),
            tanglewood::map::Entry::Occupied(entry) => {
                assert_eq!(Some(entry.remove()), a.1.remove(&key));
            }
        },
        23 => same!(a => {
            let goes = |key: &u8, value: &mut u32| { *value ^= 2; n >> (key % 32) & 1 > 0 };
            Vec::from_iter(a.extract_if(bounds(key, n), goes).take(n as usize % 8))
        }),
        24 => {
            same!(a, b => *b = a.iter().rev().map(|(key, value)| (key / 2, *value)).collect())
        }
        25 => same!(a => a.retain(|own, _| *own != key)),
        26..30 => edit_with_a_cursor(a, key, n),
        _ => same!(a => a.insert(key, n)),
    }
}

fn edit_with_a_cursor((map, model): &mut Maps, key: u8, dice: u32) {
    let mut row = Vec::from_iter(std::mem::take(model));
    let by_ten = |own: &u8| (own / 10).cmp(&(key / 10));
    let (mut cursor, mut at) = match dice % 7 {
        0 => (map.lower_bound_mut(Included(&key)), row.partition_point(|e| e.0 < key)),
        1 => (map.lower_bound_mut(Excluded(&key)), row.partition_point(|e| e.0 <= key)),
        2 => (map.upper_bound_mut(Included(&key)), row.partition_point(|e| e.0 <= key)),
        3 => (map.upper_bound_mut(Excluded(&key)), row.partition_point(|e| e.0 < key)),
        4 => (
            map.lower_bound_by_mut(by_ten),
            row.partition_point(|e| by_ten(&e.0).is_lt()),
        ),
        5 => (
            map.upper_bound_by_mut(by_ten),
            row.partition_point(|e| by_ten(&e.0).is_le()),
        ),
        _ => (map.upper_bound_mut::<u8>(Unbounded), row.len()),
    };
    for action in (1..10).map(|turn| dice >> (3 * turn) & 7) {
        let (prev, next) = (row.get(at.wrapping_sub(1)).copied(), row.get(at).copied());
        let reader = cursor.as_cursor();
        let seen = [
            reader.peek_prev(),
            reader.clone().prev(),
            reader.peek_next(),
            reader.clone().next(),
        ];
        assert_eq!(
            seen.map(|entry| entry.map(|(k, v)| (*k, *v))),
            [prev, prev, next, next]
        );
        let new = prev.map_or(0, |entry| entry.0.min(60) + 1);
        let fits = prev.is_none_or(|entry| entry.0 < new)
            && next.is_none_or(|entry| new < entry.0);
        match action {
            0 | 1 => {
                assert_eq!(cursor.next().map(|(k, v)| (*k, *v)), next);
                at += usize::from(next.is_some());
            }
            2 | 3 => {
                assert_eq!(cursor.prev().map(|(k, v)| (*k, *v)), prev);
                at = at.saturating_sub(1);
            }
            4 => assert_eq!(cursor.remove_next(), next.map(|_| row.remove(at))),
            5 => {
                at = at.saturating_sub(1);
                assert_eq!(cursor.remove_prev(), prev.map(|_| row.remove(at)));
            }
            6 => assert_eq!(cursor.insert_after(new, dice).is_ok(), fits),
            _ => assert_eq!(cursor.insert_before(new, dice).is_ok(), fits),
        }
        if action >= 6 && fits {
            row.insert(at, (new, dice));
            at += usize::from(action == 7);
        }
    }
    *model = row.into_iter().collect();
}

fn read_map(a: &mut Maps, b: &mut Maps, key: u8, n: u32) {
    assert_eq!((a.0.check(), b.0.check()), (Ok(()), Ok(())));
    same!(a => (a.len(), a.is_empty(), a.first_key_value(), a.last_key_value(), &a));
    same!(a => (a.get(&key), a.get_key_value(&key), a.contains_key(&key).then(|| a[&key])));
    same!(a => (*a.entry(key).key(), a.entry(key)));
    same!(a => (a.iter(), a.keys(), a.values(), a.range(bounds(key, n))));
    same!(a => [exact(a.iter(), n), exact(a.keys(), n), exact(a.values(), n)]);
    same!(a => [exact(a.iter_mut(), n), exact(a.values_mut(), n), exact(IntoIterator::into_iter(a), n)]);
    same!(a => [exact(a.clone().into_keys(), n), exact(a.clone().into_values(), n)]);
    same!(a => (exact(a.clone().into_iter(), n), a.range(bounds(key, n)).last()));
    same!(a => drain(a.range(bounds(key, n)), n));
    same!(a => (a.iter().min(), a.keys().max(), a.values().min(), a.clone().into_values().max()));
    let (low, high) = bounds(key, n);
    assert_eq!(
        a.0.lower_bound(low.as_ref()).next(),
        a.1.range((low, Unbounded)).next()
    );
    assert_eq!(
        a.0.upper_bound(high.as_ref()).prev(),
        a.1.range((Unbounded, high)).last()
    );
    assert_eq!(a.0.lower_bound_by(|own| own.cmp(&key)).next(), a.1.range(key..).next());
    assert_eq!(
        a.0.upper_bound_by(|own| own.cmp(&key)).prev(),
        a.1.range(..=key).last()
    );
    same!(a => drain(a.range_mut(bounds(key, n)), n));
    same!(a, b => (a == b, (*a).cmp(b), (*a).partial_cmp(b), hash_alike(a, b)));
}

type Sets = (RbSet<u8>, BTreeSet<u8>);

fn change_set(a: &mut Sets, b: &mut Sets, (action, item, n): (u8, u8, u32)) {
    match action {
        0 | 1 => same!(a => a.remove(&item)),
        2 => same!(a => a.take(&item)),
        3 => same!(a => (a.pop_first(), a.pop_last())),
        4 => same!(a => a.retain(|item| n >> (item % 32) & 3 > 0)),
        5 => same!(a, b => a.append(b)),
        6 => same!(a, b => *b = a.split_off(&item)),
        7 if n % 4 == 0 => same!(a => a.clear()),
        8 => same!(a, b => a.extend(b.iter())),
        9 => same!(a, b => *b = a.clone()),
        12 if n % 2 == 0 => a.0.shrink_to_fit(),
        12 => a.0.reserve(n as usize % 40),
        10 => {
            same!(a => Vec::from_iter(a.extract_if(bounds(item, n), |own| own % 3 > 0)))
        }
        11 | 13 | 14 => std::mem::swap(a, b),
        15..20 => same!(a => a.replace(item)),
        _ => same!(a => a.insert(item)),
    }
}

fn hints_hold(mut items: impl Iterator + Clone) {
    for left in (0..=items.clone().count()).rev() {
        let (least, most) = items.size_hint();
        assert!(least <= left && left <= most.unwrap());
        items.next();
    }
}

fn read_set(a: &mut Sets, b: &mut Sets, item: u8, n: u32) {
    assert_eq!((a.0.check(), b.0.check()), (Ok(()), Ok(())));
    same!(a => (a.len(), a.is_empty(), a.first(), a.last(), &a));
    same!(a => (a.get(&item), a.contains(&item), drain(a.range(bounds(item, n)), n)));
    same!(a => [exact(a.iter(), n), exact(a.clone().into_iter(), n)]);
    same!(a, b => (Vec::from_iter(a.union(b)), Vec::from_iter(a.intersection(b))));
    same!(a, b => (Vec::from_iter(a.difference(b)), Vec::from_iter(a.symmetric_difference(b))));
    same!(a, b => [a.union(b).min(), a.intersection(b).min(), a.difference(b).min()]);
    let (ours, theirs) = (&a.0, &b.0);
    hints_hold(ours.union(theirs));
    hints_hold(ours.intersection(theirs));
    hints_hold(ours.difference(theirs));
    hints_hold(ours.symmetric_difference(theirs));
    assert_eq!(ours.lower_bound(Included(&item)).peek_prev(), a.1.range(..item).last());
    same!(a, b => [&*a | &*b, &*a & &*b, &*a - &*b, &*a ^ &*b]);
    same!(a, b => (a.is_subset(b), a.is_superset(b), a.is_disjoint(b)));
    same!(a, b => (a == b, (*a).cmp(b), hash_alike(a, b)));
}

proptest! {
    #![proptest_config(seeded(60))]
    #[test]
    fn maps_and_sets_act_like_the_standard_ones(
        steps in prop::collection::vec((0..70u8, 0..48u8, any::<u32>()), 0..150)
    ) {
        let [mut map, mut other_map]: [Maps; 2] = Default::default();
        let [mut set, mut other_set]: [Sets; 2] = Default::default();
        for step @ (_, key, n) in steps {
            change_map(&mut map, &mut other_map, step);
            read_map(&mut map, &mut other_map, key ^ 5, n);
            change_set(&mut set, &mut other_set, step);
            read_set(&mut set, &mut other_set, key ^ 5, n);
        }
    }
}
