//! Making `cargo xtask` work inside an exercise's folder.
//!
//! The folder is a workspace of its own, where the project's alias finds no tool. An alias with a path
//! would work at one depth only, or until the project was moved. So a small program passes the call on.

use toml_edit::value;

use crate::cargo::manifest::Manifest;
use crate::cargo::{config, manifest};
use crate::project::write::Files;
use crate::util::diagnostic::Result;

const FOLDER: &str = ".cargo/relay";
const MANIFEST: &str = "[package]\nname = \"xtask-relay\"\nedition = \"2021\"\n\n\
    [[bin]]\nname = \"xtask-relay\"\npath = \"main.rs\"\ntest = false\n";

pub fn add(files: &mut Files) -> Result {
    if !files.contains_key(manifest::FILE) {
        return Ok(());
    }
    files.insert(format!("{FOLDER}/{}", manifest::FILE), MANIFEST.into());
    files.insert(format!("{FOLDER}/main.rs"), include_str!("../../templates/relay.rs").into());
    config::edit(files, manifest::FILE, |document| {
        let mut top = Manifest(std::mem::take(document));
        let mut members: Vec<String> =
            top.folders("members").into_iter().map(str::to_owned).collect();
        members.push(FOLDER.to_owned());
        top.set_folders("members", &members);
        *document = top.0;
    })?;
    config::edit(files, config::FILE, |config| {
        manifest::table(config, &["alias"])
            .insert("xtask", value("run --quiet --package xtask-relay --"));
    })
}
