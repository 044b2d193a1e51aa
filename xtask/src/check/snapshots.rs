//! Snapshots that no test writes. One that is shown no longer follows the code, and any other is litter.

use std::collections::HashSet;
use std::path::Path;

use tanglewood_core::literate::snapshot::Snapshot;
use tanglewood_core::project::{Book, read, walk};
use tanglewood_core::util::diagnostic::{Diagnostics, warning};
use tanglewood_core::util::rust::Token;
use tanglewood_core::util::{paths, rust};

/// Fewer fixed letters in a format string would match any name.
const FEWEST_LETTERS: usize = 3;

/// A test names its snapshot by its own name or by a string, so this looks for those in the code.
pub fn unwritten(book: &Book) -> Diagnostics {
    let mut files = walk::unignored_files(book.root, book.project.output_folder_filter());
    files.sort();
    let mut diagnostics = Diagnostics::default();
    let with_end = |end: &'static str| {
        files.iter().filter(move |file| file.extension().is_some_and(|own| own == end))
    };
    let snapshots: Vec<_> = with_end("snap").filter(|file| is_a_packages(book, file)).collect();
    if snapshots.is_empty() {
        return diagnostics;
    }
    let mut names = Names::default();
    for output in book.outputs.iter().filter(|output| output.path.ends_with(".rs")) {
        names.add(&output.text);
    }
    // A test of an earlier state writes snapshots too.
    for part in book.chapters.iter().flat_map(|chapter| &chapter.parts) {
        names.add(&part.code());
    }
    let tangled: HashSet<&str> = book.outputs.iter().map(|output| output.path).collect();
    for file in with_end("rs") {
        if let Some(path) = paths::strip_folder(book.root, file)
            && !tangled.contains(&*path)
            && let Ok(Some(source)) = read::source(book.root, &path)
        {
            names.add(&source.text);
        }
    }
    let embeds = book.chapters.iter().flat_map(|chapter| &chapter.embeds);
    let shown: HashSet<&str> = embeds.flat_map(|own| own.snapshots()).map(String::as_str).collect();
    for file in snapshots {
        let Some(path) = paths::strip_folder(book.root, file) else { continue };
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        if Snapshot::names(&stem).any(|name| names.has(name)) {
            continue;
        }
        if !Snapshot::names(&stem).any(|name| shown.contains(name)) {
            diagnostics.push(
                warning(format!("nothing shows `{path}`, and no test seems to write it"))
                    .help("remove it, or bring its test back"),
            );
        } else if was_written_by_a_test(book.root, &path) {
            diagnostics.push(
                warning(format!(
                    "no test seems to write `{path}`, so its figure no longer follows the code"
                ))
                .help("bring its test back"),
            );
        }
    }
    diagnostics
}

/// Whether insta would have put it there, and not in a project that some test takes as its data.
fn is_a_packages(book: &Book, file: &Path) -> bool {
    let above = file.ancestors().take_while(|folder| *folder != book.root);
    let mut tops = above.filter(|folder| folder.ends_with("tests") || folder.ends_with("src"));
    tops.next().is_some() && !tops.any(|folder| folder.ends_with("tests"))
}

fn was_written_by_a_test(root: &Path, path: &str) -> bool {
    let Ok(Some(source)) = read::source(root, path) else { return false };
    let mut header = source.text.lines().skip(1).take_while(|line| *line != "---");
    header.any(|line| line.starts_with("source: ") && line.ends_with(".rs"))
}

#[derive(Default)]
struct Names {
    /// Any of these may be a test's, since a macro can make one.
    words: HashSet<String>,
    strings: HashSet<String>,
    /// The fixed start and end of each format string, such as `case_{n}`.
    around: HashSet<(String, String)>,
}

impl Names {
    fn add(&mut self, code: &str) {
        for (token, range) in rust::tokens(code) {
            let text = &code[range];
            if token == Token::Name {
                // insta drops this from the name of a function.
                self.words.extend([text, text.trim_start_matches("test_")].map(str::to_owned));
            } else if token == Token::String {
                let text = text.split('"').nth(1).unwrap_or_default().replace(['/', '\\'], "__");
                if let Some(((start, _), (_, end))) =
                    text.split_once('{').zip(text.rsplit_once('}'))
                    && start.len() + end.len() >= FEWEST_LETTERS
                {
                    self.around.insert((start.to_owned(), end.to_owned()));
                }
                self.strings.insert(text);
            }
        }
    }

    fn has(&self, name: &str) -> bool {
        // insta adds `@suffix` for a set of inputs, and `-2` for a test's second snapshot.
        let name = name.split('@').next().unwrap_or(name);
        let first = name.rsplit_once('-').filter(|(_, count)| count.parse::<u32>().is_ok());
        let is_whole = |name: &str| self.words.contains(name) || self.strings.contains(name);
        let is_joined = name.match_indices(['-', '_']).any(|(at, _)| {
            let ends = [&name[at..], &name[at + 1..]];
            self.strings.contains(&name[..at]) && ends.iter().any(|end| self.strings.contains(*end))
        });
        is_whole(name)
            || is_joined
            || first.is_some_and(|(name, _)| is_whole(name))
            || self.around.iter().any(|(start, end)| name.starts_with(start) && name.ends_with(end))
    }
}
