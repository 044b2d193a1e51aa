//! Saying what a check is at, once it has taken long enough for someone to wonder.

use std::io::Write;
use std::sync::mpsc;
use std::sync::mpsc::{RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

/// No more than one line is printed in this time, and none at first.
const PAUSE: Duration = Duration::from_secs(1);

pub struct ProgressLog(Sender<String>);

impl ProgressLog {
    pub fn start() -> Self {
        let (sender, steps) = mpsc::channel::<String>();
        std::thread::spawn(move || {
            let mut due = Instant::now() + PAUSE;
            while let Ok(mut step) = steps.recv() {
                loop {
                    match steps.recv_timeout(due.saturating_duration_since(Instant::now())) {
                        Ok(next) => step = next,
                        Err(RecvTimeoutError::Timeout) => break,
                        Err(RecvTimeoutError::Disconnected) => return,
                    }
                }
                let _ = writeln!(std::io::stderr(), "trying {step}");
                due = Instant::now() + PAUSE;
            }
        });
        Self(sender)
    }

    pub fn at(&self, step: String) {
        let _ = self.0.send(step);
    }
}
