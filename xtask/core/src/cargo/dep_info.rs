//! The files that a build read, as rustc and cargo list them beside what they built.

use std::path::{Path, PathBuf};

use cargo_metadata::Artifact;

use crate::project::read;
use crate::util::limits;

/// The real paths of the sources of `artifact`, unless it is from a registry or from git.
/// Rustc's paths start from the top of the `workspace`.
pub fn source_files(artifact: &Artifact, workspace: &Path) -> Vec<PathBuf> {
    if !artifact.package_id.repr.starts_with("path+") {
        return vec![];
    }
    let mut files: Vec<PathBuf> =
        vec![artifact.manifest_path.clone().into(), artifact.target.src_path.clone().into()];
    for built in &artifact.filenames {
        let stem = built.file_stem().unwrap_or_default();
        for name in [stem, stem.strip_prefix("lib").unwrap_or(stem)] {
            let list = built.with_file_name(format!("{name}.d"));
            if let Ok(Some(bytes)) = read::bytes(list.as_std_path(), limits::FILE_BYTES) {
                files.extend(
                    prerequisites(&String::from_utf8_lossy(&bytes))
                        .iter()
                        .map(|path| workspace.join(path)),
                );
            }
        }
    }
    files.sort();
    files.dedup();
    files.iter().filter_map(|file| read::real_path(file).ok()).collect()
}

/// The paths after the colon of a makefile's first rule, in which a space is written `\ `.
fn prerequisites(rules: &str) -> Vec<String> {
    let rule = rules.lines().next().and_then(|line| line.split_once(": ")).unwrap_or_default();
    let paths = rule.1.replace("\\ ", "\0");
    paths.split(' ').map(|path| path.replace('\0', " ")).collect()
}

#[test]
fn a_path_may_hold_spaces_and_a_drive() {
    let rules = "C:\\t\\a.d: C:\\my\\ book\\lib.rs src/b.rs\r\n\r\nsrc/b.rs:\r\n";
    assert_eq!(prerequisites(rules), ["C:\\my book\\lib.rs", "src/b.rs"]);
}
