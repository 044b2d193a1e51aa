//! Which lines of an exercise the learner wrote, and the compiler's warnings about them.

use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use super::CurrentHandout;
use crate::cargo::MappedMessage;
use crate::project::write::Files;
use crate::util::paths;

const MOST_WARNINGS: usize = 5;

/// For each Rust file that the learner has changed or added, the numbers of the lines that are new.
pub struct LearnerLines(BTreeMap<String, HashSet<usize>>);

impl LearnerLines {
    /// Compares `files` with the `package` that is handed out. Indentation and line ends do not count.
    pub fn new(files: &Files, package: &CurrentHandout) -> Self {
        let mut new_lines = BTreeMap::new();
        for (path, bytes) in files.iter().filter(|(path, _)| path.ends_with(".rs")) {
            let starter = package.files.get(path).map_or(&[][..], Vec::as_slice);
            if starter == bytes {
                continue;
            }
            let [old, new] = [starter, bytes].map(String::from_utf8_lossy);
            let [old, new] = [&old, &new].map(|text| Vec::from_iter(text.lines().map(str::trim)));
            let diff =
                TextDiff::configure().timeout(Duration::from_secs(1)).diff_slices(&old, &new);
            let added = diff.iter_all_changes().filter(|change| change.tag() == ChangeTag::Insert);
            let numbers = added.filter_map(|change| Some(change.new_index()? + 1));
            new_lines.insert(path.clone(), numbers.collect());
        }
        Self(new_lines)
    }

    /// `path` is within the exercise's folder, and `line` counts from 1.
    pub fn contains(&self, path: &str, line: usize) -> bool {
        self.0.get(path).is_some_and(|lines| lines.contains(&line))
    }

    /// The first few warnings that point at these lines, each once. Warnings about the supplied
    /// code are left out, because they only mean that the answer is unfinished.
    /// `compiler_folder` is the folder that the compiler's paths start from.
    pub fn pick_warnings<'w>(
        &self,
        warnings: &'w [MappedMessage],
        compiler_folder: &str,
    ) -> Vec<&'w MappedMessage> {
        let mut seen = HashSet::new();
        let mut picked = vec![];
        for warning in warnings {
            let Some(span) = warning.primary_span() else { continue };
            let file = span.file_name.replace('\\', "/");
            let Some(path) = paths::normalize(&format!("./{compiler_folder}/{file}")) else {
                continue;
            };
            // A file that two targets compile is warned of twice, by two paths.
            if (span.line_start..=span.line_end).any(|line| self.contains(&path, line))
                && seen.insert((warning.title(), path, span.line_start))
            {
                picked.push(warning);
            }
        }
        picked.truncate(MOST_WARNINGS);
        picked
    }
}
