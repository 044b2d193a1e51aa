//! Copies of the project at some state of the book, which build by themselves: checkpoints and exercises.

pub(super) mod project_state;
mod selection;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use self::project_state::{Member, ProjectState};
use super::manifest::Manifest;
use super::{config, manifest};
use crate::literate::tangle::Output;
use crate::project::write::Files;
use crate::project::{Book, read};
use crate::util::diagnostic::{Result, error};
use crate::util::{limits, paths};

/// Where a copy keeps the packages that the project takes from folders outside itself.
const OUTSIDE: &str = "outside";

/// Where a copy is to be used.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    /// Under the project, where cargo finds the project's own settings.
    Project,
    Anywhere,
}

/// `outputs`, which are of some state of `book`, with all else that they need to build.
pub fn assemble(book: &Book, outputs: &[Output], home: Destination) -> Result<Files> {
    let state = ProjectState::new(book, outputs)?;
    let members = state.members()?;
    let packages = members.keys().cloned().collect();
    let layout = CopyLayout::new(book.root, &packages);

    let mut files = Files::new();
    let mut size = 0;
    for file in selection::by_hand(&state, &packages)? {
        let bytes = read::bytes(&file, limits::EXPANDED_BYTES)?.unwrap_or_default();
        size += bytes.len();
        if size > limits::COPY_BYTES {
            let message = format!(
                "a copy of the project would be past the limit of {} MiB",
                limits::COPY_BYTES >> 20
            );
            return Err(error(message).help("list what it does not need in `.gitignore`, or under `leave-out` in `book.toml`").into());
        }
        files.insert(layout.place(&file), bytes);
    }
    files.extend(outputs.iter().map(|output| (output.path.to_owned(), output.text.clone().into())));

    for (folder, member) in &members {
        if let Some(lock) = member.lock.as_ref().filter(|_| folder.starts_with(book.root))
            && let Some(bytes) = read::bytes(lock, limits::FILE_BYTES)?
        {
            files.insert(layout.place(&folder.join("Cargo.lock")), bytes);
        }
        let mut manifest = member.manifest.clone();
        if member.workspace == *folder {
            fit_workspace(&mut manifest, folder, &members, &layout);
        }
        for path in manifest.paths_mut() {
            let target = paths::resolve_dots(&folder.join(path.as_str().unwrap_or_default()));
            manifest::replace(path, &layout.way(folder, &target));
        }
        manifest.drop_absent_targets(|path| {
            files.contains_key(&layout.place(&paths::resolve_dots(&folder.join(path))))
        });
        manifest.allow_unfinished();
        files.insert(layout.place(&folder.join(manifest::FILE)), manifest.0.to_string().into());
    }
    config::fit(&mut files, &state, home)?;
    Ok(files)
}

/// Leaves in a workspace's manifest only what concerns the packages in the copy.
fn fit_workspace(
    manifest: &mut Manifest,
    top: &Path,
    all: &BTreeMap<PathBuf, Member>,
    layout: &CopyLayout,
) {
    let mut members = vec![];
    let mut excluded = vec![];
    let mut inherited = BTreeSet::new();
    let mut crates = BTreeSet::new();
    for (folder, member) in all {
        let way = layout.way(top, folder);
        if member.workspace == top {
            inherited.extend(member.manifest.inherited());
            if folder != top {
                members.push(way);
            }
        } else if member.workspace == *folder && !way.starts_with("..") {
            excluded.push(way);
        }
        if folder != top {
            crates.extend(member.manifest.crate_names());
        }
    }
    manifest.set_folders("members", &members);
    manifest.set_folders("default-members", &[]);
    manifest.set_folders("exclude", &excluded);
    manifest.offer_only(&inherited);
    crates.extend(manifest.crate_names());
    manifest.drop_profiles_except(&crates);
}

/// Each folder that is copied from, and where in the copy it goes.
struct CopyLayout(Vec<(PathBuf, PathBuf)>);

impl CopyLayout {
    fn new(root: &Path, packages: &BTreeSet<PathBuf>) -> Self {
        let mut tops = vec![(root.to_owned(), PathBuf::new())];
        for folder in packages {
            if !tops.iter().any(|(top, _)| folder.starts_with(top)) {
                let name = folder.file_name().unwrap_or_default().to_string_lossy();
                tops.push((folder.clone(), format!("{OUTSIDE}/{}-{name}", tops.len()).into()));
            }
        }
        Self(tops)
    }

    /// The path in the copy; or, for what is not in it, the path as it is.
    fn place(&self, path: &Path) -> String {
        let placed =
            self.0.iter().find_map(|(top, place)| Some(place.join(path.strip_prefix(top).ok()?)));
        paths::with_forward_slashes(placed.as_deref().unwrap_or(path))
    }

    /// The way from one folder to another, in the copy.
    fn way(&self, from: &Path, to: &Path) -> String {
        paths::relative_folder(Path::new(&self.place(from)), Path::new(&self.place(to)))
    }
}
