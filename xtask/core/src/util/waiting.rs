//! Tells the user what the tool is waiting for, if the wait is long enough to notice. Slow steps
//! that print nothing, such as a build or a wait for a lock, run inside [`waiting_for`].

use std::io::Write;
use std::sync::mpsc;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

/// How long the work may take before the notice is printed.
const NOTICE_DELAY: Duration = Duration::from_millis(1500);

/// Runs `work`. If it takes long, prints "waiting for {what}..." once, to standard error.
pub fn waiting_for<T>(what: &str, work: impl FnOnce() -> T) -> T {
    // No message is ever sent. Dropping the sender wakes the thread before its timeout.
    let (sender, receiver) = mpsc::channel::<()>();
    let notice = format!("waiting for {what}...\n");
    std::thread::spawn(move || {
        if receiver.recv_timeout(NOTICE_DELAY) == Err(RecvTimeoutError::Timeout) {
            // If standard error is closed, there is nowhere to report that.
            let _ = std::io::stderr().write_all(notice.as_bytes());
        }
    });
    let result = work();
    drop(sender);
    result
}
