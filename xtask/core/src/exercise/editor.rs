//! The learner's text editor: opening an exercise's file in it, and pointing VS Code's rust-analyzer
//! at the exercise. `exercise watch` and `exercise run` call this module.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

use super::{CodeExercise, WORK_FOLDER};
use crate::cargo::{manifest, packages};
use crate::project::write::Batch;
use crate::project::{read, walk};
use crate::util::diagnostic::{Result, error};
use crate::util::paths;

const VSCODE_SETTINGS: &str = ".vscode/settings.json";

/// Opens `path`, which is relative to the exercise's folder, at `line`. Waits for the editor to exit
/// if it runs in the terminal.
pub fn open(exercise: CodeExercise, path: &str, line: usize) -> Result {
    let file = exercise.folder_path().join(path);
    let Some(editor) = preferred_editor() else {
        return open::that_detached(&file).map_err(|cause| {
            error(format!("cannot open `{}`: {cause}", file.display()))
                .help("set the variable `EDITOR` to your editor's command")
                .into()
        });
    };
    match editor_command(&editor, &file, line).status() {
        Ok(_) => Ok(()),
        Err(cause) => Err(error(format!("cannot run `{editor}`: {cause}"))
            .help("check `VISUAL` and `EDITOR`")
            .into()),
    }
}

/// Returns the editor that `VISUAL` or `EDITOR` names, or else VS Code if this is its terminal.
fn preferred_editor() -> Option<String> {
    let variable = |name| std::env::var(name).ok().filter(|value| !value.trim().is_empty());
    if let Some(editor) = variable("VISUAL").or(variable("EDITOR")) {
        Some(editor)
    } else if variable("TERM_PROGRAM").as_deref() == Some("vscode") {
        Some(if cfg!(windows) { "code.cmd" } else { "code" }.to_owned())
    } else {
        None
    }
}

/// Returns the command that opens `file`. Only an editor whose syntax is known is given the `line`.
fn editor_command(editor: &str, file: &Path, line: usize) -> Command {
    // `editor` may be a path with spaces in it, or a command with arguments.
    let is_path = Path::new(editor).is_file();
    let words = if is_path { vec![editor] } else { editor.split_whitespace().collect() };
    let mut command = Command::new(words[0]);
    command.args(&words[1..]);
    match Path::new(words[0]).file_stem().and_then(OsStr::to_str).unwrap_or_default() {
        "code" | "codium" => command.arg("--goto").arg(format!("{}:{line}", file.display())),
        "hx" | "subl" | "zed" => command.arg(format!("{}:{line}", file.display())),
        "vi" | "vim" | "nvim" | "nano" | "emacs" => command.arg(format!("+{line}")).arg(file),
        _ => command.arg(file),
    };
    command
}

/// Names the exercise in the project's VS Code settings, and returns whether they name it afterwards.
///
/// An exercise is a workspace of its own, which rust-analyzer would not find by itself. A settings
/// file that somebody else has written or edited is left alone.
pub fn link_in_vscode(exercise: CodeExercise) -> Result<bool> {
    let root = exercise.book.root;
    let settings_path = root.join(VSCODE_SETTINGS);
    let exercise_manifest = top_manifest(exercise).unwrap_or_default();
    let new_settings = settings_text(root, &exercise_manifest);
    let mut batch = Batch::default();
    if let Some(bytes) = read::bytes(&settings_path, usize::MAX)? {
        let old_settings = String::from_utf8_lossy(&bytes);
        if !is_written_by_tool(root, &old_settings) {
            return Ok(old_settings.contains(&exercise_manifest));
        }
        if old_settings == new_settings {
            return Ok(true);
        }
    } else if !root.join(".vscode").exists() {
        batch.write(root.join(".vscode/.gitignore"), "/.gitignore\n/settings.json\n");
    }
    batch.write(settings_path, new_settings);
    batch.commit()?;
    Ok(true)
}

/// Returns whether `settings` is exactly what [`settings_text`] gives for some exercise.
fn is_written_by_tool(root: &Path, settings: &str) -> bool {
    let linked_manifest =
        settings.split('"').find(|text| text.starts_with(&format!("{WORK_FOLDER}/")));
    linked_manifest.is_some_and(|manifest| settings == settings_text(root, manifest))
}

/// Returns the exercise's topmost `Cargo.toml`, relative to the project. That file is in a subfolder
/// of the exercise if the book's crate is in a subfolder of the project.
fn top_manifest(exercise: CodeExercise) -> Option<String> {
    let files = walk::source_files(&exercise.folder_path(), |folder| folder.ends_with("target"));
    let manifest = packages::folders_among(&files).first()?.join(manifest::FILE);
    paths::strip_folder(exercise.book.root, &manifest)
}

fn settings_text(root: &Path, exercise_manifest: &str) -> String {
    let project_entry = if root.join(manifest::FILE).exists() { "\"Cargo.toml\", " } else { "" };
    format!(
        "// Names the exercise that you are on. Once you change this file, it is left alone.\n\
         {{\n  \"rust-analyzer.linkedProjects\": [{project_entry}\"{exercise_manifest}\"]\n}}\n"
    )
}
