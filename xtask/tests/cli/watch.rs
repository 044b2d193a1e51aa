//! `watch` notices a change to any file that the build reads, and is not set off by its own output.

use std::fs;

use crate::support::*;

const WAITING: &str = "waiting for a change";

#[test]
fn a_save_is_seen_in_a_replaced_folder_behind_a_link_and_in_an_include() {
    let chapter = |text| out(text, &[]) + "{{#include ../../../note.txt}}\n";
    let project = Project::new(chapter("one"));
    let serve = project.write("../note.txt", "note").start("serve --port 0");
    serve.until("serving");
    project.write("../note.txt", "NOTE");
    serve.until("rebuilt");
    assert!(serve.is_quiet());

    fs::rename(project.root.join("book"), project.outside.path().join("old")).unwrap();
    for file in ["book.toml", "tanglewood.lock", "src/SUMMARY.md"] {
        project.write(&format!("book/{file}"), project.read(&format!("../old/{file}")));
    }
    for text in ["two", "six"] {
        project.write(A, chapter(text));
        eventually(|| project.read("out.txt").contains(text));
    }
    #[cfg(unix)]
    {
        fs::remove_file(project.root.join(A)).unwrap();
        std::os::unix::fs::symlink("../../../old/src/a.md", project.root.join(A)).unwrap();
        eventually(|| project.read("out.txt") == "one\n");
        project.write("../old/src/a.md", chapter("ten"));
        eventually(|| project.read("out.txt") == "ten\n");
    }
    fs::remove_file(project.root.join("out.txt")).unwrap();
    eventually(|| project.has("out.txt"));
}

#[test]
#[ignore = "slow"]
fn whatever_the_build_or_a_test_reads_is_watched() {
    let test = "#[test] fn t() {\n    assert_eq!(include_str!(\"../../far.txt\"), \"ok\");\n    \
        let name = [\"da\", \"ta/in\"].concat();\n    assert_eq!(std::fs::read(name).unwrap(), b\"ok\");\n}";
    let project = Project::with_crate(chunks(&[("file: src/lib.rs=", test)]));
    let files = [("../far.txt", "ok"), ("data/in", "ok"), ("build.rs", "fn main() {}")];
    files.iter().for_each(|(file, good)| _ = project.write(file, good));
    let watch = project.start("watch --lib");
    watch.until("[passed");
    for (file, good) in files {
        project.write(file, "no");
        watch.until("[failed");
        project.write(file, good);
        watch.until("[passed");
    }
}

#[test]
#[ignore = "slow"]
fn a_test_that_writes_a_file_is_not_run_for_ever() {
    let test = "#[test] fn t() { std::fs::write(\"log\", format!(\"{:?}\", std::time::Instant::now())).unwrap() }";
    let project = Project::with_crate(chunks(&[("file: src/lib.rs=", test)]));
    let watch = project.start("watch --lib");
    (0..3).for_each(|_| _ = watch.until(WAITING));
    assert!(watch.is_quiet());
    project.edit(A, "fn t", "fn renamed");
    assert_contains(&watch.until(WAITING), &["renamed"]);
    assert!(watch.is_quiet());
}
