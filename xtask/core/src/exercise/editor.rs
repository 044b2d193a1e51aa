//! The learner's editor: opening a hole in it, and telling its rust-analyzer of the exercise.

use std::path::Path;
use std::process::Command;

use super::{CodeExercise, WORK};
use crate::cargo::{manifest, packages};
use crate::project::write::Batch;
use crate::project::{read, walk};
use crate::util::diagnostic::{Result, error};
use crate::util::paths;

const SETTINGS: &str = ".vscode/settings.json";

/// Opens `place`, such as `src/lib.rs:5`, and waits if the editor runs in the terminal.
pub fn open(task: CodeExercise, place: &str) -> Result {
    let (path, line) = place.rsplit_once(':').unwrap_or((place, "1"));
    let file = task.book.root.join(task.folder()).join(path);
    let variable = |name| std::env::var(name).ok().filter(|value| !value.trim().is_empty());
    let code = if cfg!(windows) { "code.cmd" } else { "code" };
    let in_code = variable("TERM_PROGRAM").filter(|own| own == "vscode").map(|_| code.to_owned());
    let Some(editor) = variable("VISUAL").or(variable("EDITOR")).or(in_code) else {
        return open::that_detached(&file).map_err(|cause| {
            error(format!("cannot open `{}`: {cause}", file.display()))
                .help("set the variable `EDITOR` to your editor's command")
                .into()
        });
    };
    // The variable may be a path with spaces in it, or a command with arguments.
    let is_path = Path::new(&editor).is_file();
    let words = if is_path { vec![&*editor] } else { editor.split_whitespace().collect() };
    let mut command = Command::new(words[0]);
    command.args(&words[1..]);
    match Path::new(words[0]).file_stem().and_then(|stem| stem.to_str()).unwrap_or_default() {
        "code" | "codium" => command.arg("--goto").arg(format!("{}:{line}", file.display())),
        "hx" | "subl" | "zed" => command.arg(format!("{}:{line}", file.display())),
        "vi" | "vim" | "nvim" | "nano" | "emacs" => command.arg(format!("+{line}")).arg(&file),
        _ => command.arg(&file),
    };
    command.status().map(drop).map_err(|cause| {
        error(format!("cannot run `{editor}`: {cause}")).help("check `VISUAL` and `EDITOR`").into()
    })
}

/// An exercise is a workspace of its own, which VS Code would not look for. So this names it in the
/// project's settings, unless somebody else has written any of those. Tells whether they name it now.
pub fn link(task: CodeExercise) -> Result<bool> {
    let root = task.book.root;
    let path = root.join(SETTINGS);
    let wanted = manifest_of(task);
    let found =
        read::bytes(&path, usize::MAX)?.map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let mut batch = Batch::default();
    if let Some(found) = found {
        let named = found.split('"').find(|text| text.starts_with(&format!("{WORK}/")));
        if named.is_none_or(|named| found != settings(root, named)) {
            return Ok(found.contains(&wanted));
        } else if named == Some(&wanted) {
            return Ok(true);
        }
    } else if !root.join(".vscode").exists() {
        let ignored = "/.gitignore\n/settings.json\n";
        batch.write(root.join(".vscode/.gitignore"), ignored);
    }
    batch.write(path, settings(root, &wanted));
    batch.commit().map(|()| true)
}

/// The path of the exercise's topmost manifest, which is in a folder if the book's crate is.
fn manifest_of(task: CodeExercise) -> String {
    let root = task.book.root;
    let files = walk::source_files(&root.join(task.folder()), |folder| folder.ends_with("target"));
    let manifest = packages::folders_among(&files).first().map(|top| top.join(manifest::FILE));
    manifest.and_then(|file| paths::strip_folder(root, &file)).unwrap_or_default()
}

fn settings(root: &Path, exercise: &str) -> String {
    let own = if root.join(manifest::FILE).exists() { "\"Cargo.toml\", " } else { "" };
    format!(
        "// Names the exercise that you are on. Once you change this file, it is left alone.\n\
         {{\n  \"rust-analyzer.linkedProjects\": [{own}\"{exercise}\"]\n}}\n"
    )
}
