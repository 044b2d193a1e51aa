//! The command `init --adopt`, which creates a book for an existing crate.
//!
//! Each Rust source file becomes a chapter that holds the whole file as one chunk. The book is then
//! tangled, which adds the "generated" banner to each file and changes nothing else.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use super::tangle::{Overwrite, write_generated_files};
use crate::cargo::manifest;
use crate::cargo::packages::PackageIndex;
use crate::cargo::workspace::Workspace;
use crate::commands::Print;
use crate::literate::graph::ChunkGraph;
use crate::literate::parse;
use crate::literate::parse::{Line, SummaryEntry};
use crate::literate::tangle::{Banner, tangle};
use crate::project;
use crate::project::write::Batch;
use crate::project::{BookLayout, git, read, walk};
use crate::util::diagnostic::{Result, error, warning};
use crate::util::log::OkOrLog;
use crate::util::source::Source;
use crate::util::terminal::say;
use crate::util::{limits, paths, rust_items};

pub fn run(folder: &Path) -> Result {
    let root = &read::real_path(folder).map_err(project::io_error("open", folder))?;
    require_crate_without_book(root, folder)?;
    let chapter_count = write_book(root, &Workspace::load(root)?)?;
    write_generated_files(root, Overwrite::No)?;
    if git::is_ignored(root, BookLayout::Nested.config_path()) {
        warning("git ignores `book/`, so the chapters would not be committed")
            .help("take that line out of `.gitignore`")
            .print();
    }
    say!(
        "wrote a chapter for each of {chapter_count} files to {}\nEach file has gained an opening comment, and nothing else. \
         Try `tanglewood test` and `tanglewood serve`.",
        folder.join("book").join("src").display()
    );
    Ok(())
}

/// `typed_path` is `root` as the user wrote it, for the messages.
fn require_crate_without_book(root: &Path, typed_path: &Path) -> Result {
    let folder = typed_path.display();
    if !root.join(manifest::FILE).is_file() {
        let message = format!("there is no `{}` in `{folder}`", manifest::FILE);
        return Err(error(message).help("name the folder of a crate or a workspace").into());
    }
    if root.join(BookLayout::InPlace.config_path()).exists()
        || !walk::is_empty_folder(&root.join("book"))
    {
        let message = format!("`{folder}` has a `book/` or a `book.toml` already");
        let help =
            "if that is a book, copy a file into a chunk of it and tangle; if not, move it away";
        return Err(error(message).help(help).into());
    }
    Ok(())
}

/// Writes the chapters, `SUMMARY.md` and `book.toml`, and returns the number of chapters. A file that
/// cannot be adopted gets a warning.
fn write_book(root: &Path, workspace: &Workspace) -> Result<usize> {
    let mut batch = Batch::default();
    let mut summary = "# Summary\n\n".to_owned();
    let mut chapter_names = HashSet::new();
    for path in source_files(root, workspace) {
        match chapter_for(root, &path) {
            Ok(text) => {
                let name = unique_chapter_name(&path, &mut chapter_names);
                summary += &format!("- [`{path}`]({name})\n");
                batch.write(root.join("book/src").join(name), text);
            }
            Err(failure) => warning(format!("`{path}` is not adopted"))
                .note(&failure.headline().message)
                .print(),
        }
    }
    if chapter_names.is_empty() {
        return Err(error("found no Rust file to adopt")
            .help("start a book with `init DIR`")
            .into());
    }
    let title = match workspace.metadata.root_package() {
        Some(package) => package.name.to_string(),
        None => root.file_name().unwrap_or_default().to_string_lossy().into_owned(),
    };
    let config = format!("[book]\ntitle = {}\n", toml::Value::from(title));
    batch.write(root.join("book/src/SUMMARY.md"), summary);
    batch.write(root.join(BookLayout::Nested.config_path()), config);
    batch.commit()?;
    Ok(chapter_names.len())
}

/// Returns the files to adopt, in reading order and relative to `root`. They are the root file of
/// each target, and the modules of each target that has a folder to itself. Any other Rust file may
/// be a test's data, which the banner would change.
fn source_files(root: &Path, workspace: &Workspace) -> Vec<String> {
    let index = PackageIndex::on_disk(root);
    let mut files = BTreeSet::new();
    for package in &workspace.metadata.packages {
        let Some(package_folder) = package.manifest_path.parent() else { continue };
        for target in &package.targets {
            let root_file = paths::resolve_dots(target.src_path.as_std_path());
            files.extend(paths::strip_folder(root, &root_file));

            let Some(folder) = root_file.parent() else { continue };
            let is_lib_or_main = root_file.ends_with("lib.rs") || root_file.ends_with("main.rs");
            if !is_lib_or_main || folder == package_folder {
                continue;
            }
            for module in module_files(folder) {
                if let Some(path) = paths::strip_folder(root, &module)
                    && index.owner_or_root(&path) == package_folder
                {
                    files.insert(path);
                }
            }
        }
    }
    let mut files = Vec::from_iter(files);
    files.sort_by_cached_key(|path| reading_order_key(path));
    files
}

/// Returns the Rust files under `folder` that some file there declares as a module.
fn module_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = walk::unignored_files(folder, |_| false);
    files.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
    let mut declared = HashSet::new();
    for file in &files {
        let bytes = read::bytes(file, limits::FILE_BYTES).ok_or_log("search a file for modules");
        if let Some(bytes) = bytes.flatten() {
            declared.extend(declared_modules(&String::from_utf8_lossy(&bytes)));
        }
    }
    files.retain(|file| {
        let module = if file.ends_with("mod.rs") { file.parent().unwrap_or(file) } else { file };
        module.file_stem().is_some_and(|name| declared.contains(&*name.to_string_lossy()))
    });
    files
}

/// Returns each `name` that `code` declares with `mod name;` or `#[path = "folder/name.rs"]`.
fn declared_modules(code: &str) -> Vec<String> {
    let mut names = vec![];
    for tokens in rust_items::significant_tokens(code).windows(3) {
        if let ["mod", name, ";"] = tokens {
            names.push(name.to_string());
        } else if let ["path", "=", literal] = tokens {
            let path =
                literal.trim_matches('"').trim_end_matches("/mod.rs").trim_end_matches(".rs");
            names.extend(path.rsplit('/').next().map(str::to_owned));
        }
    }
    names
}

/// Returns a sort key that puts `src/` before the other folders, and a module before its submodules.
fn reading_order_key(path: &str) -> Vec<String> {
    let components = path.trim_end_matches(".rs").split('/');
    // The empty string sorts first.
    let key = |component: &str| match component {
        "lib" | "main" | "mod" | "src" => String::new(),
        other => other.to_owned(),
    };
    components.map(key).collect()
}

/// Returns a file name for the chapter of `path`, and adds it to `taken`. The name is safe in a link.
fn unique_chapter_name(path: &str, taken: &mut HashSet<String>) -> String {
    let stem =
        path.trim_end_matches(".rs").replace(|c| !parse::is_word_char(c), "-").to_lowercase();
    // The suffix `-rs` avoids the names of mdBook's own pages, such as `print`.
    let mut name = format!("{stem}-rs.md");
    let mut number = 1;
    while !taken.insert(name.clone()) {
        number += 1;
        name = format!("{stem}-rs-{number}.md");
    }
    name
}

/// Returns the Markdown of a chapter for the file at `path`, or the reason why it cannot be adopted.
fn chapter_for(root: &Path, path: &str) -> Result<String> {
    let code = match read::source(root, path)? {
        Some(source) if !is_behind_link(&root.join(path)) => source,
        _ => return Err(error("it is missing, or is behind a link").into()),
    };
    let first_line = code.text.lines().next().unwrap_or_default();
    if first_line.contains("@generated") || first_line.starts_with("// This file is generated") {
        return Err(error("it says that it is generated").into());
    }
    let chapter = render_chapter(path, &code.text);
    if !tangles_to(&chapter, path, &code.text)? || chapter.len() > limits::FILE_BYTES {
        return Err(error("no chunk can hold it exactly").into());
    }
    Ok(chapter)
}

fn is_behind_link(file: &Path) -> bool {
    let real_path = read::real_path(file).ok_or_log(format_args!("resolve {}", file.display()));
    real_path.is_some_and(|real_path| real_path != file)
}

fn render_chapter(path: &str, code: &str) -> String {
    // The fence must be longer than any run of backticks in the code.
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat((longest_run + 1).max(3));
    let mut chapter = format!("# `{path}`\n\n{fence}rust\n<<file: {path}>>=\n");
    for line in code.split_terminator('\n') {
        chapter += &Line::escape(line);
        chapter.push('\n');
    }
    chapter + &format!("{fence}\n")
}

/// Whether tangling `chapter` produces just one file, which is at `path` and holds `code`.
fn tangles_to(chapter: &str, path: &str, code: &str) -> Result<bool> {
    let entry = (SummaryEntry::default(), Source::new(path, chapter));
    let (chapters, errors) = parse::parse_all([entry].into_iter());
    errors.into_result(())?;
    let graph = ChunkGraph::new(&chapters)?;
    let outputs = tangle(&graph, Banner::Without)?;
    let [output] = &outputs[..] else { return Ok(false) };
    Ok(output.path == path && output.matches_without_banner(code))
}
