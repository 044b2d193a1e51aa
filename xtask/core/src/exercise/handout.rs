//! An exercise as the files of a package.

use std::ops::Range;
use std::path::Path;

use super::CodeExercise;
use super::handout_record::HandoutRecord;
use crate::cargo::copy::Destination;
use crate::cargo::packages::PackageIndex;
use crate::cargo::{copy, manifest};
use crate::literate::parse::{Part, Role, Section};
use crate::literate::tangle::{Banner, Output, tangle};
use crate::project::lock_file;
use crate::project::write::Files;
use crate::util::diagnostic::{Result, error};
use crate::util::{paths, rust};

#[derive(Clone)]
pub struct CurrentHandout {
    pub files: Files,
    pub handout: HandoutRecord,
    /// Where each chunk is that was swapped in.
    pub holes: Vec<Hole>,
    /// The path of a file of its tests, which tells the package that they are in.
    pub tests: String,
    /// A hash of the tangled files.
    pub fingerprint: String,
}

#[derive(Clone)]
pub struct Hole {
    pub path: String,
    pub line: usize,
}

impl std::fmt::Display for Hole {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}:{}", self.path, self.line)
    }
}

impl CurrentHandout {
    /// The book up to the exercise's chapter, with the stand-ins in `swap` swapped in.
    pub fn new(task: CodeExercise, swap: Range<usize>) -> Result<Self> {
        let graph = task.graph();
        task.require_places(&graph, swap.clone())?;
        let outputs = tangle(&graph.with_overrides(task.parts_in(swap)), Banner::Without)?;
        let mut files = copy::assemble(task.book, &outputs, Destination::Project)?;
        let sections = task.exercise.sections(Section::Tests);
        let tests: Vec<&Part> = sections.flat_map(|range| task.parts_in(range)).collect();
        let target = files.keys().find(|path| is_test_target(path)).cloned();
        require_cargo(task, &files, &tests, target.is_some())?;

        let mut holes = vec![];
        let mut with_tests = vec![];
        for output in &outputs {
            for position in output.positions.iter().filter(|position| position.line_index == 0) {
                if position.part.role == Role::Override {
                    holes.push(Hole { path: output.path.to_owned(), line: position.row + 1 });
                } else if tests.iter().any(|part| part.id() == position.part.id()) {
                    with_tests.push(output.path);
                }
            }
            if let Some(lifted) = with_std(output) {
                files.insert(output.path.to_owned(), lifted.into());
            }
        }
        let handout = HandoutRecord::new(&files, &outputs, |path| {
            let folder = within_package(path, &files);
            folder.starts_with("tests")
                || (!folder.starts_with("src") && with_tests.contains(&path))
        });
        let first =
            with_tests.iter().find(|path| path.ends_with(".rs")).map(|&path| path.to_owned());
        let tests = first.or(target).unwrap_or_default();
        Ok(Self { files, handout, holes, tests, fingerprint: fingerprint(&outputs) })
    }
}

pub fn fingerprint(outputs: &[Output]) -> String {
    let texts: String = outputs.iter().flat_map(|output| [output.path, &output.text]).collect();
    lock_file::hash(texts.as_bytes())
}

fn is_test_target(path: &str) -> bool {
    path.contains("exercises") && path.ends_with(".rs")
}

/// The path of a file within its package. The files of a package that is test data count as the tests'.
fn within_package<'p>(path: &'p str, files: &Files) -> &'p Path {
    let index = PackageIndex::new(Path::new(""), |manifest| {
        files.contains_key(&paths::with_forward_slashes(manifest))
    });
    let file = Path::new(path);
    let is_tests_folder =
        |folder: &Path| folder.ends_with("tests") && index.owner(folder) == folder.parent();
    let package = index
        .enclosing(file)
        .find(|folder| !index.is_test_data(folder) && !is_tests_folder(folder));
    package.and_then(|folder| file.strip_prefix(folder).ok()).unwrap_or(file)
}

fn require_cargo(task: CodeExercise, files: &Files, tests: &[&Part], has_target: bool) -> Result {
    let is_foreign = |part: &&Part| part.file().is_some_and(|path| !path.ends_with(".rs"));
    let fault = if !files.keys().any(|path| path.rsplit('/').next() == Some(manifest::FILE)) {
        manifest::missing_error("an exercise")
    } else if !has_target && !tests.is_empty() && tests.iter().all(is_foreign) {
        error("an exercise needs cargo, and the tests of this one are not in Rust")
            .help("write them in the test target `exercises`; they may run any other program")
    } else {
        return Ok(());
    };
    Err(fault.at(task.exercise.span.clone()).into())
}

/// A crate's root without its `#![no_std]`, if it has one. No line changes its number.
fn with_std(output: &Output) -> Option<String> {
    let code = &output.text;
    if !output.path.ends_with("src/lib.rs") {
        return None;
    }
    let tokens: Vec<Range<usize>> = rust::tokens(code).map(|(_, range)| range).collect();
    let mut fives = tokens.windows(5);
    let found = fives.find(|five| {
        five.iter().map(|own| &code[own.clone()]).eq(["#", "!", "[", "no_std", "]"])
    })?;
    let before = &code[..found[0].start];
    let after = &code[found[4].end..];
    let note = "The real crate is `no_std`. This copy is not, so that you can print.";
    Some(if after.starts_with('\n') {
        format!("{before}// {note}{after}")
    } else {
        format!("{before}/* {note} */{after}")
    })
}
