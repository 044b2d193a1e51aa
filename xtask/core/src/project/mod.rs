//! Everything that touches a project's files. This file loads its book.

pub mod backup;
mod book;
mod chapters;
pub mod generated;
pub mod git;
pub mod includes;
mod layout;
pub mod lock_file;
pub mod obsolete_settings;
pub mod read;
pub mod settings;
mod summary;
mod unlisted_chapters;
pub mod walk;
pub mod watch;
pub mod write;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use mdbook_summary::Summary;

pub use self::book::Book;
pub use self::layout::{BookLayout, find_root, root_above};
use crate::literate::graph::ChunkGraph;
use crate::literate::parse;
use crate::literate::parse::Chapter;
use crate::util::diagnostic::{Diagnostics, Failure, Result, Sink, error};
use crate::util::paths;
use crate::util::source::{Source, Span};

/// What belongs to one working folder and stays out of git: backups, and the records of what was written.
const STATE_FOLDER: &str = ".tanglewood";
/// Marks a folder as the tool's, and has a hash and a path for each file that the tool put there.
pub const SITE_MANIFEST: &str = ".tanglewood-site";

/// Whether the project calls the tool as `cargo xtask`.
pub fn has_alias(root: &Path) -> bool {
    let Ok(Some(config)) = read::source(root, ".cargo/config.toml") else { return false };
    let config: toml::Table = read::toml(&config).unwrap_or_default();
    let alias = config.get("alias").and_then(|aliases| aliases.get("xtask"));
    alias.is_some_and(|words| words.to_string().contains("tanglewood"))
}

/// Keeps `folder` out of git, unless it has a `.gitignore` already, which may be somebody's own.
pub fn ignore_in_git(folder: &Path, batch: &mut write::Batch) {
    let path = folder.join(".gitignore");
    if path.symlink_metadata().is_err() {
        batch.write(path, "*\n");
    }
}

/// Waits for git and for other runs of the tool, and keeps those out until the result is dropped.
pub fn lock_project(root: &Path) -> Result<std::fs::File> {
    git::wait_until_idle(root)?;
    write::lock_folder(&root.join(BookLayout::of(root).folder()))
}

/// A folder that is removed when the result is dropped.
pub fn temp_folder() -> Result<tempfile::TempDir> {
    tempfile::tempdir().map_err(io_error("create a folder in", &std::env::temp_dir()))
}

/// Explains a failed file operation: `doing` is a verb such as "read".
pub fn io_error(doing: &str, path: &Path) -> impl FnOnce(std::io::Error) -> Failure {
    move |cause| {
        let here = std::env::current_dir().unwrap_or_default();
        let path = path.strip_prefix(here).unwrap_or(path).display();
        error(format!("cannot {doing} `{path}`: {cause}"))
            .help("check that the path is of the right kind, that you may use it, and that the disk has room")
            .into()
    }
}

pub struct Project {
    pub root: PathBuf,
    pub layout: BookLayout,
    /// `book.toml`.
    pub config: Arc<Source>,
    pub settings: settings::Settings,
    /// The folder of the chapters, relative to the root. It is empty if they are at the top.
    pub src: String,
    pub summary: Summary,
    pub chapters: Vec<Chapter>,
    /// Whether the settings leave mdBook's includes on.
    has_includes: bool,
    /// Receives the warnings of all work on this project.
    pub sink: Sink,
}

/// Gives the text at a path in the project, if there is one.
type Texts<'t> = &'t (dyn Fn(&str) -> Result<Option<Arc<Source>>> + Sync);

/// A project, read as far as it could be.
pub struct PartialProject {
    pub project: Project,
    /// Why some chapters are not in it.
    pub missing_chapters: Diagnostics,
    pub parse_errors: Diagnostics,
    pub warnings: Diagnostics,
}

impl Project {
    /// Reads the project from disk. Fails if a chapter is missing or cannot be parsed.
    pub fn load(root: &Path, sink: Sink) -> Result<Self> {
        let PartialProject { project, missing_chapters, mut parse_errors, warnings } =
            Self::read(root, &|path| read::source(root, path), sink)?;
        project.sink.emit(warnings);
        // The run ends here, so report the chunk graph's errors too. With a chapter missing, those
        // would be false.
        if missing_chapters.is_empty() && parse_errors.has_errors() {
            ChunkGraph::build_despite_errors(&project.chapters, &mut parse_errors);
        }
        let mut errors = missing_chapters;
        errors.append(parse_errors);
        errors.into_result(())?;
        includes::Includes::load(&project).untangled.into_result(())?;
        project.sink.emit(unlisted_chapters::with_chunks(&project));
        Ok(project)
    }

    /// Fails only if the settings or the table of contents cannot be read.
    pub fn read(root: &Path, texts: Texts, sink: Sink) -> Result<PartialProject> {
        let layout = BookLayout::of(root);
        let config = required(texts, layout.config_path())?;
        let settings: toml::Table = read::toml(&config)?;
        // Tangling needs only this of mdBook's settings, so a fault in another must not stop it.
        let chosen = std::env::var("MDBOOK_BOOK__SRC").ok();
        let written = || settings.get("book")?.get("src")?.as_str();
        let src = chosen.as_deref().or_else(written).unwrap_or("src");
        let src = paths::normalize(src)
            .and_then(|src| paths::resolve_link(layout.config_path(), &src))
            .ok_or_else(|| {
                error("the chapters must be inside the folder of `book.toml`")
                    .at(span_of_text(&config, src))
                    .help("set `src` to a folder there")
            })?;
        let setting = |table: &str, key: &str| settings.get(table).and_then(|table| table.get(key));
        let has_includes = setting("preprocessor", "links").is_some()
            || setting("build", "use-default-preprocessors") != Some(&false.into());
        let contents = required(texts, &paths::join(&src, "SUMMARY.md"))?;
        let summary = summary::parse(&contents)?;
        let mut warnings = summary::skipped(&contents, &summary);

        let mut missing = Diagnostics::default();
        let mut reader = chapters::Reader::new(root, texts, &src, &contents);
        let sources = summary::links(&summary)
            .filter_map(|link| missing.collect_errors(reader.read(link))?);
        let (chapters, faults) = parse::parse_all(sources);
        warnings.extend(chapters.iter().flat_map(|chapter| &chapter.warnings).cloned());
        let project = Self {
            root: root.to_owned(),
            layout,
            settings: read::toml::<settings::Config>(&config)?.tanglewood,
            config,
            src,
            summary,
            chapters,
            has_includes,
            sink,
        };
        Ok(PartialProject { project, missing_chapters: missing, parse_errors: faults, warnings })
    }

    /// Where `book` renders to by default. A book in place keeps the folder that mdBook gives it.
    pub fn site_folder(&self) -> PathBuf {
        if self.layout == BookLayout::InPlace
            && let Ok(config) = settings::for_mdbook(&self.config)
        {
            let has_several = config.outputs::<toml::Value>().is_ok_and(|all| all.len() > 1);
            let folder = paths::resolve_dots(&self.root.join(config.build.build_dir));
            return if has_several { folder.join("html") } else { folder };
        }
        self.root.join("target").join("book")
    }

    /// Tells the folders that hold what the tool, cargo or mdBook has made, or a learner's work.
    pub fn output_folder_filter(&self) -> impl Fn(&Path) -> bool + Clone + use<> {
        let mut folders =
            ["target", "work", STATE_FOLDER].map(|name| self.root.join(name)).to_vec();
        folders.push(self.site_folder());
        move |folder| folders.iter().any(|own| own == folder)
    }
}

fn required(texts: Texts, path: &str) -> Result<Arc<Source>> {
    texts(path)?.ok_or_else(|| {
        error(format!("`{path}` is missing")).help("a book needs it; create it").into()
    })
}

/// The first place where `text` stands in a file, or else its start.
pub fn span_of_text(source: &Arc<Source>, text: &str) -> Span {
    source.span(source.text.find(text).map_or(0..0, |at| at..at + text.len()))
}
