//! Edits cargo's settings, `.cargo/config.toml`, in a copy of the project that is still in memory.
//!
//! Checkpoints and exercises use this to adjust a copy before writing it to disk.

use toml_edit::DocumentMut;

use super::manifest;
use crate::project::write::Files;
use crate::util::diagnostic::Result;
use crate::util::encoding;
use crate::util::source::Source;

pub const FILE: &str = ".cargo/config.toml";

/// Applies `change` to the TOML file at `path` in `files`. A missing file is read as an empty one,
/// and a file that ends up empty is removed.
pub fn edit(files: &mut Files, path: &str, change: impl FnOnce(&mut DocumentMut)) -> Result {
    let (text, _) = encoding::decode(path, files.remove(path).unwrap_or_default())?;
    let mut document =
        manifest::parse_toml(&Source::new(path, encoding::normalize_line_ends(text)))?;
    change(&mut document);
    if !document.is_empty() {
        files.insert(path.to_owned(), document.to_string().trim_start().into());
    }
    Ok(())
}
