//! A property test of stitching, on random edits to this repository's own tangled source.
//!
//! An edit that is accepted must come back exactly when the rewritten chapters are tangled. An edit
//! may be rejected, but not if it keeps its indentation and lies within a part (one fenced block of
//! a chunk) that is used only once.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;
use crate::literate::graph::ChunkGraph;
use crate::literate::parse;
use crate::literate::parse::Chapter;
use crate::literate::tangle::{Banner, tangle};
use crate::project::Project;
use crate::util::diagnostic::Sink;

/// Lines to insert. A diff may confuse them with their neighbours, or the parser with a chapter's
/// syntax.
const TRICKY_LINES: [&str; 7] =
    ["}", "", "    }", "let é = 1;", "<<T as A>::B>::c();", "/// ```", "#[inline]"];

#[test]
#[ignore = "slow"]
fn an_edit_is_carried_back_exactly_or_refused_for_a_reason() {
    let project = Project::load(
        Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap(),
        Sink::debug_log(),
    )
    .unwrap();
    let outputs = tangle(&ChunkGraph::new(&project.chapters).unwrap(), Banner::With).unwrap();
    let part_starts = || {
        outputs
            .iter()
            .flat_map(|output| &output.positions)
            .filter(|position| position.line_index == 0)
    };
    let sources: Vec<&Output> =
        outputs.iter().filter(|output| output.path.starts_with("src/")).collect();

    let edits = (
        any::<Index>(),
        any::<Index>(),
        0..3usize,
        prop::collection::vec(0..TRICKY_LINES.len() + 2, 0..3),
        prop::bool::weighted(0.85),
    );
    let config = Config {
        cases: 120,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let result =
        TestRunner::new(config).run(&edits, |(file, row, removed, added, keeps_indent)| {
            let output = *file.get(&sources);
            let old: Vec<&str> = output.text.lines().collect();
            let row = row.index(old.len());
            let end = (row + removed).min(old.len());
            let origin = output.origin(row);
            let indent = origin
                .filter(|_| keeps_indent)
                .map_or("", |origin| &output.expansions[origin.expansion].indent);
            // A choice past the end of `TRICKY_LINES` repeats a line from beside the edit.
            let added_line = |&choice: &usize| match TRICKY_LINES
                .get(choice)
                .copied()
                .unwrap_or(old[row.saturating_sub(choice % 2)].trim())
            {
                "" => "\n".to_owned(),
                text => format!("{indent}{text}\n"),
            };
            let join_lines =
                |rows: &[&str]| rows.iter().map(|row| format!("{row}\n")).collect::<String>();
            let text = join_lines(&old[..row])
                + &added.iter().map(added_line).collect::<String>()
                + &join_lines(&old[end..]);

            match stitch(&project.chapters, &outputs, &[(output.path, &*text)].into()) {
                Ok(rewrites) => {
                    // Tangle the rewritten chapters here, since stitching's own check is under test
                    // too.
                    let rewrite = |(index, chapter): (usize, &Chapter)| {
                        let old = &chapter.source;
                        let new = rewrites
                            .get(&index)
                            .map_or(old.text.clone(), |rewrite| rewrite.apply(&old.text));
                        (chapter.entry.clone(), Source::new(&*old.path, new))
                    };
                    let sources = project.chapters.iter().enumerate().map(rewrite);
                    let (chapters, _) = parse::parse_all(sources);
                    let retangled =
                        tangle(&ChunkGraph::new(&chapters).unwrap(), Banner::With).unwrap();
                    for (before, after) in outputs.iter().zip(&retangled) {
                        prop_assert_eq!(
                            &after.text,
                            if before.path == output.path { &text } else { &before.text }
                        );
                    }
                }
                Err(failure) => {
                    let must_be_accepted = origin.is_some_and(|first| {
                        let is_inside = |row| {
                            output
                                .origin(row)
                                .is_some_and(|position| position.part.id() == first.part.id())
                        };
                        let uses = part_starts()
                            .filter(|position| position.part.id() == first.part.id())
                            .count();
                        keeps_indent && uses == 1 && (row..end).all(is_inside)
                    });
                    prop_assert!(
                        !must_be_accepted,
                        "refused at {}:{row}: {}",
                        output.path,
                        failure.diagnostics().render(false)
                    );
                }
            }
            Ok(())
        });
    result.unwrap();
}
