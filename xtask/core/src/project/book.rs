//! A project's book, loaded and tangled in memory: what every command starts from.

use std::collections::BTreeMap;
use std::path::Path;

use super::backup::Backup;
use super::generated::status::GeneratedFiles;
use super::write::Batch;
use super::{Project, read};
use crate::literate::graph::ChunkGraph;
use crate::literate::parse::Chapter;
use crate::literate::stitch::Rewrite;
use crate::literate::tangle::{Banner, Output, tangle};
use crate::util::diagnostic::{Result, error};
use crate::util::{encoding, limits, paths};

pub struct Book<'p> {
    pub project: &'p Project,
    pub root: &'p Path,
    pub chapters: &'p [Chapter],
    pub graph: ChunkGraph<'p>,
    /// The files as the last chapter leaves them.
    pub outputs: Vec<Output<'p>>,
}

impl<'p> Book<'p> {
    pub fn new(project: &'p Project) -> Result<Self> {
        let graph = ChunkGraph::new(&project.chapters)?;
        let outputs = tangle(&graph, Banner::With)?;
        Ok(Self { project, root: &project.root, chapters: &project.chapters, graph, outputs })
    }

    /// Adds changes to chapters, by position, to `batch`. Each keeps its encoding and its line ends.
    pub fn rewrite(
        &self,
        rewrites: &BTreeMap<usize, Rewrite>,
        backup: &mut Backup,
        batch: &mut Batch,
    ) -> Result {
        for (&index, rewrite) in rewrites {
            let source = &self.chapters[index].source;
            let path = self.root.join(&source.path);
            let bytes = read::bytes(&path, limits::FILE_BYTES)?.unwrap_or_default();
            let (text, encoding) = encoding::decode(&source.path, bytes.clone())?;
            if encoding::normalize_line_ends(text.clone()) != source.text {
                let message = format!("`{}` was saved just now", source.path);
                return Err(error(message).help("run the command again").into());
            }
            backup.keep(&source.path, bytes);
            // Write through a link to the chapter, not over it.
            let real = read::real_path(&path).map_err(super::io_error("open", &path))?;
            batch.write_durably(real, encoding.encode(&rewrite.apply(&text)));
        }
        Ok(())
    }

    /// How the files on disk stand to the book.
    pub fn generated_files(&self) -> Result<GeneratedFiles<'_>> {
        let summary = paths::join(&self.project.src, "SUMMARY.md");
        let mut inputs = vec![self.project.layout.config_path(), &summary];
        inputs.extend(self.chapters.iter().map(|chapter| &*chapter.source.path));
        GeneratedFiles::take(self.project, &inputs, &self.outputs)
    }
}
