//! The life of one exercise's folder: begun, judged, updated and set aside.

use std::path::{Path, PathBuf};

use toml_edit::value;

use super::handout_record::HandoutRecord;
use super::judge::{Judgement, Verdict};
use super::merge::Version;
use super::progress::{Progress, unused_name};
use super::submission::Submission;
use super::{
    CodeExercise, CurrentHandout, WORK, handout, handout_record, instructions, merge,
    xtask_forwarder,
};
use crate::cargo::{config, manifest};
use crate::literate::tangle::{Banner, tangle};
use crate::project;
use crate::project::write::{Batch, Files};
use crate::project::{walk, write};
use crate::util::diagnostic::{Result, error};
use crate::util::paths;
use crate::util::tool_name::TOOL;

pub struct Updated {
    pub backup: String,
    /// Whether changes outside the holes could be told from the book's, and so were kept.
    pub is_whole: bool,
}

/// The outcome of judging the work in an exercise's folder.
pub struct Attempt {
    pub judgement: Judgement,
    /// Where the holes are, such as `src/lib.rs:5`.
    pub places: Vec<String>,
    /// Whether the learner has yet to change any code.
    pub is_untouched: bool,
}

impl CodeExercise<'_> {
    pub fn is_begun(self) -> bool {
        !walk::is_empty_folder(&self.book.root.join(self.folder()))
    }

    /// Whether the work that passed is the work that is there now.
    pub fn is_solved(self, progress: &Progress) -> bool {
        let record = progress.of(self.name());
        record.solved
            && (record.judged.is_empty()
                || Submission::read(self).is_ok_and(|work| work.is_as_judged(&record)))
    }

    /// Whether the book would now hand out other code than the learner was given.
    pub fn has_changed(self, progress: &Progress) -> bool {
        let begun = progress.of(self.name()).begun;
        if begun.is_empty() || !self.is_begun() {
            return false;
        }
        let graph = self.graph().with_overrides(self.parts_in(self.starter()));
        tangle(&graph, Banner::Without).is_ok_and(|outputs| handout::fingerprint(&outputs) != begun)
    }

    /// What the book would hand out today.
    pub fn fresh(self) -> Result<CurrentHandout> {
        let mut package = CurrentHandout::new(self, self.starter())?;
        instructions::add(&mut package, self);
        Ok(package)
    }

    /// The files of a new folder, and the record of them, which is among them.
    fn handed(self, package: &CurrentHandout) -> Result<(Files, HandoutRecord)> {
        let mut files = package.files.clone();
        // Cargo would take two exercises that shared their builds for one package.
        config::edit(&mut files, config::FILE, |config| {
            for setting in ["target-dir", "build-dir"] {
                manifest::table(config, &["build"]).insert(setting, value("target"));
            }
        })?;
        if project::has_alias(self.book.root) {
            xtask_forwarder::add(&mut files)?;
        }
        let mut record = package.handout.clone();
        record.seal(&files);
        files.insert(handout_record::FILE.to_owned(), record.to_bytes());
        Ok((files, record))
    }

    /// Writes the exercise's folder.
    pub fn begin(self, package: &CurrentHandout) -> Result {
        let mut batch = Batch::default();
        batch.write_changed(&self.book.root.join(self.folder()), self.handed(package)?.0);
        batch.commit()?;
        self.note_begun(package)
    }

    fn note_begun(self, package: &CurrentHandout) -> Result {
        Progress::update(self.book.project, self.name(), |record| {
            record.solved = false;
            record.begun = package.fingerprint.clone();
            record.places = package.holes.iter().map(ToString::to_string).collect();
        })
    }

    /// Brings in the book's new code and tests, unless there are none.
    pub fn update(self) -> Result<Option<Updated>> {
        let (root, folder) = (self.book.root, self.folder());
        let package = self.fresh()?;
        let (files, record) = self.handed(&package)?;
        let theirs = Submission::read(self)?.files;
        let old = HandoutRecord::find(&theirs, &folder, &self.book.project.sink)?;
        let begun = Progress::load(self.book.project)?.of(self.name());
        if begun.begun == package.fingerprint && old.is_some() {
            return Ok(None);
        }
        let moved = begun.places.iter().filter_map(|place| Some(place.rsplit_once(':')?.0));
        if let Some(path) = moved.into_iter().find(|path| record.holes_in(path) == 0) {
            return Err(
                error(format!("the exercise no longer has a hole in `{folder}/{path}`")).into()
            );
        }
        let new = Version { files: &files, handout: &record };
        let merged = merge::merge(&theirs, old.as_ref(), new, &folder)?;

        let backup = self.new_backup();
        let mut batch = Batch::default();
        for (path, bytes) in &theirs {
            batch.write_durably(backup.join(path), bytes.clone());
        }
        for path in theirs.keys().filter(|path| !merged.contains_key(*path)) {
            batch.remove(root.join(&folder).join(path));
        }
        batch.write_changed(&root.join(&folder), merged);
        batch.commit()?;
        self.note_begun(&package)?;
        let backup = paths::strip_folder(root, &backup).unwrap_or_default();
        Ok(Some(Updated { backup, is_whole: old.is_some_and(|old| old.is_whole()) }))
    }

    /// Judges the work in `folder` by the book as it is now, and changes nothing.
    pub fn mark(self, folder: &Path) -> Result<Judgement> {
        Submission::read_from(self, folder)?
            .mark(&self.fresh()?, &paths::with_forward_slashes(folder))
    }

    fn new_backup(self) -> PathBuf {
        unused_name(&self.book.root.join(WORK).join(".backups").join(self.name()))
    }

    /// Moves the learner's files to a new backup, and gives its path from the project.
    pub fn set_aside(self) -> Result<String> {
        let root = self.book.root;
        let folder = root.join(self.folder());
        let backup = self.new_backup();
        let mut files = walk::all_files(&folder)?;
        // The relay may be running from among the builds, and a repository is the learner's own.
        files.retain(|path| !path.starts_with("target/") && !path.starts_with(".git/"));
        write::move_files(&files, &folder, &backup)?;
        Ok(paths::strip_folder(root, &backup).unwrap_or_default())
    }

    /// Judges the work, which is begun if need be, and records the verdict.
    pub fn judge(self) -> Result<Attempt> {
        let name = self.name();
        let fresh = self.fresh()?;
        if !self.is_begun() {
            self.begin(&fresh)?;
        }
        let mut record = Progress::load(self.book.project)?.of(name);
        let work = Submission::read(self)?;
        let mut judgement = work.judge(&record, &fresh)?;
        Progress::update(self.book.project, name, |record| {
            record.solved = matches!(judgement.verdict, Verdict::Passed(_));
            record.judged = work.fingerprint(&record.places);
        })?;
        if !record.begun.is_empty() && record.begun != fresh.fingerprint {
            judgement.notes.push(format!(
                "This exercise has changed in the book since you began it. Your copy is untouched;\n\
                 `{TOOL} exercise update {name}` brings in the new one, and keeps what you wrote."
            ));
        }
        if record.places.is_empty() {
            record.places = fresh.holes.iter().map(ToString::to_string).collect();
        }
        Ok(Attempt { judgement, places: record.places, is_untouched: work.is_untouched(&fresh) })
    }
}
