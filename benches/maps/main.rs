//! `RbMap` beside two other red-black trees and `BTreeMap`. `docs/performance.md` has the method.
//! Words on the command line choose among the workloads. A name such as `pairs.tsv` chooses a whole file.

mod pairs;
mod rivals;
mod turns;
mod whole_api;
mod workloads;

use std::path::Path;

use turns::{Contender, ROUNDS};

whole_api::contender!(ours, tanglewood::RbMap, tanglewood::RbSet);
whole_api::contender!(standard, std::collections::BTreeMap, std::collections::BTreeSet);

const CONTENDERS: [Contender; 4] = [
    ("RbMap", ours),
    ("rbtree", rivals::boxed),
    ("intrusive", rivals::intrusive),
    ("BTreeMap", standard),
];

const PAIRS: [Contender; 2] = [("method", pairs::methods), ("loop", pairs::loops)];

/// Times the workloads that the command line asks for, and keeps the table in `file` if `RECORD` is set.
fn table(
    file: &str,
    rounds: usize,
    heading: &str,
    names: &[&str],
    workloads: &[String],
    row: fn(&[f64]) -> String,
) {
    let words: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let mut text = turns::method("maps", rounds) + heading;
    print!("{text}");
    let is_chosen = |name: &String| words.iter().all(|word| name.contains(word) || word == file);
    for workload in workloads.iter().filter(|name| is_chosen(name)) {
        for (case, costs) in turns::compare(workload, names, rounds) {
            let costs: Vec<f64> = costs.into_iter().map(Option::unwrap).collect();
            let cells: String = costs.iter().map(|cost| format!("\t{cost:.1}")).collect();
            let line = format!("{case}{cells}\t{}\n", row(&costs));
            print!("{line}");
            text += &line;
        }
    }
    if std::env::var_os("RECORD").is_some() && workloads.iter().all(is_chosen) {
        std::fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join(file), text).unwrap();
    }
}

fn first_over_second(costs: &[f64]) -> String {
    format!("{:.2}", costs[0] / costs[1])
}

fn main() {
    turns::take_turn(&[&CONTENDERS[..], &PAIRS].concat());
    let mut workloads = vec![];
    for keys in ["u64 random", "u64 sorted", "String random", "String sorted"] {
        workloads.extend(["10k", "1M"].map(|size| format!("{keys} {size}")));
    }
    workloads.push("memory 1M".into());
    table(
        "results.tsv",
        ROUNDS,
        "# In a chain, each lookup needs the answer to the last. Memory is resident bytes for each entry.\n\
         # A ratio divides by the better of rbtree and intrusive-collections.\n\
         case\tRbMap\trbtree\tintrusive\tBTreeMap\tRbMap ratio\tBTreeMap ratio\n",
        &CONTENDERS.map(|contender| contender.0),
        &workloads,
        |costs| {
            [costs[0], costs[3]]
                .map(|cost| format!("{:.2}", cost / costs[1].min(costs[2])))
                .join("\t")
        },
    );
    table(
        "beside-std.tsv",
        ROUNDS,
        "# The keys are 100,000, inserted in random order. A ratio divides by BTreeMap.\n\
         case\tRbMap\tBTreeMap\tRbMap ratio\n",
        &["RbMap", "BTreeMap"],
        &["ranges 100k", "bulk 100k", "sorted 100k", "small 100k", "&str 100k"].map(String::from),
        first_over_second,
    );
    let mut workloads =
        ["100", "1k", "10k", "100k", "1M"].map(|size| format!("collect-random {size}")).to_vec();
    workloads.push("made-and-dropped".into());
    table(
        "sizes.tsv",
        ROUNDS,
        "# The time of made-and-dropped is for a whole map of that many entries. A ratio divides by BTreeMap.\n\
         case\tRbMap\tBTreeMap\tRbMap ratio\n",
        &["RbMap", "BTreeMap"],
        &workloads,
        first_over_second,
    );
    let mut workloads = vec![];
    for operation in ["append", "intersection"] {
        workloads.extend(["1k", "10k", "100k", "1M"].map(|size| format!("{operation} {size}")));
    }
    table(
        "pairs.tsv",
        // For large sets, a turn times each case only once, so these figures need more turns.
        3 * ROUNDS,
        "# A case gives the size of the first set, and the second's as a fraction of that. Times are for each key of the second.\n\
         # A ratio divides by a loop of insert or contains.\n\
         case\tmethod\tloop\tRbSet ratio\n",
        &PAIRS.map(|contender| contender.0),
        &workloads,
        first_over_second,
    );
}
