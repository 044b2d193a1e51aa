//! Makes a copy of the project that builds by itself, for a checkpoint or an exercise.
//!
//! A copy shows one *state* of the book: the code as it stands at some point, such as the end of a
//! chapter. The caller supplies the files that the book generates at that state. [`assemble`] adds
//! the hand-written files (`selection.rs`, `contents.rs`), and adapts each `Cargo.toml`
//! (`manifests.rs`) and cargo's settings (`settings.rs`) to what the copy holds. An exercise's copy
//! also loses what its tests do not need (`trim.rs`).

mod contents;
mod layout;
mod manifests;
mod project_state;
mod references;
mod selection;
mod settings;
mod trim;

use self::layout::CopyLayout;
use self::project_state::ProjectState;
pub use self::trim::TestTarget;
use super::manifest;
use crate::literate::tangle::Output;
use crate::project::write::Files;
use crate::project::{Book, read};
use crate::util::diagnostic::{Diagnostics, Result};
use crate::util::limits;
use crate::util::paths::why_not_writable;

/// Where a copy is to be used.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    /// In a folder under the project, where cargo also finds the project's own settings.
    Project,
    /// In any folder, so the copy needs all of the settings itself.
    Anywhere,
}

pub struct ProjectCopy {
    pub files: Files,
    /// Warnings about the files that the copy lacks and may need.
    pub warnings: Diagnostics,
}

/// Returns a copy that holds `outputs`, which are the tangled files of some state of `book`, and
/// everything else that is needed to build them. Nothing is written to disk.
pub fn assemble(book: &Book, outputs: &[Output], destination: Destination) -> Result<ProjectCopy> {
    assemble_for(None, book, outputs, destination)
}

/// Like [`assemble`]. If there is a `target`, the copy lacks what only other programs need.
pub fn assemble_for(
    target: Option<&TestTarget>,
    book: &Book,
    outputs: &[Output],
    destination: Destination,
) -> Result<ProjectCopy> {
    let state = ProjectState::new(book, outputs)?;
    let members = state.members()?;
    let packages = members.keys().cloned().collect();
    let layout = CopyLayout::new(book.root, &packages);

    let mut warnings = Diagnostics::default();
    let originals = selection::hand_written_files(&state, &packages, &mut warnings)?;
    let mut files = contents::read(&originals, &layout, &mut warnings)?;
    files.extend(outputs.iter().map(|output| (output.path.to_owned(), output.text.clone().into())));
    if let Some(target) = target {
        let folders: Vec<String> =
            members.keys().map(|folder| layout.path_in_copy(folder)).collect();
        let manifests: String =
            members.values().map(|member| member.manifest.0.to_string()).collect();
        trim::trim(&mut files, target, &folders, &manifests, &book.outputs);
    }

    for (folder, member) in &members {
        // If a package of the project is detached from its workspace in the copy, the package gets
        // that workspace's `Cargo.lock`, so that its dependencies keep their versions.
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
    Ok(ProjectCopy { files, warnings })
}

/// Returns the files at `paths`, as they are in `outputs` or in the project. Skips unsafe paths, missing
/// files, and generated files that are not in `outputs`. This is far quicker than [`assemble`], but finds no
/// other file, and does not adapt cargo's settings.
pub fn read_paths<'p>(
    paths: impl Iterator<Item = &'p str>,
    book: &Book,
    outputs: &[Output],
) -> Result<ProjectCopy> {
    let mut files = Files::new();
    for path in paths.filter(|path| why_not_writable(path).is_none()) {
        if let Some(output) = outputs.iter().find(|output| output.path == path) {
            files.insert(path.to_owned(), output.text.clone().into());
        } else if book.outputs.iter().all(|output| output.path != path)
            && let Some(bytes) = read::bytes(&book.root.join(path), limits::NAMED_COPY_BYTES)?
        {
            files.insert(path.to_owned(), bytes);
        }
    }
    Ok(ProjectCopy { files, warnings: Diagnostics::default() })
}
