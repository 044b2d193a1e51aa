//! What git knows about a project. It is only ever asked, and a project need not use it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Once;
use std::time::{Duration, Instant};

use crate::util::diagnostic::{Result, Sink, error, warning};
use crate::util::waiting::waiting_for;
use crate::util::{encoding, limits};

/// What git prints, and why it failed if it did.
fn run(root: &Path, arguments: &[&str]) -> (String, Option<String>) {
    let mut git = Command::new("git");
    git.arg("--literal-pathspecs").args(arguments).current_dir(root).stdin(Stdio::null());
    // A partial clone would fetch what it lacks, one file at a time. Older gits know only the second.
    git.env("GIT_NO_LAZY_FETCH", "1").env("GIT_ALLOW_PROTOCOL", "none");
    match git.output() {
        Ok(output) => {
            let printed =
                encoding::normalize_line_ends(String::from_utf8_lossy(&output.stdout).into_owned());
            let said = String::from_utf8_lossy(&output.stderr).trim().to_owned();
            (printed, (!output.status.success()).then_some(said))
        }
        Err(cause) => (String::new(), Some(format!("cannot run `git`: {cause}"))),
    }
}

fn ask(root: &Path, arguments: &[&str]) -> Option<String> {
    let (printed, fault) = run(root, arguments);
    fault.is_none().then_some(printed)
}

/// The `.git` of the repository that `root` is in.
fn repository(root: &Path) -> Option<PathBuf> {
    root.ancestors().map(|folder| folder.join(".git")).find(|git| git.exists())
}

/// Every line that `path` has held, in any branch or stash, or holds in the index.
pub fn lines_ever_in(root: &Path, path: &str, sink: &Sink) -> Vec<String> {
    static WARNING: Once = Once::new();
    let log = "log --all --reflog --full-history -m --patch --text --unified=0 --format= \
        --no-color --no-ext-diff --no-textconv";
    let most = format!("--max-count={}", limits::GIT_COMMITS);
    let arguments: Vec<&str> = log.split(' ').chain([&most, "--", path]).collect();
    let (patches, fault) = run(root, &arguments);
    if let Some(fault) = fault.filter(|_| repository(root).is_some()) {
        WARNING.call_once(|| {
            sink.emit(warning("git did not give the project's whole history, so a file that it restored may be taken for an edit")
                .note(fault)
                .help("read what `stitch` changes; it keeps a backup"));
        });
    }
    let mut lines = vec![];
    for line in patches.lines() {
        lines.extend(line.strip_prefix(['+', '-']).map(str::to_owned));
    }
    for revision in ["", "HEAD"] {
        lines.extend(version(root, revision, path).unwrap_or_default().lines().map(str::to_owned));
    }
    lines
}

fn version(root: &Path, revision: &str, path: &str) -> Option<String> {
    ask(root, &["cat-file", "blob", &format!("{revision}:./{path}")])
}

/// The text of `path` in the index, and when git last wrote or saw that on disk, from the Unix epoch.
pub fn indexed(root: &Path, path: &str) -> Option<(String, Duration)> {
    let entry = ask(root, &["ls-files", "--debug", "--", path])?;
    let time = entry.lines().find_map(|line| line.trim().strip_prefix("mtime: "))?;
    let (seconds, nanoseconds) = time.split_once(':')?;
    let time = Duration::new(seconds.parse::<u32>().ok()?.into(), nanoseconds.parse().ok()?);
    Some((version(root, "", path)?, time))
}

/// The versions of `path` that a merge, a rebase or the like may have put together.
pub fn sides(root: &Path, path: &str) -> Vec<String> {
    let heads = ["HEAD", "MERGE_HEAD", "REBASE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD^", "stash"];
    heads.iter().chain(&[":2", ":3"]).filter_map(|side| version(root, side, path)).collect()
}

/// Whether git has a conflict in `path` that nobody has marked as resolved.
pub fn is_unmerged(root: &Path, path: &str) -> bool {
    ask(root, &["ls-files", "--unmerged", "--", path]).is_some_and(|found| !found.is_empty())
}

pub fn ignores(root: &Path, path: &str) -> bool {
    let listed =
        ask(root, &["ls-files", "--others", "--ignored", "--exclude-standard", "--", path]);
    listed.is_some_and(|paths| !paths.is_empty())
}

pub fn is_marker(line: &str) -> bool {
    line == "======="
        || ["<<<<<<< ", "||||||| ", ">>>>>>> "].iter().any(|mark| line.starts_with(mark))
}

/// The offset of the first conflict marker. A row of `=` alone is none, since it can underline a heading.
pub fn find_conflict_marker(text: &str) -> Option<usize> {
    ["<<<<<<< ", ">>>>>>> "].iter().find_map(|mark| {
        let mut found = memchr::memmem::find_iter(text.as_bytes(), mark);
        found.find(|&at| at == 0 || text.as_bytes()[at - 1] == b'\n')
    })
}

/// Git's lock, while git is changing the project's files.
pub fn busy(root: &Path) -> Option<PathBuf> {
    let entry = repository(root)?;
    // In a linked work tree or a submodule, `.git` is a file that names the folder.
    let folder = match std::fs::read_to_string(&entry) {
        Ok(text) => entry.parent()?.join(text.strip_prefix("gitdir:")?.trim()),
        Err(_) => entry,
    };
    // The lock stays empty until the files are in place. A full one is a commit that
    // waits for its message or its hooks, and those may well run this tool.
    let lock = folder.join("index.lock");
    lock.metadata().is_ok_and(|found| found.len() == 0).then_some(lock)
}

/// Half a checkout is no book, and writing into it would make git fail.
pub fn wait_until_idle(root: &Path) -> Result {
    if busy(root).is_none() {
        return Ok(());
    }
    waiting_for("git to finish changing the project's files", || poll_until_idle(root))
}

fn poll_until_idle(root: &Path) -> Result {
    let start = Instant::now();
    while let Some(lock) = busy(root) {
        if start.elapsed() > limits::GIT_WAIT {
            let help = format!("let it finish; if no git is running, remove `{}`", lock.display());
            return Err(error("git is changing the project's files").help(help).into());
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    Ok(())
}
