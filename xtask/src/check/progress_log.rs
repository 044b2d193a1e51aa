//! Prints the current step of a slow check to standard error, as a line such as "trying example 3
//! of 40". A background thread does the printing, so a step that hangs is still shown.

use std::io::Write;
use std::sync::mpsc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

/// The time before the first line, and the least time between two lines. A quick check prints none.
const INTERVAL: Duration = Duration::from_secs(1);

/// A handle to the printing thread, which ends when the handle is dropped.
pub struct ProgressLog(Sender<String>);

impl ProgressLog {
    pub fn start() -> Self {
        let (sender, steps) = mpsc::channel();
        std::thread::spawn(move || print_steps(&steps));
        Self(sender)
    }

    /// Sets the current step. Its text must read well after the word "trying".
    pub fn set(&self, step: String) {
        // Sending fails only if the thread has died, and the check can go on without it.
        let _ = self.0.send(step);
    }
}

fn print_steps(steps: &Receiver<String>) {
    let mut next_print = Instant::now() + INTERVAL;
    while let Ok(mut step) = steps.recv() {
        // Wait until the next line is due, keeping only the latest step.
        loop {
            match steps.recv_timeout(next_print.saturating_duration_since(Instant::now())) {
                Ok(newer) => step = newer,
                Err(RecvTimeoutError::Timeout) => break,
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
        let _ = writeln!(std::io::stderr(), "trying {step}");
        next_print = Instant::now() + INTERVAL;
    }
}
