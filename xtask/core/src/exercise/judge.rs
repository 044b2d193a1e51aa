//! Builds an exercise's files in a scratch folder, runs its tests, and returns a [`Judgement`].
//!
//! This module does not check whether the tests were changed. For a learner's work,
//! [`submission`](super::submission) has already undone such changes. `exercise verify` passes in the
//! book's own answers.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::build_guard::BuildGuard;
use super::handout::CurrentHandout;
use super::learner_lines::LearnerLines;
use super::verdict::{Judgement, Verdict};
use super::{CodeExercise, TEST_TARGET, diagnosis, test_output};
use crate::cargo::failure_page::FramesFile;
use crate::cargo::libtest::{self, SuccessSummary};
use crate::cargo::packages::PackageIndex;
use crate::cargo::process::{ExitReason, Limits};
use crate::cargo::workspace::Workspace;
use crate::cargo::{CargoRun, ScratchFolder, SourceMap, Verbosity, config, process};
use crate::project;
use crate::project::write::Files;
use crate::project::{Book, read};
use crate::util::diagnostic::{Result, error};
use crate::util::log::OkOrLog;
use crate::util::terminal::without_color;
use crate::util::waiting::waiting_for;
use crate::util::{limits, paths, rust};

/// This environment variable names a file to which a test may write the input that it is trying. If
/// the test crashes or is stopped before it can report, the learner is shown that input. The input
/// ends at the first NUL, so a test can overwrite the file without truncating it.
const INPUT_FILE_VARIABLE: &str = "TANGLEWOOD_INPUT";

/// Variables with these prefixes could change what is compiled, or what a test accepts, so cargo does
/// not inherit them.
const WITHHELD_VARIABLE_PREFIXES: [&str; 9] = [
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

const SCRATCH_FOLDER: &str = "judge";

/// How long the compiler may take.
#[derive(Clone, Copy, PartialEq)]
pub enum BuildTime {
    /// Someone is watching, and can interrupt the build.
    Unlimited,
    /// At most [`limits::MARK_BUILD_TIME`], because other students' work is waiting.
    Limited,
}

/// The tests to run.
#[derive(Clone)]
pub struct TestSelection {
    /// Cargo's flags for one test program, such as `--lib`.
    pub target_flags: Vec<String>,
    /// The test program's filters. A test runs if its name contains one, unless a `--skip` matches it.
    pub filters: Vec<String>,
}

/// What to build and test, apart from the files.
pub struct Job<'a> {
    pub exercise: CodeExercise<'a>,
    /// What the book would hand out today. The files may come from an earlier version.
    pub current: &'a CurrentHandout,
    /// The folder that the files came from, as messages show it.
    pub folder: String,
    pub tests: TestSelection,
    pub build_time: BuildTime,
}

impl<'a> Job<'a> {
    /// Returns the job of running the tests of `exercise` on the learner's own folder.
    pub fn new(exercise: CodeExercise<'a>, current: &'a CurrentHandout) -> Self {
        let tests = TestSelection {
            target_flags: vec!["--test".into(), TEST_TARGET.into()],
            filters: vec![format!("{}::", exercise.test_module())],
        };
        Self {
            exercise,
            current,
            folder: exercise.folder(),
            tests,
            build_time: BuildTime::Unlimited,
        }
    }

    /// Returns whether the scratch folder has build output from an earlier job. If so, the dependencies
    /// are probably compiled already.
    pub fn has_builds(book: &Book) -> bool {
        ScratchFolder::target_dir_of(book.root, SCRATCH_FOLDER).exists()
    }

    /// Only compiles `files`, and does not say whether that succeeded.
    pub fn build(&self, files: Files) -> Result {
        let scratch = ScratchFolder::open(self.exercise.book.root, SCRATCH_FOLDER)?;
        ScratchCopy::write(&scratch, self, files)?.build()?;
        Ok(())
    }

    /// Builds `files` and runs the tests. A compiler error in the code is a verdict. Any other failure
    /// to build, such as a missing linker, is an `Err`.
    pub fn build_and_test(&self, files: Files) -> Result<Judgement> {
        let scratch = ScratchFolder::open(self.exercise.book.root, SCRATCH_FOLDER)?;
        let mut copy = ScratchCopy::write(&scratch, self, files)?;
        let build = copy.build()?;
        if build.is_built {
            let guard = BuildGuard::before_tests(&scratch)?;
            let judgement = copy.test(&build);
            guard.after_tests();
            return judgement;
        }
        if build.exit == ExitReason::Cancelled {
            let reason = format!(
                "was stopped after {} seconds of compiling",
                limits::MARK_BUILD_TIME.as_secs()
            );
            return Ok(Judgement::new(Verdict::Stopped { reason }));
        }
        if !build.has_error_in_source() {
            return Err(error(format!("cargo cannot build `{}`", self.folder))
                .note(without_color(build.render_errors().trim_end()))
                .help("the code was not tested; if it was solved, it still counts as solved")
                .into());
        }
        let build = build.in_color();
        Ok(Judgement {
            output: build.render_errors(),
            diagnosis: build.render_first_error(),
            ..Judgement::new(Verdict::DoesNotCompile)
        })
    }
}

/// The files that are being judged, written to a scratch folder.
struct ScratchCopy<'a> {
    job: &'a Job<'a>,
    learner_lines: LearnerLines,
    scratch: &'a ScratchFolder,
    /// The folder in which cargo runs: the root of the workspace that holds the tests.
    workspace_root: PathBuf,
    /// Turns locations in the scratch folder into locations in the learner's folder.
    map: SourceMap<'a>,
}

impl<'a> ScratchCopy<'a> {
    fn write(scratch: &'a ScratchFolder, job: &'a Job<'a>, mut files: Files) -> Result<Self> {
        let current = job.current;
        // Use today's cargo settings. The learner may have edited the ones in the folder, and an older
        // folder's settings may name paths that are gone.
        files.remove(config::FILE);
        if let Some(settings) = current.files.get(config::FILE) {
            files.insert(config::FILE.to_owned(), settings.clone());
        }
        let learner_lines = LearnerLines::new(&files, current);
        scratch.write_files(files)?;

        let package_folder = match &current.test_file {
            Some(test_file) => PackageIndex::on_disk(&scratch.folder).owner_or_root(test_file),
            None => scratch.folder.clone(),
        };
        // If the manifest is broken, the build reports that.
        let workspace_root =
            match Workspace::load(&package_folder).ok_or_log("load the exercise's workspace") {
                Some(workspace) => workspace.root_folder().to_owned(),
                None => package_folder,
            };
        let map = SourceMap::for_copy(&scratch.folder, &job.folder, &workspace_root);
        Ok(Self { job, learner_lines, scratch, workspace_root, map })
    }

    /// Compiles the tests. Cargo shows its progress only for the first build, which is the long one.
    fn build(&mut self) -> Result<CargoRun> {
        let mut command = self.cargo_test();
        command.arg("--no-run");
        if self.job.build_time == BuildTime::Limited {
            return CargoRun::build_within(command, &mut self.map, limits::MARK_BUILD_TIME);
        }
        if !self.scratch.target_dir.exists() {
            return CargoRun::build(command, &mut self.map, Verbosity::Shown);
        }
        let awaited = format!("cargo to build {}", self.job.folder);
        waiting_for(&awaited, || CargoRun::build(command, &mut self.map, Verbosity::Hidden))
    }

    /// Runs the tests that `build` compiled, and explains the result.
    fn test(&mut self, build: &CargoRun) -> Result<Judgement> {
        // The tests run through cargo, which gives them the settings and environment that they expect.
        let mut command = self.cargo_test();
        let input_file = tempfile::NamedTempFile::new()
            .map_err(project::io_error("create a file in", &std::env::temp_dir()))?
            .into_temp_path();
        command.env("RUST_BACKTRACE", "1").env(INPUT_FILE_VARIABLE, &input_file);
        // A failing test may write pictures to this file, for a page that steps through its run.
        let frames_file = FramesFile::offer_to(&mut command)?;
        let run = self.run_within_limits(command)?;
        let verdict = verdict_of(&run, self.job.current);

        let tidied = self.tidy(&run.output);
        let mut output = process::abridge(&tidied);
        let mut diagnosis =
            diagnosis::from_test_output(&tidied, |location| self.is_in_supplied_tests(location));
        if !libtest::has_finished(&run.output)
            && let Some(input) = read_last_input(&input_file)
        {
            let note = format!("When it stopped, it was trying {input}\n");
            output += &format!("\n{note}");
            diagnosis += &note;
        }
        if SuccessSummary::at_end_of(&run.output).is_some_and(|summary| summary.found_no_tests()) {
            let module = self.job.exercise.test_module();
            let note = format!(
                "The test target `exercises` has no test in a module `{module}`.\n\
                 If the tests are in a file of their own, the target needs `mod {module};`.\n"
            );
            output += &format!("\n{note}");
            diagnosis += &note;
        }

        let relative_root =
            paths::strip_folder(&self.scratch.folder, &self.workspace_root).unwrap_or_default();
        let warnings = self.learner_lines.pick_warnings(&build.other_messages, &relative_root);
        let failure_page =
            if verdict == Verdict::Passed { None } else { frames_file.page(&self.map)? };
        let tests_run =
            libtest::split_by_test(&tidied).iter().map(|test| test.name.to_owned()).collect();
        Ok(Judgement {
            verdict,
            tests_run,
            output,
            diagnosis,
            warnings: warnings.iter().map(|warning| warning.render(true)).collect(),
            short_warnings: warnings.iter().map(|warning| warning.render_heading()).collect(),
            notes: vec![],
            failure_page,
        })
    }

    fn run_within_limits(&mut self, command: Command) -> Result<CargoRun> {
        let mut arguments: Vec<&str> = self.job.tests.filters.iter().map(String::as_str).collect();
        // Output is not captured, so that what the learner prints is there even if a test never ends.
        arguments.extend(["--nocapture", "--test-threads=1", "--format=pretty"]);
        let limits = Limits { memory: Some(limits::RUN_MEMORY), ..Limits::RUN };
        let awaited = format!("the tests, which get {} seconds", limits.time.as_secs());
        waiting_for(&awaited, || {
            CargoRun::build_and_run(command, &arguments, &mut self.map, limits)
        })
    }

    /// Rewrites the locations in the tests' `output` to point into the learner's folder instead of the
    /// scratch folder, and shortens the backtraces.
    fn tidy(&self, output: &str) -> String {
        let folder = &self.job.folder;
        let files_with_holes: Vec<String> =
            self.job.current.holes.iter().map(|hole| format!("{folder}/{}", hole.path)).collect();
        test_output::tidy(&self.map.rewrite_locations(output), &files_with_holes)
    }

    /// Returns whether a location such as `work/e/tests/e.rs:3:5` is on a line of the tests that the
    /// learner did not write.
    fn is_in_supplied_tests(&self, location: &str) -> bool {
        let folder_prefix = format!("{}/", self.job.folder);
        let Some(location) = location.strip_prefix(&folder_prefix) else { return false };
        let mut fields = location.split(':');
        let Some(path) = fields.next() else { return false };
        let Some(Ok(line)) = fields.next().map(str::parse) else { return false };
        self.job.current.record.is_test(path) && !self.learner_lines.contains(path, line)
    }

    /// Returns `cargo test` for the job's test program, without the withheld variables.
    fn cargo_test(&self) -> Command {
        let mut command = self.scratch.cargo(&self.workspace_root, "test");
        command.arg("--workspace").args(&self.job.tests.target_flags);
        for (name, _) in std::env::vars_os() {
            let is_set_by_tool = command.get_envs().any(|(set_name, _)| set_name == name);
            if name.to_str().is_some_and(is_withheld) && !is_set_by_tool {
                command.env_remove(name);
            }
        }
        command
    }
}

fn is_withheld(variable: &str) -> bool {
    // The choice of a linker is let through, because nothing builds without a linker.
    WITHHELD_VARIABLE_PREFIXES.iter().any(|prefix| variable.starts_with(prefix))
        && !variable.ends_with("_LINKER")
}

/// Whether a test of the book's was ignored. A learner may ignore a test of their own.
fn ignores_supplied_test(output: &str, current: &CurrentHandout) -> bool {
    libtest::ignored_tests(output).any(|name| {
        let name = libtest::function_name(name);
        let mut files = current.files.iter().filter(|(path, _)| current.record.is_test(path));
        files.any(|(_, bytes)| {
            rust::names(&String::from_utf8_lossy(bytes)).any(|(word, _)| word == name)
        })
    })
}

fn verdict_of(run: &CargoRun, current: &CurrentHandout) -> Verdict {
    if let Some(reason) = run.exit.limit_message() {
        Verdict::Stopped { reason }
    } else if run.exit == ExitReason::Success {
        // The exit code proves little: tests can be removed or ignored, and code can call `exit(0)`.
        match SuccessSummary::at_end_of(&run.output) {
            Some(summary) if summary.passed > 0 && !ignores_supplied_test(&run.output, current) => {
                Verdict::Passed
            }
            _ => Verdict::Untested,
        }
    } else if libtest::ran_out_of_memory(&run.output) {
        let reason = format!(
            "was stopped at the limit of {} MiB of memory; look for a loop that never ends",
            limits::RUN_MEMORY >> 20
        );
        Verdict::Stopped { reason }
    } else {
        Verdict::Failed
    }
}

/// Returns the input that a test last noted in the file named by [`INPUT_FILE_VARIABLE`].
fn read_last_input(file: &Path) -> Option<String> {
    let bytes = read::bytes(file, limits::FILE_BYTES).ok_or_log("read the test's last input")??;
    let text = String::from_utf8_lossy(&bytes);
    text.split('\0').next().filter(|input| !input.is_empty()).map(str::to_owned)
}
