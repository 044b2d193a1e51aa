//! A book's exercises, and a learner's work on them.

use toml_edit::value;

use super::judge::{Judgement, Verdict};
use super::progress::{Progress, unused_name};
use super::work::Work;
use super::{Package, Task, WORK, brief, handout, relay};
use crate::cargo::{config, manifest};
use crate::project::write::{self, Batch};
use crate::project::{self, Book, walk};
use crate::text::diagnostic::{Result, error};
use crate::text::invocation::TOOL;
use crate::text::paths;

pub struct Course<'a> {
    pub book: &'a Book<'a>,
    pub tasks: Vec<Task<'a>>,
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
        Progress::load(self.book.root)
    }

    /// The named exercise; or the latest, if it is unsolved; or the first unsolved one.
    pub fn choose(&self, name: Option<&str>) -> Result<Option<Task<'a>>> {
        if let Some(name) = name {
            return super::named(&self.tasks, name).map(Some);
        }
        let progress = self.progress()?;
        let latest = self.tasks.iter().find(|task| task.name() == progress.latest);
        let is_on_it = latest.is_some_and(|task| !task.is_solved(&progress));
        self.first_unsolved(if is_on_it { &progress.latest } else { "" })
    }

    /// The first unsolved exercise from the named one on, going round.
    pub fn first_unsolved(&self, from: &str) -> Result<Option<Task<'a>>> {
        let progress = self.progress()?;
        let start = self.tasks.iter().position(|task| task.name() == from).unwrap_or(0);
        let (earlier, later) = self.tasks.split_at(start);
        Ok(later.iter().chain(earlier).copied().find(|task| !task.is_solved(&progress)))
    }
}

impl Task<'_> {
    pub fn is_begun(self) -> bool {
        !walk::is_vacant(&self.book.root.join(self.folder()))
    }

    /// Whether the work that passed is the work that is there now.
    pub fn is_solved(self, progress: &Progress) -> bool {
        let record = progress.of(self.name());
        record.solved
            && (record.judged.is_empty()
                || Work::read(self).is_ok_and(|work| work.fingerprint() == record.judged))
    }

    /// What the book would hand out today.
    pub fn fresh(self) -> Result<Package> {
        let mut package = Package::new(self, self.starter())?;
        brief::add(&mut package, self);
        Ok(package)
    }

    /// Writes the exercise's folder.
    pub fn begin(self, package: &Package) -> Result {
        let root = self.book.root;
        let mut files = package.files.clone();
        // Cargo would take two exercises that shared their builds for one package.
        config::edit(&mut files, config::FILE, |config| {
            for setting in ["target-dir", "build-dir"] {
                manifest::table(config, &["build"]).insert(setting, value("target"));
            }
        })?;
        if project::has_alias(root) {
            relay::add(&mut files)?;
        }
        files.insert(handout::FILE.to_owned(), package.handout.to_bytes());
        let mut batch = Batch::default();
        batch.write_changed(&root.join(self.folder()), files);
        batch.commit()?;
        Progress::update(root, self.name(), |record| {
            record.solved = false;
            record.begun = package.fingerprint.clone();
            record.places = package.holes.iter().map(ToString::to_string).collect();
        })
    }

    /// Moves the learner's files to a new backup, and gives its path from the project.
    pub fn set_aside(self) -> Result<String> {
        let root = self.book.root;
        let folder = root.join(self.folder());
        let backup = unused_name(&root.join(WORK).join(".backups").join(self.name()));
        let mut files = walk::everything(&folder)?;
        // The relay may be running from among the builds, and a repository is the learner's own.
        files.retain(|path| !path.starts_with("target/") && !path.starts_with(".git/"));
        write::move_files(&files, &folder, &backup)?;
        Ok(paths::within(root, &backup).unwrap_or_default())
    }

    /// Judges the work, which is begun if need be, and records the verdict. Gives the places to edit too.
    pub fn judge(self) -> Result<(Judgement, Vec<String>)> {
        let name = self.name();
        let fresh = self.fresh()?;
        if !self.is_begun() {
            self.begin(&fresh)?;
        }
        let mut record = Progress::load(self.book.root)?.of(name);
        let work = Work::read(self)?;
        let mut judgement = work.judge(&record, &fresh)?;
        Progress::update(self.book.root, name, |record| {
            record.solved = matches!(judgement.verdict, Verdict::Passed(_));
            record.judged = work.fingerprint();
        })?;
        if !record.begun.is_empty() && record.begun != fresh.fingerprint {
            judgement.notes.push(format!(
                "This exercise has changed in the book since you began it. Your copy is untouched;\n\
                 `{TOOL} exercise reset {name}` gives you the new one and keeps a backup."
            ));
        }
        if record.places.is_empty() {
            record.places = fresh.holes.iter().map(ToString::to_string).collect();
        }
        Ok((judgement, record.places))
    }
}
