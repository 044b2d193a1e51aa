//! Makes a copy of the project that builds by itself, for a checkpoint or an exercise.
//!
//! A copy shows one *state* of the book: the code as it stands at some point, such as the end of a
//! chapter. The caller tangles that state. [`assemble`] adds the hand-written files (`selection`),
//! and adapts the manifests (`manifests`) and cargo's settings (`settings`) to what the copy holds.

mod layout;
mod manifests;
mod project_state;
mod selection;
mod settings;

use std::collections::BTreeSet;
use std::path::PathBuf;

use self::layout::CopyLayout;
use self::project_state::ProjectState;
use super::manifest;
use crate::literate::tangle::Output;
use crate::project::write::Files;
use crate::project::{Book, read};
use crate::util::diagnostic::{Result, error};
use crate::util::limits;

/// Where a copy is to be used.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    /// In a folder under the project, where cargo also finds the project's own settings.
    Project,
    /// In any folder, so the copy needs all of the settings itself.
    Anywhere,
}

/// Returns the files of a copy: `outputs`, which are the tangled files of some state of `book`, and
/// everything else that is needed to build them. Nothing is written to disk.
pub fn assemble(book: &Book, outputs: &[Output], destination: Destination) -> Result<Files> {
    let state = ProjectState::new(book, outputs)?;
    let members = state.members()?;
    let packages = members.keys().cloned().collect();
    let layout = CopyLayout::new(book.root, &packages);

    let mut files = read_files(&selection::hand_written_files(&state, &packages)?, &layout)?;
    files.extend(outputs.iter().map(|output| (output.path.to_owned(), output.text.clone().into())));

    for (folder, member) in &members {
        // A package of the project that has left an outer workspace keeps that workspace's versions.
        if folder.starts_with(book.root)
            && let Some(lock_file) = &member.outer_lock_file
            && let Some(bytes) = read::bytes(lock_file, limits::FILE_BYTES)?
        {
            files.insert(layout.path_in_copy(&folder.join("Cargo.lock")), bytes);
        }
        let text = manifests::adapt(folder, &members, &layout, &files).0.to_string();
        files.insert(layout.path_in_copy(&folder.join(manifest::FILE)), text.into());
    }
    settings::adapt(&mut files, &state, destination)?;
    Ok(files)
}

/// Reads `originals`, and returns their contents under their paths in the copy.
fn read_files(originals: &BTreeSet<PathBuf>, layout: &CopyLayout) -> Result<Files> {
    let mut files = Files::new();
    let mut total_bytes = 0;
    for original in originals {
        let bytes = read::bytes(original, limits::EXPANDED_BYTES)?.unwrap_or_default();
        total_bytes += bytes.len();
        if total_bytes > limits::COPY_BYTES {
            let message = format!(
                "a copy of the project would be past the limit of {} MiB",
                limits::COPY_BYTES >> 20
            );
            let help =
                "list what it does not need in `.gitignore`, or under `leave-out` in `book.toml`";
            return Err(error(message).help(help).into());
        }
        files.insert(layout.path_in_copy(original), bytes);
    }
    Ok(files)
}
