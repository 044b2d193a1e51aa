//! Where a project keeps its book, and finding the project from a folder inside it.

use std::path::{Path, PathBuf};

use super::{STATE_FOLDER, io_error, read};
use crate::util::diagnostic::{Result, error};

#[derive(Clone, Copy, PartialEq)]
pub enum BookLayout {
    /// The book is in `book/`, beside the code.
    Nested,
    /// `book.toml` is at the top, as mdBook has it.
    InPlace,
}

impl BookLayout {
    pub fn of(root: &Path) -> Self {
        let has = |path| root.join(path).is_file();
        // If the chapters are at the top, mdBook copies `book.toml` into its output, which is `book/`.
        let is_nested = has("book/book.toml") && !has("book/index.html");
        if has("book.toml") && !is_nested { Self::InPlace } else { Self::Nested }
    }

    /// The folder of `book.toml`, from the project's.
    pub fn folder(self) -> &'static str {
        match self {
            Self::Nested => "book",
            Self::InPlace => "",
        }
    }

    pub fn config_path(self) -> &'static str {
        match self {
            Self::Nested => "book/book.toml",
            Self::InPlace => "book.toml",
        }
    }

    pub fn lock_file_path(self) -> &'static str {
        match self {
            Self::Nested => "book/tanglewood.lock",
            Self::InPlace => "tanglewood.lock",
        }
    }

    pub fn allowed_names_path(self) -> &'static str {
        match self {
            Self::Nested => "book/allowed-names.txt",
            Self::InPlace => "allowed-names.txt",
        }
    }
}

/// The real path of `given`, or of the nearest folder upward that holds a book.
pub fn find_root(given: Option<&Path>) -> Result<PathBuf> {
    let start = given.unwrap_or(Path::new("."));
    let start = read::real_path(start).map_err(io_error("open", start))?;
    let fault = match root_above(&start) {
        Some(root) if given.is_none() || root == start => return Ok(root),
        Some(_) if could_stand_alone(&start) => return Ok(start),
        Some(root) => error(format!("`{}` is not the top of a project", start.display()))
            .help(format!("name `{}`", root.display())),
        None => {
            let above = if given.is_some() { "" } else { " or any folder above it" };
            let place = start.display();
            error(format!("there is no `book/book.toml` or `book.toml` in `{place}`{above}")).help(
                "run this inside a project, name one with `--root DIR`, or start one with \
                 `init DIR` or `init --adopt DIR`",
            )
        }
    };
    Err(fault.into())
}

/// The project that holds a file or a folder.
pub fn root_above(path: &Path) -> Option<PathBuf> {
    let is_root = |folder: &&Path| {
        folder.join(BookLayout::of(folder).config_path()).is_file()
            && (BookLayout::of(folder) == BookLayout::Nested
                || !folder.ancestors().any(is_a_projects_book))
    };
    read::real_path(path.ancestors().find(is_root)?).ok()
}

/// Whether `folder` is the `book/` of the project above it. A clone may have that name by chance.
fn is_a_projects_book(folder: &Path) -> bool {
    let has_beside = |name| folder.with_file_name(name).exists();
    // With no `.git` of its own, it is part of any repository that it lies in.
    let is_held =
        has_beside(".gitmodules") || (has_beside(".git") && !folder.join(".git").exists());
    let has_project_above = is_held || has_beside("Cargo.toml") || has_beside(STATE_FOLDER);
    folder.ends_with("book")
        && folder.join("book.toml").is_file()
        && (has_project_above || !could_stand_alone(folder))
}

fn could_stand_alone(folder: &Path) -> bool {
    folder.join("book.toml").is_file()
        && [".git", "Cargo.toml"].iter().any(|name| folder.join(name).exists())
}
