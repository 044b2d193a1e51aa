//! Pages among the chapters that the table of contents omits. Their chunks reach no file.

use std::collections::HashSet;

use super::{Project, read, walk};
use crate::literate::parse;
use crate::literate::parse::SummaryEntry;
use crate::util::diagnostic::{Diagnostics, warning};
use crate::util::paths;

pub fn with_chunks(project: &Project) -> Diagnostics {
    let root = &project.root;
    let listed: HashSet<&str> = project.chapters.iter().map(|own| &*own.source.path).collect();
    let mut files = walk::source_files(&root.join(&project.src), project.output_folder_filter());
    files.retain(|file| file.extension().is_some_and(|end| end == "md"));
    let mut pages = Vec::from_iter(files.iter().filter_map(|file| paths::strip_folder(root, file)));
    pages.retain(|path| !listed.contains(&**path));
    // An entry in a comment is left out on purpose, and one that is misread has a warning already.
    if let Ok(Some(contents)) = read::source(root, &paths::join(&project.src, "SUMMARY.md")) {
        let links = contents.text.split('(').skip(1).filter_map(|rest| rest.split(')').next());
        let named: HashSet<String> = links.map(|link| paths::join(&project.src, link)).collect();
        pages.retain(|path| !named.contains(path));
    }
    pages.sort();

    let mut diagnostics = Diagnostics::default();
    for path in pages {
        let Ok(Some(source)) = read::source(root, &path) else { continue };
        // A link to a chapter, or its name in another case, gives the same text.
        if !source.text.contains("<<")
            || project.chapters.iter().any(|own| own.source.text == source.text)
        {
            continue;
        }
        let (parsed, _) = parse::parse_all([(SummaryEntry::default(), source)].into_iter());
        if let Some(part) = parsed[0].parts.first() {
            diagnostics.push(
                warning(format!(
                    "SUMMARY.md does not list `{path}`, so its chunks are not tangled"
                ))
                .at(part.span())
                .help("list it there, or move it out of the chapters' folder"),
            );
        }
    }
    diagnostics
}
