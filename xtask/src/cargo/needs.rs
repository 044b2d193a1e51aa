//! Finding the files that a crate needs, by following all that its manifests and its code name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::manifest;
use crate::literate::tangle::Output;
use crate::project::read;
use crate::text::diagnostic::{Report, error};
use crate::text::rust::{self, Token};
use crate::text::source::Source;
use crate::text::{encoding, limits, paths};

/// What cargo and its tools find in a package without being told.
const CONVENTIONAL: &str = "Cargo.toml Cargo.lock build.rs README.md src tests examples \
    .cargo/config.toml rust-toolchain rust-toolchain.toml rustfmt.toml .rustfmt.toml clippy.toml .clippy.toml";

/// Folders of the project that no string in the code can bring along.
const NOT_CODE: [&str; 4] = ["target", "work", ".git", ".tanglewood"];

/// All paths here are absolute.
pub struct Needs<'a> {
    root: &'a Path,
    outputs: BTreeMap<PathBuf, &'a str>,
    /// Generated files that are not among the outputs: what is on disk belongs to another state of the book.
    is_withheld: &'a dyn Fn(&str) -> bool,
    /// The folder of each package, the project's first.
    pub packages: Vec<PathBuf>,
    pub files: BTreeMap<PathBuf, Vec<u8>>,
    /// Files that the code names, which lie outside the project and its packages.
    pub strays: BTreeSet<PathBuf>,
    /// What the code cannot do without, and a copy cannot hold.
    pub faults: Report,
    unread: Vec<PathBuf>,
}

impl<'a> Needs<'a> {
    pub fn gather(
        root: &'a Path,
        outputs: &'a [Output],
        is_withheld: &'a dyn Fn(&str) -> bool,
    ) -> Self {
        let mut needs = Self {
            root,
            outputs: outputs.iter().map(|output| (root.join(output.path), &*output.text)).collect(),
            is_withheld,
            packages: vec![],
            files: BTreeMap::new(),
            strays: BTreeSet::new(),
            faults: Report::default(),
            unread: vec![],
        };
        needs.add_package(root);
        for file in outputs.iter().map(|output| root.join(output.path)) {
            let mut folders = file.ancestors().skip(1).take_while(|folder| *folder != root);
            if let Some(package) = folders.find(|folder| needs.is_package(folder)) {
                needs.add_package(package);
            }
            needs.add_file(file);
        }
        needs.follow();
        needs
    }

    /// Adds all that the files found so far name, and all that those name.
    pub fn follow(&mut self) {
        while let Some(file) = self.unread.pop() {
            let Ok((text, _)) = encoding::decode("", self.files[&file].clone()) else { continue };
            if file.extension().is_some_and(|end| end == "rs") {
                self.follow_code(&file, &text);
            } else if let Ok(table) = toml::from_str(&text) {
                self.follow_settings(&file, table);
            }
        }
    }

    fn within(&self, path: &Path) -> Option<String> {
        path.strip_prefix(self.root).ok().map(paths::slashed)
    }

    fn is_package(&self, folder: &Path) -> bool {
        let manifest = folder.join(manifest::FILE);
        self.outputs.contains_key(&manifest) || manifest.is_file()
    }

    fn is_withheld(&self, path: &Path) -> bool {
        !self.outputs.contains_key(path)
            && self.within(path).is_some_and(|path| (self.is_withheld)(&path))
    }

    pub fn add_package(&mut self, folder: &Path) {
        if !self.packages.iter().any(|known| known == folder) {
            self.packages.push(folder.to_owned());
            CONVENTIONAL.split(' ').for_each(|name| self.add_all(&folder.join(name)));
        }
    }

    fn add_all(&mut self, path: &Path) {
        for file in crate::project::walk::sources(path, |_| false) {
            self.add_file(file);
        }
    }

    fn add_file(&mut self, file: PathBuf) {
        if self.files.contains_key(&file) || self.is_withheld(&file) {
            return;
        }
        let bytes = match self.outputs.get(&file) {
            Some(text) => Some(text.as_bytes().to_vec()),
            None => self.faults.absorb(read::bytes(&file, limits::EXPANDED_BYTES)).flatten(),
        };
        let Some(bytes) = bytes else { return };
        let names_files = file.extension().is_some_and(|end| end == "rs")
            || [manifest::FILE, manifest::CONFIG].iter().any(|name| file.ends_with(name));
        self.unread.extend(names_files.then(|| file.clone()));
        self.files.insert(file, bytes);
    }

    /// Adds what some text may be the path of. Tells whether a copy can hold all that is there.
    fn add_named(&mut self, path: &Path) -> bool {
        let path = &paths::resolved(path);
        let first =
            self.within(path).map(|inside| inside.split('/').next().unwrap_or_default().to_owned());
        let is_near = self.packages.iter().any(|package| path.starts_with(package));
        if !is_near || first.as_deref().is_some_and(|first| NOT_CODE.contains(&first)) {
            self.strays.extend(path.is_file().then(|| path.clone()));
            return !path.is_file();
        }
        let is_too_much = path.is_dir()
            && (self.is_package(path) || matches!(first.as_deref(), Some("" | "book")));
        if !is_too_much {
            self.add_all(path);
        }
        !self.is_withheld(path)
    }

    fn follow_settings(&mut self, file: &Path, mut table: Table) {
        let depth = if file.ends_with(manifest::CONFIG) { 2 } else { 1 };
        let folder = file.ancestors().nth(depth).unwrap_or(self.root);
        for path in manifest::dependency_paths(&mut table) {
            self.add_package(&paths::resolved(&folder.join(std::mem::take(path))));
        }
        let mut pending: Vec<(String, Value)> = table.into_iter().collect();
        while let Some((key, value)) = pending.pop() {
            match value {
                Value::Table(inner) => pending.extend(inner),
                Value::Array(inner) => {
                    pending.extend(inner.into_iter().map(|value| (key.clone(), value)))
                }
                Value::String(path)
                    if matches!(&*key, "path" | "build" | "readme" | "license-file" | "value") =>
                {
                    self.add_named(&folder.join(path));
                }
                _ => {}
            }
        }
    }

    fn follow_code(&mut self, file: &Path, code: &str) {
        let folder = file.parent().unwrap_or(self.root);
        let owners = self.packages.iter().filter(|package| file.starts_with(package));
        let package =
            owners.max_by_key(|package| package.as_os_str().len()).cloned().unwrap_or_default();
        // A doc test may open a file too.
        let docs = code
            .lines()
            .map(str::trim_start)
            .filter(|line| line.starts_with("///") || line.starts_with("//!"));
        for text in docs
            .flat_map(|line| line.split('"').skip(1).step_by(2))
            .filter(|text| text.contains('.'))
        {
            if package.join(text).is_file() {
                self.add_named(&package.join(text));
            }
        }
        let tokens: Vec<_> =
            rust::tokens(code).filter(|(token, _)| *token != Token::Comment).collect();
        let word = |at: usize| tokens.get(at).map_or("", |(_, range)| &code[range.clone()]);
        for (at, (token, range)) in tokens.iter().enumerate() {
            let before = [3, 2, 1].map(|back| at.checked_sub(back).map_or("", word));
            let is_held = match (token, before) {
                (Token::Name, [.., "mod"]) if word(at + 1) == ";" => {
                    self.add_module(file, word(at))
                }
                (
                    Token::String,
                    ["include" | "include_str" | "include_bytes", "!", _] | ["[", "path", "="],
                ) => self.add_named(&folder.join(literal(word(at)))),
                // Any other string may be a path that is opened later, or the end or the start of one.
                (Token::String, _) => {
                    let text = literal(word(at));
                    let fixed = text
                        .split_once('{')
                        .map_or(text, |(start, _)| &start[..start.rfind('/').unwrap_or(0)]);
                    if !fixed.contains('\n') && fixed.contains(char::is_alphanumeric) {
                        self.add_named(&package.join(fixed.trim_start_matches('/')));
                    }
                    true
                }
                _ => true,
            };
            if !is_held {
                let shown = self.within(file).unwrap_or_else(|| file.display().to_string());
                self.faults.push(
                    error("a copy of the crate would lack this file")
                        .at(Source::new(shown, code).span(range.clone()))
                        .help("move the file into the project; or, if a later chapter defines it, move this line there"),
                );
            }
        }
    }

    /// Tells whether a copy can hold the module, as far as it exists at all.
    fn add_module(&mut self, file: &Path, name: &str) -> bool {
        let folders = [file.with_file_name(name), file.with_extension("").join(name)];
        let places: Vec<PathBuf> = folders
            .iter()
            .flat_map(|stem| [stem.with_extension("rs"), stem.join("mod.rs")])
            .collect();
        places
            .iter()
            .filter(|place| place.is_file())
            .for_each(|place| self.add_file(place.clone()));
        places
            .iter()
            .any(|place| self.outputs.contains_key(place) || self.files.contains_key(place))
            || !places.iter().any(|place| self.is_withheld(place))
    }
}

/// The text between a string's quotes.
fn literal(token: &str) -> &str {
    let inner = token.split_once('"').and_then(|(_, rest)| rest.rsplit_once('"'));
    inner.map_or("", |(text, _)| text)
}
