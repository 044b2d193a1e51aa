//! The command that runs this tool in the current project. Messages and pages that tell the user
//! what to type use [`TOOL`], as in `format!("run {TOOL} tangle")`.

use std::sync::OnceLock;

static HAS_ALIAS: OnceLock<bool> = OnceLock::new();

/// Displays as `cargo xtask` where the project has that alias for the tool, and otherwise as
/// `tanglewood`.
pub const TOOL: Tool = Tool;

/// The type of [`TOOL`].
pub struct Tool;

/// Records whether the project has the `cargo xtask` alias. Only the first call has an effect.
pub fn set_alias(has_alias: bool) {
    HAS_ALIAS.get_or_init(|| has_alias);
}

impl std::fmt::Display for Tool {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(if HAS_ALIAS.get() == Some(&true) { "cargo xtask" } else { "tanglewood" })
    }
}
