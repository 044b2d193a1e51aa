//! Every edit to some tiny files.

use super::*;

/// Files of few different lines make hunks that could slide into one another.
#[test]
fn no_edit_among_repeated_lines_is_refused() {
    let text = |bits: u32| -> Vec<&str> {
        (0..bits.ilog2()).map(|at| ["a\n", "b\n"][bits as usize >> at & 1]).collect()
    };
    for old in (64..128).step_by(3).map(text) {
        let mut chapter = "```\n<<file: f>>=\n<<0>>\n<<1>>\n<<2>>\n```\n".to_owned();
        for (name, lines) in old.chunks(2).enumerate() {
            chapter += &format!("```\n<<{name}>>=\n{}```\n", lines.concat());
        }
        let entry =
            parse::SummaryEntry { file: "a.md".into(), number: vec![1], ..Default::default() };
        let (chapters, _) = parse::parse_all([(entry, Source::new("a.md", chapter))].into_iter());
        let outputs = tangle(&ChunkGraph::new(&chapters).unwrap(), Banner::With).unwrap();
        for new in (1..128).map(text).map(|lines| lines.concat()) {
            let stitched = stitch(&chapters, &outputs, &[("f", &*new)].into());
            assert!(stitched.is_ok(), "{old:?} to {new:?}");
        }
    }
}
