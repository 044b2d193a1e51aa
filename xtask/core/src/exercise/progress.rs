//! The learner's progress. Their work is in other files, so losing this one loses only ticks.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::WORK;
use crate::project;
use crate::project::write::Batch;
use crate::project::{Project, read, write};
use crate::util::diagnostic::{Result, error, warning};
use crate::util::source::Source;
use crate::util::{encoding, limits};

const VERSION: i64 = 1;

#[derive(Default, Deserialize, Serialize)]
pub struct Progress {
    version: i64,
    /// The exercise that was worked on last.
    #[serde(default)]
    pub latest: String,
    #[serde(default)]
    exercises: BTreeMap<String, ExerciseProgress>,
}

#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct ExerciseProgress {
    pub solved: bool,
    /// The fingerprint of the work that was judged; empty if that is not known.
    pub judged: String,
    /// How many hints were shown.
    pub hints: usize,
    /// The exercise's fingerprint when it was begun; empty if that is not known.
    pub begun: String,
    /// Where the starter was put.
    pub places: Vec<String>,
}

fn path() -> String {
    format!("{WORK}/progress.toml")
}

impl Progress {
    pub fn load(project: &Project) -> Result<Self> {
        let root = &project.root;
        let path = path();
        let Some(bytes) = read::bytes(&root.join(&path), limits::FILE_BYTES)? else {
            return Ok(Self::default());
        };
        if let Ok((text, _)) = encoding::decode(&path, bytes) {
            let source = Source::new(&path, encoding::normalize_line_ends(text));
            let version = read::toml::<toml::Table>(&source)
                .ok()
                .and_then(|table| table.get("version")?.as_integer());
            if version.is_some_and(|version| version > VERSION) {
                return Err(error(format!("`{path}` was written by a newer tool"))
                    .help("update this one")
                    .into());
            }
            if let Ok(progress) = read::toml(&source) {
                return Ok(progress);
            }
        }
        let aside = unused_name(&root.join(format!("{path}.damaged")));
        write::rename(&root.join(&path), &aside)?;
        let message = format!("`{path}` is damaged, and was moved to `{}`", aside.display());
        project.sink.emit(
            warning(message)
                .help("your work is untouched: run each solved exercise again to tick it off"),
        );
        Ok(Self::default())
    }

    pub fn of(&self, name: &str) -> ExerciseProgress {
        self.exercises.get(name).cloned().unwrap_or_default()
    }

    /// Changes one record on disk, in turn with other runs, and makes its exercise the latest.
    pub fn update(
        project: &Project,
        name: &str,
        change: impl FnOnce(&mut ExerciseProgress),
    ) -> Result {
        let root = &project.root;
        write::create_folder(&root.join(WORK))?;
        let _turn = write::lock_folder(&root.join(WORK))?;
        let mut progress = Self { version: VERSION, ..Self::load(project)? };
        progress.latest = name.to_owned();
        change(progress.exercises.entry(name.to_owned()).or_default());
        let text = toml::to_string(&progress)
            .map_err(|cause| error(format!("cannot save progress: {cause}")))?;
        let mut batch = Batch::default();
        batch.write_durably(root.join(path()), text);
        project::ignore_in_git(&root.join(WORK), &mut batch);
        batch.commit()
    }
}

/// `stem` with the first number after it that names nothing yet.
pub fn unused_name(stem: &Path) -> PathBuf {
    let mut numbered = (1..).map(|number| PathBuf::from(format!("{}-{number}", stem.display())));
    numbered.find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
}
