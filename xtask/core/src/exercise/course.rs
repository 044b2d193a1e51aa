//! A book's exercises, and which of them a command is about.

use std::path::{Path, PathBuf};

use super::progress::Progress;
use super::{CodeExercise, WORK};
use crate::cargo::manifest;
use crate::project::{Book, read};
use crate::util::diagnostic::{Result, error};
use crate::util::paths;

pub struct Course<'a> {
    pub book: &'a Book<'a>,
    pub tasks: Vec<CodeExercise<'a>>,
}

impl<'a> Course<'a> {
    pub fn new(book: &'a Book) -> Result<Self> {
        let tasks = super::all(book);
        if tasks.is_empty() {
            let help = "begin one with a heading like \"Exercise `name` (easy): Title\"";
            return Err(error("this book has no exercises").help(help).into());
        }
        Ok(Self { book, tasks })
    }

    pub fn progress(&self) -> Result<Progress> {
        Progress::load(self.book.project)
    }

    /// The exercise that a name or a path means.
    pub fn named(&self, name: &str) -> Result<CodeExercise<'a>> {
        let is_path = !self.tasks.iter().any(|task| task.name() == name);
        let from_path = self.folder_around(&here().join(name)).filter(|_| is_path);
        super::named(&self.tasks, from_path.as_deref().unwrap_or(name))
    }

    /// The name of the folder of work that `path` is, or is in.
    fn folder_around(&self, path: &Path) -> Option<String> {
        let work = read::real_path(&self.book.root.join(WORK)).ok()?;
        let inside = paths::strip_folder(&work, &read::real_path(path).ok()?)?;
        let name = inside.split('/').next()?;
        (!name.is_empty() && !name.starts_with('.')).then(|| name.to_owned())
    }

    /// The folders in `work` that belong to no exercise of the book.
    pub fn orphans(&self, work: &Path) -> Vec<String> {
        let mut names = vec![];
        for entry in work.read_dir().into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_known = self.tasks.iter().any(|task| task.name() == name);
            if !is_known && !name.starts_with('.') && entry.path().join(manifest::FILE).exists() {
                names.push(name);
            }
        }
        names.sort();
        names
    }

    /// The named exercise; or the one whose folder we are in; or the latest, if it is unsolved;
    /// or the first unsolved one.
    pub fn choose(&self, name: Option<&str>) -> Result<Option<CodeExercise<'a>>> {
        if let Some(name) = name {
            return self.named(name).map(Some);
        } else if let Some(name) = self.folder_around(&here()) {
            return super::named(&self.tasks, &name).map(Some);
        }
        let progress = self.progress()?;
        let latest = self.tasks.iter().find(|task| task.name() == progress.latest);
        let is_on_it = latest.is_some_and(|task| !task.is_solved(&progress));
        self.first_unsolved(if is_on_it { &progress.latest } else { "" })
    }

    /// The first unsolved exercise from the named one on, going round.
    pub fn first_unsolved(&self, from: &str) -> Result<Option<CodeExercise<'a>>> {
        let progress = self.progress()?;
        let start = self.tasks.iter().position(|task| task.name() == from).unwrap_or(0);
        let (earlier, later) = self.tasks.split_at(start);
        Ok(later.iter().chain(earlier).copied().find(|task| !task.is_solved(&progress)))
    }
}

/// The folder in which the command was typed. The relay has to leave it, and says which it was.
pub fn here() -> PathBuf {
    std::env::var_os("TANGLEWOOD_FROM").map_or_else(|| ".".into(), PathBuf::from)
}
