//! Turning criterion's estimates into `results.tsv`, which the performance chapter plots.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use intrusive_collections::RBTree;
use tanglewood::RbMap;

use crate::rivals::{ByNumber, Map};

/// Set to a map's name, this makes the program print that map's bytes per entry.
pub const WEIGH: &str = "TANGLEWOOD_WEIGH";
const MAPS: [&str; 4] = ["RbMap", "rbtree", "intrusive", "BTreeMap"];

pub fn criterion_folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("criterion")
}

/// The value of a line of one of Linux's `/proc` files.
fn system(file: &str, key: &str) -> String {
    let text = fs::read_to_string(file).expect("recording needs Linux");
    let line = text.lines().find(|line| line.starts_with(key)).unwrap();
    line.split_once(':').unwrap().1.trim().to_owned()
}

/// Goes by resident memory, so the allocator's overhead counts. It needs a fresh process.
pub fn weigh(name: &str) {
    fn bytes<M: Map<u64>>() -> f64 {
        let resident =
            || system("/proc/self/status", "VmRSS").trim_end_matches(" kB").parse::<f64>().unwrap();
        let (before, mut map) = (resident(), M::new());
        (0..1_000_000u64)
            .for_each(|key| map.insert(key.wrapping_mul(0x9e37_79b9_7f4a_7c15).swap_bytes(), key));
        let after = resident();
        std::hint::black_box(map);
        (after - before) * 1024.0 / 1e6
    }
    let scales = [
        bytes::<RbMap<_, _>>,
        bytes::<rbtree::RBTree<_, _>>,
        bytes::<RBTree<ByNumber>>,
        bytes::<BTreeMap<_, _>>,
    ];
    print!("{}", scales[MAPS.iter().position(|map| *map == name).unwrap()]());
}

fn printed(command: &mut Command) -> String {
    String::from_utf8(command.output().unwrap().stdout).unwrap().trim().to_owned()
}

fn row(case: &str, [ours, rbtree, intrusive, btree]: [f64; 4]) -> String {
    let best = rbtree.min(intrusive);
    format!(
        "{case}\t{ours:.1}\t{rbtree:.1}\t{intrusive:.1}\t{btree:.1}\t{:.2}\t{:.2}\n",
        ours / best,
        btree / best
    )
}

pub fn write(cases: &[(String, usize)]) {
    let mut table = format!(
        "# Command: RECORD=1 cargo bench -p tanglewood-benches --bench maps\n\
         # Machine: {}, {} cores; {}.\n\
         # Times are nanoseconds per key, the median of 10 samples. Memory is resident bytes per entry.\n\
         # A ratio divides by the better of rbtree and intrusive-collections.\n\
         case\t{}\tRbMap ratio\tBTreeMap ratio\n",
        system("/proc/cpuinfo", "model name"),
        std::thread::available_parallelism().unwrap(),
        printed(Command::new("rustc").arg("--version")),
        MAPS.join("\t"),
    );
    for (case, len) in cases {
        table += &row(
            case,
            MAPS.map(|map| {
                let estimates =
                    fs::read(criterion_folder().join(case).join(map).join("new/estimates.json"));
                let estimates: serde_json::Value =
                    serde_json::from_slice(&estimates.unwrap()).unwrap();
                estimates["median"]["point_estimate"].as_f64().unwrap() / *len as f64
            }),
        );
    }
    let this = std::env::current_exe().unwrap();
    table += &row(
        "memory 1M",
        MAPS.map(|map| printed(Command::new(&this).env(WEIGH, map)).parse().unwrap()),
    );
    fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join("results.tsv"), table).unwrap();
}
