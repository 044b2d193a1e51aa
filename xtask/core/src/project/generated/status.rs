//! Comparing the generated files on disk with the book's outputs.
//!
//! [`GeneratedFiles::inspect`] reads every file that the book or the lock file names, and gives each
//! a [`FileStatus`]. It changes nothing. `tangle` then acts on the result through the `sync` module,
//! and `stitch` takes the edited files from it.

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

/// The size of the largest file that can be tangled, if it were saved with CRLF and as UTF-16.
const MAX_FILE_BYTES: usize = 4 * limits::EXPANDED_BYTES;
const MAX_DIFF_LINES: usize = 200;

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
    /// The absolute path, with symbolic links resolved.
    pub real_path: PathBuf,
    pub status: FileStatus,
    /// With LF line ends; empty if the file is missing.
    pub text_on_disk: String,
    /// What the book gives for the file, or `None` if the book no longer names it.
    pub output: Option<&'o Output<'o>>,
}

impl GeneratedFile<'_> {
    /// Whether the file holds a person's work, which only `tangle --force` may overwrite.
    pub fn has_user_edits(&self) -> bool {
        matches!(self.status, FileStatus::Edited | FileStatus::Foreign)
    }

    /// A diff from the file on disk to the book's output, cut off after [`MAX_DIFF_LINES`].
    pub fn diff(&self) -> String {
        let from_book = self.output.map_or("", |output| &output.text);
        let diff = diff::unified([&self.text_on_disk, from_book], ["on disk", "from the book"]);
        let mut lines: Vec<&str> = diff.lines().take(MAX_DIFF_LINES + 1).collect();
        if let Some(first_omitted) = lines.get_mut(MAX_DIFF_LINES) {
            *first_omitted = "...";
        }
        lines.join("\n")
    }

    /// The offset of a git conflict marker in the file. Returns `None` if the book's output has a
    /// marker too, because the file is then meant to hold them.
    pub fn conflict_marker_offset(&self) -> Option<usize> {
        if self.output.is_some_and(|output| git::find_conflict_marker(&output.text).is_some()) {
            return None;
        }
        git::find_conflict_marker(&self.text_on_disk)
    }

    /// Reads the file again and returns its bytes. Fails if its text has changed since it was
    /// inspected, so that a save made in the meantime is not overwritten.
    pub fn read_if_unchanged(&self) -> Result<Vec<u8>> {
        let bytes = read::bytes(&self.real_path, MAX_FILE_BYTES)?.unwrap_or_default();
        if text_of(bytes.clone()) == self.text_on_disk {
            return Ok(bytes);
        }
        Err(error(format!("`{}` was saved just now", self.path)).help("run this again").into())
    }
}

/// All of a project's generated files, and the records of what the tool has written to them.
pub struct GeneratedFiles<'o> {
    pub(super) project: &'o Project,
    pub(super) root: &'o Path,
    pub files: Vec<GeneratedFile<'o>>,
    pub lock: LockFile,
    /// Whether the lock file on disk is formatted exactly as the tool would write it.
    pub(super) is_lock_canonical: bool,
    pub(super) known_hashes: KnownHashes<'o>,
    /// The stored merge bases, for [`merge_base::parse`].
    pub(super) base_record: String,
    /// When the inspection began, since the Unix epoch.
    pub(super) inspected_at: Duration,
}

impl<'o> GeneratedFiles<'o> {
    /// Reads and classifies the files. `inputs` are the paths of the book's own files, which no
    /// output may replace. Fails if any output's path cannot be read or must not be written.
    pub fn inspect(
        project: &'o Project,
        inputs: &[&str],
        outputs: &'o [Output<'o>],
    ) -> Result<Self> {
        let root = &*project.root;
        let (lock, is_lock_canonical) = LockFile::load(root)?;
        let mut generated = Self {
            project,
            root,
            files: vec![],
            lock,
            is_lock_canonical,
            known_hashes: KnownHashes::new(project),
            base_record: merge_base::load(root),
            inspected_at: UNIX_EPOCH.elapsed().unwrap_or_default(),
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
                    let file = diagnostics.collect_errors(generated.examine(
                        output.path,
                        real,
                        Some(output),
                    ));
                    generated.files.extend(file);
                }
                Err(fault) => diagnostics.push(
                    error(format!("cannot tangle to `{}`: {fault}", output.path))
                        .at(output.definition.span())
                        .help("choose another path, or move what is in the way"),
                ),
            }
        }
        let named: HashSet<&str> = outputs.iter().map(|output| output.path).collect();
        for path in generated.lock.paths().filter(|path| !named.contains(path)) {
            if let Ok(real) = claim(root, path, &mut taken)
                && let Ok(dropped) = generated.examine(path, real, None)
                && dropped.status != FileStatus::Missing
            {
                generated.files.push(dropped);
            }
        }
        diagnostics.into_result(generated)
    }

    fn examine(
        &self,
        path: &str,
        real: PathBuf,
        output: Option<&'o Output<'o>>,
    ) -> Result<GeneratedFile<'o>> {
        let mut file = GeneratedFile {
            path: path.to_owned(),
            real_path: real,
            status: FileStatus::Missing,
            text_on_disk: String::new(),
            output,
        };
        let Some(bytes) = read::bytes(&file.real_path, MAX_FILE_BYTES)? else { return Ok(file) };
        let is_plain = is_plain(&bytes);
        file.text_on_disk = text_of(bytes);
        let text = &file.text_on_disk;
        let history = &self.known_hashes;
        let is_mid_merge =
            || self.lock.has_several_hashes(path) || file.conflict_marker_offset().is_some();
        file.status = if output.is_some_and(|output| output.text == *text) {
            if is_plain { FileStatus::Current } else { FileStatus::Misencoded }
        } else if self.lock.has_hash_of(path, text) {
            FileStatus::Behind
        } else if history.is_earlier_output(path, text)
            || (is_mid_merge() && history.is_merge_of_outputs(path, text))
        {
            FileStatus::Restored
        } else if self.lock.has_path(path) || history.journal().latest_hash(path).is_some() {
            FileStatus::Edited
        } else if output.is_some_and(|output| output.matches_without_banner(text)) {
            FileStatus::Behind
        } else {
            FileStatus::Foreign
        };
        Ok(file)
    }
}

/// The real path of a file, or why nothing may be written there. `taken` gives a reason for each path that is in use.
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
