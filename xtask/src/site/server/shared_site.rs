//! What the server has to give. After a save, the open page comes first and the rest of the site follows.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use tanglewood_core::project::write::Files;
use tanglewood_core::util::diagnostic::{Failure, Result, Sink};

use crate::site::frontend::CHUNK_SCRIPT;
use crate::site::mdbook::hashed_names::is_search_index;

/// How long a browser has the cores to itself, to load a preview.
const GRACE: Duration = Duration::from_millis(600);
/// How long a question about the version waits for news. A browser has only a few connections to spare.
const HOLD: Duration = Duration::from_secs(1);

pub struct SharedSite {
    site: Mutex<Site>,
    changed: Condvar,
    /// Receives the errors of each build that fails.
    sink: Sink,
}

#[derive(Default)]
pub(super) struct Site {
    /// The last good build, and any previews since.
    pub files: Files,
    /// What is wrong with the book now.
    pub fault: Option<String>,
    /// A page reloads when this changes.
    pub version: u128,
    /// Counts the builds in which a style, a script or a picture changed.
    pub assets_version: u64,
    /// The page that was last asked for.
    open: Option<String>,
    saves: u64,
    /// Whether the files are behind the last save.
    is_behind: bool,
    /// The one page that is not.
    previewed: Option<String>,
    /// Whether somebody is waiting for the rest.
    is_wanted: bool,
}

impl Site {
    fn reload(&mut self) {
        self.version = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_micros();
    }

    fn is_ready(&self, path: &str) -> bool {
        let is_asset = !is_from_text(path) && self.files.contains_key(path);
        !self.is_behind || is_asset || self.previewed.as_deref() == Some(path)
    }
}

/// The files that are not made from the text of the chapters.
fn assets(files: &Files) -> impl Iterator<Item = (&String, &Vec<u8>)> {
    files.iter().filter(|(path, _)| !is_from_text(path))
}

impl SharedSite {
    pub fn new(sink: Sink) -> Self {
        Self { site: Mutex::default(), changed: Condvar::new(), sink }
    }

    fn site(&self) -> MutexGuard<'_, Site> {
        self.site.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait<'s>(
        &self,
        site: MutexGuard<'s, Site>,
        most: Duration,
        until: impl Fn(&Site) -> bool,
    ) -> MutexGuard<'s, Site> {
        let waited = self.changed.wait_timeout_while(site, most, |site| !until(site));
        waited.unwrap_or_else(PoisonError::into_inner).0
    }

    /// The path and the text of the page that was last asked for.
    pub fn open_page(&self) -> Option<(String, String)> {
        let site = self.site();
        let (path, html) = site.files.get_key_value(site.open.as_ref()?)?;
        Some((path.clone(), String::from_utf8(html.clone()).ok()?))
    }

    /// Notes a save, which calls for a whole build. If a page is ready before that, it is shown at once.
    pub fn saved(&self, preview: Option<(String, String)>) {
        let mut site = self.site();
        site.saves += 1;
        (site.is_behind, site.is_wanted) = (true, preview.is_none());
        site.previewed = preview.as_ref().map(|(page, _)| page.clone());
        if let Some((page, html)) = preview {
            site.files.insert(page, html.into());
            site.fault = None;
            site.reload();
        }
        self.changed.notify_all();
    }

    /// Notes a save after which nothing can be built.
    pub fn broken(&self, failure: Failure) {
        let save = {
            let mut site = self.site();
            site.saves += 1;
            site.is_behind = false;
            site.saves
        };
        self.built(save, Err(failure));
    }

    /// Waits until a whole build is due, and gives the number of the save that it is for.
    pub fn next_build(&self) -> u64 {
        loop {
            let site = self.wait(self.site(), HOLD, |site| site.is_behind);
            let save = site.saves;
            let site = self.wait(site, GRACE, |site| site.is_wanted || site.saves != save);
            if site.is_behind && site.saves == save {
                return save;
            }
        }
    }

    /// Takes in a whole build; or, if it failed, puts its errors on top of the old one.
    /// Tells whether it was for the latest save. Any other is dropped.
    pub fn built(&self, save: u64, built: Result<Files>) -> bool {
        let mut site = self.site();
        if save != site.saves {
            return false;
        }
        // The browser need not load the page again, if all that it was given has turned out right.
        let was_right = |files: &Files| {
            let mut given = site.files.iter().filter(|(path, _)| site.is_ready(path));
            site.previewed.is_some() && given.all(|(path, bytes)| files.get(path) == Some(bytes))
        };
        let is_shown_already = built.as_ref().is_ok_and(was_right);
        let has_new_assets =
            built.as_ref().is_ok_and(|files| !assets(files).eq(assets(&site.files)));
        site.assets_version += u64::from(has_new_assets);
        if has_new_assets || !is_shown_already {
            site.reload();
        }
        let built = built
            .map(|files| site.files = files)
            .inspect_err(|failure| self.sink.emit(failure.diagnostics().clone()));
        site.fault = built.err().map(|failure| failure.diagnostics().render(false));
        (site.is_behind, site.previewed) = (false, None);
        self.changed.notify_all();
        true
    }

    /// The site, once `path` is up to date in it.
    pub(super) fn ready_for(&self, path: &str) -> MutexGuard<'_, Site> {
        let mut site = self.site();
        while !site.is_ready(path) {
            site.is_wanted = true;
            self.changed.notify_all();
            let save = site.saves;
            site = self.wait(site, HOLD, |site| site.is_ready(path) || site.saves != save);
        }
        if path.ends_with(".html") && site.files.contains_key(path) {
            site.open = Some(path.to_owned());
        }
        site
    }

    /// The version, as soon as it is not `known`, or after a moment.
    pub(super) fn version(&self, known: Option<u128>) -> u128 {
        self.wait(self.site(), HOLD, |site| Some(site.version) != known).version
    }
}

/// Whether a file is made from the text of the chapters.
fn is_from_text(path: &str) -> bool {
    path.ends_with(".html") || is_search_index(path) || path == CHUNK_SCRIPT
}
