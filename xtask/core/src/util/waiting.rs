//! Telling the user what the tool is waiting for, if the wait is long enough to notice.

use std::io::Write;
use std::sync::mpsc;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

/// A shorter wait passes in silence.
const NOTICEABLE: Duration = Duration::from_millis(1500);

/// Runs `work`. If it takes long, prints "waiting for {what}..." once, to standard error.
pub fn waiting_for<T>(what: &str, work: impl FnOnce() -> T) -> T {
    let (running, finished) = mpsc::channel::<()>();
    let notice = format!("waiting for {what}...\n");
    std::thread::spawn(move || {
        if finished.recv_timeout(NOTICEABLE) == Err(RecvTimeoutError::Timeout) {
            // With standard error closed there is nobody to tell.
            let _ = std::io::stderr().write_all(notice.as_bytes());
        }
    });
    let result = work();
    drop(running);
    result
}
