//! A learner's folder: what is in it now, and the verdict on that.

use super::handout::{Handout, Tampering};
use super::judge::{Judgement, Verdict, judge};
use super::progress::Record;
use super::{Package, Task};
use crate::project::write::Files;
use crate::project::{lock, read, walk};
use crate::text::diagnostic::Result;
use crate::text::invocation::TOOL;
use crate::text::{limits, paths};

pub struct Work<'a> {
    task: Task<'a>,
    files: Files,
}

impl<'a> Work<'a> {
    pub fn read(task: Task<'a>) -> Result<Self> {
        let folder = task.book.root.join(task.folder());
        let mut files = Files::new();
        let builds = folder.join("target");
        for file in walk::sources(&folder, move |inner| inner == builds) {
            let path = paths::slashed(file.strip_prefix(&folder).unwrap_or(&file));
            files.extend(read::bytes(&file, limits::EXPANDED_BYTES)?.map(|bytes| (path, bytes)));
        }
        Ok(Self { task, files })
    }

    /// A hash of the files that a person writes.
    pub fn fingerprint(&self) -> String {
        let own =
            self.files.iter().filter(|(path, _)| path.rsplit('/').next() != Some("Cargo.lock"));
        let hashes: String =
            own.flat_map(|(path, bytes)| [path.clone(), lock::hash(bytes)]).collect();
        lock::hash(hashes.as_bytes())
    }

    /// Judges the work by the tests that it came with. `fresh` is what the book would hand out today.
    pub fn judge(&self, record: &Record, fresh: &Package) -> Result<Judgement> {
        if let Some(handout) = Handout::find(&self.files, &self.task.folder())? {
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
             in it now.\n`{TOOL} exercise reset {}` starts afresh, and keeps a backup.",
            self.task.name()
        ));
        Ok(judgement)
    }

    fn judge_by(&self, handout: &Handout, fresh: &Package) -> Result<Judgement> {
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
