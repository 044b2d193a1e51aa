//! `exercise verify`: proof, for the author, that each exercise can tell right from wrong.

use crate::exercise::judge::{Judgement, Verdict, judge};
use crate::exercise::{CodeExercise, CurrentHandout};
use crate::literate::parse::Section;
use crate::util::diagnostic::{Diagnostics, Result, error};
use crate::util::terminal::say;

pub fn run(tasks: &[CodeExercise]) -> Result {
    let mut diagnostics = Diagnostics::default();
    for &task in tasks {
        match diagnostics.collect_errors(verify(task)) {
            Some(wrong) => say!(
                "ok     {}: the answer passes; the starter and {wrong} wrong fail",
                task.name()
            ),
            None => say!("FAILED {}", task.name()),
        }
    }
    diagnostics.into_result(())
}

/// Gives the number of wrong answers tried.
fn verify(task: CodeExercise) -> Result<usize> {
    let fault = |message: String| error(message).at(task.exercise.span.clone());
    let wrong: Vec<_> = task.exercise.sections(Section::WrongAnswer).collect();
    let mut diagnostics = Diagnostics::default();
    if wrong.is_empty() {
        diagnostics.push(
            fault("this exercise has no wrong answer to try".into())
                .help("add a \"Wrong answer\" section"),
        );
    }
    let mut attempts = vec![("the starter", task.starter(), false)];
    attempts.extend(wrong.iter().map(|range| ("a wrong answer", range.clone(), false)));
    attempts.push(("the answer", 0..0, true));
    for (what, swap, should_pass) in attempts {
        let package = CurrentHandout::new(task, swap)?;
        let Judgement { verdict, printed, .. } = judge(task, package.files.clone(), &package)?;
        let outcome = match (verdict, should_pass) {
            (Verdict::Passed(_), true) | (Verdict::Failed | Verdict::Stopped(_), false) => continue,
            (Verdict::Passed(_), _) => "passes the tests",
            (Verdict::DoesNotCompile, _) => "does not compile",
            (Verdict::Untested | Verdict::Altered(_), _) => "runs no tests",
            (Verdict::Failed | Verdict::Stopped(_), _) => "fails the tests",
        };
        let module = task.module();
        let help = format!(
            "mend it or the tests, which are the module `{module}` of the test target `exercises`"
        );
        diagnostics.push(
            fault(format!("{what} of `{}` {outcome}", task.name()))
                .note(anstream::adapter::strip_str(printed.trim()).to_string())
                .help(help),
        );
    }
    diagnostics.into_result(wrong.len())
}
