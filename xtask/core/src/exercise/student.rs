//! Finds one student's work in a folder that a teacher names.
//!
//! The folder may be a clone of the project, the `work` folder of a clone, a folder that
//! `exercise handout` wrote, or a single exercise from one of those. Students rename folders and
//! archives add them, so an exercise's package is also recognized by what it holds.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::course::Course;
use super::handout_record::{self, HandoutRecord};
use super::instructions::README;
use super::{CodeExercise, WORK_FOLDER};
use crate::cargo::manifest;
use crate::project::write::Files;
use crate::project::{BookLayout, read, walk};
use crate::util::log::OkOrLog;
use crate::util::{limits, paths};

/// How many levels below a student's folder an exercise's package may be.
const MAX_DEPTH: usize = 3;

pub struct Student {
    /// The name of the student's folder, or its whole path if another student's has the same name.
    pub name: String,
    /// The folder that the teacher named.
    pub folder: PathBuf,
    /// The folder that should have a folder for each exercise.
    work: PathBuf,
    packages: Vec<Package>,
}

/// A folder that holds an exercise of the book.
struct Package {
    exercise: String,
    folder: PathBuf,
}

/// Where a student's work on one exercise is.
pub enum WorkLocation<'s> {
    Missing,
    Found {
        folder: PathBuf,
        /// Other folders with the same exercise, which are not marked.
        ignored: Vec<&'s Path>,
    },
    /// Several folders have the exercise, and none is in the expected place.
    Ambiguous(Vec<&'s Path>),
}

impl Student {
    /// Returns a student for each of `folders`, which are relative to `base`.
    pub fn all(course: &Course, base: &Path, folders: &[PathBuf]) -> Vec<Self> {
        let mut students: Vec<Self> =
            folders.iter().map(|folder| Self::new(course, base, folder)).collect();
        let mut counts: HashMap<String, usize> = HashMap::new();
        for student in &students {
            *counts.entry(student.name.clone()).or_default() += 1;
        }
        for (student, folder) in students.iter_mut().zip(folders) {
            if counts[&student.name] > 1 {
                student.name = paths::with_forward_slashes(folder);
            }
        }
        students
    }

    fn new(course: &Course, base: &Path, given: &Path) -> Self {
        let folder = if base == Path::new(".") { given.to_owned() } else { base.join(given) };
        let absolute = std::path::absolute(&folder).ok_or_log("find a student's folder");
        let path =
            paths::with_forward_slashes(&paths::resolve_dots(&absolute.unwrap_or(folder.clone())));
        let is_clone = folder.join(BookLayout::of(&folder).config_path()).is_file();
        let has_work_folder = is_clone || folder.join(WORK_FOLDER).is_dir();
        let work = if has_work_folder { folder.join(WORK_FOLDER) } else { folder.clone() };
        let mut packages = vec![];
        find_packages(course, &work, MAX_DEPTH, &mut packages);

        // The student's name is the last component of the path that is neither `work` nor the name of
        // the exercise that the folder holds. So `alice/work` and `alice/EXERCISE` both give `alice`.
        let single = packages.iter().find(|package| package.folder == folder);
        let is_students_name = |name: &&str| {
            *name != WORK_FOLDER && single.is_none_or(|package| package.exercise != *name)
        };
        let name = path.rsplit('/').find(is_students_name).unwrap_or_default().to_owned();
        Self { name, folder, work, packages }
    }

    pub fn work_on(&self, exercise: CodeExercise) -> WorkLocation<'_> {
        let expected = self.work.join(exercise.name());
        let packages = self.packages.iter().filter(|package| package.exercise == exercise.name());
        let mut folders: Vec<&Path> = packages.map(|package| &*package.folder).collect();
        let is_in_place = folders.contains(&&*expected);
        folders.retain(|folder| *folder != expected);
        match folders[..] {
            _ if is_in_place => WorkLocation::Found { folder: expected, ignored: folders },
            [folder] => WorkLocation::Found { folder: folder.to_owned(), ignored: vec![] },
            // The student may have handed in only the files that they edited.
            [] if expected.is_dir() && !walk::is_empty_folder(&expected) => {
                WorkLocation::Found { folder: expected, ignored: vec![] }
            }
            [] => WorkLocation::Missing,
            _ => WorkLocation::Ambiguous(folders),
        }
    }

    pub fn has_begun(&self, exercise: CodeExercise) -> bool {
        !matches!(self.work_on(exercise), WorkLocation::Missing)
    }

    /// Returns the names of the student's packages that match no exercise of the book.
    pub fn orphans(&self, course: &Course) -> Vec<String> {
        let mut orphans = course.orphans(&self.work);
        orphans.retain(|name| {
            self.packages.iter().all(|package| !self.work.join(name).starts_with(&package.folder))
        });
        orphans
    }
}

/// Adds the exercises' packages at or under `folder`, going down at most `depth` levels.
fn find_packages(course: &Course, folder: &Path, depth: usize, packages: &mut Vec<Package>) {
    if let Some(exercise) = exercise_in(course, folder) {
        packages.push(Package { exercise: exercise.name().to_owned(), folder: folder.to_owned() });
        return;
    }
    if depth == 0 {
        return;
    }
    let Some(entries) = folder.read_dir().ok_or_log("list a student's folder") else { return };
    let mut subfolders = vec![];
    for entry in entries.filter_map(|entry| entry.ok_or_log("list a student's folder")) {
        let name = entry.file_name().to_string_lossy().into_owned();
        // The tool's backups are in a hidden folder, and macOS adds `__MACOSX` to its archives.
        let is_skipped = name.starts_with('.') || matches!(&*name, "target" | "__MACOSX");
        if !is_skipped && entry.path().is_dir() {
            subfolders.push(entry.path());
        }
    }
    subfolders.sort();
    for subfolder in subfolders {
        find_packages(course, &subfolder, depth - 1, packages);
    }
}

/// Returns the exercise that a folder holds. This goes by the file `.handout.json`, then by the
/// folder's name, and then, if there is no such file, by the README's title.
fn exercise_in<'a>(course: &Course<'a>, folder: &Path) -> Option<CodeExercise<'a>> {
    if !folder.join(manifest::FILE).is_file() && !folder.join(handout_record::FILE).is_file() {
        return None;
    }
    let mut names = Vec::from_iter(recorded_exercise(folder));
    names.extend(folder.file_name().map(|name| name.to_string_lossy().into_owned()));
    for name in names {
        if let Some(exercise) = course.exercises.iter().find(|exercise| exercise.name() == name) {
            return Some(*exercise);
        }
    }
    if folder.join(handout_record::FILE).is_file() {
        // The book has renamed or removed the exercise.
        return None;
    }
    let readme = read::source(folder, README).ok_or_log("read a student's README")??;
    let title = readme.text.lines().next()?.strip_prefix("# ")?.trim();
    let mut titled = course.exercises.iter().filter(|exercise| exercise.definition.title == title);
    titled.next().filter(|_| titled.next().is_none()).copied()
}

/// Returns the exercise that the record in `folder` names.
fn recorded_exercise(folder: &Path) -> Option<String> {
    let bytes = read::bytes(&folder.join(handout_record::FILE), limits::NAMED_COPY_BYTES);
    let files =
        Files::from([(handout_record::FILE.to_owned(), bytes.ok_or_log("read a record")??)]);
    HandoutRecord::load_unchecked(&files)?.exercise
}
