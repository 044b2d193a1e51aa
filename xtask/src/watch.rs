//! Noticing when a person has saved something.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::diagnostic::{Result, error};
use crate::disk::lock::{self, Lock};
use crate::disk::read;

const FOLDERS: [&str; 5] = ["book", "src", "tests", "examples", "benches"];

/// Watches a package's folders. Events only prompt a look: what counts is whether the content
/// changed, so it does not matter how an editor saves or what the tool itself writes.
pub struct Watcher {
    root: PathBuf,
    events: Receiver<()>,
    seen: RefCell<Vec<(String, String)>>,
    _watcher: RecommendedWatcher,
}

impl Watcher {
    pub fn new(root: &Path) -> Result<Self> {
        let (sender, events) = mpsc::channel();
        let start = || -> notify::Result<_> {
            let mut watcher =
                notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
                    if !event.is_ok_and(|event| event.kind.is_access()) {
                        let _ = sender.send(());
                    }
                })?;
            watcher.watch(root, RecursiveMode::NonRecursive)?;
            for folder in
                FOLDERS.map(|folder| root.join(folder)).iter().filter(|folder| folder.is_dir())
            {
                watcher.watch(folder, RecursiveMode::Recursive)?;
            }
            Ok(watcher)
        };
        let watcher = start().map_err(|cause| {
            error(format!("cannot watch for changes: {cause}"))
                .help("close other watchers, or run the command by hand")
        })?;
        Ok(Self {
            root: root.to_owned(),
            events,
            seen: RefCell::new(contents(root)),
            _watcher: watcher,
        })
    }

    /// Whether something was saved since this last said so, waiting up to `patience` for it.
    pub fn changed(&self, patience: Duration) -> bool {
        if self.events.recv_timeout(patience).is_err() {
            return false;
        }
        // One save can be several events. Let them pass, but not for ever.
        let _ = (0..1000).find(|_| self.events.recv_timeout(Duration::from_millis(30)).is_err());
        let now = contents(&self.root);
        self.seen.replace(now.clone()) != now
    }

    pub fn wait(&self) {
        while !self.changed(Duration::from_secs(60)) {}
    }
}

/// The path and hash of each file that people edit.
fn contents(root: &Path) -> Vec<(String, String)> {
    let lock = Lock::load(root).map(|(lock, _)| lock).unwrap_or_default();
    let is_input = |path: &String| {
        let is_scratch = path.contains("/.") || path.ends_with(['~', '#']) || path == lock::PATH;
        let is_source = [".rs", ".toml", ".snap", ".tsv"].iter().any(|end| path.ends_with(end));
        (is_source || path.starts_with("book/")) && !is_scratch && !lock.knows(path)
    };
    let paths = FOLDERS.iter().flat_map(|folder| read::walk(root, folder).unwrap_or_default());
    let hash = |path: String| {
        let bytes = read::bytes(&root.join(&path), crate::limits::BOOK_BYTES).ok()??;
        Some((path, lock::hash(&bytes)))
    };
    paths.chain(["Cargo.toml".to_owned()]).filter(is_input).filter_map(hash).collect()
}
