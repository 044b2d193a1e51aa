//! A made-up book of libavl's proportions, in Tanglewood's syntax and in noweb's.

use std::fs;
use std::path::Path;

const CHUNKS_PER_CHAPTER: usize = 36;
/// With 36 chunks in each of 20 chapters, this comes to 135,000 words of prose.
const WORDS_PER_CHUNK: usize = 188;
const WORDS: [&str; 16] = [
    "the",
    "node",
    "of",
    "rotation",
    "is",
    "black",
    "and",
    "parent",
    "a",
    "subtree",
    "to",
    "balance",
    "we",
    "height",
    "path",
    "insertion",
];

fn prose(seed: usize) -> String {
    let word = |at: usize| {
        let word = WORDS[(seed * 31 + at).wrapping_mul(2_654_435_761) >> 12 & 15];
        match at {
            _ if at % 40 == 7 => "`step` ".to_owned(),
            _ if at % 94 == 93 => format!("*{word}*.\n\n"),
            _ if at % 13 == 12 => format!("{word}\n"),
            _ => format!("{word} "),
        }
    };
    (0..WORDS_PER_CHUNK).map(word).collect()
}

/// Writes `book/` and `book.nw`. Each chapter makes one file, from chunks nested as a binary tree.
pub fn write(root: &Path, chapters: usize) {
    fs::create_dir_all(root.join("book/src")).unwrap();
    fs::create_dir_all(root.join("src")).unwrap();
    let (mut summary, mut noweb) = (String::new(), String::new());
    for chapter in 0..chapters {
        let mut markdown = format!("# Chapter {chapter}\n\n");
        for chunk in 0..CHUNKS_PER_CHAPTER {
            let name = |chunk| format!("Step {chunk} of chapter {chapter}");
            let mut code: String = (0..8)
                .map(|line| format!("let v{line} = step({chapter}, {chunk}, tree.link[{line}]);\n"))
                .collect();
            for child in [2 * chunk + 1, 2 * chunk + 2]
                .into_iter()
                .filter(|&child| child < CHUNKS_PER_CHAPTER)
            {
                code += &format!("    <<{}>>\n", name(child));
            }
            let (own, marker) = if chunk == 0 {
                (format!("src/c{chapter}.rs"), "file: ")
            } else {
                (name(chunk), "")
            };
            let text = prose(chapter * CHUNKS_PER_CHAPTER + chunk);
            let heading =
                if chunk % 6 == 0 { format!("## Section {chunk}\n\n") } else { String::new() };
            markdown += &format!("{heading}{text}```rust\n<<{marker}{own}>>=\n{code}```\n\n");
            noweb += &format!("@ {heading}{text}<<{own}>>=\n{code}");
        }
        fs::write(root.join(format!("book/src/c{chapter}.md")), markdown).unwrap();
        summary += &format!("- [Chapter {chapter}](c{chapter}.md)\n");
    }
    fs::write(root.join("book/src/SUMMARY.md"), summary).unwrap();
    fs::write(root.join("book/book.toml"), "[book]\ntitle = \"Generated\"\n").unwrap();
    fs::write(root.join("book.nw"), noweb).unwrap();
}
