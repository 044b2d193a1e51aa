//! The book as the editor has it now, read as far as it can be.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;

use tanglewood_core::literate::graph::ChunkGraph;
use tanglewood_core::literate::parse;
use tanglewood_core::literate::parse::{Chapter, Part};
use tanglewood_core::literate::tangle::{Banner, Output, tangle};
use tanglewood_core::project::{PartialProject, Project, read};
use tanglewood_core::util::diagnostic::{Diagnostic, Diagnostics, Result, Sink};
use tanglewood_core::util::paths;

use super::documents::Documents;
use super::{chunk_names, unclosed_fences};

/// How many parts may be left out in the search for a chunk graph that can be tangled.
const MOST_LOOPS: usize = 8;

pub struct Draft {
    pub project: Project,
    /// The errors and warnings that reading it gave.
    pub faults: Vec<Diagnostic>,
    /// The files that were read from disk, each with its time.
    stamps: Vec<(PathBuf, Option<SystemTime>)>,
}

fn stamp(file: &Path) -> Option<SystemTime> {
    fs::metadata(file).and_then(|found| found.modified()).ok()
}

impl Draft {
    pub fn read(documents: &Documents) -> Result<Self> {
        let (stamps, unclosed) = (Mutex::new(vec![]), Mutex::new(vec![]));
        let files = |path: &str| {
            if let Some(text) = documents.text(path) {
                let (text, faults) = unclosed_fences::close(text);
                unclosed.lock().expect("nothing panics with it").extend(faults);
                return Ok(Some(text));
            }
            let file = documents.root.join(path);
            stamps.lock().expect("nothing panics with it").push((file.clone(), stamp(&file)));
            read::source(&documents.root, path)
        };
        let PartialProject { project, missing_chapters: missing, parse_errors: faults, warnings } =
            Project::read(&documents.root, &files, Sink::debug_log())?;
        let unclosed = unclosed.into_inner().unwrap_or_default();
        let faults = missing
            .iter()
            .chain(&unclosed)
            .chain(faults.iter())
            .chain(warnings.iter())
            .cloned()
            .collect();
        Ok(Self { project, faults, stamps: stamps.into_inner().unwrap_or_default() })
    }

    /// The draft after a change to the open text at `path`, if parsing that alone is enough.
    pub fn revised(mut self, documents: &Documents, path: &str) -> Option<Self> {
        let index = self.position(path)?;
        let (text, unclosed) = unclosed_fences::close(documents.text(path)?);
        let errors = parse::reparse_chapter(&mut self.project.chapters, index, text)?;
        self.faults.retain(|fault| fault.labels.iter().all(|own| own.span.source.path != path));
        self.faults.extend(unclosed.into_iter().chain(errors.iter().cloned()));
        self.faults.extend(self.project.chapters[index].warnings.iter().cloned());
        Some(self)
    }

    /// Whether another program, such as git, has changed a file since.
    pub fn is_stale(&self) -> bool {
        self.stamps.iter().any(|(file, time)| stamp(file) != *time)
    }

    pub fn chapters(&self) -> &[Chapter] {
        &self.project.chapters
    }

    /// The position in the book of the chapter at `path`.
    pub fn position(&self, path: &str) -> Option<usize> {
        self.chapters().iter().position(|chapter| chapter.source.path == path)
    }

    pub fn graph(&self) -> ChunkGraph<'_> {
        ChunkGraph::build_despite_errors(self.chapters(), &mut Diagnostics::default())
    }

    /// All that `tangle` would say of it.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut diagnostics = Diagnostics::default();
        let graph = ChunkGraph::build_despite_errors(self.chapters(), &mut diagnostics);
        if diagnostics.is_empty() {
            diagnostics.collect_errors(tangle(&graph, Banner::Without));
            diagnostics.append(graph.warnings());
        }
        chunk_names::check_mentions(self.chapters(), &graph, &mut diagnostics);
        diagnostics.append(graph.unused_chunk_warnings(self.chapters()));
        self.faults.iter().chain(diagnostics.iter()).cloned().collect()
    }
}

/// The files of a chunk graph, without any part that keeps it from being tangled, as one in a loop does.
pub fn outputs<'a>(graph: &ChunkGraph<'a>) -> Vec<Output<'a>> {
    let mut smaller = None;
    for _ in 0..=MOST_LOOPS {
        let graph = smaller.as_ref().unwrap_or(graph);
        let failure = match tangle(graph, Banner::With) {
            Ok(mut outputs) => {
                outputs.retain(|output| paths::why_not_writable(output.path).is_none());
                return outputs;
            }
            Err(failure) => failure,
        };
        let Some(label) = failure.headline().labels.first() else { break };
        let is_at_fault = |part: &Part| {
            part.source().path == label.span.source.path
                && part.fence.span.range.contains(&label.span.range.start)
        };
        smaller = Some(graph.filtered(|part| !is_at_fault(part)));
    }
    vec![]
}
