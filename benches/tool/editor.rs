//! The language server on this book, and on ten copies of it in one, beside rust-analyzer alone.

#[path = "../../xtask/tests/cli/lsp/client.rs"]
mod client;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use client::Client;

const CHAPTER: &str = "book/src/insertion.md";
const FILE: &str = "src/tree/insert.rs";
const LINE: &str = "self.paint(uncle, Black);";

/// The crate and its book, whose chapters are there `copies` times, with chunks and files of their own.
fn write(tool: &Path, from: &Path, root: &Path, copies: usize) {
    let mut checkpoint = Command::new(tool);
    checkpoint.args(["checkpoint", "18"]).arg(root).current_dir(from).stdout(Stdio::null());
    assert!(checkpoint.status().unwrap().success());
    let read = |file: &str| fs::read_to_string(from.join("book/src").join(file)).unwrap();
    let src = root.join("book/src");
    fs::create_dir_all(&src).unwrap();
    fs::copy(from.join("book/book.toml"), root.join("book/book.toml")).unwrap();
    let contents = read("SUMMARY.md");
    let mut summary = contents.clone();
    for file in contents.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
        let text = read(file);
        fs::write(src.join(file), &text).unwrap();
        for copy in 1..copies {
            let text = (text.replace("<<", &format!("<<{copy} ")))
                .replace(&format!("<<{copy} file: "), &format!("<<file: copy{copy}/"))
                .replace("Exercise `", &format!("Exercise `copy{copy}-"));
            fs::write(src.join(format!("{copy}-{file}")), text).unwrap();
            summary += &format!("\n[Copy]({copy}-{file})\n");
        }
    }
    fs::write(src.join("SUMMARY.md"), summary).unwrap();
}

/// The median, after some turns in which rust-analyzer fills its caches.
fn median(mut turn: impl FnMut(usize)) -> String {
    let mut times = vec![];
    for number in 0..61 {
        std::thread::sleep(std::time::Duration::from_millis(500));
        let start = Instant::now();
        turn(number);
        times.extend((number >= 40).then(|| start.elapsed()));
    }
    times.sort();
    format!("{} ms", times[times.len() / 2].as_millis())
}

/// From a change to the completions at it.
fn completion(client: &mut Client, root: &Path, path: &str) -> String {
    let text = fs::read_to_string(root.join(path)).unwrap();
    median(|turn| {
        let typed = format!("let _ = {turn}; self.pa");
        client.type_in(path, &text.replacen(LINE, &typed, 1));
        while !client.ask("completion", path, &format!("{typed}|")).to_string().contains("paint") {}
    })
}

pub fn table(tools: [(&str, &Path); 2], from: &Path) {
    println!("\n| From a change to | This book | Ten times this book |\n|---|---|---|");
    let books = [1, 10].map(|copies| {
        let folder = tempfile::tempdir().unwrap();
        write(tools[0].1, from, folder.path(), copies);
        folder
    });
    let roots = books.each_ref().map(|folder| folder.path());
    let start = |program: &Path, words: &[&str], root| {
        let mut server = Command::new(program);
        server.args(words).current_dir(root).stderr(Stdio::null());
        Client::start(server, root)
    };
    for (build, tool) in tools {
        let [small, large] = roots.map(|root| {
            let mut client = start(tool, &["lsp"], root);
            let completion = completion(&mut client, root, CHAPTER);
            let text = fs::read_to_string(root.join(CHAPTER)).unwrap();
            let diagnostics = median(|turn| {
                let name = format!("<<Missing {turn}>>");
                client.type_in(CHAPTER, &text.replacen(LINE, &name, 1));
                client.diagnostics(CHAPTER, |all| {
                    all.iter().any(|diagnostic| diagnostic.to_string().contains(&name))
                });
            });
            (diagnostics, completion)
        });
        println!("| our diagnostics, {build} | {} | {} |", small.0, large.0);
        println!("| a completion, {build} | {} | {} |", small.1, large.1);
    }
    let mut client = start(Path::new("rust-analyzer"), &[], roots[0]);
    println!(
        "| a completion from rust-analyzer alone | {} | |",
        completion(&mut client, roots[0], FILE)
    );
}
