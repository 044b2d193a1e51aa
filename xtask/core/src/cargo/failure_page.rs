//! The page on which a failing test's run can be stepped through.
//!
//! The tool puts a file's path in `TANGLEWOOD_FRAMES`, and a test that fails may write frames to it.
//! A frame is one picture of a figure, with a caption. This module makes one self-contained page of
//! the frames, with the line of code that each caption names.

use std::path::{Path, PathBuf};
use std::process::Command;

use figures::{Layout, Style, escape, text_frames};

use super::{SourceLine, SourceMap};
use crate::literate::parse::caption::{self, PieceKind};
use crate::project;
use crate::project::read;
use crate::project::write::Batch;
use crate::util::diagnostic::Result;
use crate::util::limits;
use crate::util::log::debug;

/// Where the page goes, within the project.
pub const PATH: &str = "target/failure.html";

/// The lines of code shown on each side of the one that a caption names.
const CONTEXT_LINES: usize = 5;

/// The file to which the tests of one run may write their frames. It does not exist until they do.
pub struct FramesFile(tempfile::TempDir);

impl FramesFile {
    /// Sets `TANGLEWOOD_FRAMES` on `command` to a new temporary path.
    pub fn offer_to(command: &mut Command) -> Result<Self> {
        let folder = tempfile::tempdir()
            .map_err(project::io_error("create a folder in", &std::env::temp_dir()))?;
        let file = Self(folder);
        command.env("TANGLEWOOD_FRAMES", file.path());
        Ok(file)
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("frames.txt")
    }

    /// The page's HTML, or `None` if no test wrote any frames.
    pub fn page(&self, map: &SourceMap) -> Result<Option<String>> {
        let bytes = read::bytes(&self.path(), limits::FILE_BYTES)?.unwrap_or_default();
        let frames = String::from_utf8_lossy(&bytes);
        Ok((!frames.trim().is_empty()).then(|| render(&frames, map)))
    }
}

/// Writes the page, or with `None` removes that of an earlier failure.
pub fn save(root: &Path, page: Option<&str>) -> Result {
    let path = root.join(PATH);
    let mut batch = Batch::default();
    match page {
        Some(page) => batch.write(path, page),
        None if path.exists() => batch.remove(path),
        None => {}
    }
    batch.commit()
}

fn render(frames: &str, map: &SourceMap) -> String {
    let caption = |text: &str| caption(text, map);
    let stepper = match figures::parse(frames) {
        Ok(trees) => figures::draw(trees, Layout::Stepper, Style::default(), ["", ""], caption),
        // A book that is not about trees has frames of plain text.
        Err(_) => {
            debug!("the frames of the failing test are not trees, so they are shown as text");
            let class = Layout::Stepper.class(Style::default());
            let code = |html: &str| format!("<pre>{html}</pre>");
            text_frames::draw(&text_frames::parse(frames), class, code, caption)
        }
    };
    format!(
        include_str!("../../templates/failure.html"),
        styles = [crate::FIGURES_CSS, include_str!("../../assets/failure.css")].concat(),
        stepper = stepper,
        script = crate::STEPPER_JS,
    )
}

/// The caption's words, and then the code around the last place that they name.
fn caption(text: &str, map: &SourceMap) -> String {
    let mut html = String::from("<span class=\"words\">");
    let words = map.rewrite_locations(text);
    for piece in caption::parse(&words) {
        match piece.kind {
            PieceKind::Text => html += &escape(&words[piece.range]),
            PieceKind::Code(code) => html += &format!("<code>{}</code>", escape(&code)),
            // This page stands alone, so it has no chapters to link to.
            PieceKind::LinkStart { .. } | PieceKind::LinkEnd => {}
        }
    }
    html += "</span>";
    if let Some(line) = map.last_line_named_in(text) {
        html += &excerpt(&line);
    }
    html
}

fn excerpt(SourceLine { source, row, context_rows }: &SourceLine) -> String {
    let first = row.saturating_sub(CONTEXT_LINES).max(context_rows.start);
    let end = (row + CONTEXT_LINES + 1).min(context_rows.end);
    let mut html = String::from("<code class=\"source\">");
    for shown in first..end {
        let tag = if shown == *row { "mark" } else { "span" };
        let code = escape(&source.text[source.row(shown)]);
        html += &format!("<{tag}><i>{}</i>{code}</{tag}>", shown + 1);
    }
    html + "</code>"
}
