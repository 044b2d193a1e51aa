// This file is generated from book/src/model.md.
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
        12 => a.0.shrink_to_fit(),
        13 => std::mem::swap(a, b),
        14 => same!(a => a.entry(key).and_modify(|value| *value ^= 1).or_insert(n)),
        15 => same!(a => a.entry(key).or_insert_with(|| n)),
        16 => same!(a => a.entry(key).or_insert_with_key(|&key| key.into())),
        17 => same!(a => a.entry(key).or_default()),
        18 => same!(a => a.first_entry().map(|entry| entry.remove_entry())),
        19 => {
            same!(a => a.last_entry().map(|mut entry| (entry.insert(n), entry.remove())))
        }
        20 => match a.0.entry(key) {
            tanglewood::map::Entry::Vacant(entry) => assert_eq!(entry.into_key(), key),
            tanglewood::map::Entry::Occupied(entry) => {
                assert_eq!(Some(entry.remove()), a.1.remove(&key));
            }
        },
        _ => same!(a => a.insert(key, n)),
    }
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
        10 => a.0.shrink_to_fit(),
        11..15 => std::mem::swap(a, b),
        15..20 => same!(a => a.replace(item)),
        _ => same!(a => a.insert(item)),
    }
}

fn read_set(a: &mut Sets, b: &mut Sets, item: u8, n: u32) {
    assert_eq!((a.0.check(), b.0.check()), (Ok(()), Ok(())));
    same!(a => (a.len(), a.is_empty(), a.first(), a.last(), &a));
    same!(a => (a.get(&item), a.contains(&item), drain(a.range(bounds(item, n)), n)));
    same!(a => [exact(a.iter(), n), exact(a.clone().into_iter(), n)]);
    same!(a, b => (Vec::from_iter(a.union(b)), Vec::from_iter(a.intersection(b))));
    same!(a, b => (Vec::from_iter(a.difference(b)), Vec::from_iter(a.symmetric_difference(b))));
    same!(a, b => [&*a | &*b, &*a & &*b, &*a - &*b, &*a ^ &*b]);
    same!(a, b => (a.is_subset(b), a.is_superset(b), a.is_disjoint(b)));
    same!(a, b => (a == b, (*a).cmp(b), hash_alike(a, b)));
}

proptest! {
    #![proptest_config(seeded(60))]
    #[test]
    fn maps_and_sets_act_like_the_standard_ones(
        steps in prop::collection::vec((0..60u8, 0..48u8, any::<u32>()), 0..150)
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
