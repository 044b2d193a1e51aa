//! A package around the examples, so that cargo builds and runs them with all that a doc test would have.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;
use std::process::Command;

use cargo_metadata::{Dependency, DependencyKind, Package};
use tanglewood_core::cargo::manifest::Manifest;
use tanglewood_core::cargo::workspace::Workspace;
use tanglewood_core::cargo::{ScratchFolder, manifest};
use tanglewood_core::literate::tangle::Output;
use tanglewood_core::project::read;
use tanglewood_core::project::write::Files;
use tanglewood_core::util::diagnostic::Result;
use tanglewood_core::util::paths;
use toml_edit::{InlineTable, Value, value};

pub struct Harness {
    pub scratch: ScratchFolder,
}

impl Harness {
    /// Writes the package, in a folder called `name`. Each program's path makes it an example or a test.
    pub fn new(
        root: &Path,
        name: &str,
        workspaces: &[&Workspace],
        edition: &str,
        programs: &[Output],
    ) -> Result<Self> {
        let mut files: Files =
            programs.iter().map(|own| (own.path.into(), own.text.clone().into())).collect();
        let mut settings = None;
        let mut scratch = ScratchFolder::open(root, &format!("book-examples/{name}"))?;
        if let Some(first) = workspaces.first() {
            settings = Manifest::load(first.root_folder())?
                .map(|top| top.shared_settings(first.root_folder()));
            files.extend(
                read::bytes(&first.root_folder().join("Cargo.lock"), usize::MAX)?
                    .map(|lock| ("Cargo.lock".into(), lock)),
            );
            // With the project, so that dependencies are compiled once.
            scratch.target_dir.clone_from(&first.target_dir);
        }

        let mut manifest = Manifest::default();
        let package = manifest::table(&mut manifest.0, &["package"]);
        // Cargo would take two packages of one name for the same.
        package.insert("name", value(format!("tanglewood-examples-{name}")));
        package.insert("edition", value(edition));
        depend_like(
            workspaces.iter().flat_map(|workspace| &workspace.packages).collect(),
            &mut manifest,
        );
        manifest.stand_alone(settings)?;
        for path in manifest.paths_mut() {
            let way = paths::relative_folder(
                &scratch.folder,
                Path::new(path.as_str().unwrap_or_default()),
            );
            manifest::replace(path, &way);
        }
        files.insert(manifest::FILE.into(), manifest.0.to_string().into());
        scratch.write_files(files)?;
        Ok(Self { scratch })
    }

    pub fn cargo(&self, subcommand: &str) -> Command {
        let mut command = self.scratch.cargo(&self.scratch.folder, subcommand);
        command.env("RUST_BACKTRACE", "0");
        command
    }
}

/// Makes the manifest depend on `packages`, and on all that their own tests can name.
/// Of two crates with one name, the book's own or else the first gets it.
fn depend_like(packages: Vec<&Package>, manifest: &mut Manifest) {
    let mut names = HashSet::new();
    let mut folders = HashSet::new();
    for package in &packages {
        let library =
            package.targets.iter().find(|own| own.is_lib() || own.is_rlib() || own.is_proc_macro());
        if let Some(library) = library
            && let Some(folder) = package.manifest_path.parent()
            && names.insert(library.name.replace('-', "_"))
        {
            let mut requirement = InlineTable::from_iter([
                ("package", package.name.as_str()),
                ("path", folder.as_str()),
            ]);
            // A crate may depend on itself, to turn on features for its tests.
            let on_itself =
                package.dependencies.iter().filter(|own| own.path.as_deref() == Some(folder));
            requirement.insert("features", on_itself.flat_map(|own| &own.features).collect());
            manifest::table(&mut manifest.0, &["dependencies"])
                .insert(&library.name, value(requirement));
            folders.insert(folder);
        }
    }
    for package in packages {
        let enabled = default_features(package);
        for dependency in &package.dependencies {
            let name = dependency.rename.as_ref().unwrap_or(&dependency.name);
            let is_off = dependency.optional && !enabled.contains(&**name);
            if dependency.kind == DependencyKind::Build
                || is_off
                || names.contains(&name.replace('-', "_"))
            {
                continue;
            }
            // Cargo allows a crate only one name.
            if dependency.path.as_deref().is_some_and(|own| folders.contains(own)) {
                continue;
            }
            let kind = if dependency.kind == DependencyKind::Normal {
                "dependencies"
            } else {
                "dev-dependencies"
            };
            let list = match &dependency.target {
                Some(platform) => {
                    manifest::table(&mut manifest.0, &["target", &platform.to_string(), kind])
                }
                None => manifest::table(&mut manifest.0, &[kind]),
            };
            list.entry(name).or_insert(value(requirement(dependency)));
        }
    }
}

/// The features and optional dependencies that are on by default.
fn default_features(package: &Package) -> BTreeSet<&str> {
    let mut enabled = BTreeSet::new();
    let mut pending = vec!["default"];
    while let Some(feature) = pending.pop() {
        let name = feature.trim_start_matches("dep:").split('/').next().unwrap_or(feature);
        if enabled.insert(name) {
            pending.extend(package.features.get(name).into_iter().flatten().map(String::as_str));
        }
    }
    enabled
}

/// A dependency as a manifest spells it, with nothing left to inherit.
fn requirement(dependency: &Dependency) -> InlineTable {
    let mut table = InlineTable::new();
    if dependency.rename.is_some() {
        table.insert("package", dependency.name.as_str().into());
    }
    table.insert("features", Value::from_iter(&dependency.features));
    table.insert("default-features", dependency.uses_default_features.into());
    let git = dependency.source.as_ref().and_then(|source| source.repr.strip_prefix("git+"));
    if let Some(path) = &dependency.path {
        table.insert("path", path.as_str().into());
    } else if let Some(git) = git {
        let (url, query) = git.split_once('?').unwrap_or((git, ""));
        table.insert("git", url.into());
        if let Some((key, text)) = query.split_once('=') {
            table.insert(
                key,
                percent_encoding::percent_decode_str(text).decode_utf8_lossy().as_ref().into(),
            );
        }
    } else {
        table.insert("version", dependency.req.to_string().into());
        if let Some(registry) = &dependency.registry {
            table.insert("registry-index", registry.as_str().into());
        }
    }
    table
}
