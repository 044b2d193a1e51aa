//! Building and testing a state of the crate. All states take turns in one folder, and share its builds.

use tanglewood_core::cargo::copy::Destination;
use tanglewood_core::cargo::process::{ExitReason, Limits};
use tanglewood_core::cargo::workspace::{BookWorkspaces, Workspace};
use tanglewood_core::cargo::{
    CargoRun, MappedMessage, ScratchFolder, SourceMap, Verbosity, copy, libtest, process,
};
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::project::Book;
use tanglewood_core::project::write::Files;
use tanglewood_core::util::diagnostic::{Result, error};
use tanglewood_core::util::limits;

#[derive(Clone)]
pub enum TestOutcome {
    /// The compiler's errors.
    CompileErrors(Vec<MappedMessage>),
    /// What the tests printed.
    Failed(String),
    /// The number of tests.
    Passed(usize),
}

pub struct StateRunner<'b> {
    book: &'b Book<'b>,
    scratch: ScratchFolder,
    /// Many states are the same as the one before.
    last: Option<(Files, TestOutcome)>,
}

impl<'b> StateRunner<'b> {
    pub fn new(book: &'b Book<'b>) -> Result<Self> {
        Ok(Self { book, scratch: ScratchFolder::open(book.root, "checkpoint")?, last: None })
    }

    /// Fails only if there is no verdict on the code, as when cargo lacks a crate.
    pub fn test(&mut self, outputs: &[Output]) -> Result<TestOutcome> {
        let files = copy::assemble(self.book, outputs, Destination::Project)?;
        if let Some((last, finding)) = &self.last
            && *last == files
        {
            return Ok(finding.clone());
        }
        let BookWorkspaces { workspaces, unbuilt_warnings: strays } =
            self.lay_out(files.clone(), outputs)?;
        self.book.project.sink.emit(strays);
        let mut all = TestOutcome::Passed(0);
        for workspace in workspaces.iter().filter(|own| !own.metadata.packages.is_empty()) {
            let TestOutcome::Passed(before) = all else { break };
            all = match self.test_workspace(workspace, outputs)? {
                TestOutcome::Passed(more) => TestOutcome::Passed(before + more),
                failure => failure,
            };
        }
        self.last = Some((files, all.clone()));
        Ok(all)
    }

    /// Lays a state out, for examples to be built against it.
    pub fn workspaces(&self, outputs: &[Output]) -> Result<Vec<Workspace>> {
        let files = copy::assemble(self.book, outputs, Destination::Project)?;
        let mut workspaces = self.lay_out(files, outputs)?.workspaces;
        for workspace in &mut workspaces {
            if workspace.packages.is_empty() {
                workspace.select_defaults();
            }
            workspace.target_dir.clone_from(&self.scratch.target_dir);
        }
        Ok(workspaces)
    }

    fn lay_out(&self, files: Files, outputs: &[Output]) -> Result<BookWorkspaces> {
        self.scratch.write_files(files)?;
        let packages = BookWorkspaces::find(&self.scratch.folder, outputs)?;
        if packages.workspaces.is_empty() {
            let fault =
                error("there is no `Cargo.toml` yet").help("add one, in the project's folder");
            return Err(fault.into());
        }
        Ok(packages)
    }

    fn test_workspace(&self, workspace: &Workspace, outputs: &[Output]) -> Result<TestOutcome> {
        let mut map = SourceMap::new(&self.scratch.folder, outputs, workspace.root_folder());
        let cargo = |words: &[&str]| {
            let mut command = self.scratch.cargo(&workspace.folder, words[0]);
            command.arg("--workspace").args(&words[1..]);
            command.env("RUST_BACKTRACE", "0").env_remove("RUST_TEST_NOCAPTURE");
            command
        };
        let built = CargoRun::build(cargo(&["test", "--no-run"]), &mut map, Verbosity::Hidden)?;
        if built.has_compile_errors() {
            // Cargo stopped at whichever target failed first. The errors must not depend on that.
            let all = cargo(&["build", "--tests", "--examples", "--keep-going"]);
            let all = CargoRun::build(all, &mut map, Verbosity::Hidden)?;
            return Ok(TestOutcome::CompileErrors(
                if all.has_compile_errors() { all } else { built }.into_errors(),
            ));
        }
        built.require_built()?;

        let limits = Limits { time: limits::SUITE_TIME, memory: None };
        let run = CargoRun::program(cargo(&["test", "--no-fail-fast"]), &[], &mut map, limits)?;
        if run.exit == ExitReason::Success {
            return Ok(TestOutcome::Passed(libtest::total_passed(&run.output)));
        }
        let printed = map.rewrite_locations(run.output.trim());
        match run.exit.limit_message() {
            Some(overrun) => {
                Err(error(format!("a test {overrun}\n\n{}", process::abridge(&printed))).into())
            }
            None => Ok(TestOutcome::Failed(printed)),
        }
    }
}
