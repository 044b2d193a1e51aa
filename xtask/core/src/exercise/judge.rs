//! Building an exercise's package and running its tests.

use std::path::Path;
use std::process::Command;

use super::learner_lines::LearnerLines;
use super::{CodeExercise, CurrentHandout, diagnosis, test_output};
use crate::cargo::failure_page::FramesFile;
use crate::cargo::packages::PackageIndex;
use crate::cargo::process::{ExitReason, Limits};
use crate::cargo::workspace::Workspace;
use crate::cargo::{CargoRun, ScratchFolder, SourceMap, Verbosity, config, libtest, process};
use crate::project;
use crate::project::read;
use crate::project::write::Files;
use crate::util::diagnostic::{Result, error};
use crate::util::waiting::waiting_for;
use crate::util::{limits, paths};

/// How an attempt went. A learner's failure is a verdict, not an error of the tool.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Passed(usize),
    Failed,
    DoesNotCompile,
    /// Nothing failed, but no test ran, or some were ignored or cut short.
    Untested,
    /// A limit stopped the tests, for this reason.
    Stopped(String),
    /// The tests passed, but these were not as handed out.
    Altered(String),
}

impl Verdict {
    /// The name that a program reads.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Passed(_) => "solved",
            Self::Failed => "failed",
            Self::DoesNotCompile => "does-not-compile",
            Self::Untested => "untested",
            Self::Stopped(_) => "stopped",
            Self::Altered(_) => "tests-altered",
        }
    }

    /// The verdict on the exercise `name`, as a sentence.
    pub fn sentence(&self, name: &str) -> String {
        match self {
            Self::Passed(_) => format!("Solved: {name}."),
            Self::Failed => format!("Not yet: a test of {name} fails."),
            Self::DoesNotCompile => format!("Not yet: {name} does not compile."),
            Self::Untested => format!(
                "Not yet: the tests of {name} did not all run. Were they removed, ignored or cut short?"
            ),
            Self::Altered(tests) => format!(
                "Not yet: you changed {tests} outside the lines that were yours to write. Undo that."
            ),
            Self::Stopped(overrun) => format!("Not yet: {name} {overrun}."),
        }
    }
}

pub struct Judgement {
    pub verdict: Verdict,
    /// All that the compiler or the tests printed. This and the next two are in colour.
    pub printed: String,
    /// The part of that which a learner needs: the first error or the first failure.
    pub diagnosis: String,
    /// The compiler's warnings about the learner's own code.
    pub warnings: String,
    /// The same warnings, without their code or the compiler's advice. That advice only silences
    /// a warning, which is the wrong fix for an answer that is unfinished.
    pub short_warnings: String,
    /// What the learner should know about how the verdict was reached.
    pub notes: Vec<String>,
    /// The page that steps through the failure, if a test wrote frames.
    pub failure_page: Option<String>,
}

/// Names a file in which a test may note its input, up to a NUL, in case it never gets to report.
const INPUT: &str = "TANGLEWOOD_INPUT";

/// The starts of the variables that could change what is compiled, or what a test accepts.
const WITHHELD: [&str; 9] = [
    "INSTA_",
    "PROPTEST_",
    "RUST_TEST_",
    "RUST_MIN_STACK",
    "RUSTFLAGS",
    "CARGO_PROFILE_",
    "CARGO_ENCODED_RUSTFLAGS",
    "CARGO_BUILD_RUSTFLAGS",
    "CARGO_TARGET_",
];

/// Runs the tests of `task` on `files`, which began as some version of `package`.
pub fn judge(task: CodeExercise, mut files: Files, package: &CurrentHandout) -> Result<Judgement> {
    // Cargo's settings are the project's to choose, and an older folder's may name paths that are gone.
    files.remove(config::FILE);
    files.extend(package.files.get(config::FILE).map(|own| (config::FILE.to_owned(), own.clone())));
    let scratch = ScratchFolder::open(task.book.root, "judge")?;
    let learner_lines = LearnerLines::new(&files, package);
    scratch.write_files(files)?;
    let folder = PackageIndex::on_disk(&scratch.folder).owner_or_root(&package.tests);
    let top = Workspace::load(&folder).map_or(folder, |found| found.root_folder().to_owned());
    let mut map = SourceMap::for_copy(&scratch.folder, &task.folder(), &top);

    let mut build = cargo_test(&scratch, &top);
    build.arg("--no-run");
    let built = if scratch.target_dir.exists() {
        let what = format!("cargo to build {}", task.folder());
        waiting_for(&what, || CargoRun::build(build, &mut map, Verbosity::Hidden))?
    } else {
        CargoRun::build(build, &mut map, Verbosity::Shown)?
    };
    if !built.is_built && !built.has_error_in_source() {
        let fault = error(format!("cargo cannot build `{}`", task.folder()))
            .note(anstream::adapter::strip_str(built.errors().trim_end()).to_string())
            .help("your code has not been judged, and keeps any tick that it has");
        return Err(fault.into());
    } else if !built.is_built {
        let built = built.in_color();
        return Ok(Judgement {
            verdict: Verdict::DoesNotCompile,
            printed: built.errors(),
            diagnosis: built.first_error(),
            warnings: String::new(),
            short_warnings: String::new(),
            notes: vec![],
            failure_page: None,
        });
    }
    let top_within = paths::strip_folder(&scratch.folder, &top).unwrap_or_default();
    let warnings = learner_lines.pick_warnings(&built.warnings, &top_within);

    // Through cargo, which gives the tests the settings and the environment that they expect.
    let mut tests = cargo_test(&scratch, &top);
    let input = tempfile::NamedTempFile::new()
        .map_err(project::io_error("create a file in", &std::env::temp_dir()))?
        .into_temp_path();
    tests.env("RUST_BACKTRACE", "1").env(INPUT, &input);
    let frames = FramesFile::offer_to(&mut tests)?;
    // Uncaptured, so that what the learner prints is there even if a test never ends.
    let arguments =
        [&format!("{}::", task.module()), "--nocapture", "--test-threads=1", "--format=pretty"];
    let limits = Limits { memory: Some(limits::RUN_MEMORY), ..Limits::RUN };
    let what = format!("the tests, which get {} seconds", limits.time.as_secs());
    let CargoRun { exit: ending, output: printed, .. } =
        waiting_for(&what, || CargoRun::program(tests, &arguments, &mut map, limits))?;

    let holes: Vec<String> =
        package.holes.iter().map(|hole| format!("{}/{}", task.folder(), hole.path)).collect();
    let tidied = test_output::tidy(&map.rewrite_locations(&printed), &holes);
    let mut shown = process::abridge(&tidied);
    let mut diagnosis = diagnosis::from_test_output(&tidied, |place| {
        is_in_tests(place, task, package, &learner_lines)
    });
    if !libtest::has_finished(&printed)
        && let Some(input) = last_input(&input)
    {
        let note = format!("When it stopped, it was trying {input}\n");
        shown += &format!("\n{note}");
        diagnosis += &note;
    }
    let verdict = verdict(ending, &printed);
    let has_passed = matches!(verdict, Verdict::Passed(_));
    Ok(Judgement {
        verdict,
        printed: shown,
        diagnosis: diagnosis::fit_to_terminal(&diagnosis, &task.folder()),
        warnings: warnings.iter().map(|warning| warning.render(true)).collect(),
        short_warnings: warnings.iter().map(|warning| warning.title_and_place()).collect(),
        notes: vec![],
        failure_page: if has_passed { None } else { frames.page(&map)? },
    })
}

/// Whether a place such as `work/e/tests/e.rs:3:5` is a line of the tests that the learner did not write.
fn is_in_tests(
    place: &str,
    task: CodeExercise,
    package: &CurrentHandout,
    learner_lines: &LearnerLines,
) -> bool {
    let Some(place) = place.strip_prefix(&format!("{}/", task.folder())) else { return false };
    let mut fields = place.split(':');
    let (Some(path), Some(Ok(line))) = (fields.next(), fields.next().map(str::parse)) else {
        return false;
    };
    package.handout.is_test(path) && !learner_lines.contains(path, line)
}

fn cargo_test(scratch: &ScratchFolder, folder: &Path) -> Command {
    let mut command = scratch.cargo(folder, "test");
    command.args(["--workspace", "--test", "exercises"]);
    for name in std::env::vars_os().filter_map(|(name, _)| name.into_string().ok()) {
        let is_set_here = command.get_envs().any(|(own, _)| own == &*name);
        // A linker is needed to build at all.
        if WITHHELD.iter().any(|start| name.starts_with(start))
            && !name.ends_with("_LINKER")
            && !is_set_here
        {
            command.env_remove(name);
        }
    }
    command
}

fn verdict(ending: ExitReason, printed: &str) -> Verdict {
    match ending.limit_message() {
        Some(overrun) => Verdict::Stopped(overrun),
        None if ending == ExitReason::Success => {
            passes(printed).map_or(Verdict::Untested, Verdict::Passed)
        }
        None if libtest::ran_out_of_memory(printed) => Verdict::Stopped(format!(
            "was stopped at the limit of {} MiB of memory; look for a loop that never ends",
            limits::RUN_MEMORY >> 20
        )),
        None => Verdict::Failed,
    }
}

fn last_input(file: &Path) -> Option<String> {
    let bytes = read::bytes(file, limits::FILE_BYTES).ok()??;
    let text = String::from_utf8_lossy(&bytes);
    text.split('\0').next().filter(|input| !input.is_empty()).map(str::to_owned)
}

fn passes(printed: &str) -> Option<usize> {
    let summary = libtest::SuccessSummary::at_end_of(printed)?;
    (summary.passed > 0 && !summary.has_ignored_tests).then_some(summary.passed)
}
