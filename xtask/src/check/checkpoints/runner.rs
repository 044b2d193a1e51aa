//! Builds and tests a *state* of the book's code: the files that tangling gives at one point in the
//! book, such as the end of a chapter.
//!
//! The checks of checkpoints, of quoted messages and of examples all use [`StateRunner`]. It writes
//! every state into the same scratch folder, so that cargo can reuse its builds.

use std::collections::HashSet;
use std::path::PathBuf;
use std::process::Command;

use tanglewood_core::cargo::copy::{Destination, ProjectCopy};
use tanglewood_core::cargo::process::{ExitReason, Limits};
use tanglewood_core::cargo::workspace::{BookWorkspaces, Workspace};
use tanglewood_core::cargo::{
    CargoRun, MappedMessage, ScratchFolder, SourceMap, Verbosity, copy, dep_info, libtest, process,
};
use tanglewood_core::literate::parse::Mark;
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::project::Book;
use tanglewood_core::project::write::Files;
use tanglewood_core::util::diagnostic::{Result, error};
use tanglewood_core::util::limits;

/// The result of building and testing a state.
#[derive(Clone)]
pub enum TestOutcome {
    CompileErrors(Vec<MappedMessage>),
    /// A test failed. The string is the output of the whole run.
    Failed(String),
    /// This many tests ran, and all of them passed.
    Passed(usize),
}

pub struct StateRunner<'b> {
    book: &'b Book<'b>,
    scratch: ScratchFolder,
    /// The state that was tested last, kept because many states equal the one before them.
    last_tested: Option<TestedState>,
    /// The source files that the compiler read for that state.
    compiled_files: HashSet<PathBuf>,
}

struct TestedState {
    files: Files,
    keeps_broken_listings: bool,
    outcome: TestOutcome,
}

impl<'b> StateRunner<'b> {
    pub fn new(book: &'b Book<'b>) -> Result<Self> {
        let scratch = ScratchFolder::open(book.root, "checkpoint")?;
        Ok(Self { book, scratch, last_tested: None, compiled_files: HashSet::new() })
    }

    /// Builds and tests the state whose tangled files are `outputs`. Compile errors and failing
    /// tests are `Ok` outcomes. `Err` means that the code could not be judged, as when cargo cannot
    /// get a dependency or a test exceeds a limit.
    ///
    /// A *broken listing* is a separate workspace that does not compile, and has a block marked
    /// `ignore` or `compile_fail`. It is left out with a warning, unless `expected` is
    /// `Mark::CompileFail`.
    pub fn test(&mut self, outputs: &[Output], expected: Mark) -> Result<TestOutcome> {
        let keeps_broken_listings = expected == Mark::CompileFail;
        let ProjectCopy { files, warnings } =
            copy::assemble(self.book, outputs, Destination::Project)?;
        if let Some(last) = &self.last_tested
            && last.files == files
            && last.keeps_broken_listings == keeps_broken_listings
        {
            return Ok(last.outcome.clone());
        }
        self.last_tested = None;
        self.compiled_files.clear();
        let mut found = self.write_state(files.clone(), outputs)?;
        if !keeps_broken_listings {
            found.remove_broken_listings(&self.scratch.folder, outputs)?;
        }
        let BookWorkspaces { workspaces, unbuilt_warnings } = found;
        self.book.project.sink.emit(unbuilt_warnings);
        let outcome = self.test_workspaces(&workspaces, outputs)?;
        // These warnings name files that the copy lacks. A compile error already names a missing file,
        // but a failing test may not.
        if matches!(outcome, TestOutcome::Failed(_)) {
            self.book.project.sink.emit(warnings);
        }
        self.last_tested =
            Some(TestedState { files, keeps_broken_listings, outcome: outcome.clone() });
        Ok(outcome)
    }

    /// Whether the compiler read the tangled file at `path`, in the state that was tested last.
    pub fn has_compiled(&self, path: &str) -> bool {
        self.compiled_files.contains(&self.scratch.folder.join(path))
    }

    /// Writes a state to the scratch folder, and returns its workspaces for examples to be built against.
    pub fn write_workspaces(&self, outputs: &[Output]) -> Result<Vec<Workspace>> {
        let files = copy::assemble(self.book, outputs, Destination::Project)?.files;
        let mut workspaces = self.write_state(files, outputs)?.workspaces;
        for workspace in &mut workspaces {
            if workspace.selected_packages.is_empty() {
                workspace.select_defaults();
            }
            workspace.target_dir.clone_from(&self.scratch.target_dir);
        }
        Ok(workspaces)
    }

    fn write_state(&self, files: Files, outputs: &[Output]) -> Result<BookWorkspaces> {
        self.scratch.write_files(files)?;
        let book_workspaces = BookWorkspaces::find(&self.scratch.folder, outputs)?;
        if book_workspaces.workspaces.is_empty() {
            return Err(error("there is no `Cargo.toml` yet")
                .help("add one, in the project's folder")
                .into());
        }
        Ok(book_workspaces)
    }

    /// Tests the workspaces in order, and stops at the first that does not pass.
    fn test_workspaces(
        &mut self,
        workspaces: &[Workspace],
        outputs: &[Output],
    ) -> Result<TestOutcome> {
        let mut total_passed = 0;
        for workspace in workspaces {
            if workspace.metadata.packages.is_empty() {
                continue;
            }
            match self.test_workspace(workspace, outputs)? {
                TestOutcome::Passed(count) => total_passed += count,
                failure => return Ok(failure),
            }
        }
        Ok(TestOutcome::Passed(total_passed))
    }

    fn test_workspace(&mut self, workspace: &Workspace, outputs: &[Output]) -> Result<TestOutcome> {
        let mut map = SourceMap::new(&self.scratch.folder, outputs, workspace.root_folder());
        let command = self.cargo(workspace, "test", &["--no-run"]);
        let build = CargoRun::build(command, &mut map, Verbosity::Hidden)?;
        if build.has_compile_errors() {
            // Cargo stopped at whichever target failed first. The errors must not depend on that,
            // so build again, as far as possible.
            let command =
                self.cargo(workspace, "build", &["--tests", "--examples", "--keep-going"]);
            let full_build = CargoRun::build(command, &mut map, Verbosity::Hidden)?;
            let failed_build = if full_build.has_compile_errors() { full_build } else { build };
            return Ok(TestOutcome::CompileErrors(failed_build.into_errors()));
        }
        for artifact in &build.require_built()?.artifacts {
            self.compiled_files.extend(dep_info::source_files(artifact, workspace.root_folder()));
        }

        let command = self.cargo(workspace, "test", &["--no-fail-fast"]);
        let limits = Limits { time: limits::SUITE_TIME, memory: None };
        let run = CargoRun::build_and_run(command, &[], &mut map, limits)?;
        if run.exit == ExitReason::Success {
            return Ok(TestOutcome::Passed(libtest::total_passed(&run.output)));
        }
        let output = map.rewrite_locations(run.output.trim());
        match run.exit.limit_message() {
            Some(reason) => {
                Err(error(format!("a test {reason}\n\n{}", process::abridge(&output))).into())
            }
            None => Ok(TestOutcome::Failed(output)),
        }
    }

    /// Returns a cargo command for the whole workspace. The user's settings for backtraces and for
    /// capturing output are overridden, because chapters quote the output.
    fn cargo(&self, workspace: &Workspace, subcommand: &str, arguments: &[&str]) -> Command {
        let mut command = self.scratch.cargo(&workspace.folder, subcommand);
        command.arg("--workspace").args(arguments);
        command.env("RUST_BACKTRACE", "0").env_remove("RUST_TEST_NOCAPTURE");
        command
    }
}
