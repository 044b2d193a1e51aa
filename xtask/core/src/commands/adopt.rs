//! `init --adopt`: a book for a crate that has none, with each source file as one chunk.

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
use crate::util::source::Source;
use crate::util::terminal::say;
use crate::util::{limits, paths, rust_items};

pub fn run(folder: &Path) -> Result {
    let root = &read::real_path(folder).map_err(project::io_error("open", folder))?;
    if !root.join(manifest::FILE).is_file() {
        let fault = error(format!("there is no `{}` in `{}`", manifest::FILE, folder.display()));
        return Err(fault.help("name the folder of a crate or a workspace").into());
    }
    if root.join(BookLayout::InPlace.config_path()).exists()
        || !walk::is_empty_folder(&root.join("book"))
    {
        let fault = error(format!("`{}` has a `book/` or a `book.toml` already", folder.display()));
        let help =
            "if that is a book, copy a file into a chunk of it and tangle; if not, move it away";
        return Err(fault.help(help).into());
    }
    let workspace = Workspace::load(root)?;
    let mut batch = Batch::default();
    let mut summary = "# Summary\n\n".to_owned();
    let mut pages = HashSet::new();
    for path in sources(root, &workspace) {
        match chapter(root, &path) {
            Ok(text) => {
                let page = page_name(&path, &mut pages);
                summary += &format!("- [`{path}`]({page})\n");
                batch.write(root.join("book/src").join(page), text);
            }
            Err(failure) => warning(format!("`{path}` is not adopted"))
                .note(&failure.headline().message)
                .print(),
        }
    }
    if pages.is_empty() {
        return Err(error("found no Rust file to adopt")
            .help("start a book with `init DIR`")
            .into());
    }
    let name = workspace.metadata.root_package().map(|package| package.name.to_string());
    let title =
        name.unwrap_or_else(|| root.file_name().unwrap_or_default().to_string_lossy().into());
    let config = format!("[book]\ntitle = {}\n", toml::Value::from(title));
    batch.write(root.join("book/src/SUMMARY.md"), summary);
    batch.write(root.join(BookLayout::Nested.config_path()), config);
    batch.commit()?;
    write_generated_files(root, Overwrite::No)?;
    if git::ignores(root, BookLayout::Nested.config_path()) {
        warning("git ignores `book/`, so the chapters would not be committed")
            .help("take that line out of `.gitignore`")
            .print();
    }
    say!(
        "wrote a chapter for each of {} files to {}\nEach file has gained an opening comment, and nothing else. \
         Try `tanglewood test` and `tanglewood serve`.",
        pages.len(),
        folder.join("book").join("src").display()
    );
    Ok(())
}

/// Each target's own file, and the modules of those that have a folder to themselves. Any other Rust
/// file may be a test's data, which the opening comment would change.
fn sources(root: &Path, workspace: &Workspace) -> Vec<String> {
    let mut found = BTreeSet::new();
    for package in &workspace.metadata.packages {
        let Some(top) = package.manifest_path.parent() else { continue };
        for target in &package.targets {
            let file = paths::resolve_dots(target.src_path.as_std_path());
            let is_first = file.ends_with("lib.rs") || file.ends_with("main.rs");
            let mut files = vec![file.clone()];
            if let Some(folder) = file.parent().filter(|folder| is_first && *folder != top) {
                files.extend(modules(folder));
            }
            for own in &files {
                if let Some(path) = paths::strip_folder(root, own)
                    && (*own == file || PackageIndex::on_disk(root).owner_or_root(&path) == top)
                {
                    found.insert(path);
                }
            }
        }
    }
    let mut found = Vec::from_iter(found);
    found.sort_by_cached_key(|path| reading_order(path));
    found
}

/// The Rust files under `folder` that some `mod` there names.
fn modules(folder: &Path) -> Vec<PathBuf> {
    let mut files = walk::unignored_files(folder, |_| false);
    files.retain(|file| file.extension().is_some_and(|end| end == "rs"));
    let mut declared = HashSet::new();
    for bytes in files.iter().flat_map(|file| read::bytes(file, limits::FILE_BYTES)).flatten() {
        for three in rust_items::significant_tokens(&String::from_utf8_lossy(&bytes)).windows(3) {
            if let ["mod", name, ";"] = three {
                declared.insert(name.to_string());
            } else if let ["path", "=", path] = three {
                let file =
                    path.trim_matches('"').trim_end_matches("/mod.rs").trim_end_matches(".rs");
                declared.extend(file.rsplit('/').next().map(str::to_owned));
            }
        }
    }
    files.retain(|file| {
        let module = if file.ends_with("mod.rs") { file.parent().unwrap_or(file) } else { file };
        module.file_stem().is_some_and(|name| declared.contains(&*name.to_string_lossy()))
    });
    files
}

/// `src/` comes before what tests it, and a module before those inside it.
fn reading_order(path: &str) -> Vec<String> {
    let steps = path.trim_end_matches(".rs").split('/');
    let rank = |step: &str| match step {
        "lib" | "main" | "mod" | "src" => String::new(),
        other => other.to_owned(),
    };
    steps.map(rank).collect()
}

/// A name that is safe in a link, and that no other page has.
fn page_name(path: &str, taken: &mut HashSet<String>) -> String {
    let stem =
        path.trim_end_matches(".rs").replace(|c| !parse::is_word_char(c), "-").to_lowercase();
    // With an ending, it cannot be one of mdBook's own pages, such as `print`.
    let mut page = format!("{stem}-rs.md");
    let mut count = 1;
    while !taken.insert(page.clone()) {
        count += 1;
        page = format!("{stem}-rs-{count}.md");
    }
    page
}

/// The chapter for a file, if tangling it gives that file back.
fn chapter(root: &Path, path: &str) -> Result<String> {
    let is_linked = read::real_path(&root.join(path)).is_ok_and(|real| real != root.join(path));
    let Some(source) = read::source(root, path)?.filter(|_| !is_linked) else {
        return Err(error("it is missing, or is behind a link").into());
    };
    let first = source.text.lines().next().unwrap_or_default();
    if first.contains("@generated") || first.starts_with("// This file is generated") {
        return Err(error("it says that it is generated").into());
    }
    let longest_run = source.text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat((longest_run + 1).max(3));
    let mut text = format!("# `{path}`\n\n{fence}rust\n<<file: {path}>>=\n");
    for line in source.text.split_terminator('\n') {
        text += &Line::escape(line);
        text.push('\n');
    }
    text += &format!("{fence}\n");

    let draft = (SummaryEntry::default(), Source::new(path, &*text));
    let (chapters, faults) = parse::parse_all([draft].into_iter());
    faults.into_result(())?;
    let graph = ChunkGraph::new(&chapters)?;
    match &tangle(&graph, Banner::Without)?[..] {
        [only]
            if only.path == path
                && only.matches_without_banner(&source.text)
                && text.len() <= limits::FILE_BYTES =>
        {
            Ok(text)
        }
        _ => Err(error("no chunk can hold it exactly").into()),
    }
}
