//! How people call this tool in the current project, for messages and pages that tell them what to type.

use std::sync::OnceLock;

static HAS_ALIAS: OnceLock<bool> = OnceLock::new();

/// Displays as `cargo xtask` where the project has that alias for the tool, and otherwise as `tanglewood`.
pub const TOOL: Tool = Tool;

pub struct Tool;

pub fn set_alias(has_alias: bool) {
    HAS_ALIAS.get_or_init(|| has_alias);
}

impl std::fmt::Display for Tool {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(if HAS_ALIAS.get() == Some(&true) { "cargo xtask" } else { "tanglewood" })
    }
}
