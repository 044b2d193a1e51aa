//! The editor's open texts, and its way of naming places: URIs, and columns in UTF-16.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{Location, Position, Range, Url};
use tanglewood_core::project::read;
use tanglewood_core::util::source::{Source, Span};
use tanglewood_core::util::{encoding, paths};

pub struct Documents {
    pub root: PathBuf,
    /// The root as the editor spells it, which may be through a link.
    spelt: PathBuf,
    /// By their paths in the project.
    open: HashMap<String, (Url, Arc<Source>)>,
}

impl Documents {
    pub fn new(root: PathBuf) -> Self {
        Self { spelt: root.clone(), root, open: HashMap::new() }
    }

    /// The path of a file in the project. The file may itself be a link to somewhere else.
    pub fn path(&self, uri: &Url) -> Option<String> {
        let file = uri.to_file_path().ok()?;
        let folder = read::real_path(file.parent()?).ok()?;
        paths::strip_folder(&self.root, &folder.join(file.file_name()?))
            .or_else(|| paths::strip_folder(&self.root, &file))
    }

    pub fn set(&mut self, uri: Url, text: &str) {
        let Some(path) = self.path(&uri) else { return };
        if let Ok(file) = uri.to_file_path()
            && file.ends_with(&path)
            && let Some(top) = file.ancestors().nth(path.split('/').count())
        {
            self.spelt = top.to_owned();
        }
        let text = encoding::normalize_line_ends(text.trim_start_matches('\u{FEFF}').to_owned());
        self.open.insert(path.clone(), (uri, Source::new(path, text)));
    }

    pub fn close(&mut self, uri: &Url) {
        self.open.retain(|_, (own, _)| own != uri);
    }

    pub fn text(&self, path: &str) -> Option<&Arc<Source>> {
        self.open.get(path).map(|(_, text)| text)
    }

    pub fn uri(&self, path: &str) -> Url {
        self.open.get(path).map_or_else(|| uri(&self.spelt.join(path)), |(uri, _)| uri.clone())
    }

    pub fn location(&self, span: &Span) -> Location {
        Location::new(self.uri(&span.source.path), range(span))
    }
}

pub fn uri(file: &Path) -> Url {
    Url::from_file_path(file).expect("a project's root is absolute")
}

pub fn position(source: &Source, offset: usize) -> Position {
    let row = source.row_at(offset);
    let before = &source.text[source.row(row).start..offset];
    Position::new(row as u32, before.encode_utf16().count() as u32)
}

pub fn range(Span { source, range }: &Span) -> Range {
    Range::new(position(source, range.start), position(source, range.end))
}

/// A column past the end of its row means that end.
pub fn offset(source: &Source, position: Position) -> usize {
    let row = source.row(position.line as usize);
    let mut column = 0;
    for (at, letter) in source.text[row.clone()].char_indices() {
        column += letter.len_utf16();
        if column > position.character as usize {
            return row.start + at;
        }
    }
    row.end
}
