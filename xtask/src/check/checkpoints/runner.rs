//! Building and testing a state of the crate. All states take turns in one folder, and share its builds.

use std::sync::LazyLock;

use regex::Regex;
use tanglewood_core::cargo::copy::Home;
use tanglewood_core::cargo::process::{Ending, Limits};
use tanglewood_core::cargo::workspace::{Packages, Workspace};
use tanglewood_core::cargo::{Map, Mapped, Run, Scratch, Verbosity, copy, process};
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::project::Book;
use tanglewood_core::project::write::Files;
use tanglewood_core::util::diagnostic::{Result, error};
use tanglewood_core::util::limits;

#[derive(Clone)]
pub enum Finding {
    /// The compiler's errors.
    Refused(Vec<Mapped>),
    /// What the tests printed.
    Failed(String),
    /// The number of tests.
    Passed(usize),
}

pub struct Trial<'b> {
    book: &'b Book<'b>,
    scratch: Scratch,
    /// Many states are the same as the one before.
    last: Option<(Files, Finding)>,
}

impl<'b> Trial<'b> {
    pub fn new(book: &'b Book<'b>) -> Result<Self> {
        Ok(Self { book, scratch: Scratch::open(book.root, "checkpoint")?, last: None })
    }

    /// Fails only if there is no verdict on the code, as when cargo lacks a crate.
    pub fn test(&mut self, outputs: &[Output]) -> Result<Finding> {
        let files = copy::assemble(self.book, outputs, Home::Project)?;
        if let Some((last, finding)) = &self.last
            && *last == files
        {
            return Ok(finding.clone());
        }
        let Packages { workspaces, strays } = self.lay_out(files.clone(), outputs)?;
        strays.print();
        let mut all = Finding::Passed(0);
        for workspace in workspaces.iter().filter(|own| !own.metadata.packages.is_empty()) {
            let Finding::Passed(before) = all else { break };
            all = match self.test_workspace(workspace, outputs)? {
                Finding::Passed(more) => Finding::Passed(before + more),
                failure => failure,
            };
        }
        self.last = Some((files, all.clone()));
        Ok(all)
    }

    /// Lays a state out, for examples to be built against it.
    pub fn workspaces(&self, outputs: &[Output]) -> Result<Vec<Workspace>> {
        let files = copy::assemble(self.book, outputs, Home::Project)?;
        let mut workspaces = self.lay_out(files, outputs)?.workspaces;
        for workspace in &mut workspaces {
            if workspace.packages.is_empty() {
                workspace.select_defaults();
            }
            workspace.builds.clone_from(&self.scratch.builds);
        }
        Ok(workspaces)
    }

    fn lay_out(&self, files: Files, outputs: &[Output]) -> Result<Packages> {
        self.scratch.lay_out(files)?;
        let packages = Packages::find(&self.scratch.folder, outputs)?;
        if packages.workspaces.is_empty() {
            let fault =
                error("there is no `Cargo.toml` yet").help("add one, in the project's folder");
            return Err(fault.into());
        }
        Ok(packages)
    }

    fn test_workspace(&self, workspace: &Workspace, outputs: &[Output]) -> Result<Finding> {
        let mut map = Map::new(&self.scratch.folder, outputs, workspace.top());
        let cargo = |words: &[&str]| {
            let mut command = self.scratch.cargo(&workspace.folder, words[0]);
            command.arg("--workspace").args(&words[1..]);
            command.env("RUST_BACKTRACE", "0").env_remove("RUST_TEST_NOCAPTURE");
            command
        };
        let built = Run::build(cargo(&["test", "--no-run"]), &mut map, Verbosity::Hidden)?;
        if built.is_refused() {
            // Cargo stopped at whichever target failed first. The errors must not depend on that.
            let all = cargo(&["build", "--tests", "--examples", "--keep-going"]);
            let all = Run::build(all, &mut map, Verbosity::Hidden)?;
            return Ok(Finding::Refused(if all.is_refused() { all } else { built }.into_errors()));
        }
        built.or_fail()?;

        let limits = Limits { time: limits::SUITE_TIME, memory: None };
        let run = Run::program(cargo(&["test", "--no-fail-fast"]), &[], &mut map, limits)?;
        if run.ending == Ending::Success {
            return Ok(Finding::Passed(count_passed(&run.printed)));
        }
        let printed = map.text(run.printed.trim());
        match run.ending.overrun() {
            Some(overrun) => {
                Err(error(format!("a test {overrun}\n\n{}", process::abridge(&printed))).into())
            }
            None => Ok(Finding::Failed(printed)),
        }
    }
}

fn count_passed(printed: &str) -> usize {
    static RESULT: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?m)^test result: ok\. ([0-9]{1,9}) passed").unwrap());
    RESULT.captures_iter(printed).flat_map(|found| found[1].parse::<usize>()).sum()
}
