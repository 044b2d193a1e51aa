//! Unified diffs for the user, such as that between a generated file on disk and its text in the
//! book. The `similar` crate does the work, within a time limit.

use std::time::Duration;

/// After this long, the search for the smallest diff stops. The result is correct but may be
/// longer.
pub const TIMEOUT: Duration = Duration::from_secs(1);

/// Returns a unified diff of two texts. The names go in its `---` and `+++` lines.
pub fn unified([old, new]: [&str; 2], [old_name, new_name]: [&str; 2]) -> String {
    let diff = similar::TextDiff::configure().timeout(TIMEOUT).diff_lines(old, new);
    diff.unified_diff().header(old_name, new_name).to_string()
}
