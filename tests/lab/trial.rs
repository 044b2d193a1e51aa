// This file is generated from book/src/search-trees.md.
// Edit the book and tangle it, or edit here and stitch.

//! What a test was trying when it failed, and what `show!` saw of that.

use std::backtrace::Backtrace;
use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{Seek, Write};
use std::panic::{self, Location, PanicHookInfo};
use std::sync::Once;

use super::moves::{self, Action, Budget};
use super::sketch::{Frame, write_frames};

/// The input that a test is trying now, and the pictures taken since it began.
#[derive(Default)]
struct Trial {
    input: String,
    /// Whether the test will say for itself what the input was.
    is_explained: bool,
    /// The frames of each call of `show!`.
    pictures: Vec<Vec<Frame>>,
}

thread_local!(static TRIAL: RefCell<Trial> = RefCell::default());

pub fn trying(input: &str) {
    begin(Trial { input: input.into(), ..Trial::default() });
    Budget::of(10_000_000).enforce();
}

/// Like `trying`, but a panic does not print the input, since the caller reports it.
pub fn trying_unannounced(input: &str) {
    begin(Trial { input: input.into(), is_explained: true, pictures: vec![] });
}

/// Prints `picture` after any panic, until the returned guard is dropped.
pub fn show_on_panic(picture: String) -> impl Drop {
    struct Shown;
    impl Drop for Shown {
        fn drop(&mut self) {
            TRIAL.take();
            Budget::WHOLE_TEST.enforce();
        }
    }
    trying(&format!("this tree:\n{picture}"));
    Shown
}

fn begin(trial: Trial) {
    listen_for_panics();
    save_input(&trial);
    moves::update_progress(|progress| progress.input.clone_from(&trial.input));
    TRIAL.set(trial);
}

const MOST_PICTURES: usize = 12;

#[track_caller]
pub fn keep_picture(picture: impl Fn() -> Vec<Frame>) {
    moves::record(Action::Show, || Some(picture().first()?.1.clone()));
    if TRIAL.with_borrow(|trial| trial.pictures.len()) == MOST_PICTURES {
        return;
    }
    let mut frames = moves::unlogged(picture);
    if let Some((caption, _)) = frames.first_mut() {
        *caption =
            format!("show! at {}:{caption}", SourceLine::from(Location::caller()));
    }
    listen_for_panics();
    TRIAL.with_borrow_mut(|trial| {
        if trial.pictures.last() != Some(&frames) {
            trial.pictures.push(frames);
            save_input(trial);
        }
    });
}

impl Trial {
    fn drawn_pictures(&self) -> String {
        let mut text = String::new();
        for (caption, sketch) in self.pictures.iter().flatten() {
            text += &format!("{caption}\n{}", sketch.draw());
        }
        if self.pictures.len() == MOST_PICTURES {
            text += "Later calls of show! are left out.\n";
        }
        text
    }
}

pub fn take_pictures() -> String {
    TRIAL.with_borrow_mut(|trial| {
        let text = trial.drawn_pictures();
        trial.pictures.clear();
        text
    })
}

#[derive(Clone, PartialEq)]
pub struct SourceLine {
    pub file: String,
    pub number: usize,
}

impl SourceLine {
    pub fn new(file: &str, number: usize) -> Self {
        let mut folders = vec![];
        for name in file.split(['/', '\\']) {
            match name {
                "." => {}
                ".." => _ = folders.pop(),
                _ => folders.push(name),
            }
        }
        Self { file: folders.join("/"), number }
    }
}

impl From<&Location<'_>> for SourceLine {
    fn from(location: &Location) -> Self {
        Self::new(location.file(), location.line() as usize)
    }
}

impl std::fmt::Display for SourceLine {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}:{}", self.file, self.number)
    }
}

pub struct Panic {
    pub message: String,
    pub line: Option<SourceLine>,
    pub backtrace: Backtrace,
}

thread_local! {
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
    pub static LAST_QUIET_PANIC: Cell<Option<Panic>> = const { Cell::new(None) };
}

fn listen_for_panics() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if is_quiet() {
                LAST_QUIET_PANIC.set(Some(Panic {
                    message: info.payload_as_str().unwrap_or_default().into(),
                    line: info.location().map(SourceLine::from),
                    backtrace: Backtrace::force_capture(),
                }));
            } else {
                usual(info);
                TRIAL.with_borrow(|trial| tell_of_trial(trial, info));
            }
        }));
    });
}

pub fn is_quiet() -> bool {
    IS_QUIET.get()
}

/// `work` must catch its own panics.
pub fn quietly<R>(work: impl FnOnce() -> R) -> R {
    listen_for_panics();
    let was_quiet = IS_QUIET.replace(true);
    let result = work();
    IS_QUIET.set(was_quiet);
    result
}

fn tell_of_trial(trial: &Trial, info: &PanicHookInfo) {
    if trial.is_explained {
        return;
    }
    if !trial.input.is_empty() {
        eprintln!("The test was trying {}", trial.input.trim_end());
    }
    eprint!("{}", trial.drawn_pictures());
    let mut frames = trial.pictures.concat();
    if let Some((_, last)) = frames.last() {
        let message = info.payload_as_str().and_then(|text| text.lines().next());
        let caption = format!("The test then failed: {}", message.unwrap_or_default());
        frames.push((caption, last.clone()));
        save_frames(frames);
    }
}

pub fn save_frames(frames: Vec<Frame>) {
    if let Some(path) = std::env::var_os("TANGLEWOOD_FRAMES")
        && let Ok(mut file) = File::create_new(path)
    {
        _ = file.write_all(write_frames(frames).as_bytes());
    }
}

fn save_input(trial: &Trial) {
    thread_local!(static FILE: Option<File> =
        std::env::var_os("TANGLEWOOD_INPUT").and_then(|path| File::create(path).ok()));
    FILE.with(|file| {
        if let Some(mut file) = file.as_ref() {
            let text = format!("{}\n{}\0", trial.input, trial.drawn_pictures());
            _ = file.rewind().and_then(|()| file.write_all(text.as_bytes()));
        }
    });
}
