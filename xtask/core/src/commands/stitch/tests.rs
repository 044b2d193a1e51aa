//! Random edits to this repository's own tangled source.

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

/// Lines that a diff will confuse with their neighbours, or a chapter with its own syntax.
const LINES: [&str; 7] =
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
    let starts = || {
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
        prop::collection::vec(0..LINES.len() + 2, 0..3),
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
            let line = |&choice: &usize| match LINES
                .get(choice)
                .copied()
                .unwrap_or(old[row.saturating_sub(choice % 2)].trim())
            {
                "" => "\n".to_owned(),
                text => format!("{indent}{text}\n"),
            };
            let kept =
                |rows: &[&str]| rows.iter().map(|row| format!("{row}\n")).collect::<String>();
            let text = kept(&old[..row])
                + &added.iter().map(line).collect::<String>()
                + &kept(&old[end..]);

            match stitch(&project.chapters, &outputs, &[(output.path, &*text)].into()) {
                Ok(rewrites) => {
                    // Not through `try_out`, which is among the things under test.
                    let rewrite = |(index, chapter): (usize, &Chapter)| {
                        let old = &chapter.source;
                        let new = rewrites
                            .get(&index)
                            .map_or(old.text.clone(), |rewrite| rewrite.apply(&old.text));
                        (chapter.entry.clone(), Source::new(&*old.path, new))
                    };
                    let sources = project.chapters.iter().enumerate().map(rewrite);
                    let (chapters, _) = parse::parse_all(sources);
                    let again = tangle(&ChunkGraph::new(&chapters).unwrap(), Banner::With).unwrap();
                    for (before, after) in outputs.iter().zip(&again) {
                        prop_assert_eq!(
                            &after.text,
                            if before.path == output.path { &text } else { &before.text }
                        );
                    }
                }
                Err(refusal) => {
                    let is_plain = origin.is_some_and(|first| {
                        let is_inside = |row| {
                            output
                                .origin(row)
                                .is_some_and(|position| position.part.id() == first.part.id())
                        };
                        let uses = starts()
                            .filter(|position| position.part.id() == first.part.id())
                            .count();
                        keeps_indent && uses == 1 && (row..end).all(is_inside)
                    });
                    prop_assert!(
                        !is_plain,
                        "refused at {}:{row}: {}",
                        output.path,
                        refusal.diagnostics().render(false)
                    );
                }
            }
            Ok(())
        });
    result.unwrap();
}
