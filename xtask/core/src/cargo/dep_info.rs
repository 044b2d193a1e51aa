//! Finds the source files that a build read, from the dep-info (`.d`) files beside its artifacts.
//!
//! `watch` uses the list to know which files to watch, and `check` uses it to find generated files
//! that nothing compiles.

use std::path::{Path, PathBuf};

use cargo_metadata::Artifact;

use crate::project::read;
use crate::util::limits;
use crate::util::log::OkOrLog;

/// Returns the real paths of the sources of `artifact`, including its manifest. The list is empty for
/// a package from a registry or from git. rustc's paths are relative to `workspace_root`.
pub fn source_files(artifact: &Artifact, workspace_root: &Path) -> Vec<PathBuf> {
    if !artifact.package_id.repr.starts_with("path+") {
        return vec![];
    }
    let mut files: Vec<PathBuf> =
        vec![artifact.manifest_path.clone().into(), artifact.target.src_path.clone().into()];
    for built_file in &artifact.filenames {
        // The list for `libname.rlib` is `libname.d` if cargo wrote it, and `name.d` if rustc did.
        let stem = built_file.file_stem().unwrap_or_default();
        for name in [stem, stem.strip_prefix("lib").unwrap_or(stem)] {
            let dep_info = built_file.with_file_name(format!("{name}.d"));
            for path in read_dep_info(dep_info.as_std_path()) {
                files.push(workspace_root.join(path));
            }
        }
    }
    files.sort();
    files.dedup();
    let real_path = |file: &PathBuf| {
        read::real_path(file).ok_or_log(format_args!("resolve {}", file.display()))
    };
    files.iter().filter_map(real_path).collect()
}

/// Returns the paths that a dep-info file lists. A missing or unreadable file lists none.
fn read_dep_info(file: &Path) -> Vec<String> {
    match read::bytes(file, limits::FILE_BYTES).ok_or_log("read a dep-info file").flatten() {
        Some(bytes) => prerequisites(&String::from_utf8_lossy(&bytes)),
        None => vec![],
    }
}

/// Returns the paths after the colon of a makefile's first rule. A space in a path is written `\ `.
fn prerequisites(makefile: &str) -> Vec<String> {
    let first_rule = makefile.lines().next().unwrap_or_default();
    let (_target, paths) = first_rule.split_once(": ").unwrap_or_default();
    // No path contains a NUL, so that character can stand for an escaped space during the split.
    paths.replace("\\ ", "\0").split(' ').map(|path| path.replace('\0', " ")).collect()
}

#[test]
fn a_path_may_hold_spaces_and_a_drive() {
    let rules = "C:\\t\\a.d: C:\\my\\ book\\lib.rs src/b.rs\r\n\r\nsrc/b.rs:\r\n";
    assert_eq!(prerequisites(rules), ["C:\\my book\\lib.rs", "src/b.rs"]);
}
