//! Cargo's settings, `.cargo/config.toml`, in a copy of the project.

use std::path::Path;

use toml_edit::{DocumentMut, Item, TableLike, Value};

use super::copy::Destination;
use super::copy::project_state::ProjectState;
use super::manifest;
use crate::project::write::Files;
use crate::util::diagnostic::Result;
use crate::util::source::Source;
use crate::util::{encoding, paths};

pub const FILE: &str = ".cargo/config.toml";

/// The settings that cargo's reference calls paths, from the folder above `.cargo`.
const PATHS: [&str; 4] = ["directory", "local-registry", "path", "paths"];
/// These are paths too, if they hold a slash.
const PROGRAMS: [&str; 6] =
    ["linker", "runner", "rustc", "rustdoc", "rustc-wrapper", "rustc-workspace-wrapper"];

/// Changes a TOML file of a copy, which is there afterward only if it holds something.
pub fn edit(files: &mut Files, path: &str, change: impl FnOnce(&mut DocumentMut)) -> Result {
    let (text, _) = encoding::decode(path, files.remove(path).unwrap_or_default())?;
    let mut document = manifest::document(&Source::new(path, encoding::normalize_line_ends(text)))?;
    change(&mut document);
    if !document.is_empty() {
        files.insert(path.to_owned(), document.to_string().trim_start().into());
    }
    Ok(())
}

pub fn fit(files: &mut Files, state: &ProjectState, home: Destination) -> Result {
    let root = state.book.root;
    // Cargo would read the old name in place of the new one, which the tool may add to.
    if let Some(bytes) = files.remove(".cargo/config") {
        files.insert(FILE.to_owned(), bytes);
    }
    let copied: Vec<String> = files.keys().cloned().collect();
    edit(files, FILE, |config| {
        // Aliases name packages that the copy lacks, and the copy has builds of its own.
        config.remove("alias");
        if let Some(build) = config.get_mut("build").and_then(Item::as_table_like_mut) {
            build.remove("target-dir");
            build.remove("build-dir");
        }
        // Cargo finds the rest above, and would join the two of each list. But a variable
        // that is a path should lead into the copy.
        if home == Destination::Project && !state.outputs.contains_key(&root.join(FILE)) {
            config.retain(|key, _| key == "env");
        }
        anchor(config.as_table_mut(), root, &copied);
    })
}

/// Makes each path absolute that leads to something which was not `copied`, such as vendored crates.
fn anchor(table: &mut dyn TableLike, root: &Path, copied: &[String]) {
    for (key, item) in table.iter_mut().filter(|(key, _)| key != "env") {
        let is_program = PROGRAMS.contains(&key.get());
        let values = match item {
            Item::Table(inner) => {
                anchor(inner, root, copied);
                continue;
            }
            Item::Value(Value::InlineTable(inner)) => {
                anchor(inner, root, copied);
                continue;
            }
            _ if !is_program && !PATHS.contains(&key.get()) => continue,
            Item::Value(Value::Array(list)) => list.iter_mut().collect(),
            _ => Vec::from_iter(item.as_value_mut()),
        };
        for value in values {
            let Some(text) = value.as_str().filter(|text| !is_program || text.contains('/')) else {
                continue;
            };
            let full = paths::resolve_dots(&root.join(text));
            let needed = if full.is_dir() { full.join(manifest::FILE) } else { full.clone() };
            if full.exists()
                && !paths::strip_folder(root, &needed).is_some_and(|path| copied.contains(&path))
            {
                manifest::replace(value, &full.to_string_lossy());
            }
        }
    }
}
