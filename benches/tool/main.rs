//! The tool's time and memory on two sizes of book, beside noweb. It prints the table of
//! `docs/performance.md`, and needs `noweb`, GNU `time`, and the browser and rust-analyzer that
//! `.ci/run` installs. With the argument `editor`, it times only the language server.

mod book;
mod editor;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// The median time of a command over several runs, each after `prepare`, and its peak memory.
fn measure(root: &Path, words: &[&str], runs: usize, prepare: impl Fn(usize)) -> String {
    let run = |turn, words: &[&str]| {
        prepare(turn);
        let start = Instant::now();
        let output = Command::new(words[0])
            .args(&words[1..])
            .current_dir(root)
            .stdout(Stdio::null())
            .output();
        let output = output.unwrap_or_else(|cause| panic!("cannot run {}: {cause}", words[0]));
        let said = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(output.status.success(), "{words:?}: {said}");
        (start.elapsed(), said)
    };
    let mut times: Vec<_> = (0..runs).map(|turn| run(turn, words).0).collect();
    times.sort();
    let said = run(runs, &[&["time", "-f", "%M"], words].concat()).1;
    let kilobytes: f64 = said.lines().last().unwrap().parse().unwrap();
    format!("{:.0} ms, {:.0} MB", times[runs / 2].as_secs_f64() * 1e3, kilobytes / 1e3)
}

fn column(tool: &str, chapters: usize) -> [(&'static str, String); 7] {
    let folder = tempfile::tempdir().unwrap();
    let (root, first) = (folder.path(), folder.path().join("src/c0.rs"));
    book::write(root, chapters);
    let clean = |_| {
        fs::read_dir(root.join("src"))
            .unwrap()
            .for_each(|file| fs::remove_file(file.unwrap().path()).unwrap())
    };
    let code = || fs::read_to_string(&first).unwrap();
    let edit =
        |turn| fs::write(&first, code().replacen("let v3", &format!("let w{turn}"), 1)).unwrap();

    let noweb = ["noweb", "-t", "book.nw"];
    let theirs = [measure(root, &noweb, 21, clean), measure(root, &noweb, 21, |_| ())];
    let their_code = code();
    let ours = measure(root, &[tool, "tangle"], 21, clean);
    // noweb indents with tabs, and writes no opening comment.
    let same = code().lines().skip(3).map(str::trim).eq(their_code.lines().map(str::trim));
    assert!(same, "the two tools disagree");
    let [fresh, unchanged] = theirs;
    [
        ("`noweb -t`, writing every file", fresh),
        ("`tangle`, writing every file", ours),
        ("`noweb -t`, nothing changed", unchanged),
        ("`tangle`, nothing changed", measure(root, &[tool, "tangle"], 21, |_| ())),
        ("`check`", measure(root, &[tool, "check"], 11, |_| ())),
        ("`stitch`, one edit", measure(root, &[tool, "stitch"], 11, edit)),
        ("`book`", measure(root, &[tool, "book"], 7, |_| ())),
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
            measure(root, &[env!("CARGO"), "-q", "xtask", command], 5, |_| ())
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
