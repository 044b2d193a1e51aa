//! The only code that prints diagnostics. Other layers return them, or emit them to a [`Sink`].

use std::io::Write;
use std::path::Path;

use crate::project::Project;
use crate::util::diagnostic::{Diagnostic, Diagnostics, Failure, Result, Sink};
use crate::util::terminal::use_color;

/// Something that a command can show on standard error.
pub trait Print {
    fn print(&self);
}

impl Print for Diagnostics {
    fn print(&self) {
        // If standard error is closed, there is nowhere to report that.
        let _ = anstream::stderr().write_all(self.render(use_color()).as_bytes());
    }
}

impl Print for Diagnostic {
    fn print(&self) {
        Diagnostics::from(self.clone()).print();
    }
}

impl Print for Failure {
    fn print(&self) {
        self.diagnostics().print();
    }
}

/// A sink that prints each warning at once.
pub fn stderr_sink() -> Sink {
    Sink::new(|diagnostics| diagnostics.print())
}

/// Loads the project at `root`, with a sink that prints its warnings.
pub fn load_project(root: &Path) -> Result<Project> {
    Project::load(root, stderr_sink())
}
