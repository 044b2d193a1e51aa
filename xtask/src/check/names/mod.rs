//! Every name that the prose puts in code quotes must exist.

mod typos;

use std::collections::HashSet;

use tanglewood_core::cargo::manifest::Manifest;
use tanglewood_core::literate::parse;
use tanglewood_core::literate::parse::{Chapter, Role};
use tanglewood_core::literate::tangle::{Banner, tangle};
use tanglewood_core::project::lock_file::LockFile;
use tanglewood_core::project::settings::NameCheck;
use tanglewood_core::project::{Book, BookLayout, includes, read, walk};
use tanglewood_core::util::diagnostic::{Diagnostics, Result, error};
use tanglewood_core::util::rust::Token;
use tanglewood_core::util::{paths, rust, std_names};

use self::typos::{Slip, Slips};

/// Each costs a tangle. Later versions are still read, chunk by chunk.
const MOST_STATES: usize = 20;

pub fn check(book: &Book) -> Result {
    let level = book.project.settings.check_names.unwrap_or(match book.project.layout {
        _ if book.graph.definitions().is_empty() => NameCheck::Off,
        BookLayout::InPlace => NameCheck::Lenient,
        BookLayout::Nested => NameCheck::Strict,
    });
    if level == NameCheck::Off {
        return Ok(());
    }
    let everywhere = Names::of_book(book)?;
    let slips = (level == NameCheck::Lenient).then(|| {
        let elsewhere = book.chapters.iter().flat_map(|own| Names::of_chapter(book, own).words);
        Slips::new(&everywhere.defined, &everywhere.types, elsewhere.collect())
    });
    let mut diagnostics = Diagnostics::default();
    for chapter in book.chapters {
        let here = Names::of_chapter(book, chapter);
        for code in &chapter.prose.inline_code {
            // The code in an exercise's heading is the exercise's own name.
            let at = code.range.start;
            if chapter.exercise_at(at).is_some_and(|own| own.span.range.contains(&at)) {
                continue;
            }
            let unknown = unknown_names(&code.text, [&everywhere, &here]);
            let found = unknown.into_iter().find_map(|name| match &slips {
                Some(slips) => Some((name, Some(slips.find(&code.text, name)?))),
                None => Some((name, None)),
            });
            let Some((name, slip)) = found else { continue };
            if everywhere.files.contains(&code.text) || is_file(book, &code.text) {
                continue;
            }
            let near = match slip {
                Some(Slip::For(near)) => Some(near),
                _ => diagnostics.suggest(name, everywhere.words.iter().map(String::as_str)),
            };
            let mut fault = error(format!("the code has no `{name}`"))
                .at(chapter.source.span(code.range.clone()));
            if let Some(near) = near {
                fault = fault.help(format!("did you mean `{near}`?"));
            }
            diagnostics.push(fault.help(format!(
                "use the name that the code uses, or list this one in `{}`",
                book.project.layout.allowed_names_path()
            )));
        }
    }
    diagnostics.into_result(())
}

#[derive(Default)]
struct Names {
    words: HashSet<String>,
    /// The items that the code defines.
    defined: HashSet<String>,
    /// The types and traits that the code defines, and that hide std's of the same name.
    types: HashSet<String>,
    /// Each step of each tangled file's path.
    files: HashSet<String>,
}

impl Names {
    fn of_book(book: &Book) -> Result<Self> {
        let mut names = Self::default();
        if let Some(allowed) = read::source(book.root, book.project.layout.allowed_names_path())? {
            for line in allowed.text.lines() {
                let paths = line.split('#').next().unwrap_or(line).split_whitespace();
                names.words.extend(paths.flat_map(|path| path.split("::")).map(str::to_owned));
            }
        }
        for output in &book.outputs {
            names.add_file(output.path, &output.text);
        }
        let mut revisions = book.graph.revisions();
        // A version that lasts only a part of a chapter is in none of the states below.
        for revision in &revisions {
            for replaced in book.graph.history(&revision.name).version_before(revision) {
                names.add_rust(&replaced.code());
            }
        }
        revisions.dedup_by_key(|part| part.chapter);
        for revision in revisions.into_iter().take(MOST_STATES) {
            for output in tangle(&book.graph.before(revision), Banner::Without)? {
                names.add_file(output.path, &output.text);
            }
        }
        names.add_packages(book)?;
        Ok(names)
    }

    /// What only this chapter has: its starters, wrong answers and examples.
    fn of_chapter(book: &Book, chapter: &Chapter) -> Self {
        let mut names = Self::default();
        for part in chapter.parts.iter().filter(|part| part.role == Role::Override) {
            names.add_rust(&part.code());
        }
        for example in &chapter.examples {
            let lines = includes::expand_example(book.project, example).into_iter();
            names.add_rust(&lines.map(|(_, line)| line + "\n").collect::<String>());
        }
        names
    }

    /// The crates that the book's packages are and use, and their Rust files that are written by hand.
    fn add_packages(&mut self, book: &Book) -> Result {
        let (lock, _) = LockFile::load(book.root)?;
        let tangled: HashSet<&str> = book.outputs.iter().map(|output| output.path).collect();
        let mut folders = HashSet::from([""]);
        folders.extend(tangled.iter().filter_map(|path| Some(&path[..=path.find("/src/")?])));
        for folder in folders {
            if let Ok(Some(manifest)) = Manifest::load(&book.root.join(folder)) {
                self.words.extend(manifest.crate_names().iter().map(|name| name.replace('-', "_")));
            }
            for file in walk::all_files(&book.root.join(folder).join("src"))? {
                let path = format!("{folder}src/{file}");
                if path.ends_with(".rs")
                    && !tangled.contains(&*path)
                    && !lock.has_path(&path)
                    && let Ok(Some(source)) = read::source(book.root, &path)
                {
                    self.add_file(&path, &source.text);
                }
            }
        }
        Ok(())
    }

    fn add_file(&mut self, path: &str, text: &str) {
        self.files.extend(path.split('/').map(str::to_owned));
        if path.ends_with(".rs") {
            self.add_rust(text);
        } else {
            self.add_words(text.split(|c| !parse::is_word_char(c)));
        }
    }

    fn add_rust(&mut self, code: &str) {
        self.add_words(rust::names(code).map(|(name, _)| name));
        for (range, kind) in rust::definitions(code) {
            self.defined.insert(code[range.clone()].to_owned());
            if matches!(kind, "struct" | "enum" | "trait" | "type") {
                self.types.insert(code[range].to_owned());
            }
        }
    }

    fn add_words<'t>(&mut self, words: impl Iterator<Item = &'t str>) {
        for word in words {
            if !self.words.contains(word) {
                self.words.insert(word.to_owned());
            }
        }
    }
}

/// The names that inline code claims, and that neither Rust nor any of `sources` has.
fn unknown_names<'c>(code: &'c str, sources: [&Names; 2]) -> Vec<&'c str> {
    let mut of_std = HashSet::new();
    for path in
        code.split(|c| !parse::is_word_char(c) && c != ':').filter(|path| path.contains("::"))
    {
        let steps: Vec<&str> = path.split("::").filter(|step| !step.is_empty()).collect();
        if std_names::has_path(&steps) && !sources.iter().any(|own| own.types.contains(steps[0])) {
            of_std.extend(steps);
        }
    }
    let unknown = claimed(code).filter(|name| {
        !sources.iter().any(|own| own.words.contains(*name))
            && !std_names::is_well_known(name)
            && !of_std.contains(name)
    });
    unknown.collect()
}

/// Whether `text` names a file or a folder that the project holds.
fn is_file(book: &Book, text: &str) -> bool {
    let Some(path) = paths::normalize(text) else { return false };
    ["", book.project.layout.folder(), &book.project.src]
        .iter()
        .any(|folder| book.root.join(folder).join(&path).exists())
}

/// The names that inline code claims to exist: all of a lone name or path, and
/// in longer code whatever is called or is part of a path. Other words may be anything.
fn claimed(code: &str) -> impl Iterator<Item = &str> {
    const FILES: [&str; 15] = [
        ".rs", ".md", ".toml", ".lock", ".txt", ".snap", ".tsv", ".json", ".html", ".css", ".js",
        ".yml", ".io", ".org", ".com",
    ];
    let is_other = ["<<", "O(", ".git"].iter().any(|start| code.starts_with(start))
        || FILES.iter().any(|end| code.ends_with(end));
    let head = code.trim_start_matches('&').split(['<', '(', '[', '!']).next().unwrap_or(code);
    let is_path = head.chars().all(|c| parse::is_word_char(c) || c == ':' || c == '.')
        && !head.contains("..");
    let head_end =
        if is_path { code.len() - code.trim_start_matches('&').len() + head.len() } else { 0 };
    rust::tokens(code).filter_map(move |(token, range)| {
        let before = &code[..range.start];
        let after = &code[range.end..];
        let is_claim = range.end <= head_end
            || before.ends_with("::")
            || after.starts_with("::")
            || after.starts_with('(');
        (token == Token::Name && is_claim && !is_other).then(|| &code[range])
    })
}
