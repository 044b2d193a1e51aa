//! Chooses the hand-written files that a copy of the project holds beside the generated ones.
//!
//! A file is chosen if git does not ignore it, if cargo finds it by convention, or if a string in the
//! code names it. Throughout, `state` is the project at the point in the book that the copy shows,
//! and `packages` holds the folders of the packages that are copied.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::project_state::ProjectState;
use crate::cargo::manifest;
use crate::project;
use crate::project::{Book, BookLayout, Project, read, walk};
use crate::util::diagnostic::{Diagnostic, Diagnostics, Result, error};
use crate::util::log::OkOrLog;
use crate::util::rust::Token;
use crate::util::source::Source;
use crate::util::{limits, paths, rust};

/// The paths that cargo finds in a package by convention. They are copied even if git ignores them.
const CONVENTIONAL_PATHS: [&str; 7] =
    ["Cargo.lock", "build.rs", "README.md", "src", "tests", "examples", ".cargo/config.toml"];

/// Returns the absolute paths of the files to copy. Generated files are never among them, and the
/// book's own files are among them only if the code names them.
pub fn hand_written_files(
    state: &ProjectState,
    packages: &BTreeSet<PathBuf>,
) -> Result<BTreeSet<PathBuf>> {
    let mut files = unignored_files(state, packages)?;
    let skip_no_folder = |_: &Path| false;
    for folder in packages.iter().map(PathBuf::as_path).chain([state.book.root]) {
        for path in CONVENTIONAL_PATHS {
            files.extend(walk::source_files(&folder.join(path), skip_no_folder));
        }
    }
    files.retain(|file| !state.is_ever_generated(file) && !is_book_file(state, file));
    add_files_named_in_code(state, packages, &mut files)?;
    Ok(files)
}

/// Returns the files that neither git nor the `leave-out` setting excludes. Very large files, and
/// those of packages that are not copied, are skipped too.
fn unignored_files(
    state: &ProjectState,
    packages: &BTreeSet<PathBuf>,
) -> Result<BTreeSet<PathBuf>> {
    let root = state.book.root;
    let leave_out = leave_out_patterns(state.book)?;
    let packages_outside_root = packages.iter().filter(|folder| !folder.starts_with(root));
    let mut files = BTreeSet::new();
    for folder in packages_outside_root.map(PathBuf::as_path).chain([root]) {
        for file in walk::unignored_files(folder, skipped_folder_filter(state.book, packages)) {
            let is_left_out = file.starts_with(root)
                && leave_out.matched_path_or_any_parents(&file, false).is_ignore();
            let is_in_uncopied_package =
                state.package_of(&file).is_some_and(|package| !packages.contains(package));
            if !is_left_out && !is_in_uncopied_package && is_within_size_limit(&file) {
                files.insert(file);
            }
        }
    }
    Ok(files)
}

fn is_within_size_limit(file: &Path) -> bool {
    let metadata = file.metadata().ok_or_log(format_args!("get the size of {}", file.display()));
    metadata.is_some_and(|metadata| metadata.len() <= limits::FILE_BYTES as u64)
}

/// Parses the `leave-out` setting of `book.toml`.
fn leave_out_patterns(book: &Book) -> Result<Gitignore> {
    let mut patterns = GitignoreBuilder::new(book.root);
    for pattern in &book.project.settings.leave_out {
        patterns.add_line(None, pattern).map_err(|cause| {
            error(format!("cannot understand this pattern: {cause}"))
                .at(project::span_of_text(&book.project.config, pattern))
                .help("write it as a line of `.gitignore`")
        })?;
    }
    Ok(patterns
        .build()
        .ok_or_log("combine the `leave-out` patterns")
        .unwrap_or_else(Gitignore::empty))
}

/// Returns a predicate that is true for the folders that a walk need not enter.
fn skipped_folder_filter(
    book: &Book,
    packages: &BTreeSet<PathBuf>,
) -> impl Fn(&Path) -> bool + use<> {
    let is_output_folder = book.project.output_folder_filter();
    let project_root = book.root.to_owned();
    let book_folder = book.root.join(book.project.layout.folder());
    let packages = packages.clone();
    move |folder| {
        let is_unrelated_package = folder.join(manifest::FILE).is_file()
            && !packages.iter().any(|package| package.starts_with(folder));
        // The project has a walk of its own, so the walk of a package above it skips
        // `project_root`.
        is_unrelated_package
            || is_output_folder(folder)
            || folder.ends_with("node_modules")
            || folder == project_root
            || folder == book_folder
    }
}

/// Whether `file` belongs to a book that shares its folders with the code. The result is always
/// false for a book in a folder of its own, because the walk has already skipped that folder.
fn is_book_file(state: &ProjectState, file: &Path) -> bool {
    let Project { root, layout, chapters_folder, chapters, .. } = state.book.project;
    if *layout != BookLayout::InPlace {
        return false;
    }
    let Some(path) = paths::strip_folder(root, file) else { return false };
    let is_in_chapters_folder =
        !chapters_folder.is_empty() && Path::new(&path).starts_with(chapters_folder);
    [layout.config_path(), layout.lock_file_path(), layout.allowed_names_path()].contains(&&*path)
        || path == paths::join(chapters_folder, "SUMMARY.md")
        || chapters.iter().any(|chapter| chapter.source.path == path)
        || (is_in_chapters_folder && state.package_of(file).is_none())
}

/// Adds each file that one string literal in the code names by a relative path. For example, a
/// crate may take its documentation from a chapter, or a test may read data from a file that git
/// ignores. Fails if an `include!` or the like names a file that cannot be copied.
fn add_files_named_in_code(
    state: &ProjectState,
    packages: &BTreeSet<PathBuf>,
    files: &mut BTreeSet<PathBuf>,
) -> Result {
    let root = state.book.root;
    let is_output_folder = state.book.project.output_folder_filter();
    let mut errors = Diagnostics::default();
    let mut pending: Vec<PathBuf> = files.iter().chain(state.outputs.keys()).cloned().collect();
    while let Some(file) = pending.pop() {
        let Some(code) = read_rust_code(state, &file) else { continue };
        let file_folder = file.parent().unwrap_or(root);
        let package = file.ancestors().find(|folder| packages.contains(*folder)).unwrap_or(root);
        for literal in string_literals(&code) {
            let base = match literal.usage {
                Usage::Include | Usage::PathAttribute => file_folder,
                Usage::Other => package,
            };
            // A path that follows `env!("CARGO_MANIFEST_DIR")` is relative despite its leading
            // slash.
            let path = paths::resolve_dots(&base.join(literal.text.trim_start_matches('/')));
            if state.outputs.contains_key(&path) || files.contains(&path) {
                continue;
            }
            let is_in_copied_folder =
                path.starts_with(root) || packages.iter().any(|folder| path.starts_with(folder));
            let is_in_output_folder = path.ancestors().any(&is_output_folder);
            // The files that this state generates were skipped above.
            let is_from_another_state = state.is_ever_generated(&path);
            if is_in_copied_folder
                && !is_in_output_folder
                && !is_from_another_state
                && path.is_file()
            {
                files.insert(path.clone());
                pending.push(path);
            } else if literal.usage == Usage::Include && (is_from_another_state || path.is_file()) {
                errors.push(missing_include_error(root, &file, &code, literal.range));
            }
        }
    }
    errors.into_result(())
}

/// Returns the text of `file` at this state, or `None` if it is not a readable Rust file.
fn read_rust_code(state: &ProjectState, file: &Path) -> Option<String> {
    if file.extension()? != "rs" {
        return None;
    }
    if let Some(text) = state.outputs.get(file) {
        return Some((*text).to_owned());
    }
    let bytes = read::bytes(file, limits::FILE_BYTES).ok_or_log("search a file for paths")??;
    String::from_utf8(bytes).ok_or_log(format_args!("search {} for paths", file.display()))
}

struct StringLiteral<'a> {
    /// The text between the quotes. Escapes are not decoded.
    text: &'a str,
    /// The range of the whole token in the code.
    range: Range<usize>,
    usage: Usage,
}

/// How the code uses a string, which decides what a path in it is relative to.
#[derive(Clone, Copy, PartialEq)]
enum Usage {
    /// The argument of `include!`, `include_str!` or `include_bytes!`, relative to the source file.
    Include,
    /// The value in `#[path = "..."]`, also relative to the source file.
    PathAttribute,
    /// Any other string. A test runs in the folder of its package, so a path is relative to that.
    Other,
}

fn string_literals(code: &str) -> impl Iterator<Item = StringLiteral<'_>> {
    const INCLUDE_CALLS: [&str; 3] = ["include!(", "include_str!(", "include_bytes!("];
    rust::tokens(code).filter(|(token, _)| *token == Token::String).map(|(_, range)| {
        let text = code[range.clone()].split('"').nth(1).unwrap_or_default();
        let before = code[..range.start].trim_end();
        let usage = if INCLUDE_CALLS.iter().any(|call| before.ends_with(call)) {
            Usage::Include
        } else if before.ends_with("path =") {
            Usage::PathAttribute
        } else {
            Usage::Other
        };
        StringLiteral { text, range, usage }
    })
}

/// Returns an error that points at `range` in `code`, which is the text of `file`.
fn missing_include_error(root: &Path, file: &Path, code: &str, range: Range<usize>) -> Diagnostic {
    let path = paths::strip_folder(root, file).unwrap_or_else(|| file.display().to_string());
    error("a copy of the crate would lack this file").at(Source::new(path, code).span(range)).help(
        "move the file into the project; or, if a later chapter defines it, move this line there",
    )
}
