//! Showing how two texts differ.

use std::time::Duration;

/// After this long, a diff settles for a coarser answer.
pub const TIMEOUT: Duration = Duration::from_secs(1);

/// A unified diff, with a name for each side.
pub fn unified([old, new]: [&str; 2], [old_name, new_name]: [&str; 2]) -> String {
    let diff = similar::TextDiff::configure().timeout(TIMEOUT).diff_lines(old, new);
    diff.unified_diff().header(old_name, new_name).to_string()
}
