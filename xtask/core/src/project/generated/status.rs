//! How each generated file on disk stands to the book, and who made it so.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use super::known_hashes::KnownHashes;
use super::merge_base;
use crate::literate::tangle::Output;
use crate::project::lock_file::LockFile;
use crate::project::{Project, STATE_FOLDER, git, lock_file, read};
use crate::util::diagnostic::{Diagnostics, Result, error};
use crate::util::{diff, encoding, limits, paths};

/// Leaves room for CRLF and UTF-16 on the largest file that can be tangled.
const MOST_BYTES: usize = 4 * limits::EXPANDED_BYTES;

#[derive(Clone, Copy, PartialEq)]
pub enum FileStatus {
    Current,
    Missing,
    /// The book's text, saved in a way that a compiler would not read.
    Misencoded,
    /// Just as the tool last wrote it; or written by hand, and then copied into the book.
    Behind,
    /// An earlier output of the tool, or git's merge of two.
    Restored,
    /// The tool wrote it, and somebody has changed it since.
    Edited,
    /// The tool never wrote it.
    Foreign,
}

/// A file that the book names, or once named, as it is on disk.
pub struct GeneratedFile<'o> {
    pub path: String,
    /// Where the path leads, links followed.
    pub real: PathBuf,
    pub status: FileStatus,
    /// With LF line ends; empty if the file is missing.
    pub text_on_disk: String,
    /// Nothing if the book no longer names the file.
    pub output: Option<&'o Output<'o>>,
}

impl GeneratedFile<'_> {
    /// Whether the file holds a person's work.
    pub fn has_user_edits(&self) -> bool {
        matches!(self.status, FileStatus::Edited | FileStatus::Foreign)
    }

    pub fn diff(&self) -> String {
        let wanted = self.output.map_or("", |output| &output.text);
        let diff = diff::unified([&self.text_on_disk, wanted], ["on disk", "from the book"]);
        let mut lines: Vec<&str> = diff.lines().take(201).collect();
        if let Some(last) = lines.get_mut(200) {
            *last = "...";
        }
        lines.join("\n")
    }

    /// Where a conflict marker stands, unless the book itself has one there.
    pub fn conflict(&self) -> Option<usize> {
        let is_meant =
            self.output.is_some_and(|output| git::find_conflict_marker(&output.text).is_some());
        git::find_conflict_marker(&self.text_on_disk).filter(|_| !is_meant)
    }

    /// The file's bytes, read again to make sure that nobody has saved it since the survey.
    pub fn confirm(&self) -> Result<Vec<u8>> {
        let bytes = read::bytes(&self.real, MOST_BYTES)?.unwrap_or_default();
        if text_of(bytes.clone()) == self.text_on_disk {
            return Ok(bytes);
        }
        Err(error(format!("`{}` was saved just now", self.path)).help("run this again").into())
    }
}

/// The book's outputs side by side with the disk.
pub struct GeneratedFiles<'o> {
    pub(super) project: &'o Project,
    pub(super) root: &'o Path,
    pub files: Vec<GeneratedFile<'o>>,
    pub lock: LockFile,
    pub(super) is_lock_canonical: bool,
    pub(super) history: KnownHashes<'o>,
    /// The record of [`base`].
    pub(super) bases: String,
    /// When the survey began, from the Unix epoch.
    pub(super) time: Duration,
}

impl<'o> GeneratedFiles<'o> {
    /// `inputs` are the book's own files, which no target may replace.
    pub fn inspect(
        project: &'o Project,
        inputs: &[&str],
        outputs: &'o [Output<'o>],
    ) -> Result<Self> {
        let root = &*project.root;
        let (lock, is_lock_canonical) = LockFile::load(root)?;
        let mut survey = Self {
            project,
            root,
            files: vec![],
            lock,
            is_lock_canonical,
            history: KnownHashes::new(project),
            bases: merge_base::load(root),
            time: UNIX_EPOCH.elapsed().unwrap_or_default(),
        };
        let mut taken = HashMap::new();
        for path in inputs.iter().chain([&lock_file::path(root)]) {
            if let Ok(real) = read::real_path(&root.join(path)) {
                taken.insert(real, "it is one of the book's own files");
            }
        }
        let mut diagnostics = Diagnostics::default();
        for output in outputs {
            match claim(root, output.path, &mut taken) {
                Ok(real) => {
                    let target =
                        diagnostics.collect_errors(survey.examine(output.path, real, Some(output)));
                    survey.files.extend(target);
                }
                Err(fault) => diagnostics.push(
                    error(format!("cannot tangle to `{}`: {fault}", output.path))
                        .at(output.definition.span())
                        .help("choose another path, or move what is in the way"),
                ),
            }
        }
        let named: HashSet<&str> = outputs.iter().map(|output| output.path).collect();
        for path in survey.lock.paths().filter(|path| !named.contains(path)) {
            if let Ok(real) = claim(root, path, &mut taken)
                && let Ok(dropped) = survey.examine(path, real, None)
                && dropped.status != FileStatus::Missing
            {
                survey.files.push(dropped);
            }
        }
        diagnostics.into_result(survey)
    }

    fn examine(
        &self,
        path: &str,
        real: PathBuf,
        output: Option<&'o Output<'o>>,
    ) -> Result<GeneratedFile<'o>> {
        let mut target = GeneratedFile {
            path: path.to_owned(),
            real,
            status: FileStatus::Missing,
            text_on_disk: String::new(),
            output,
        };
        let Some(bytes) = read::bytes(&target.real, MOST_BYTES)? else { return Ok(target) };
        let is_plain = is_plain(&bytes);
        target.text_on_disk = text_of(bytes);
        let text = &target.text_on_disk;
        let history = &self.history;
        let is_mid_merge = || self.lock.has_several_hashes(path) || target.conflict().is_some();
        target.status = if output.is_some_and(|output| output.text == *text) {
            if is_plain { FileStatus::Current } else { FileStatus::Misencoded }
        } else if self.lock.has_hash_of(path, text) {
            FileStatus::Behind
        } else if history.wrote(path, text) || (is_mid_merge() && history.merged(path, text)) {
            FileStatus::Restored
        } else if self.lock.has_path(path) || history.journal().latest(path).is_some() {
            FileStatus::Edited
        } else if output.is_some_and(|output| output.matches_without_banner(text)) {
            FileStatus::Behind
        } else {
            FileStatus::Foreign
        };
        Ok(target)
    }

    /// The output of the tool that an edit in this file was made to, if that can be known.
    pub fn base_of(&self, output: &Output) -> Option<String> {
        let path = output.path;
        let ours = merge_base::parse(&self.bases).remove(path);
        // Git puts outputs in place too, and whichever of the two was there last is the one.
        let gits = git::index_entry(self.root, path)
            .map(|entry| (entry.text, entry.modified))
            .filter(|(text, time)| {
                ours.is_none_or(|ours| *time > ours.time) && self.history.wrote(path, text)
            });
        if let Some(ours) = ours {
            return Some(gits.map_or(ours.text.to_owned(), |(text, _)| text));
        }
        // A fresh clone has no record of the text, and an earlier release kept only hashes.
        let latest = self.history.journal().latest(path);
        match gits {
            _ if latest == Some(&lock_file::hash(output.text.as_bytes())) => {
                Some(output.text.clone())
            }
            Some((text, _)) => Some(text),
            None if latest.is_none() && self.lock.has_hash_of(path, &output.text) => {
                Some(output.text.clone())
            }
            None => None,
        }
    }
}

/// The real path of a target, or why nothing may be written there. `taken` gives a reason for each path that is in use.
fn claim(
    root: &Path,
    path: &str,
    taken: &mut HashMap<PathBuf, &'static str>,
) -> std::result::Result<PathBuf, &'static str> {
    let real = read::real_path(&root.join(path)).map_err(|_| "a link on its path leads nowhere")?;
    let inside = real.strip_prefix(root).map_err(|_| "a link on its path leaves the project")?;
    if let Some(fault) = paths::why_not_writable(&paths::with_forward_slashes(inside)) {
        return Err(fault);
    }
    if inside.starts_with(STATE_FOLDER) {
        return Err("the tool keeps its backups there");
    }
    if let Some(owner) = taken.insert(real.clone(), "a link makes it the same file as another") {
        return Err(owner);
    }
    let existing =
        real.ancestors().enumerate().find_map(|(up, step)| Some((up, step.metadata().ok()?)));
    match existing {
        Some((0, found)) if found.is_dir() => Err("a folder is in its place"),
        Some((1.., found)) if found.is_file() => Err("a file stands where it needs a folder"),
        _ => Ok(real),
    }
}

fn text_of(bytes: Vec<u8>) -> String {
    // What is not text equals no output and no hash. No chapter can hold a zero, so one marks it.
    encoding::decode("", bytes).map_or("\0".into(), |(text, _)| encoding::normalize_line_ends(text))
}

/// Whether a program reads this text as the tool does. It does not read UTF-16 or take a lone CR
/// for a line end, and a script does not run with a byte-order mark or with any CR.
fn is_plain(bytes: &[u8]) -> bool {
    let unmarked = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    if encoding::is_script(unmarked) {
        return unmarked == bytes && !bytes.contains(&b'\r');
    }
    let has_lone_cr = memchr::memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) != Some(&b'\n'));
    !has_lone_cr && !matches!(bytes, [0xFE | 0xFF, ..])
}
