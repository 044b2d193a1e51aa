//! Small books in memory, for the unit tests of this folder.

use super::parse::{Chapter, SummaryEntry, parse_all, parse_chapter_number};
use crate::util::source::Source;

/// Parses a book from the number and the Markdown of each chapter. The number is empty for a preface
/// or an appendix. The files are called `page0.md`, `page1.md` and so on, in the folder `book`.
pub fn parse_book(chapters: &[(&str, &str)]) -> Vec<Chapter> {
    let sources = chapters.iter().enumerate().map(|(index, &(number, markdown))| {
        let file = format!("page{index}.md");
        let source = Source::new(format!("book/{file}"), markdown);
        let number = parse_chapter_number(number).unwrap_or_default();
        (SummaryEntry { file, number, ..SummaryEntry::default() }, source)
    });
    let (chapters, errors) = parse_all(sources);
    assert!(errors.is_empty(), "the test's book does not parse");
    chapters
}

/// Returns a fenced block with this info string, such as `rust,checkpoint`.
pub fn block(info: &str, body: &str) -> String {
    format!("```{info}\n{body}\n```\n")
}
