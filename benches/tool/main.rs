//! The tool's time and memory on two sizes of book, beside noweb. It prints the table of
//! `docs/performance.md`, and needs `noweb`, GNU `time`, and the browser and rust-analyzer that
//! `.ci/run` installs. With the argument `editor`, it times only the language server.

mod book;
mod editor;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A command, and the folder to run it in.
#[derive(Clone, Copy)]
struct Job<'j> {
    root: &'j Path,
    words: &'j [&'j str],
}

impl Job<'_> {
    /// Returns how long the command took, and its standard error.
    fn run(self) -> (Duration, String) {
        let Self { root, words } = self;
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).current_dir(root).stdout(Stdio::null());
        let start = Instant::now();
        let output = command.output();
        let time = start.elapsed();
        let output = output.unwrap_or_else(|cause| panic!("cannot run {}: {cause}", words[0]));
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(output.status.success(), "{words:?}: {stderr}");
        (time, stderr)
    }

    fn peak_megabytes(self) -> f64 {
        let words = [&["time", "-f", "%M"], self.words].concat();
        let (_, stderr) = Job { words: &words, ..self }.run();
        stderr.lines().last().unwrap().parse::<f64>().unwrap() / 1e3
    }
}

/// The median time and the peak memory of each job. The jobs take turns, so that a machine whose
/// speed drifts treats them alike. Before each run, `prepare` gets the job's folder and the turn.
fn measure_in_turns<const N: usize>(
    jobs: [Job; N],
    turns: usize,
    prepare: impl Fn(&Path, usize),
) -> [String; N] {
    let mut timings = jobs.map(|job| (job, vec![]));
    for turn in 0..turns {
        for (job, times) in &mut timings {
            prepare(job.root, turn);
            times.push(job.run().0);
        }
    }
    timings.map(|(job, mut times)| {
        times.sort();
        prepare(job.root, turns);
        format!("{:.1} ms, {:.0} MB", times[turns / 2].as_secs_f64() * 1e3, job.peak_megabytes())
    })
}

fn measure(root: &Path, words: &[&str], turns: usize, prepare: impl Fn(&Path, usize)) -> String {
    let [cell] = measure_in_turns([Job { root, words }], turns, prepare);
    cell
}

const FIRST_FILE: &str = "src/c0.rs";

fn first_file(root: &Path) -> String {
    fs::read_to_string(root.join(FIRST_FILE)).unwrap()
}

fn edit_first_file(root: &Path, turn: usize) {
    let edited = first_file(root).replacen("let v3", &format!("let w{turn}"), 1);
    fs::write(root.join(FIRST_FILE), edited).unwrap();
}

fn remove_code(root: &Path, _turn: usize) {
    for file in fs::read_dir(root.join("src")).unwrap() {
        fs::remove_file(file.unwrap().path()).unwrap();
    }
}

fn change_nothing(_root: &Path, _turn: usize) {}

fn column(tool: &str, chapters: usize) -> [(&'static str, String); 7] {
    let folder = tempfile::tempdir().unwrap();
    let [noweb_root, root] = &["noweb", "tanglewood"].map(|name| folder.path().join(name));
    book::write(noweb_root, chapters);
    book::write(root, chapters);
    let rivals = [
        Job { root: noweb_root, words: &["noweb", "-t", "book.nw"] },
        Job { root, words: &[tool, "tangle"] },
    ];
    let [noweb_writing, tangle_writing] = measure_in_turns(rivals, 101, remove_code);
    let [noweb_unchanged, tangle_unchanged] = measure_in_turns(rivals, 101, change_nothing);
    // noweb indents with tabs, and writes no opening comment.
    let (ours, theirs) = (first_file(root), first_file(noweb_root));
    let is_same = ours.lines().skip(3).map(str::trim).eq(theirs.lines().map(str::trim));
    assert!(is_same, "the two tools disagree");
    [
        ("`noweb -t`, writing every file", noweb_writing),
        ("`tangle`, writing every file", tangle_writing),
        ("`noweb -t`, nothing changed", noweb_unchanged),
        ("`tangle`, nothing changed", tangle_unchanged),
        ("`check`", measure(root, &[tool, "check"], 11, change_nothing)),
        ("`stitch`, one edit", measure(root, &[tool, "stitch"], 11, edit_first_file)),
        ("`book`", measure(root, &[tool, "book"], 7, change_nothing)),
    ]
}

fn main() {
    for profile in ["release", "dev"] {
        let build = ["build", "--profile", profile, "--package", "tanglewood-cli"];
        assert!(Command::new(env!("CARGO")).args(build).status().unwrap().success());
    }
    let tool = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("release/tanglewood");
    let dev = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("debug/tanglewood");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    editor::table([("release build", &tool), ("dev build", &dev)], root);
    if std::env::args().any(|word| word == "editor") {
        return;
    }
    let [small, large] = [20, 200].map(|chapters| column(tool.to_str().unwrap(), chapters));
    println!("\n| Command | 20 chapters | 200 chapters |\n|---|---|---|");
    for ((command, small), (_, large)) in small.iter().zip(&large) {
        println!("| {command} | {small} | {large} |");
    }
    println!("\n| Through `cargo xtask`, on this book | Time, peak memory |\n|---|---|");
    for command in ["tangle", "book"] {
        println!(
            "| `{command}` | {} |",
            measure(root, &[env!("CARGO"), "-q", "xtask", command], 5, change_nothing)
        );
    }
    println!("\n| Under `serve`, from a save to its paint | Prose | A chunk |\n|---|---|---|");
    for page in ["search-trees", "insertion", "deletion", "routine"] {
        let [prose, chunk] = ["prose", "chunk"].map(|kind| time_to_paint(root, page, kind));
        println!("| `{page}.md` | {prose} ms | {chunk} ms |");
    }
}

fn time_to_paint(root: &Path, page: &str, kind: &str) -> String {
    let mut reload = Command::new("node");
    reload.args(["benches/tool/reload.mjs", ".", page, kind, env!("CARGO"), "xtask"]);
    let output =
        reload.current_dir(root).stderr(Stdio::inherit()).output().expect("node is needed");
    assert!(output.status.success(), "the page did not follow the save");
    String::from_utf8_lossy(&output.stdout).trim().to_owned()
}
