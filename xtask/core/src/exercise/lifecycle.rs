//! The life of an exercise's folder, `work/NAME`: it is begun, attempted, updated and backed up.
//!
//! The `exercise` commands call these methods. They write the learner's folder and the progress file,
//! and leave building, judging and merging to the other modules (see [the overview](super)).
//!
//! The *handout* is the cargo package that the learner is given, and a *hole* is a place in it where
//! the learner has to write. The *record* is a file in the folder that stores what was handed out.

use std::path::PathBuf;

use toml_edit::value;

use super::handout::CurrentHandout;
use super::handout_record::{self, HandoutRecord};
use super::hole::Hole;
use super::instructions::{self, README};
use super::merge::{Losses, Merge, Merged};
use super::progress::{Progress, unused_numbered_path};
use super::submission::Submission;
use super::verdict::{Judgement, Verdict};
use super::work::{Handouts, learner_text};
use super::{CodeExercise, WORK_FOLDER, xtask_forwarder};
use crate::cargo::copy::Destination;
use crate::cargo::{config, manifest};
use crate::legacy;
use crate::project::write::{Batch, Files};
use crate::project::{has_xtask_alias, walk, write};
use crate::util::diagnostic::{Result, error};
use crate::util::log::OkOrLog;
use crate::util::paths;
use crate::util::tool_name::TOOL;

/// The result of judging the work in an exercise's folder.
pub struct Attempt {
    pub judgement: Judgement,
    /// Where the learner has to write.
    pub holes: Vec<Hole>,
    /// Whether all the code is still as it was handed out.
    pub is_untouched: bool,
}

/// The result of bringing the book's changes into an exercise's folder.
pub struct Update {
    /// The copy of the folder from before the update, relative to the project.
    pub backup: String,
    pub losses: Losses,
}

/// The contents of a newly begun folder.
struct NewFolder {
    /// The handout, the record's file, and what cargo needs in order to run in the folder.
    files: Files,
    record: HandoutRecord,
}

impl CodeExercise<'_> {
    pub fn is_begun(self) -> bool {
        !walk::is_empty_folder(&self.folder_path())
    }

    /// Returns whether the exercise has passed, and its code has not changed since.
    pub fn is_solved(self, progress: &Progress) -> bool {
        let saved = progress.of(self.name());
        if !saved.solved {
            return false;
        }
        if legacy::exercise::is_solved_without_fingerprint(&saved) {
            return true;
        }
        let action = format!("read the work on {}", self.name());
        let Some(submission) = Submission::read(self).ok_or_log(action) else { return false };
        saved.submission_fingerprint == Some(submission.fingerprint(&saved.holes()))
            || legacy::exercise::matches_whole_folder_fingerprint(&submission, &saved)
    }

    /// Returns whether the book has changed the code or the tests that the learner was given.
    ///
    /// `exercise list` asks this of every exercise, so only the files in the folder's record are compared.
    /// A file that the book has added, with no change to any other file, is not noticed.
    pub fn has_changed_in_book(self, progress: &Progress) -> Result<bool> {
        if !self.is_begun() {
            return Ok(false);
        }
        let saved = progress.of(self.name());
        let submission = Submission::read(self)?;
        let given = HandoutRecord::load_unchecked(&submission.files).unwrap_or_default();
        let partial = CurrentHandout::for_recorded_paths(self, &given)?;
        if !submission.is_out_of_date(&saved, &partial) {
            return Ok(false);
        }
        if !saved.was_begun_from(&partial) {
            return Ok(true);
        }
        // The tangled code is the same, so only the instructions or a hand-written file differ. Build the
        // whole handout, to see whether the exercise still uses that file.
        Ok(submission.is_out_of_date(&saved, &CurrentHandout::new(self)?))
    }

    /// Writes the handout to the exercise's folder.
    pub fn begin(self, current: &CurrentHandout) -> Result {
        self.book.project.sink.emit(current.warnings.clone());
        let mut batch = Batch::default();
        batch.write_changed(
            &self.folder_path(),
            self.new_folder(current, Destination::Project)?.files,
        );
        batch.commit()?;
        self.save_as_begun(current)
    }

    /// Returns the files of a folder that a student can work in without the project or the tool.
    pub fn standalone_files(self, handout: &CurrentHandout) -> Result<Files> {
        Ok(self.new_folder(handout, Destination::Anywhere)?.files)
    }

    fn new_folder(self, current: &CurrentHandout, destination: Destination) -> Result<NewFolder> {
        let mut files = current.files.clone();
        // Each exercise has its own build folder. If two exercises shared one, cargo would treat
        // them as the same package.
        config::edit(&mut files, config::FILE, |config| {
            for setting in ["target-dir", "build-dir"] {
                manifest::table_or_insert(config, &["build"]).insert(setting, value("target"));
            }
        })?;
        // If the project has `cargo xtask`, make that command work in this folder too.
        if destination == Destination::Project && has_xtask_alias(self.book.root) {
            xtask_forwarder::add(&mut files)?;
        }
        let mut record = current.record.clone();
        record.add_final_files(&files);
        files.insert(handout_record::FILE.to_owned(), record.to_bytes());
        Ok(NewFolder { files, record })
    }

    fn save_as_begun(self, current: &CurrentHandout) -> Result {
        Progress::update(self.book.project, self.name(), |saved| {
            saved.solved = false;
            saved.handout_fingerprint = Some(current.fingerprint.clone());
            saved.set_holes(&current.holes);
        })
    }

    /// Judges the learner's work by the tests as they were handed out, and saves the verdict. Begins
    /// the exercise first if need be.
    pub fn attempt(self) -> Result<Attempt> {
        let name = self.name();
        let current = CurrentHandout::new(self)?;
        if !self.is_begun() {
            self.begin(&current)?;
        }
        let saved = Progress::load(self.book.project)?.of(name);
        let submission = Submission::read(self)?;
        let mut judgement = submission.judge(&saved, &current)?;
        Progress::update(self.book.project, name, |saved| {
            saved.solved = judgement.verdict == Verdict::Passed;
            saved.submission_fingerprint = Some(submission.fingerprint(&saved.holes()));
        })?;

        if submission.is_out_of_date(&saved, &current) {
            judgement.notes.push(format!(
                "This exercise has changed in the book since you began it. Your copy is untouched;\n\
                 `{TOOL} exercise update {name}` brings in the new one, and keeps what you wrote."
            ));
        }
        // No holes are saved if the progress file was lost after the exercise was begun.
        let mut holes = saved.holes();
        if holes.is_empty() {
            holes.clone_from(&current.holes);
        }
        Ok(Attempt { judgement, holes, is_untouched: submission.is_untouched(&current) })
    }

    /// Merges the book's new code and tests into the learner's folder, after backing the folder up.
    /// Returns `None` if the folder is already up to date.
    pub fn update(self) -> Result<Option<Update>> {
        let folder = self.folder();
        let current = CurrentHandout::new(self)?;
        let new = self.new_folder(&current, Destination::Project)?;
        let submission = Submission::read(self)?;
        let given = HandoutRecord::load(&submission.files, &folder, &self.book.project.sink)?;
        let saved = Progress::load(self.book.project)?.of(self.name());
        if given.is_some()
            && saved.was_begun_from(&current)
            && !submission.is_out_of_date(&saved, &current)
        {
            return Ok(None);
        }
        let handouts =
            Handouts { given: given.as_ref(), new_files: &new.files, new_record: &new.record };
        for Hole { path, .. } in saved.holes() {
            if new.record.hole_count(handouts.new_path_of(&path)) == 0 {
                let message = format!("the exercise no longer has a hole in `{folder}/{path}`");
                return Err(error(message).into());
            }
        }
        let merge = Merge { handouts, book: self.book, folder: &folder };
        let Merged { mut files, losses } = merge.apply(&handouts.work_in(&submission.files))?;
        self.renew_instructions(&mut files, &submission, &current);
        let backup = self.replace_files(&submission.files, files)?;
        self.save_as_begun(&current)?;
        Ok(Some(Update { backup, losses }))
    }

    /// The comment with the instructions stands in a hole, so the merge has kept the old one.
    fn renew_instructions(self, merged: &mut Files, old: &Submission, current: &CurrentHandout) {
        let recorded = HandoutRecord::load_unchecked(&old.files)
            .and_then(|given| Some(given.pieces(README)?.concat()));
        let Some(old_readme) = recorded.or_else(|| learner_text(README, old.files.get(README)?))
        else {
            return;
        };
        for Hole { path, .. } in &current.holes {
            if let Some(bytes) = merged.get_mut(path)
                && Some(&*bytes) != current.files.get(path)
                && let Ok(code) = str::from_utf8(bytes)
                && let Some(renewed) = instructions::renew_comment(code, &old_readme, self)
            {
                *bytes = renewed.into();
                return;
            }
        }
    }

    /// Copies `old_files` to a new backup, and writes `new_files` in their place. Returns the backup's
    /// path relative to the project.
    fn replace_files(self, old_files: &Files, new_files: Files) -> Result<String> {
        let folder = self.folder_path();
        let backup = self.new_backup_path();
        let mut batch = Batch::default();
        for (path, bytes) in old_files {
            batch.write_durably(backup.join(path), bytes.clone());
        }
        for path in old_files.keys().filter(|path| !new_files.contains_key(*path)) {
            batch.remove(folder.join(path));
        }
        batch.write_changed(&folder, new_files);
        batch.commit()?;
        Ok(paths::strip_folder(self.book.root, &backup).unwrap_or_default())
    }

    /// Moves the learner's files to a new backup, and returns its path relative to the project.
    pub fn move_to_backup(self) -> Result<String> {
        let folder = self.folder_path();
        let backup = self.new_backup_path();
        let mut files = walk::all_files(&folder)?;
        // Two folders stay in place. `target` may hold the running program that forwards `cargo xtask`
        // to this tool, and `.git` is the learner's own repository.
        files.retain(|path| !path.starts_with("target/") && !path.starts_with(".git/"));
        write::move_files(&files, &folder, &backup)?;
        Ok(paths::strip_folder(self.book.root, &backup).unwrap_or_default())
    }

    fn new_backup_path(self) -> PathBuf {
        unused_numbered_path(&self.book.root.join(WORK_FOLDER).join(".backups").join(self.name()))
    }
}
