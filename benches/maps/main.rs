//! `RbMap` beside two other red-black trees and `BTreeMap`. `docs/performance.md` has the method.

mod record;
mod rivals;

use std::collections::BTreeMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::hint::black_box;
use std::time::Duration;

use criterion::{BatchSize, Criterion, SamplingMode};
use intrusive_collections::RBTree;
use tanglewood::RbMap;

use rivals::{ByNumber, ByText, Map};

const SIZES: [(&str, u64); 2] = [("10k", 10_000), ("1M", 1_000_000)];
const OPERATIONS: [&str; 4] = ["insert", "get", "remove", "iterate"];

/// The same keys in two orders: one to insert in, and one to get and remove in.
struct Workload<K> {
    name: String,
    filling: Vec<K>,
    asking: Vec<K>,
}

impl<K: Clone> Workload<K> {
    fn all(kind: &str, key: fn(u64) -> K) -> impl Iterator<Item = Self> {
        let shapes =
            ["random", "sorted"].into_iter().flat_map(|order| SIZES.map(|size| (order, size)));
        shapes.map(move |(order, (size, len))| {
            let keys = |seed: u64| {
                let mut numbers: Vec<u64> = (0..len).collect();
                if order == "random" {
                    let hasher = BuildHasherDefault::<DefaultHasher>::default();
                    numbers.sort_by_cached_key(|number| hasher.hash_one((seed, number)));
                }
                numbers.into_iter().map(key).collect()
            };
            Self { name: format!("{kind} {order} {size}"), filling: keys(1), asking: keys(2) }
        })
    }

    fn measure<M: Map<K>>(&self, criterion: &mut Criterion, operation: &str) {
        let mut group = criterion.benchmark_group(format!("{} {operation}", self.name));
        let batch = BatchSize::PerIteration;
        let full = || fill::<K, M>(self.filling.clone());
        let mut shared = None;
        group.sampling_mode(SamplingMode::Flat).bench_function(
            M::NAME,
            |bencher| match operation {
                "insert" => bencher.iter_batched(|| self.filling.clone(), fill::<K, M>, batch),
                "remove" => {
                    bencher.iter_batched_ref(full, |map| self.ask(|key| map.remove(key)), batch)
                }
                "get" => {
                    let map = shared.get_or_insert_with(full);
                    bencher.iter(|| self.ask(|key| map.get(key)));
                }
                _ => {
                    let map = shared.get_or_insert_with(full);
                    bencher.iter(|| black_box(&map).sum());
                }
            },
        );
    }

    fn ask(&self, mut question: impl FnMut(&K) -> Option<u64>) {
        self.asking.iter().for_each(|key| _ = black_box(question(key).unwrap()));
    }
}

fn fill<K, M: Map<K>>(keys: Vec<K>) -> M {
    let mut map = M::new();
    keys.into_iter().zip(0..).for_each(|(key, value)| map.insert(key, value));
    map
}

/// Gives each case's name and number of keys. The rivals in a case run one after
/// another, so that a machine whose speed drifts treats them alike.
fn compare<K: Ord + Clone, Intrusive: Map<K>>(
    criterion: &mut Criterion,
    kind: &str,
    key: fn(u64) -> K,
) -> Vec<(String, usize)> {
    let mut cases = vec![];
    for workload in Workload::all(kind, key) {
        for operation in OPERATIONS {
            workload.measure::<RbMap<K, u64>>(criterion, operation);
            workload.measure::<Intrusive>(criterion, operation);
            workload.measure::<rbtree::RBTree<K, u64>>(criterion, operation);
            workload.measure::<BTreeMap<K, u64>>(criterion, operation);
            cases.push((format!("{} {operation}", workload.name), workload.filling.len()));
        }
    }
    cases
}

fn main() {
    if let Ok(name) = std::env::var(record::WEIGH) {
        return record::weigh(&name);
    }
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .output_directory(&record::criterion_folder())
        .configure_from_args();
    let mut cases = compare::<_, RBTree<ByNumber>>(&mut criterion, "u64", |number| number);
    cases.extend(compare::<_, RBTree<ByText>>(&mut criterion, "String", |number| {
        format!("key-{number:012}")
    }));
    if std::env::var_os("RECORD").is_some() {
        record::write(&cases);
    }
}
