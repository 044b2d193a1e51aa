//! How people call this tool in the current project, for messages and pages that tell them what to type.

use std::path::Path;
use std::sync::OnceLock;

use crate::disk::read;

static HAS_ALIAS: OnceLock<bool> = OnceLock::new();

/// Displays as `cargo xtask` where the project has that alias for the tool, and otherwise as `tanglewood`.
pub const TOOL: Tool = Tool;

pub struct Tool;

pub fn detect(root: &Path) {
    let config = read::source(root, ".cargo/config.toml").ok().flatten();
    let is_alias = |line: &str| line.starts_with("xtask") && line.contains("tanglewood");
    HAS_ALIAS.get_or_init(|| config.is_some_and(|config| config.text.lines().any(is_alias)));
}

impl std::fmt::Display for Tool {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(if HAS_ALIAS.get() == Some(&true) { "cargo xtask" } else { "tanglewood" })
    }
}
