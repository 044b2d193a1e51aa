//! Cutting what a test run printed down to what helps a learner.

/// Each backtrace becomes its innermost line in one of the learner's `files`,
/// and what the harness and cargo repeat at the end goes.
pub fn tidy(printed: &str, files: &[String]) -> String {
    let (run, epilogue) =
        printed.rsplit_once("error: test failed, to rerun").unwrap_or((printed, ""));
    let mut kept = String::new();
    let mut last_panic = "";
    let mut lines = run.lines().peekable();
    while let Some(line) = lines.next() {
        if line == "stack backtrace:" {
            let frames: Vec<&str> =
                std::iter::from_fn(|| lines.next_if(|next| next.starts_with("  "))).collect();
            if let Some(place) =
                innermost(&frames, files).filter(|place| !last_panic.contains(place))
            {
                kept += &format!("  called from {place}\n");
            }
        } else if line == "failures:" {
            while lines.next_if(|next| next.starts_with("    ")).is_some() {}
        } else if !line.starts_with("note: Some details are omitted") {
            if line.contains(" panicked at ") {
                last_panic = line;
            }
            kept.extend([line, "\n"]);
        }
    }
    // Only cargo can say how tests ended that gave no report of their own.
    for line in epilogue.lines().filter(|line| line.starts_with("  process didn't exit")) {
        if let Some((_, how)) = line.rsplit_once("` (") {
            kept += &format!("The tests ended early ({how}\n");
        }
    }
    kept
}

fn innermost<'t>(frames: &[&'t str], files: &[String]) -> Option<&'t str> {
    let mut places = frames.iter().filter_map(|line| line.trim_start().strip_prefix("at "));
    places.find(|place| {
        files.iter().any(|file| place.strip_prefix(file).is_some_and(|rest| rest.starts_with(':')))
    })
}
