//! Builds an exercise's *handout* from the book as it is today: the cargo package that a learner gets.
//!
//! A *hole* is a place in the package where the learner has to write. An *override* is a code block
//! (a [`Part`]) that fills a hole in place of the book's code. The overrides that the learner gets are
//! the *starter*, which is often `todo!()`.
//!
//! The handout is built in memory. [`lifecycle`](super::lifecycle) writes it to the learner's folder,
//! and [`judge`](super::judge) compares the learner's files with it.

use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;

use super::handout_record::HandoutRecord;
use super::hole::Hole;
use super::work::Handouts;
use super::{CodeExercise, TEST_TARGET, instructions};
use crate::cargo::copy::{Destination, ProjectCopy, TestTarget};
use crate::cargo::packages::PackageIndex;
use crate::cargo::{copy, manifest};
use crate::literate::parse::{Part, Role, Section};
use crate::literate::tangle::{Banner, Output, tangle};
use crate::project::lock_file;
use crate::project::write::Files;
use crate::util::diagnostic::{Diagnostics, Result, error};
use crate::util::{paths, rust};

/// What the book would hand out today. A learner who began earlier may have been given other files.
pub struct CurrentHandout {
    pub files: Files,
    /// Which of the files are tests, and the text around the holes.
    pub record: HandoutRecord,
    pub holes: Vec<Hole>,
    /// The path of one Rust file of the exercise's tests. The tests run in that file's workspace.
    pub test_file: Option<String>,
    /// A hash of the tangled files, which changes when the book's code for this exercise does.
    pub fingerprint: String,
    /// The names of the chunks whose code, as the book has it, is in the files.
    pub chunks: HashSet<String>,
    /// Warnings about the files that the handout lacks and may need.
    pub warnings: Diagnostics,
}

/// Which files a handout is built with.
enum Contents<'r> {
    /// Every file that the exercise needs.
    Complete(Destination),
    /// Today's version of the paths in this record.
    Recorded(&'r HandoutRecord),
}

impl CurrentHandout {
    /// Builds the handout that a learner gets, with the starter and the instructions.
    pub fn new(exercise: CodeExercise) -> Result<Self> {
        Self::for_destination(exercise, Destination::Project)
    }

    /// Like [`Self::new`], for a folder that may be outside the project.
    pub fn for_destination(exercise: CodeExercise, destination: Destination) -> Result<Self> {
        let contents = Contents::Complete(destination);
        let mut handout = Self::build(exercise, exercise.starter_range(), contents)?;
        instructions::add_to_handout(&mut handout, exercise, destination);
        Ok(handout)
    }

    /// Builds today's version of just the files in `given`. The result is for comparing with a learner's
    /// folder, and may not compile. Building it is quick, because the project is not searched for files.
    pub fn for_recorded_paths(exercise: CodeExercise, given: &HandoutRecord) -> Result<Self> {
        let mut handout =
            Self::build(exercise, exercise.starter_range(), Contents::Recorded(given))?;
        instructions::add_to_handout(&mut handout, exercise, Destination::Project);
        Ok(handout)
    }

    /// Builds a handout without instructions, and fills its holes with the overrides in `section`.
    ///
    /// `section` is a range of the chapter's text: the "Starter" section or a "Wrong answer" section.
    /// An empty range overrides nothing, which gives the book's own answer.
    pub fn with_overrides(exercise: CodeExercise, section: Range<usize>) -> Result<Self> {
        Self::build(exercise, section, Contents::Complete(Destination::Project))
    }

    fn build(exercise: CodeExercise, section: Range<usize>, contents: Contents) -> Result<Self> {
        let graph = exercise.graph();
        exercise.check_overrides(&graph, section.clone())?;
        let outputs = tangle(&graph.with_overrides(exercise.parts_in(section)), Banner::Without)?;
        let test_sections = exercise.definition.sections(Section::Tests);
        let test_parts: Vec<&Part> =
            test_sections.flat_map(|range| exercise.parts_in(range)).collect();
        let paths_with_tests =
            paths_holding(&outputs, |part| test_parts.iter().any(|test| test.id() == part.id()));
        let ProjectCopy { mut files, warnings } = match contents {
            Contents::Complete(destination) => {
                let target = TestTarget {
                    name: TEST_TARGET,
                    test_files: paths_with_tests.clone(),
                    edited_files: paths_holding(&outputs, |part| exercise.cuts_out(&part.name)),
                };
                let copy = copy::assemble_for(Some(&target), exercise.book, &outputs, destination)?;
                check_cargo_can_test(exercise, &copy.files, &test_parts)?;
                copy
            }
            Contents::Recorded(given) => {
                copy::read_paths(given.hashed_paths(), exercise.book, &outputs)?
            }
        };

        for output in &outputs {
            if let Some(code) = remove_no_std(output) {
                files.insert(output.path.to_owned(), code.into());
            }
        }
        // A file is a test if it is under its package's `tests/`, or if it is outside `src/` and has
        // code from a "Tests" section.
        let record = HandoutRecord::new(exercise.name(), &files, &outputs, |path| {
            let in_package = path_in_package(path, &files);
            in_package.starts_with("tests")
                || (!in_package.starts_with("src") && paths_with_tests.contains(&path))
        });
        let first_rust_test = paths_with_tests.iter().copied().find(|path| path.ends_with(".rs"));
        let test_file = first_rust_test.or(find_test_target(&files)).map(str::to_owned);
        Ok(Self {
            chunks: chunks_in(&outputs, &files),
            files,
            record,
            holes: find_holes(&outputs),
            test_file,
            fingerprint: fingerprint(&outputs),
            warnings,
        })
    }

    /// Returns this handout and `given`, the record of a learner's folder, for comparing with the folder.
    pub fn compared_with<'h>(&'h self, given: Option<&'h HandoutRecord>) -> Handouts<'h> {
        Handouts { given, new_files: &self.files, new_record: &self.record }
    }
}

fn fingerprint(outputs: &[Output]) -> String {
    let text: String = outputs.iter().flat_map(|output| [output.path, &output.text]).collect();
    lock_file::hash(text.as_bytes())
}

fn chunks_in(outputs: &[Output], files: &Files) -> HashSet<String> {
    let mut chunks = HashSet::new();
    for output in outputs.iter().filter(|output| files.contains_key(output.path)) {
        for position in &output.positions {
            if position.line_index == 0 && position.part.role != Role::Override {
                chunks.insert(position.part.name.to_string());
            }
        }
    }
    chunks
}

/// Returns a hole for each place where an override begins.
fn find_holes(outputs: &[Output]) -> Vec<Hole> {
    let mut holes = vec![];
    for output in outputs {
        for position in &output.positions {
            if position.line_index == 0 && position.part.role == Role::Override {
                holes.push(Hole { path: output.path.to_owned(), line: position.row + 1 });
            }
        }
    }
    holes
}

/// Returns the paths of the tangled files that hold a part for which `is_wanted` is true.
fn paths_holding<'a>(outputs: &[Output<'a>], is_wanted: impl Fn(&Part) -> bool) -> Vec<&'a str> {
    let mut paths = vec![];
    for output in outputs {
        let mut part_starts = output.positions.iter().filter(|position| position.line_index == 0);
        if part_starts.any(|start| is_wanted(start.part)) {
            paths.push(output.path);
        }
    }
    paths
}

/// Guesses at a file of the test target `exercises`: the first Rust file with that word in its path.
fn find_test_target(files: &Files) -> Option<&str> {
    files
        .keys()
        .map(String::as_str)
        .find(|path| path.contains(TEST_TARGET) && path.ends_with(".rs"))
}

/// Returns `path` relative to the nearest package that contains it.
///
/// A package at or under another package's `tests/` folder is skipped. The result for its files then
/// starts with `tests`, so they count as tests of the outer package.
fn path_in_package<'p>(path: &'p str, files: &Files) -> &'p Path {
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

/// Returns an error if there is no `Cargo.toml`, or if all of the tests are in another language.
fn check_cargo_can_test(exercise: CodeExercise, files: &Files, test_parts: &[&Part]) -> Result {
    let heading = exercise.definition.span.clone();
    if !files.keys().any(|path| paths::file_name(path) == manifest::FILE) {
        return Err(manifest::missing_error("an exercise").at(heading).into());
    }
    let is_not_rust = |part: &&Part| part.file().is_some_and(|path| !path.ends_with(".rs"));
    let has_only_foreign_tests = !test_parts.is_empty() && test_parts.iter().all(is_not_rust);
    if has_only_foreign_tests && find_test_target(files).is_none() {
        return Err(error("an exercise needs cargo, and the tests of this one are not in Rust")
            .help("write them in the test target `exercises`; they may run any other program")
            .at(heading)
            .into());
    }
    Ok(())
}

/// Returns a library's root file with a comment in place of `#![no_std]`, so that the learner can
/// print. No line changes its number. Returns `None` if `output` needs no such change.
fn remove_no_std(output: &Output) -> Option<String> {
    const ATTRIBUTE: [&str; 5] = ["#", "!", "[", "no_std", "]"];
    if !output.path.ends_with("src/lib.rs") {
        return None;
    }
    let code = &output.text;
    let tokens: Vec<Range<usize>> = rust::tokens(code).map(|(_, range)| range).collect();
    let attribute = tokens
        .windows(ATTRIBUTE.len())
        .find(|window| window.iter().map(|token| &code[token.clone()]).eq(ATTRIBUTE))?;
    let before = &code[..attribute.first()?.start];
    let after = &code[attribute.last()?.end..];
    let note = "The real crate is `no_std`. This copy is not, so that you can print.";
    Some(if after.starts_with('\n') {
        format!("{before}// {note}{after}")
    } else {
        format!("{before}/* {note} */{after}")
    })
}
