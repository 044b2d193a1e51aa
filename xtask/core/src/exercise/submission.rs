//! A learner's folder: what is in it now, and the verdict on that.

use std::path::Path;

use super::handout_record::{HandoutRecord, Tampering};
use super::judge::{Judgement, Verdict, judge};
use super::merge::Version;
use super::progress::ExerciseProgress;
use super::{CodeExercise, CurrentHandout, handout_record, merge};
use crate::project::write::Files;
use crate::project::{lock_file, read, walk};
use crate::util::diagnostic::Result;
use crate::util::tool_name::TOOL;
use crate::util::{limits, paths};

pub struct Submission<'a> {
    task: CodeExercise<'a>,
    pub files: Files,
}

impl<'a> Submission<'a> {
    pub fn read(task: CodeExercise<'a>) -> Result<Self> {
        Self::read_from(task, &task.book.root.join(task.folder()))
    }

    pub fn read_from(task: CodeExercise<'a>, folder: &Path) -> Result<Self> {
        let mut files = Files::new();
        let top = folder.to_owned();
        let is_apart = move |inner: &Path| {
            paths::strip_folder(&top, inner)
                .is_some_and(|path| path == "target" || is_editors(&path))
        };
        for file in walk::source_files(folder, is_apart) {
            let path = paths::with_forward_slashes(file.strip_prefix(folder).unwrap_or(&file));
            files.extend(read::bytes(&file, limits::EXPANDED_BYTES)?.map(|bytes| (path, bytes)));
        }
        Ok(Self { task, files })
    }

    /// A hash of the files that a verdict can depend on. `places` are those of the holes.
    pub fn fingerprint(&self, places: &[String]) -> String {
        self.hash(|path| is_code(path, places))
    }

    pub fn is_as_judged(&self, record: &ExerciseProgress) -> bool {
        // An older tool counted the README, and whatever else was there.
        let with_readme = |path: &str| is_code(path, &record.places) || path == "README.md";
        record.judged == self.fingerprint(&record.places)
            || record.judged == self.hash(with_readme)
            || record.judged == self.hash(|_| true)
    }

    fn hash(&self, counts: impl Fn(&str) -> bool) -> String {
        let mut hashes = String::new();
        for (path, bytes) in &self.files {
            if counts(path) && path.rsplit('/').next() != Some("Cargo.lock") {
                hashes.extend([path.clone(), lock_file::hash(bytes)]);
            }
        }
        lock_file::hash(hashes.as_bytes())
    }

    /// Whether every file of code is as it was handed out, or as the book would hand it out today.
    pub fn is_untouched(&self, fresh: &CurrentHandout) -> bool {
        let handout =
            self.files.get(handout_record::FILE).and_then(|bytes| HandoutRecord::from_bytes(bytes));
        let is_as_handed = |path: &str, bytes: &Vec<u8>| {
            fresh.files.get(path) == Some(bytes)
                || handout.as_ref().is_some_and(|handout| handout.is_untouched(path, bytes))
        };
        let has_hole = |path: &str| fresh.holes.iter().any(|hole| hole.path == path);
        let mut code = self.files.iter().filter(|(path, _)| {
            has_hole(path) || (path.ends_with(".rs") && !path.starts_with(".cargo/"))
        });
        self.files.contains_key(&fresh.tests) && code.all(|(path, bytes)| is_as_handed(path, bytes))
    }

    /// Judges the work by today's tests and code, whatever it came with. Of its files,
    /// only those with a hole count, and any Rust modules that were added.
    pub fn mark(mut self, fresh: &CurrentHandout, folder: &str) -> Result<Judgement> {
        let old = HandoutRecord::find(&self.files, folder, &self.task.book.project.sink)?;
        self.files.retain(|path, _| {
            let is_module = path.ends_with(".rs") && path.rsplit('/').next() != Some("build.rs");
            let is_added = is_module && !path.starts_with('.') && !fresh.files.contains_key(path);
            fresh.handout.holes_in(path) > 0 || is_added
        });
        let new = Version { files: &fresh.files, handout: &fresh.handout };
        self.files = merge::merge(&self.files, old.as_ref(), new, folder)?;
        self.judge_by(&fresh.handout, fresh)
    }

    /// Judges the work by the tests that it came with. `fresh` is what the book would hand out today.
    pub fn judge(&self, record: &ExerciseProgress, fresh: &CurrentHandout) -> Result<Judgement> {
        if let Some(handout) =
            HandoutRecord::find(&self.files, &self.task.folder(), &self.task.book.project.sink)?
        {
            return self.judge_by(&handout, fresh);
        }
        // Work that has no record of its tests may still have been given today's.
        let is_current = record.begun == fresh.fingerprint;
        if is_current || record.begun.is_empty() {
            let judgement = self.judge_by(&fresh.handout, fresh)?;
            if is_current || judgement.verdict != Verdict::DoesNotCompile {
                return Ok(judgement);
            }
        }
        let mut judgement = judge(self.task, self.files.clone(), fresh)?;
        judgement.notes.push(format!(
            "This folder has no record of the tests that it came with, so it was judged by those \
             in it now.\n`{TOOL} exercise update {}` brings in the book's, and keeps what you wrote.",
            self.task.name()
        ));
        Ok(judgement)
    }

    fn judge_by(&self, handout: &HandoutRecord, fresh: &CurrentHandout) -> Result<Judgement> {
        let mut files = self.files.clone();
        let folder = self.task.folder();
        let Tampering { undone, lasting } = handout.restore(&mut files);
        let mut judgement = judge(self.task, files, fresh)?;
        for path in undone {
            judgement.notes.push(format!("You changed {folder}/{path}. Its tests ran as handed out; `cargo test` in the folder runs yours."));
        }
        if !lasting.is_empty() && matches!(judgement.verdict, Verdict::Passed(_)) {
            judgement.verdict = Verdict::Altered(lasting.join(" and "));
        }
        Ok(judgement)
    }
}

/// Whether a folder is one in which an editor keeps its settings or its caches.
fn is_editors(path: &str) -> bool {
    const FOLDERS: &str = ".vscode .idea .vs .zed .helix .fleet .history .vim .nvim .cache";
    FOLDERS.split(' ').any(|name| path.rsplit('/').next() == Some(name))
}

/// Whether a file is code, or data among the code. Notes are not, nor is an editor's project file.
fn is_code(path: &str, places: &[String]) -> bool {
    let is_note = [".md", ".txt"].iter().any(|end| path.ends_with(end));
    let is_among_code = path.split('/').any(|step| ["src", "tests", "examples"].contains(&step));
    let is_hole =
        places.iter().any(|place| place.rsplit_once(':').is_some_and(|own| own.0 == path));
    let is_rust =
        path.ends_with(".rs") || path.ends_with("Cargo.toml") || path.starts_with(".cargo/");
    is_rust || is_hole || path == handout_record::FILE || (is_among_code && !is_note)
}
