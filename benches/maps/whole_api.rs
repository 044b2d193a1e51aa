//! The workloads that need all of `BTreeMap`'s API, which the red-black crates lack.

/// Defines `$run`, which runs any workload on a map and a set with the standard API.
macro_rules! contender {
    ($run:ident, $($map:ident)::+, $($set:ident)::+) => {
        $crate::workloads::named_like_std!($($map)::+);

        fn $run(workload: &str) -> $crate::turns::Costs {
            use std::hint::black_box;

            use $crate::workloads::{basic, shuffled, text, time};
            type Map<K> = $($map)::+<K, u64>;
            type Set = $($set)::+<u64>;
            const LEN: usize = 100_000;

            if let Some(costs) = basic::<Map<u64>, Map<String>>(workload) {
                return costs;
            }
            let [filling, asking] = [1, 2].map(|seed| shuffled(LEN as u64, seed));
            // One key at a time: collecting would lay the nodes out in order, and flatter both.
            let filled = || {
                let mut map = Map::new();
                filling.iter().for_each(|&key| _ = map.insert(key, key));
                map
            };
            let ask = |question: &mut dyn FnMut(u64) -> u64| {
                time(LEN, || asking.iter().map(|&key| question(key)).sum::<u64>())
            };
            match workload {
                "ranges 100k" => {
                    let mut map = filled();
                    vec![
                        ("next", ask(&mut |key| *map.range(key..).next().unwrap().1)),
                        ("sum-of-10", ask(&mut |key| map.range(key..key + 10).map(|entry| entry.1).sum())),
                        ("next-mut", ask(&mut |key| *map.range_mut(key..).next().unwrap().1)),
                        ("iterate-mut", time(LEN, || map.values_mut().for_each(|value| *value += 1))),
                    ]
                }
                "bulk 100k" => {
                    let [ours, theirs] = [3, 4].map(|seed| {
                        let mut set = Set::new();
                        shuffled(2 * LEN as u64, seed)[..LEN].iter().for_each(|&key| _ = set.insert(key));
                        set
                    });
                    let mut map = filled();
                    vec![
                        ("retain", time(LEN, || map.retain(|key, _| key % 1000 != 0))),
                        ("intersection", time(LEN, || ours.intersection(&theirs).count())),
                        ("split-in-half", time(LEN, || map.split_off(&(LEN as u64 / 2)))),
                    ]
                }
                // By itself, so that a turn repeats it often. Among slower work, the median of a few
                // repeats depends on which of them happened to meet fresh memory.
                "sorted 100k" => {
                    let sorted = (0..LEN as u64).map(|key| (black_box(key), key));
                    vec![("collect", time(LEN, || Map::from_iter(sorted)))]
                }
                "small 100k" => {
                    let small = |&first: &u64| {
                        let mut map = Map::new();
                        (0..3).for_each(|at| _ = map.insert(asking[(first as usize + at) % LEN], 0));
                        map
                    };
                    let mut maps = Vec::with_capacity(LEN);
                    let firsts = Vec::from_iter(0..LEN as u64);
                    vec![("maps-of-3", time(LEN, || maps.extend(firsts.iter().map(small))))]
                }
                "&str 100k" => {
                    let texts = Vec::from_iter((0..LEN as u64).map(text));
                    let mut map = Map::new();
                    filling.iter().for_each(|&key| _ = map.insert(&*texts[key as usize], key));
                    vec![("get", ask(&mut |key| map[&*texts[key as usize]]))]
                }
                other => panic!("there is no workload called `{other}`"),
            }
        }
    };
}
pub(crate) use contender;
