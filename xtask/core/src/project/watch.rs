//! Noticing when a person has saved something.
//!
//! This looks at the files again and again. Events would be cheaper, but they do not arrive from
//! mounted folders, from behind links or from a folder that was replaced, and nothing says so.

use std::cell::RefCell;
use std::fs;
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

use foldhash::{HashMap, HashSet};

use super::{BookLayout, lock_file, read, walk};
use crate::util::limits;

/// The least time between two looks. A large project gets five times what a look takes.
const PAUSE: Duration = Duration::from_millis(40);
/// How long after a run its output may still be on its way to a file, as through `tee`.
const LATE_OUTPUT: Duration = Duration::from_millis(300);
/// Some file systems keep times only to this step.
const CLOCK_STEP: Duration = Duration::from_secs(2);
/// A file that changes in more runs than this, one after another, is taken to be their output.
const RERUNS: usize = 2;

/// Watches a folder between runs of some job. Content is what counts, not how an editor saves.
pub struct Watcher(RefCell<State>);

#[derive(Default)]
struct State {
    root: PathBuf,
    seen: HashMap<PathBuf, Version>,
    /// Files to watch wherever they are.
    named: HashSet<PathBuf>,
    next_look: Option<Instant>,
    /// What has changed since the run began.
    changed: HashSet<PathBuf>,
    /// For each file that changed in the last run, in how many runs on end it did.
    runs_changed: HashMap<PathBuf, usize>,
    /// When the run was first seen to be over.
    ended: Option<Instant>,
}

/// A file as it was at one look.
#[derive(Clone)]
struct Version {
    stamp: Stamp,
    /// A hash; or the stamp, for a very large file.
    content: String,
    /// Whether a later write is sure to change the stamp.
    is_settled: bool,
}

type Stamp = (u64, Option<SystemTime>, [i64; 2]);

impl Watcher {
    pub fn new(root: &Path) -> Self {
        let mut state = State { root: root.to_owned(), ..State::default() };
        state.look();
        state.changed.clear();
        Self(RefCell::new(state))
    }

    /// Watches these files too.
    pub fn add_files(&self, files: impl IntoIterator<Item = PathBuf>) {
        let mut state = self.0.borrow_mut();
        for file in files {
            if state.named.insert(file.clone()) && !state.seen.contains_key(&file) {
                state.take_as_seen(file);
            }
        }
    }

    /// Takes a file as it is now, because the tool itself wrote or removed it.
    pub fn ignore_own_write(&self, path: &str) {
        let mut state = self.0.borrow_mut();
        let file = state.root.join(path);
        state.named.insert(file.clone());
        state.take_as_seen(file);
    }

    /// Whether the run in progress is of code that has since been changed.
    pub fn is_outdated(&self) -> bool {
        let mut state = self.0.borrow_mut();
        if state.next_look.is_none_or(|next| next <= Instant::now()) {
            state.look();
        }
        state.changed.iter().any(|file| state.is_source(file))
    }

    /// After a run: whether it is time for another. If not, this has waited a moment.
    pub fn poll(&self) -> bool {
        let mut state = self.0.borrow_mut();
        let ended = *state.ended.get_or_insert_with(Instant::now);
        sleep(state.next_look.unwrap_or(ended).saturating_duration_since(Instant::now()));
        let may_be_output = ended.elapsed() < LATE_OUTPUT;
        let mut saved_by_hand = state.look();
        if may_be_output {
            saved_by_hand.clear();
        }
        if saved_by_hand.is_empty() && state.changed.iter().all(|file| state.is_output(file)) {
            return false;
        }
        state.let_writes_pass();
        state.begin_run(&saved_by_hand);
        true
    }

    pub fn wait(&self) {
        while !self.poll() {}
    }
}

impl State {
    /// Whether a file is of a kind that people write, and tests do not.
    fn is_source(&self, file: &Path) -> bool {
        let is_of_book = match BookLayout::of(&self.root) {
            BookLayout::Nested => file.starts_with(self.root.join("book")),
            BookLayout::InPlace => file.extension().is_some_and(|end| end == "md"),
        };
        is_of_book || file.extension().is_some_and(|end| end == "rs" || end == "toml")
    }

    fn is_output(&self, file: &Path) -> bool {
        self.runs_changed.get(file).is_some_and(|&runs| runs >= RERUNS)
    }

    fn take_as_seen(&mut self, file: PathBuf) {
        match version(&file, None) {
            Some(now) => self.seen.insert(file, now),
            None => self.seen.remove(&file),
        };
    }

    /// One save can be several writes. This waits for them, but not for ever.
    fn let_writes_pass(&mut self) {
        for _ in 0..100 {
            sleep(PAUSE / 4);
            if self.look().is_empty() {
                break;
            }
        }
    }

    /// Counts the last run against each file that it may have written.
    fn begin_run(&mut self, saved_by_hand: &HashSet<PathBuf>) {
        let before = std::mem::take(&mut self.runs_changed);
        for file in std::mem::take(&mut self.changed) {
            if !saved_by_hand.contains(&file) && !self.is_source(&file) {
                let runs = before.get(&file).unwrap_or(&0) + 1;
                self.runs_changed.insert(file, runs);
            }
        }
        self.ended = None;
    }

    /// Gives the files that differ from the last look.
    fn look(&mut self) -> HashSet<PathBuf> {
        let start = Instant::now();
        let root = self.root.clone();
        let mut files = self.named.clone();
        files.extend(walk::source_files(&self.root, move |folder| is_skipped(&root, folder)));
        files.remove(&self.root.join(lock_file::path(&self.root)));

        let mut before = std::mem::take(&mut self.seen);
        let mut differ = HashSet::default();
        for file in files {
            let Some(now) = version(&file, before.get(&file)) else { continue };
            let is_same = match before.remove(&file) {
                Some(then) => then.content == now.content,
                // Cargo makes this on its first run.
                None => file.ends_with("Cargo.lock"),
            };
            if !is_same {
                differ.insert(file.clone());
            }
            self.seen.insert(file, now);
        }
        differ.extend(before.into_keys());
        self.changed.extend(differ.iter().cloned());
        self.next_look = Some(Instant::now() + (start.elapsed() * 5).clamp(PAUSE, PAUSE * 25));
        differ
    }
}

fn is_skipped(root: &Path, folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let is_made = name == "target" || name == "work" || (name.starts_with('.') && name != ".cargo");
    name == "node_modules" || (is_made && folder.parent() == Some(root))
}

/// How a file is now. It is read only if it may differ from `last`.
fn version(file: &Path, last: Option<&Version>) -> Option<Version> {
    let stamp = stamp(&fs::metadata(file).ok().filter(Metadata::is_file)?);
    if let Some(last) = last.filter(|last| last.is_settled && last.stamp == stamp) {
        return Some(last.clone());
    }
    let age = stamp.1.and_then(|time| time.elapsed().ok());
    let content = match read::bytes(file, limits::FILE_BYTES) {
        Ok(Some(bytes)) => lock_file::hash(&bytes),
        _ => format!("{stamp:?}"),
    };
    Some(Version { stamp, content, is_settled: age.is_some_and(|age| age > CLOCK_STEP) })
}

fn stamp(found: &Metadata) -> Stamp {
    // A copy can keep a file's size and time, but not the time at which its inode changed.
    #[cfg(unix)]
    let changed = {
        use std::os::unix::fs::MetadataExt;
        [found.ctime(), found.ctime_nsec()]
    };
    #[cfg(not(unix))]
    let changed = [0; 2];
    (found.len(), found.modified().ok(), changed)
}
