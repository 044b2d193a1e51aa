//! The files that lie beside the chapters, such as pictures, and go into the site as they are.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use tanglewood_core::project::write::Files;
use tanglewood_core::project::{Project, read, walk};
use tanglewood_core::util::diagnostic::{Diagnostics, Result, error, warning};
use tanglewood_core::util::paths;

/// The files by their paths in the site. What an editor left there is not among them.
pub fn load(project: &Project, has_answers: bool) -> Result<Files> {
    let src = project.root.join(&project.src);
    let mut diagnostics = Diagnostics::default();
    // Chapters at the top of a project have all the rest of it beside them.
    let is_made = project.output_folder_filter();
    check_links(&project.root, &src, &is_made, &mut vec![], &mut diagnostics)?;
    diagnostics.into_result(())?;
    let parts = project.chapters.iter().flat_map(|chapter| &chapter.parts);
    let tangled: HashSet<&str> = parts.filter_map(|part| part.file()).collect();
    let mut files = Files::new();
    for file in walk::source_files(&src, is_made) {
        if !is_chapter_or_backup(&file.file_name().unwrap_or_default().to_string_lossy())
            && let Some(path) = paths::strip_folder(&src, &file)
            && let Some(bytes) = read::bytes(&file, usize::MAX)?
        {
            let shown = paths::join(&project.src, &path);
            let is_tangled_code = path.ends_with(".rs") && tangled.contains(&*shown);
            if has_answers
                || !(is_tangled_code || memchr::memmem::find(&bytes, b"# Exercise `").is_some())
            {
                files.insert(path, bytes);
            } else {
                project
                    .sink
                    .emit(warning(format!("`{shown}` is left out, as it may hold answers")));
            }
        }
    }
    Ok(files)
}

/// Such as `a.md`, `a.md.bak` or `a.md.1`.
fn is_chapter_or_backup(name: &str) -> bool {
    let is_added = |end: &&str| {
        ["bak", "backup", "old", "save", "tmp"].contains(end) || end.parse::<u64>().is_ok()
    };
    name.contains('.') && name.rsplit('.').find(|end| !is_added(end)) == Some("md")
}

/// Reports each link under `folder` that would publish something from outside the project, or leads
/// nowhere, or leads back to one of the real folders `passed` on the way here.
fn check_links(
    root: &Path,
    folder: &Path,
    skip: &(impl Fn(&Path) -> bool + Clone + Send + Sync + 'static),
    passed: &mut Vec<PathBuf>,
    diagnostics: &mut Diagnostics,
) -> Result {
    for path in walk::all_files_except(folder, skip.clone())? {
        let link = folder.join(&path);
        let name = path.rsplit('/').next().unwrap_or(&path);
        if !link.is_symlink()
            || paths::is_temporary_file(name)
            || (name.ends_with(".md") && !link.is_dir())
        {
            continue;
        }
        passed.extend(link.parent().and_then(|parent| read::real_path(parent).ok()));
        match read::real_path(&link).ok().filter(|real| real.starts_with(root)) {
            Some(real) if real.is_file() => {}
            Some(real) if real.is_dir() && !passed.iter().any(|own| own.starts_with(&real)) => {
                check_links(root, &link, skip, passed, diagnostics)?;
            }
            _ => {
                let shown = paths::strip_folder(root, &link).unwrap_or(path);
                let help =
                    "put a copy in its place; a link may not leave the project, or go in a circle";
                diagnostics.push(
                    error(format!("`{shown}` does not lead to a file in the project")).help(help),
                );
            }
        }
        passed.pop();
    }
    Ok(())
}
