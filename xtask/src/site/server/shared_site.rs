//! The site in memory, shared by the threads of `serve`: the *watcher*, which notices saved files,
//! the *builder*, which renders the site, and the threads that answer requests.
//!
//! The *open page* is the page that a browser requested last. After the author saves a file, the
//! watcher stores a *preview*, which is a quick rendering of the open page. Then the builder stores
//! a *full build* of the site. Until it does, requests for the other pages wait.
//! [`SiteState`] holds the rules, and [`SharedSite`] adds the lock, the waiting and the clock.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use tanglewood_core::project::write::Files;
use tanglewood_core::util::diagnostic::{Failure, Result, Sink};
use tanglewood_core::util::log::OkOrLog;

use crate::site::HtmlPage;
use crate::site::frontend::CHUNK_SCRIPT;
use crate::site::mdbook::hashed_names::is_search_index;

/// How long a full build is put off after a preview, so that the build does not compete for the CPU
/// while the browser loads the preview.
const BUILD_DELAY: Duration = Duration::from_millis(600);
/// The timeout of one wait for the state to change. Pages poll for a new [`Version`], and a poll is
/// answered after this time even if nothing has changed, because a browser has only a few
/// connections to spare. Waits for a file or for a save simply start again.
const MAX_WAIT: Duration = Duration::from_secs(1);

/// Identifies a save, so that a build for an older save can be recognised.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct SaveId(u64);

/// Identifies what the pages show. A version is a time in microseconds, so that a restarted server
/// does not repeat the versions of the server before it.
type Version = u128;

#[derive(Default)]
pub struct SiteState {
    /// The last successful build, with any previews made since.
    pub files: Files,
    /// The book's current errors, as text.
    pub errors: Option<String>,
    /// A page in a browser refreshes itself when this changes.
    pub version: Version,
    /// Counts the builds in which an asset changed. Each page holds this number in its `<head>`. When
    /// `version` changes, the browser normally updates the page in place. If this number has changed
    /// too, it reloads the whole page.
    pub assets_version: u64,
    open_page_path: Option<String>,
    latest_save: SaveId,
    /// Whether the latest save has yet to get its full build.
    needs_build: bool,
    /// The path of the page that a preview has brought up to date with the latest save.
    previewed_page: Option<String>,
    /// Whether the build should skip the [`BUILD_DELAY`], because there is no preview to load or
    /// because a request is waiting for the build.
    is_build_urgent: bool,
}

impl SiteState {
    /// Whether a request for `path` can be answered without waiting for the full build.
    fn is_ready(&self, path: &str) -> bool {
        let is_existing_asset = is_asset(path) && self.files.contains_key(path);
        !self.needs_build || is_existing_asset || self.previewed_page.as_deref() == Some(path)
    }

    /// Allocates the id for a new save, which makes any build that is under way out of date.
    fn advance_save_id(&mut self) -> SaveId {
        self.latest_save.0 += 1;
        self.latest_save
    }

    fn record_save(&mut self, preview: Option<HtmlPage>, now: Version) {
        self.advance_save_id();
        self.needs_build = true;
        self.is_build_urgent = preview.is_none();
        self.previewed_page = preview.as_ref().map(|page| page.path.clone());
        if let Some(page) = preview {
            self.files.insert(page.path, page.html.into());
            self.errors = None;
            self.version = now;
        }
    }

    fn record_failed_save(&mut self, failure: Failure, now: Version, sink: &Sink) {
        let save = self.advance_save_id();
        self.record_build(save, Err(failure), now, sink);
    }

    /// Stores the build's files or errors. Returns `false`, and changes nothing, if `save` is not
    /// the latest.
    fn record_build(
        &mut self,
        save: SaveId,
        build: Result<Files>,
        now: Version,
        sink: &Sink,
    ) -> bool {
        if save != self.latest_save {
            return false;
        }
        match build {
            Ok(files) => {
                let have_assets_changed = !assets(&files).eq(assets(&self.files));
                if have_assets_changed {
                    self.assets_version += 1;
                }
                if have_assets_changed || !self.is_preview_confirmed_by(&files) {
                    self.version = now;
                }
                self.files = files;
                self.errors = None;
            }
            Err(failure) => {
                self.version = now;
                self.errors = Some(failure.diagnostics().render(false));
                sink.emit(failure.into_diagnostics());
            }
        }
        self.needs_build = false;
        self.previewed_page = None;
        true
    }

    /// Whether there is a preview, and every file that a browser can have fetched since the save is
    /// the same in `built_files`. If so, the browser need not refresh a second time.
    fn is_preview_confirmed_by(&self, built_files: &Files) -> bool {
        let mut ready_files = self.files.iter().filter(|(path, _)| self.is_ready(path));
        self.previewed_page.is_some()
            && ready_files.all(|(path, bytes)| built_files.get(path) == Some(bytes))
    }
}

/// Whether a file is an *asset*, such as a style sheet or a picture: any file that is not made from
/// the text of the chapters.
fn is_asset(path: &str) -> bool {
    !(path.ends_with(".html") || is_search_index(path) || path == CHUNK_SCRIPT)
}

fn assets(files: &Files) -> impl Iterator<Item = (&String, &Vec<u8>)> {
    files.iter().filter(|(path, _)| is_asset(path))
}

pub struct SharedSite {
    state: Mutex<SiteState>,
    changed: Condvar,
    /// Receives the errors of each build that fails.
    sink: Sink,
}

impl SharedSite {
    pub fn new(sink: Sink) -> Self {
        Self { state: Mutex::default(), changed: Condvar::new(), sink }
    }

    /// Returns the open page, which is the page to preview.
    pub fn last_requested_page(&self) -> Option<HtmlPage> {
        let state = self.lock();
        let path = state.open_page_path.clone()?;
        let html = String::from_utf8(state.files.get(&path)?.clone())
            .ok_or_log(format_args!("preview `{path}`"))?;
        Some(HtmlPage { path, html })
    }

    /// Records a save, which calls for a full build. A `preview` is shown at once.
    pub fn record_save(&self, preview: Option<HtmlPage>) {
        self.lock().record_save(preview, now());
        self.changed.notify_all();
    }

    /// Records a save after which the code could not be generated from the chapters. The errors
    /// are shown, and no build follows.
    pub fn record_failed_save(&self, failure: Failure) {
        self.lock().record_failed_save(failure, now(), &self.sink);
        self.changed.notify_all();
    }

    /// Stores the full build for `save`. If the build failed, its errors are shown over the old
    /// pages. Returns `false` if the build was dropped because there has been a later save.
    pub fn record_build(&self, save: SaveId, build: Result<Files>) -> bool {
        let is_latest = self.lock().record_build(save, build, now(), &self.sink);
        self.changed.notify_all();
        is_latest
    }

    /// Waits until a full build is due, and returns the save that the build is for.
    pub fn wait_until_build_is_due(&self) -> SaveId {
        loop {
            let state = self.wait_until(self.lock(), MAX_WAIT, |state| state.needs_build);
            let save = state.latest_save;
            // Another save during the delay starts the delay again.
            let state = self.wait_until(state, BUILD_DELAY, |state| {
                state.is_build_urgent || state.latest_save != save
            });
            if state.needs_build && state.latest_save == save {
                return save;
            }
        }
    }

    /// Waits until `path` is up to date, and returns the locked state. If `path` is a page, it
    /// becomes the open page.
    pub(super) fn wait_for_file(&self, path: &str) -> MutexGuard<'_, SiteState> {
        let mut state = self.lock();
        while !state.is_ready(path) {
            state.is_build_urgent = true;
            self.changed.notify_all();
            // Another save may clear `is_build_urgent`, so the wait also ends on a save, and the
            // loop sets the flag again.
            let save = state.latest_save;
            state = self.wait_until(state, MAX_WAIT, |state| {
                state.is_ready(path) || state.latest_save != save
            });
        }
        if path.ends_with(".html") && state.files.contains_key(path) {
            state.open_page_path = Some(path.to_owned());
        }
        state
    }

    /// Returns the version as soon as it differs from `known`, or else after [`MAX_WAIT`].
    pub(super) fn wait_for_new_version(&self, known: Option<Version>) -> Version {
        self.wait_until(self.lock(), MAX_WAIT, |state| Some(state.version) != known).version
    }

    fn lock(&self) -> MutexGuard<'_, SiteState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Releases the lock until `condition` holds or `timeout` has passed.
    fn wait_until<'s>(
        &self,
        state: MutexGuard<'s, SiteState>,
        timeout: Duration,
        condition: impl Fn(&SiteState) -> bool,
    ) -> MutexGuard<'s, SiteState> {
        let result = self.changed.wait_timeout_while(state, timeout, |state| !condition(state));
        let (state, _timed_out) = result.unwrap_or_else(PoisonError::into_inner);
        state
    }
}

fn now() -> Version {
    let since_epoch = SystemTime::now().duration_since(UNIX_EPOCH).ok_or_log("read the clock");
    since_epoch.unwrap_or_default().as_micros()
}

#[cfg(test)]
mod tests {
    use tanglewood_core::util::diagnostic::error;

    use super::*;

    // The times of the first build, of a save, and of the build that follows the save.
    const STARTED: Version = 1;
    const SAVED: Version = 2;
    const BUILT: Version = 3;

    /// Returns a small site in which each file holds "old", except that those in `changed` hold
    /// "new".
    fn site(changed: &[&str]) -> Files {
        let mut files = Files::new();
        for path in ["a.html", "b.html", "searchindex.js", CHUNK_SCRIPT, "style.css"] {
            files.insert(path.into(), if changed.contains(&path) { "new" } else { "old" }.into());
        }
        files
    }

    fn preview() -> Option<HtmlPage> {
        Some(HtmlPage { path: "a.html".into(), html: "new".into() })
    }

    /// Returns the state after a first build and then a save.
    fn after_save(preview: Option<HtmlPage>) -> SiteState {
        let mut state = SiteState { files: site(&[]), version: STARTED, ..SiteState::default() };
        state.record_save(preview, SAVED);
        state
    }

    fn finish_build(state: &mut SiteState, build: Result<Files>) {
        assert!(state.record_build(state.latest_save, build, BUILT, &Sink::debug_log()));
    }

    fn ready_files(state: &SiteState) -> Vec<&str> {
        state.files.keys().map(String::as_str).filter(|path| state.is_ready(path)).collect()
    }

    #[test]
    fn after_a_save_only_the_preview_and_the_existing_assets_are_ready() {
        let mut state = after_save(preview());
        assert_eq!(ready_files(&state), ["a.html", "style.css"]);
        assert!(!state.is_ready("new.png"));

        finish_build(&mut state, Ok(site(&["a.html"])));
        assert_eq!(ready_files(&state).len(), state.files.len());
        assert!(state.is_ready("new.png"));
    }

    #[test]
    fn a_later_save_makes_the_preview_stale() {
        let mut state = after_save(preview());
        state.record_save(None, BUILT);
        assert_eq!(ready_files(&state), ["style.css"]);
    }

    #[test]
    fn without_a_preview_the_build_is_urgent_and_the_version_waits_for_it() {
        let mut state = after_save(None);
        assert!(state.is_build_urgent);
        assert_eq!(state.version, STARTED);
        finish_build(&mut state, Ok(site(&["a.html"])));
        assert_eq!(state.version, BUILT);
    }

    #[test]
    fn a_preview_that_the_build_confirms_changes_the_version_only_once() {
        let mut state = after_save(preview());
        assert!(!state.is_build_urgent);
        assert_eq!(state.version, SAVED);
        finish_build(&mut state, Ok(site(&["a.html", "b.html", "searchindex.js", CHUNK_SCRIPT])));
        assert_eq!(state.version, SAVED);
        assert_eq!(state.assets_version, 0);
    }

    #[test]
    fn a_build_that_differs_from_the_preview_changes_the_version_again() {
        let mut state = after_save(preview());
        finish_build(&mut state, Ok(site(&[])));
        assert_eq!(state.version, BUILT);
        assert_eq!(state.assets_version, 0);
    }

    #[test]
    fn a_changed_or_added_asset_changes_both_versions() {
        let mut with_picture = site(&["a.html"]);
        with_picture.insert("new.png".into(), vec![]);
        for files in [site(&["a.html", "style.css"]), with_picture] {
            let mut state = after_save(preview());
            finish_build(&mut state, Ok(files));
            assert_eq!(state.version, BUILT);
            assert_eq!(state.assets_version, 1);
        }
    }

    #[test]
    fn a_build_for_an_older_save_is_dropped_with_its_errors() {
        let mut state = after_save(None);
        let older_save = state.latest_save;
        state.record_save(None, SAVED);
        let sink = Sink::new(|_| panic!("the errors of a dropped build were shown"));
        for build in [Ok(site(&["a.html"])), Err(error("broken").into())] {
            assert!(!state.record_build(older_save, build, BUILT, &sink));
            assert_eq!(state.files, site(&[]));
            assert_eq!(state.version, STARTED);
            assert!(state.needs_build && state.errors.is_none());
        }
    }

    #[test]
    fn a_failed_build_keeps_the_old_pages_and_shows_its_errors_until_the_next_preview() {
        let mut state = after_save(None);
        finish_build(&mut state, Err(error("broken").into()));
        assert_eq!(state.files, site(&[]));
        assert_eq!(state.version, BUILT);
        assert!(state.errors.as_ref().unwrap().contains("broken") && state.is_ready("b.html"));

        state.record_save(preview(), BUILT + 1);
        assert_eq!(state.errors, None);
    }

    #[test]
    fn a_failed_save_cancels_the_build_that_is_under_way() {
        let mut state = after_save(None);
        let older_save = state.latest_save;
        let sink = Sink::debug_log();
        state.record_failed_save(error("broken").into(), BUILT, &sink);
        assert!(!state.needs_build);
        assert!(!state.record_build(older_save, Ok(site(&[])), BUILT + 1, &sink));
        assert!(state.errors.is_some());
    }
}
