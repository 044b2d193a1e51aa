//! From a place in a generated file to its place in a chapter.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cargo_metadata::Artifact;
use regex::{Captures, Regex};

use crate::literate::parse::Part;
use crate::literate::tangle::{ChunkPosition, Output};
use crate::project::read;
use crate::util::paths;
use crate::util::source::{LineCol, Source, Span};

pub struct SourceMap<'a> {
    root: &'a Path,
    /// The top of the workspace that cargo is run on, which its paths start from.
    workspace: PathBuf,
    /// The packages whose tests are run. Each runs in its own folder, which `./` means in a backtrace.
    tested: BTreeSet<PathBuf>,
    files: HashMap<&'a str, (&'a Output<'a>, Arc<Source>)>,
    /// What to put before the paths of other files, for a person who is not in `root`.
    prefix: String,
    pattern: OnceCell<Regex>,
}

pub struct Place<'a> {
    pub span: Span,
    pub part: &'a Part,
    /// Whether the chapter holds the very text that the compiler saw.
    pub is_exact: bool,
    /// The references whose substitutions changed its line.
    pub changers: Vec<Span>,
}

/// A line of a chapter, or of a file that is not generated.
pub struct SourceLine {
    pub source: Arc<Source>,
    /// Counted from 0, like those in the next field.
    pub row: usize,
    /// The rows of its chunk, with the header, or else of its whole file.
    pub rows_around: Range<usize>,
}

impl<'a> SourceMap<'a> {
    /// `outputs` are on disk under `root`.
    pub fn new(root: &'a Path, outputs: &'a [Output<'a>], workspace: &Path) -> Self {
        let mut files = HashMap::new();
        for output in outputs {
            files.insert(output.path, (output, Source::new(output.path, &*output.text)));
        }
        Self {
            root,
            workspace: workspace.to_owned(),
            tested: BTreeSet::new(),
            files,
            prefix: String::new(),
            pattern: OnceCell::new(),
        }
    }

    /// A map for a copy that is not tangled, and that people know as `shown`.
    pub fn for_copy(root: &'a Path, shown: &str, workspace: &Path) -> Self {
        Self { prefix: format!("{shown}/"), ..Self::new(root, &[], workspace) }
    }

    pub fn note(&mut self, artifact: &Artifact) {
        if artifact.profile.test {
            self.tested.extend(artifact.manifest_path.parent().map(PathBuf::from));
        }
    }

    /// The path within the project of a file as cargo or a program names it. Nothing if it could be either of two.
    fn within(&self, file: &str) -> Option<String> {
        let full = if Path::new(file).starts_with(".") && !self.tested.is_empty() {
            let mut found =
                self.tested.iter().map(|folder| folder.join(file)).filter(|own| own.is_file());
            found.next().filter(|_| found.next().is_none())?
        } else {
            Some(self.workspace.join(file)).filter(|own| own.is_file())?
        };
        paths::strip_folder(self.root, &paths::resolve_dots(&full))
            .or_else(|| paths::strip_folder(self.root, &read::real_path(&full).ok()?))
    }

    /// A file that is in the project but not from the book, named as people know it.
    pub(super) fn plain_source(&self, file: &str) -> Option<Arc<Source>> {
        let path = self.within(file)?;
        let source = read::source(self.root, &path).ok()??;
        Some(Source::new(format!("{}{path}", self.prefix), &*source.text))
    }

    pub(super) fn renames_files(&self) -> bool {
        !self.prefix.is_empty()
    }

    pub fn place(&self, file: &str, start: LineCol, end: LineCol) -> Option<Place<'a>> {
        let (output, text) = self.files.get(&*self.within(file)?)?;
        let (origin, from) = locate(output, text, start, false)?;
        let source = origin.part.source();
        let to = match locate(output, text, end, true) {
            Some((last, to)) if last.part.id() == origin.part.id() && to >= from => to,
            // It ends in another chunk, which may be anywhere: mark its first line.
            _ => source.row(origin.line().row.number).end,
        };
        let span = source.span(from..to);
        let seen = text.text.get(text.offset(start)..text.offset(end));
        Some(Place {
            is_exact: seen == Some(&source.text[span.range.clone()]),
            span,
            part: origin.part,
            changers: output.substitution_sites(origin),
        })
    }

    /// Rewrites the places in running text: panics, backtraces, `dbg!`, snapshots and doc tests.
    pub fn rewrite_locations(&self, text: &str) -> String {
        if !text.contains(".rs") {
            return text.to_owned();
        }
        let pattern = self.pattern.get_or_init(|| place_pattern(self.root));
        let mapped = pattern.replace_all(text, |found: &Captures| {
            self.rewrite(found).unwrap_or_else(|| found[0].to_owned())
        });
        mapped.into_owned()
    }

    /// The last place, such as `src/a.rs:3`, that `text` names within the project.
    pub(super) fn last_line_named_in(&self, text: &str) -> Option<SourceLine> {
        let pattern = self.pattern.get_or_init(|| place_pattern(self.root));
        let lines = pattern.captures_iter(text).filter_map(|found| {
            self.source_line(&found["file"], found.name("line")?.as_str().parse().ok()?)
        });
        lines.last()
    }

    fn source_line(&self, file: &str, line: usize) -> Option<SourceLine> {
        let start = LineCol { line, column: 1 };
        if let Some(Place { span, part, .. }) = self.place(file, start, start) {
            let header = part.header.number;
            return Some(SourceLine {
                row: span.source.row_at(span.range.start),
                rows_around: header..header + 1 + part.lines.len(),
                source: span.source,
            });
        }
        let source = self.plain_source(file)?;
        let rows_around = 0..source.text.lines().count();
        let row = line.checked_sub(1).filter(|row| rows_around.contains(row))?;
        Some(SourceLine { source, row, rows_around })
    }

    fn rewrite(&self, found: &Captures) -> Option<String> {
        let file = &found["file"];
        let line = found.name("line").or(found.name("test_line"))?.as_str().parse().ok()?;
        let column = found.name("column").and_then(|column| column.as_str().parse().ok());
        let position = LineCol { line, column: column.unwrap_or(1) };
        let Some(Place { span, .. }) = self.place(file, position, position) else {
            let path = self.within(file).filter(|_| self.renames_files())?;
            return Some(format!("{}{path}{}", self.prefix, &found[0][file.len()..]));
        };
        let path = &span.source.path;
        let line = span.source.line_col(span.range.start).line;
        Some(match found.name("test") {
            Some(test) => format!("{path}{}{line})", test.as_str()),
            None if column.is_some() => span.to_string(),
            None => format!("{path}:{line}"),
        })
    }
}

/// The line of a chunk that a place in the `text` of `output` came from, and its offset in the chapter.
fn locate<'a>(
    output: &Output<'a>,
    text: &Source,
    at: LineCol,
    is_end: bool,
) -> Option<(ChunkPosition<'a>, usize)> {
    let origin = output.origin(at.line.checked_sub(1)?)?;
    let byte = text.offset(at) - text.row(at.line - 1).start;
    Some((origin, output.chapter_offset(origin, byte, is_end)))
}

/// Matches `file.rs:3:5`, and a doc test's `file.rs - name (line 3)`. A path ends at a space or
/// a bracket, but `root` may hold those, and is spelt with either slash on Windows.
fn place_pattern(root: &Path) -> Regex {
    let root = regex::escape(&paths::with_forward_slashes(root)).replace('/', r"[/\\]");
    let file = format!(r#"(?<file>(?:{root})?[^\s'"`(\[<{{=,\x1b]+\.rs)"#);
    let place =
        r"(?::(?<line>[0-9]+)(?::(?<column>[0-9]+))?|(?<test> - .*\(line )(?<test_line>[0-9]+)\))";
    Regex::new(&(file + place)).expect("the root is escaped")
}
