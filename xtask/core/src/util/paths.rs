//! Relative paths as a book spells them: text with `/`, on every system.

use std::path::{Component, Path, PathBuf};

/// Resolves `.` and `..`. Gives nothing for a path that is absolute or climbs out of its folder.
pub fn normalize(path: &str) -> Option<String> {
    if path.starts_with('/') || Path::new(path).has_root() || path.get(1..2) == Some(":") {
        return None;
    }
    let mut steps = vec![];
    for step in path.split('/') {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop()?,
            step => steps.push(step),
        }
    }
    Some(steps.join("/"))
}

/// The path of `file` in `folder`, which may be empty for the top.
pub fn join(folder: &str, file: &str) -> String {
    if folder.is_empty() { file.to_owned() } else { format!("{folder}/{file}") }
}

/// Where `link`, written in the file `from`, leads.
pub fn resolve_link(from: &str, link: &str) -> Option<String> {
    normalize(&format!("{from}/../{link}"))
}

/// The link that leads from the file `from` to the file `to`.
pub fn relative_link(from: &str, to: &str) -> String {
    let common = from.split_inclusive('/').zip(to.split_inclusive('/'));
    let shared: usize =
        common.take_while(|(a, b)| a == b && a.ends_with('/')).map(|(a, _)| a.len()).sum();
    "../".repeat(from[shared..].matches('/').count()) + &to[shared..]
}

pub fn with_forward_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// The way between two folders, with `/`. To another drive there is none, and `to` is given whole.
pub fn relative_folder(from: &Path, to: &Path) -> String {
    for (climbs, shared) in from.ancestors().enumerate() {
        if let Some(rest) = strip_folder(shared, to) {
            let way = "../".repeat(climbs) + &rest;
            return if way.is_empty() { ".".into() } else { way.trim_end_matches('/').into() };
        }
    }
    with_forward_slashes(to)
}

/// The path of `file` from `folder`, if it is at or under that.
pub fn strip_folder(folder: &Path, file: &Path) -> Option<String> {
    file.strip_prefix(folder).ok().map(with_forward_slashes)
}

/// Why `path` may not be written by the tool, if its spelling alone says so.
pub fn why_not_writable(path: &str) -> Option<&'static str> {
    let steps = || path.split('/');
    if path.contains('\\') {
        Some("it holds a backslash; paths use `/` on every system")
    } else if normalize(path).is_none() {
        Some("it is outside the project")
    } else if steps().any(|step| matches!(step, "" | "." | "..")) {
        Some("it is not a plain path to a file")
    } else if steps().any(|step| step.eq_ignore_ascii_case(".git")) {
        Some("it is inside `.git`")
    } else if cfg!(windows) {
        why_invalid_on_windows(path)
    } else {
        None
    }
}

/// Why Windows cannot have a file at `path`.
pub fn why_invalid_on_windows(path: &str) -> Option<&'static str> {
    if path.contains(['<', '>', ':', '"', '|', '?', '*']) || path.contains(|c| c < ' ') {
        Some("Windows allows no control character in a name, and none of `< > : \" | ? *`")
    } else if path.split('/').any(|step| step.ends_with(['.', ' '])) {
        Some("Windows drops a dot or a space from the end of a name")
    } else if path.split('/').any(is_device) {
        Some("Windows keeps that name for a device, whatever comes after the dot")
    } else {
        None
    }
}

fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).trim_end().to_ascii_lowercase();
    match stem.strip_prefix("com").or(stem.strip_prefix("lpt")) {
        Some(number) => matches!(number.as_bytes(), [b'1'..=b'9']),
        None => matches!(&*stem, "aux" | "con" | "nul" | "prn"),
    }
}

/// An absolute path with its `..` resolved by spelling alone, as cargo resolves them.
pub fn resolve_dots(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for step in path.components() {
        match step {
            Component::ParentDir => _ = resolved.pop(),
            step => resolved.push(step),
        }
    }
    resolved
}

/// Whether a file's name marks it as left behind by an editor, a file manager, git, insta or the tool.
pub fn is_temporary_file(name: &str) -> bool {
    const NAMES: [&str; 4] = [".DS_Store", "Thumbs.db", "desktop.ini", ".directory"];
    const STARTS: [&str; 4] = [".#", "._", ".~lock.", ".goutputstream-"];
    const ENDS: [&str; 15] = [
        "~",
        "#",
        ".swp",
        ".swo",
        ".swn",
        ".swx",
        ".kate-swp",
        ".crswap",
        "___jb_tmp___",
        "___jb_old___",
        ".orig",
        ".rej",
        ".snap.new",
        ".pending-snap",
        ".tanglewood-tmp",
    ];
    NAMES.contains(&name)
        || STARTS.iter().any(|start| name.starts_with(start))
        || ENDS.iter().any(|end| name.ends_with(end))
}
