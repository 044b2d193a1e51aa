// This file is generated from book/src/search-trees.md.
// Edit the book and tangle it, or edit here and stitch.

//! What a test was trying when it failed, and what `show!` saw of that.

use std::cell::{Cell, RefCell};
use std::io::{Seek, Write};
use std::{fs::File, panic, sync::Once};

#[derive(Default)]
struct Trial {
    input: String,
    /// Whether the test will say for itself what the input was.
    is_explained: bool,
    pictures: Vec<String>,
}

thread_local! {
    static TRIAL: RefCell<Trial> = RefCell::default();
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
}

pub fn trying(input: &str) {
    begin(Trial { input: input.into(), ..Trial::default() });
}

/// For a test that catches a panic, and then tells the whole story.
pub fn trying_unannounced(input: &str) {
    begin(Trial { input: input.into(), is_explained: true, pictures: vec![] });
}

/// The input is this tree, for as long as the result is kept.
pub fn show_on_panic(picture: String) -> impl Drop {
    struct Shown;
    impl Drop for Shown {
        fn drop(&mut self) {
            TRIAL.take();
        }
    }
    trying(&format!("this tree:\n{picture}"));
    Shown
}

fn begin(trial: Trial) {
    listen_for_panics();
    leave_word(&trial);
    TRIAL.set(trial);
}

const MOST_PICTURES: usize = 12;

pub fn keep_picture(line: u32, picture: impl FnOnce() -> String) {
    let text = match TRIAL.with_borrow(|trial| trial.pictures.len()) {
        ..MOST_PICTURES => format!("show! in line {line}:{}\n", picture()),
        MOST_PICTURES => "Later calls of show! are left out.\n".into(),
        _ => return,
    };
    listen_for_panics();
    TRIAL.with_borrow_mut(|trial| {
        if trial.pictures.last() != Some(&text) {
            trial.pictures.push(text);
            leave_word(trial);
        }
    });
}

pub fn take_pictures() -> String {
    TRIAL.with_borrow_mut(|trial| std::mem::take(&mut trial.pictures).concat())
}

fn listen_for_panics() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if IS_QUIET.get() {
                return;
            }
            usual(info);
            TRIAL.with_borrow(|trial| {
                if !trial.is_explained && !trial.input.is_empty() {
                    eprintln!("The test was trying {}\n", trial.input.trim_end());
                }
                if !trial.is_explained {
                    eprint!("{}", trial.pictures.concat());
                }
            });
        }));
    });
}

pub fn quietly<R>(work: impl FnOnce() -> R) -> R {
    listen_for_panics();
    let was_quiet = IS_QUIET.replace(true);
    let result = work();
    IS_QUIET.set(was_quiet);
    result
}

fn leave_word(trial: &Trial) {
    thread_local!(static FILE: Option<File> =
        std::env::var_os("TANGLEWOOD_INPUT").and_then(|path| File::create(path).ok()));
    FILE.with(|file| {
        if let Some(mut file) = file.as_ref() {
            let word = format!("{}\n{}\0", trial.input, trial.pictures.concat());
            _ = file.rewind().and_then(|()| file.write_all(word.as_bytes()));
        }
    });
}
