//! Choosing the files that a copy of the project holds beside the tangled ones.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::project_state::ProjectState;
use crate::cargo::manifest;
use crate::project;
use crate::project::{Book, BookLayout, Project, read, walk};
use crate::util::diagnostic::{Diagnostics, Result, error};
use crate::util::rust::Token;
use crate::util::source::Source;
use crate::util::{limits, paths, rust};

/// What cargo finds in a package without being told. It is copied even if git ignores it.
const CONVENTIONAL: &str = "Cargo.lock build.rs README.md src tests examples .cargo/config.toml";

/// All that git would not ignore, less the book, the generated files, and packages other than `packages`.
pub fn by_hand(state: &ProjectState, packages: &BTreeSet<PathBuf>) -> Result<BTreeSet<PathBuf>> {
    let root = state.book.root;
    let left_out = left_out(state.book)?;
    let mut files = BTreeSet::new();
    for top in packages.iter().filter(|folder| !folder.starts_with(root)).chain([&root.to_owned()])
    {
        for file in walk::unignored_files(top, skipping(state.book, packages)) {
            let owner = state.package_of(&file);
            let is_left_out = file.starts_with(root)
                && left_out.matched_path_or_any_parents(&file, false).is_ignore();
            let is_small =
                file.metadata().is_ok_and(|found| found.len() <= limits::FILE_BYTES as u64);
            if is_small && !is_left_out && owner.is_none_or(|owner| packages.contains(owner)) {
                files.insert(file);
            }
        }
    }
    for folder in packages.iter().map(PathBuf::as_path).chain([root]) {
        for name in CONVENTIONAL.split(' ') {
            files.extend(walk::source_files(&folder.join(name), |_| false));
        }
    }
    files.retain(|file| !state.is_generated(file) && !is_of_book(state, file));
    add_named(state, packages, &mut files)?;
    Ok(files)
}

/// Whether a file is one of the book's, where that shares its folders with the code.
fn is_of_book(state: &ProjectState, file: &Path) -> bool {
    let Project { root, layout, src, chapters, .. } = state.book.project;
    let Some(path) = paths::strip_folder(root, file).filter(|_| *layout == BookLayout::InPlace)
    else {
        return false;
    };
    let is_beside_chapters = !src.is_empty() && Path::new(&path).starts_with(src);
    [layout.config_path(), layout.lock_file_path(), layout.allowed_names_path()].contains(&&*path)
        || path == paths::join(src, "SUMMARY.md")
        || chapters.iter().any(|chapter| chapter.source.path == path)
        || (is_beside_chapters && state.package_of(file).is_none())
}

fn left_out(book: &Book) -> Result<Gitignore> {
    let mut patterns = GitignoreBuilder::new(book.root);
    for pattern in &book.project.settings.leave_out {
        patterns.add_line(None, pattern).map_err(|cause| {
            error(format!("cannot understand this pattern: {cause}"))
                .at(project::span_of_text(&book.project.config, pattern))
                .help("write it as a line of `.gitignore`")
        })?;
    }
    Ok(patterns.build().unwrap_or_else(|_| Gitignore::empty()))
}

/// Which folders a walk need not enter.
fn skipping(book: &Book, packages: &BTreeSet<PathBuf>) -> impl Fn(&Path) -> bool + use<> {
    let is_made = book.project.output_folder_filter();
    // A package outside the project may be above it.
    let skipped = [book.root.to_owned(), book.root.join(book.project.layout.folder())];
    let packages = packages.clone();
    move |folder| {
        let is_unrelated = folder.join(manifest::FILE).is_file()
            && !packages.iter().any(|own| own.starts_with(folder));
        is_unrelated
            || is_made(folder)
            || folder.ends_with("node_modules")
            || skipped.iter().any(|own| own == folder)
    }
}

/// Adds each file that was left out, but whose whole path is a string in the code. A crate may take its
/// documentation from a chapter, or a test its data from a file that git ignores.
fn add_named(
    state: &ProjectState,
    packages: &BTreeSet<PathBuf>,
    files: &mut BTreeSet<PathBuf>,
) -> Result {
    let root = state.book.root;
    let is_made = state.book.project.output_folder_filter();
    let mut diagnostics = Diagnostics::default();
    let mut pending: Vec<PathBuf> = files.iter().chain(state.outputs.keys()).cloned().collect();
    while let Some(file) = pending.pop() {
        let Some(code) = rust_in(state, &file) else { continue };
        let package = file.ancestors().find(|folder| packages.contains(*folder)).unwrap_or(root);
        for (_, range) in rust::tokens(&code).filter(|(token, _)| *token == Token::String) {
            let text = code[range.clone()].split('"').nth(1).unwrap_or_default();
            let before = code[..range.start].trim_end();
            let is_included = ["include!(", "include_str!(", "include_bytes!("]
                .iter()
                .any(|own| before.ends_with(own));
            let base = if is_included || before.ends_with("path =") {
                file.parent().unwrap_or(root)
            } else {
                package
            };
            let named = paths::resolve_dots(&base.join(text.trim_start_matches('/')));
            if state.outputs.contains_key(&named) || files.contains(&named) {
                continue;
            }
            let is_near =
                named.starts_with(root) || packages.iter().any(|own| named.starts_with(own));
            let is_tools = named.ancestors().any(&is_made);
            let is_generated = state.is_generated(&named);
            if is_near && !is_tools && !is_generated && named.is_file() {
                files.insert(named.clone());
                pending.push(named);
            } else if is_included && (is_generated || named.is_file()) {
                let shown =
                    paths::strip_folder(root, &file).unwrap_or_else(|| file.display().to_string());
                diagnostics.push(
                    error("a copy of the crate would lack this file")
                        .at(Source::new(shown, &*code).span(range))
                        .help("move the file into the project; or, if a later chapter defines it, move this line there"),
                );
            }
        }
    }
    diagnostics.into_result(())
}

fn rust_in(state: &ProjectState, file: &Path) -> Option<String> {
    file.extension().filter(|end| *end == "rs")?;
    match state.outputs.get(file) {
        Some(text) => Some((*text).to_owned()),
        None => String::from_utf8(read::bytes(file, limits::FILE_BYTES).ok()??).ok(),
    }
}
