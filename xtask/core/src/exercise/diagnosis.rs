//! What a learner is shown of a test run: one failure, without the test harness's own lines.

use std::sync::LazyLock;

use regex::Regex;

use crate::cargo::process;
use crate::util::wrap;
use crate::util::wrap::TERMINAL_WIDTH;

/// One test, and what it printed.
struct TestOutput<'t> {
    name: &'t str,
    has_passed: bool,
    has_ended: bool,
    printed: &'t str,
    /// What libtest adds after the run, such as that a test did not panic as it should.
    note: &'t str,
}

impl TestOutput<'_> {
    fn has_failed_with_report(&self) -> bool {
        self.has_ended && self.note.is_empty() && !self.printed.contains(" panicked at ")
    }
}

/// Divides the output of libtest, run with `--nocapture` on one thread, among the tests that ran.
/// [`super::test_output::tidy`] has already removed libtest's closing list of failures.
fn tests_in(output: &str) -> Vec<TestOutput<'_>> {
    static START: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?m)^test (\S+)(?: - should panic)? \.\.\. ").unwrap());
    static NOTES: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?m)^---- \S+ stdout ----$").unwrap());
    let has_run_ended = output.contains("\ntest result: ");
    let output = output.rsplit_once("\ntest result: ").map_or(output, |(tests, _)| tests);
    let (output, notes) = output.split_at(NOTES.find(output).map_or(output.len(), |at| at.start()));
    let starts: Vec<_> = START.captures_iter(output).collect();
    let mut tests = vec![];
    for (index, start) in starts.iter().enumerate() {
        let end = starts.get(index + 1).map_or(output.len(), |next| next.get_match().start());
        let text = output[start.get_match().end()..end].trim_end();
        if text == "ignored" || text.starts_with("ignored, ") {
            continue;
        }
        // A test that never ended may itself have printed "ok".
        let was_stopped = !has_run_ended && index + 1 == starts.len();
        let passed = if was_stopped { None } else { text.strip_suffix("ok") };
        let failed = text.strip_suffix("FAILED");
        let (_, [name]) = start.extract();
        let from_note = notes.split_once(&format!("---- {name} stdout ----\n"));
        tests.push(TestOutput {
            name,
            note: from_note.and_then(|(_, rest)| NOTES.split(rest).next()).unwrap_or_default(),
            has_passed: passed.is_some(),
            has_ended: passed.or(failed).is_some(),
            printed: passed.or(failed).unwrap_or(text),
        });
    }
    tests
}

/// The output of the first test that failed without a panic, and so wrote its own report, or else
/// of the first that did not pass. If all passed, their names and what they printed.
/// `is_in_tests` tells whether a place, such as `tests/a.rs:3:5`, is in the tests' own code.
pub fn from_test_output(output: &str, is_in_tests: impl Fn(&str) -> bool) -> String {
    let tests = tests_in(output);
    let mut failed = tests.iter().filter(|test| !test.has_passed);
    let explained = failed.clone().find(|test| test.has_failed_with_report());
    let text = match explained.or(failed.next()) {
        Some(failed) => {
            let printed = with_plain_panics(failed.printed, is_in_tests);
            format!("In the test {}:\n{printed}{}", failed.name, failed.note)
        }
        None if tests.is_empty() => String::new(),
        None => {
            let printed: String = tests.iter().map(|test| test.printed).collect();
            let names: Vec<&str> = tests.iter().map(|test| test.name).collect();
            format!("{printed}\n{} passed: {}", names.len(), names.join(", "))
        }
    };
    process::abridge(text.trim())
}

/// Rewords the line that opens each panic. Removes "called from" lines that point into test code.
fn with_plain_panics(printed: &str, is_in_tests: impl Fn(&str) -> bool) -> String {
    static PANIC: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(
            r"(?m)^\n?thread '.*?'(?: \([0-9]+\))? panicked at (.*):\n(not yet implemented)?",
        )
        .unwrap()
    });
    let reworded = PANIC.replace_all(printed, |found: &regex::Captures| match found.get(2) {
        None if is_in_tests(&found[1]) => format!("A check failed at {}:\n", &found[1]),
        // A `todo!()` is the learner's to replace, even in a file of tests.
        _ => {
            let message = found.get(2).map_or("", |message| message.as_str());
            format!("The code panicked at {}:\n{message}", &found[1])
        }
    });
    let is_call_from_check =
        |line: &str| line.strip_prefix("  called from ").is_some_and(&is_in_tests);
    let lines = reworded.trim_start_matches('\n').split_inclusive('\n');
    lines.filter(|line| !is_call_from_check(line)).collect()
}

/// Makes a diagnosis fit a terminal's width. Prose is wrapped. Rows of a table cannot be, so if
/// one is too wide, they all lose the name of the exercise's `folder` from their paths.
pub fn fit_to_terminal(diagnosis: &str, folder: &str) -> String {
    let prefix = format!("  {folder}/");
    let is_too_wide = |line: &str| line.chars().count() > TERMINAL_WIDTH;
    if diagnosis.lines().any(|line| line.contains(&prefix) && is_too_wide(line)) {
        return wrap::for_terminal(&diagnosis.replace(&prefix, "  "));
    }
    wrap::for_terminal(diagnosis)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn diagnose(output: &str) -> String {
        from_test_output(output, |place| place.starts_with("tests/"))
    }

    #[test]
    fn only_the_first_failure_is_shown() {
        let output = "\nrunning 3 tests\ntest e::a ... noise\nok\n\
            test e::b ... mine\n\nthread 'e::b' (7) panicked at tests/e.rs:3:5:\nwrong\n  called from tests/e.rs:1:1\nFAILED\n\
            test e::c ... \nthread 'e::c' panicked at tests/e.rs:9:5:\nlater\nFAILED\n\n\ntest result: FAILED. 1 passed; 2 failed\n";
        assert_eq!(
            diagnose(output),
            "In the test e::b:\nmine\nA check failed at tests/e.rs:3:5:\nwrong\n"
        );
    }

    #[test]
    fn a_panic_in_the_learners_code_is_not_called_a_check() {
        for (place, message) in
            [("src/a.rs:1:1", "overflow"), ("tests/e.rs:1:1", "not yet implemented")]
        {
            let output =
                format!("test e::a ... \nthread 'e::a' panicked at {place}:\n{message}\nFAILED\n");
            let expected = format!("In the test e::a:\nThe code panicked at {place}:\n{message}\n");
            assert_eq!(diagnose(&output), expected);
        }
    }

    #[test]
    fn a_report_is_preferred_to_a_panic() {
        let output = "test e::a ... \nthread 'e::a' panicked at tests/e.rs:3:5:\nwrong\nFAILED\n\
            test e::b ... a report\nFAILED\ntest e::c ... stuck";
        assert_eq!(diagnose(output), "In the test e::b:\na report\n");
    }

    #[test]
    fn a_test_that_never_ended_is_the_failure() {
        assert_eq!(
            diagnose("test e::a ... ok\ntest e::b ... so far"),
            "In the test e::b:\nso far\n"
        );
    }

    #[test]
    fn neither_a_printed_ok_nor_an_ignored_test_hides_the_failure() {
        let output = "test e::a ... ignored\ntest e::b ... ok so far, look";
        assert_eq!(diagnose(output), "In the test e::b:\nok so far, look\n");
    }

    #[test]
    fn a_pass_keeps_what_the_learner_printed() {
        let output = "test e::a ... n = 3\nok\ntest e::b ... ok\n\ntest result: ok. 2 passed\n";
        assert_eq!(diagnose(output), "n = 3\n\n2 passed: e::a, e::b\n");
    }

    #[test]
    fn a_table_that_is_too_wide_loses_the_folder() {
        let row = |words: &str| format!("> {words}  work/e/src/a.rs:1\nLook at work/e/src/a.rs:1.");
        assert_eq!(fit_to_terminal(&row("short"), "work/e"), row("short"));
        let long = "x".repeat(60);
        assert_eq!(
            fit_to_terminal(&row(&long), "work/e"),
            format!("> {long}  src/a.rs:1\nLook at work/e/src/a.rs:1.")
        );
    }
}
