//! Bringing the generated files in line with the book, without losing anybody's edit.

use super::merge_base;
use super::merge_base::Base;
use super::status::{FileStatus, GeneratedFile, GeneratedFiles};
use crate::literate::tangle::Output;
use crate::project::backup::Backup;
use crate::project::lock_file::LockFile;
use crate::project::write::Batch;
use crate::project::{STATE_FOLDER, git, lock_file, write};
use crate::util::diagnostic::{Diagnostic, Diagnostics, Result, error, warning};
use crate::util::encoding::is_script;
use crate::util::tool_name::TOOL;

/// A file that tangling wrote or removed.
pub enum Change {
    Wrote(String),
    Removed(String),
}

impl Change {
    pub fn path(&self) -> &str {
        let (Self::Wrote(path) | Self::Removed(path)) = self;
        path
    }
}

impl std::fmt::Display for Change {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Wrote(path) => write!(f, "wrote {path}"),
            Self::Removed(path) => write!(f, "removed {path}"),
        }
    }
}

impl GeneratedFiles<'_> {
    fn wanted_lock(&self) -> LockFile {
        let mut lock = LockFile::default();
        for output in self.files.iter().filter_map(|target| target.output) {
            lock.set(output.path, &output.text);
        }
        lock
    }

    fn out_of_step(&self) -> impl Iterator<Item = &GeneratedFile<'_>> {
        self.files.iter().filter(|target| target.status != FileStatus::Current)
    }

    /// An error, with a diff, for each thing that tangling would change or refuse.
    pub fn differences(&self) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        let remedy = &format!("run `{TOOL} tangle`");
        for target in self.out_of_step() {
            let path = &target.path;
            let Some(output) = target.output else {
                diagnostics.push(error(format!("the book no longer names `{path}`")).help(remedy));
                continue;
            };
            diagnostics.push(match target.status {
                FileStatus::Edited | FileStatus::Foreign => {
                    refusal(target, output).note(target.diff())
                }
                FileStatus::Missing => fault(output, "is missing"),
                FileStatus::Misencoded if is_script(output.text.as_bytes()) => {
                    fault(output, "is a script, and is not saved as plain UTF-8 with LF line ends")
                }
                FileStatus::Misencoded => {
                    fault(output, "is not saved as UTF-8 with LF or CRLF line ends")
                }
                _ => fault(output, "is behind the book").note(target.diff()),
            });
        }
        if diagnostics.is_empty() && !(self.is_lock_canonical && self.lock == self.wanted_lock()) {
            diagnostics.push(
                error(format!("`{}` is out of date", lock_file::path(self.root))).help(remedy),
            );
        }
        diagnostics
    }

    /// Writes and removes what is needed.
    pub fn apply(&self, force: bool) -> Result<Vec<Change>> {
        let mut refusals = Diagnostics::default();
        let mut warnings = Diagnostics::default();
        let mut changing = vec![];
        for target in self.out_of_step() {
            match (target.output, target.has_user_edits()) {
                (Some(output), true) if !force => refusals.push(refusal(target, output)),
                (None, true) => warnings.push(orphan(target)),
                _ => changing.push(target),
            }
        }
        refusals.into_result(())?;
        for target in &self.files {
            // A script may be right in all but this.
            if target.status == FileStatus::Current && is_script(target.text_on_disk.as_bytes()) {
                write::make_executable(&target.real);
            }
        }
        let wanted = self.wanted_lock();
        let mut batch = Batch::default();
        let outputs: Vec<(&str, &str)> = self
            .files
            .iter()
            .filter_map(|target| Some((&*target.path, &*target.output?.text)))
            .collect();
        if changing.is_empty() && self.is_lock_canonical && self.lock == wanted {
            let bases = merge_base::parse(&self.bases);
            if outputs
                .iter()
                .any(|(path, text)| bases.get(path).is_none_or(|base| base.text != *text))
            {
                crate::project::ignore_in_git(&self.root.join(STATE_FOLDER), &mut batch);
                self.record_bases(&outputs, &mut batch);
                // A project that cannot be written to is up to date all the same.
                let _ = batch.commit();
            }
            return Ok(vec![]);
        }

        git::wait_until_idle(self.root)?;
        let mut backup = Backup::new("tangle");
        let mut journal = self.history.journal().clone();
        journal.record(&self.lock);
        journal.record(&wanted);
        journal.save(self.root, &mut batch);
        // While files change, the lock vouches for old and new alike, in case this run is killed.
        batch.write(
            self.root.join(lock_file::path(self.root)),
            self.lock.clone().union(&wanted).to_string(),
        );
        let mut changes = vec![];
        for target in &changing {
            let bytes = target.confirm()?;
            // A restored or dropped file may be the last copy of what a chapter once said.
            if target.has_user_edits()
                || target.status == FileStatus::Restored
                || target.output.is_none()
            {
                backup.keep(&target.path, bytes);
            }
            if let Some(output) = target.output {
                batch.write(target.real.clone(), &*output.text);
                changes.push(Change::Wrote(target.path.clone()));
            } else {
                batch.remove(target.real.clone());
                changes.push(Change::Removed(target.path.clone()));
            }
        }
        batch.write(self.root.join(lock_file::path(self.root)), wanted.to_string());
        self.record_bases(&outputs, &mut batch);
        backup.commit(self.project, batch)?;
        self.project.sink.emit(warnings);
        for removed in changing.iter().filter(|target| target.output.is_none()) {
            write::remove_empty_parents(self.root, &removed.real);
        }
        Ok(changes)
    }

    /// Adds to `batch` the record that the book now gives these texts, each for its path.
    pub fn record_stitched(&self, stitched: &[(&str, &str)], batch: &mut Batch) {
        let mut lock = self.lock.clone();
        let mut journal = self.history.journal().clone();
        let before = self.wanted_lock();
        for (hash, path) in
            before.entries().filter(|(_, path)| stitched.iter().any(|own| own.0 == *path))
        {
            // Whoever takes the edit out again by hand makes another edit, and does not restore a file.
            journal.forget(path, hash);
        }
        for (path, text) in stitched {
            lock.set(path, text);
        }
        journal.record(&lock);
        journal.save(self.root, batch);
        batch.write_durably(self.root.join(lock_file::path(self.root)), lock.to_string());
        self.record_bases(stitched, batch);
    }

    fn record_bases(&self, files: &[(&str, &str)], batch: &mut Batch) {
        let mut bases = merge_base::parse(&self.bases);
        // An edited file outlives its chapter, and can be stitched when that is back.
        bases.retain(|path, _| self.lock.has_path(path) || self.root.join(path).exists());
        for &(path, text) in files {
            bases.insert(path, Base { text, time: self.time });
        }
        merge_base::save(self.root, &bases, batch);
    }
}

/// Says `what` is wrong with a file, when tangling would mend it.
fn fault(output: &Output, what: &str) -> Diagnostic {
    error(format!("`{}` {what}", output.path))
        .at(output.definition.span())
        .help(format!("run `{TOOL} tangle`"))
}

pub fn orphan(target: &GeneratedFile) -> Diagnostic {
    warning(format!("the book no longer names `{}`, but it was edited, so it stays", target.path))
        .help("bring its chapter back and stitch, or remove it if you do not need it")
}

fn refusal(target: &GeneratedFile, output: &Output) -> Diagnostic {
    let force = format!("run `{TOOL} tangle --force`, which overwrites it and keeps a backup");
    let (what, help) = if target.conflict().is_some() {
        (
            "holds git's conflict markers",
            format!("make the chapters say what you want, and {force}"),
        )
    } else if target.status == FileStatus::Edited {
        (
            "was edited by hand",
            format!("run `{TOOL} stitch` to carry the edit into the book, or {force}"),
        )
    } else {
        let help =
            format!("move it away (`stitch` takes only files that the tool wrote), or {force}");
        ("exists, and the tool did not write it", help)
    };
    error(format!("`{}` {what}", target.path)).at(output.definition.span()).help(help)
}
