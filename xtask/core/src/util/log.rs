//! The debug log. With the variable `TANGLEWOOD_LOG=debug`, the tool says on standard error
//! each time that it ignores an error on purpose and falls back to something else.

use std::fmt::{Arguments, Display};
use std::io::Write;
use std::panic::Location;
use std::sync::LazyLock;

static IS_ENABLED: LazyLock<bool> = LazyLock::new(|| {
    let level = std::env::var("TANGLEWOOD_LOG").unwrap_or_default();
    !matches!(&*level.to_lowercase(), "" | "0" | "off" | "error" | "warn" | "info")
});

/// Writes a line to the debug log. Takes the same arguments as `format!`.
#[macro_export]
macro_rules! debug {
    ($($argument:tt)*) => { $crate::util::log::write(format_args!($($argument)*)) };
}
pub use debug;

/// The function behind [`debug!`].
#[track_caller]
pub fn write(message: Arguments) {
    if *IS_ENABLED {
        let caller = Location::caller();
        // If standard error is closed, there is nowhere to report that.
        let _ =
            writeln!(std::io::stderr(), "debug: {message} ({}:{})", caller.file(), caller.line());
    }
}

/// A replacement for `Result::ok` that does not lose the error.
pub trait OkOrLog<T> {
    /// Returns the value. On an error, logs "cannot {action}: {error}" and returns `None`.
    fn ok_or_log(self, action: impl Display) -> Option<T>;
}

impl<T, E: Display> OkOrLog<T> for Result<T, E> {
    #[track_caller]
    fn ok_or_log(self, action: impl Display) -> Option<T> {
        if let Err(cause) = &self {
            debug!("cannot {action}: {cause}");
        }
        self.ok()
    }
}
