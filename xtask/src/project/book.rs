//! A project's book, loaded and tangled in memory: what every command starts from.

use std::path::Path;

use super::Project;
use super::survey::Survey;
use crate::literate::parse::Chapter;
use crate::literate::tangle::{Banner, Output, tangle};
use crate::literate::web::Web;
use crate::text::diagnostic::Result;

pub struct Book<'p> {
    pub project: &'p Project,
    pub root: &'p Path,
    pub chapters: &'p [Chapter],
    pub web: Web<'p>,
    /// The files as the last chapter leaves them.
    pub outputs: Vec<Output<'p>>,
}

impl<'p> Book<'p> {
    pub fn new(project: &'p Project) -> Result<Self> {
        let web = Web::new(&project.chapters)?;
        let outputs = tangle(&web, Banner::With)?;
        Ok(Self { project, root: &project.root, chapters: &project.chapters, web, outputs })
    }

    /// How the files on disk stand to the book.
    pub fn survey(&self) -> Result<Survey<'_>> {
        let summary = format!("{}/SUMMARY.md", self.project.src);
        let mut inputs = vec![super::CONFIG, &summary];
        inputs.extend(self.chapters.iter().map(|chapter| &*chapter.source.path));
        Survey::take(self.root, &inputs, &self.outputs)
    }
}
