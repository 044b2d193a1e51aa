//! Timing several maps in turns, each in a process of its own.
//!
//! A shared machine drifts, so rivals must alternate and not run one after another. And a heap
//! that one map has churned slows the next, so each turn starts with a fresh one.

use std::collections::BTreeMap;
use std::process::Command;
use std::time::{Duration, Instant};

/// How many turns each map usually takes.
pub const ROUNDS: usize = 5;
/// A quick workload is repeated for this long within one turn.
const TURN: Duration = Duration::from_millis(250);
/// Set to a map's name, a tab and a workload, this makes the program take that one turn.
const ORDER: &str = "TANGLEWOOD_TURN";

/// Each operation of a workload, with what it cost.
pub type Costs = Vec<(&'static str, f64)>;
/// A map's name, and a way to run a workload on it once.
pub type Contender = (&'static str, fn(&str) -> Costs);

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// If this process was started to take a turn, takes it and exits.
pub fn take_turn(contenders: &[Contender]) {
    let Ok(order) = std::env::var(ORDER) else { return };
    let (name, workload) = order.split_once('\t').unwrap();
    let run = contenders.iter().find(|contender| contender.0 == name).unwrap().1;
    let (start, mut runs) = (Instant::now(), vec![run(workload)]);
    while start.elapsed() < TURN && !workload.starts_with("memory") {
        runs.push(run(workload));
    }
    for (at, (operation, _)) in runs[0].iter().enumerate() {
        println!("{operation}\t{}", median(runs.iter().map(|run| run[at].1).collect()));
    }
    std::process::exit(0);
}

/// Each operation of a workload, with its median cost for every map that has it.
pub fn compare(workload: &str, names: &[&str], rounds: usize) -> Vec<(String, Vec<Option<f64>>)> {
    let (mut operations, mut samples) = (vec![], BTreeMap::<_, Vec<f64>>::new());
    for &name in names.iter().cycle().take(rounds * names.len()) {
        let mut turn = Command::new(std::env::current_exe().unwrap());
        for line in printed(turn.env(ORDER, format!("{name}\t{workload}"))).lines() {
            let (operation, cost) = line.split_once('\t').unwrap();
            if !operations.iter().any(|known| known == operation) {
                operations.push(operation.to_owned());
            }
            samples.entry((operation.to_owned(), name)).or_default().push(cost.parse().unwrap());
        }
    }
    let row = |operation: String| {
        let costs =
            names.iter().map(|&name| samples.remove(&(operation.clone(), name)).map(median));
        (format!("{workload} {operation}"), costs.collect())
    };
    operations.into_iter().map(row).collect()
}

fn printed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The value of a line of one of Linux's `/proc` files.
pub fn system(file: &str, key: &str) -> String {
    let text = std::fs::read_to_string(file).expect("the benchmarks need Linux");
    let line = text.lines().find(|line| line.starts_with(key)).unwrap();
    line.split_once(':').unwrap().1.trim().to_owned()
}

/// The comments that open a file of results.
pub fn method(bench: &str, rounds: usize) -> String {
    format!(
        "# Command: RECORD=1 cargo bench -p tanglewood-benches --bench {bench}\n\
         # Machine: {}, {} cores; {}.\n\
         # Times are nanoseconds for each key or call: the median of {rounds} turns, each in a fresh process.\n",
        system("/proc/cpuinfo", "model name"),
        std::thread::available_parallelism().unwrap(),
        printed(Command::new("rustc").arg("--version")).trim(),
    )
}
