//! Testing the crate as it stands at the end of each chapter, so that code which is later replaced cannot rot.

use crate::cargo::copy::{self, Home};
use crate::cargo::process::{self, Ending, Limits};
use crate::cargo::workspace::Packages;
use crate::cargo::{Map, Run, Scratch, Verbosity};
use crate::literate::tangle::{Banner, Output, tangle};
use crate::project::Book;
use crate::project::write::Files;
use crate::text::diagnostic::{Report, Result, error, say};
use crate::text::limits;

pub fn check(book: &Book) -> Result {
    let scratch = Scratch::open(book.root, "checkpoint")?;
    let mut report = Report::default();
    let mut passed = Files::new();
    for (last, chapter) in book.chapters.iter().enumerate() {
        let next = book.chapters.get(last + 1).and_then(|next| next.entry.number.first());
        let Some(number) = chapter.entry.number.first().filter(|&own| next != Some(own)) else {
            continue;
        };
        let outputs = tangle(&book.web.as_of(last), Banner::Without)?;
        if !outputs.iter().any(|output| output.path.ends_with(".rs")) {
            continue;
        }
        let tested = copy::assemble(book, &outputs, Home::Project).and_then(|files| {
            if files != passed {
                scratch.lay_out(files.clone())?;
                test(&scratch, &outputs)?;
                passed = files;
            }
            Ok(())
        });
        say!("{} chapter {number}", if tested.is_ok() { "ok    " } else { "FAILED" });
        if tested.is_err() {
            let fault =
                error(format!("the crate fails as it stands at the end of chapter {number}"));
            report.push(fault.at(chapter.source.row_span(0)).help("the reason follows"));
        }
        report.absorb(tested);
    }
    report.or(())
}

fn test(scratch: &Scratch, outputs: &[Output]) -> Result {
    let Packages { workspaces, strays } = Packages::find(&scratch.folder, outputs)?;
    if workspaces.is_empty() {
        return Err(error("there is no `Cargo.toml` yet").help("add one, beside `book/`").into());
    }
    strays.print();
    for workspace in workspaces.iter().filter(|own| !own.metadata.packages.is_empty()) {
        let mut map = Map::new(&scratch.folder, outputs, workspace.top());
        let mut build = scratch.cargo(&workspace.folder, "test");
        build.args(["--workspace", "--no-run"]);
        Run::build(build, &mut map, Verbosity::Hidden)?.or_fail()?;

        let mut tests = scratch.cargo(&workspace.folder, "test");
        tests.arg("--workspace");
        let run =
            Run::program(tests, &[], &mut map, Limits { time: limits::SUITE_TIME, memory: None })?;
        if run.ending != Ending::Success {
            let printed = map.text(process::abridge(&run.printed).trim());
            return Err(error(format!("a test fails, or never ends\n\n{printed}")).into());
        }
    }
    Ok(())
}
