//! The project's files as they are at one state of the book.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::cargo::manifest;
use crate::cargo::manifest::Manifest;
use crate::cargo::packages::PackageIndex;
use crate::literate::tangle::Output;
use crate::project::Book;
use crate::project::lock_file::LockFile;
use crate::util::diagnostic::Result;
use crate::util::paths;
use crate::util::source::Source;

/// All paths here are absolute.
pub struct ProjectState<'a> {
    pub book: &'a Book<'a>,
    pub outputs: BTreeMap<PathBuf, &'a str>,
    lock: LockFile,
}

/// A package or a workspace that a copy holds.
pub struct Member {
    pub manifest: Manifest,
    /// The folder of its workspace in the copy, which may be its own.
    pub workspace: PathBuf,
    /// The lock file of a workspace that it has left.
    pub lock: Option<PathBuf>,
}

impl<'a> ProjectState<'a> {
    pub fn new(book: &'a Book, outputs: &'a [Output]) -> Result<Self> {
        let outputs = outputs.iter().map(|output| (book.root.join(output.path), &*output.text));
        Ok(Self { book, outputs: outputs.collect(), lock: LockFile::load(book.root)?.0 })
    }

    /// Whether the book gives this file at any state, so that what is on disk does not count.
    pub fn is_generated(&self, file: &Path) -> bool {
        paths::strip_folder(self.book.root, file).is_some_and(|path| {
            self.lock.has_path(&path) || !self.book.graph.parts(&format!("file: {path}")).is_empty()
        })
    }

    fn manifest(&self, folder: &Path) -> Result<Option<Manifest>> {
        let file = folder.join(manifest::FILE);
        match self.outputs.get(&file) {
            Some(text) => {
                let path = paths::strip_folder(self.book.root, &file).unwrap_or_default();
                Ok(Some(Manifest(manifest::document(&Source::new(path, *text))?)))
            }
            None if self.is_generated(&file) => Ok(None),
            None => Manifest::load(folder),
        }
    }

    /// The folder of the manifest nearest to `file`, within the project.
    pub fn package_of<'f>(&self, file: &'f Path) -> Option<&'f Path> {
        let manifest_exists = |manifest: &Path| {
            self.outputs.contains_key(manifest)
                || (manifest.is_file() && !self.is_generated(manifest))
        };
        PackageIndex::new(self.book.root, manifest_exists).owner(file)
    }

    /// The workspace of a package that is not one itself, by the rule in cargo's reference. Cargo cannot
    /// be asked, since it loads only what is on disk, where these files may never have been.
    fn workspace_of(
        &self,
        folder: &Path,
        package: &Manifest,
    ) -> Result<Option<(PathBuf, Manifest)>> {
        if let Some(named) = package.get(&["package", "workspace"]).and_then(|path| path.as_str()) {
            let top = paths::resolve_dots(&folder.join(named));
            return Ok(self.manifest(&top)?.map(|manifest| (top, manifest)));
        }
        for top in folder.ancestors().skip(1) {
            let Some(manifest) = self.manifest(top)?.filter(Manifest::is_workspace) else {
                continue;
            };
            let is_under =
                |list| manifest.folders(list).iter().any(|own| folder.starts_with(top.join(own)));
            if is_under("members") || !is_under("exclude") {
                return Ok(Some((top.to_owned(), manifest)));
            }
        }
        Ok(None)
    }

    /// By its folder: the root package, each that the book tangles into, and all that those depend on by a path.
    pub fn members(&self) -> Result<BTreeMap<PathBuf, Member>> {
        let mut pending = vec![self.book.root.to_owned()];
        pending.extend(
            self.outputs.keys().filter_map(|file| self.package_of(file)).map(Path::to_owned),
        );
        let mut members = BTreeMap::new();
        while let Some(folder) = pending.pop() {
            if members.contains_key(&folder) {
                continue;
            }
            let Some(manifest) = self.manifest(&folder)? else { continue };
            let member = self.member(&folder, manifest)?;
            pending.push(member.workspace.clone());
            let inherited = member.manifest.inherited();
            let top =
                if member.workspace == folder { None } else { self.manifest(&member.workspace)? };
            for (base, manifest) in
                [(&folder, Some(member.manifest.clone())), (&member.workspace, top)]
            {
                let Some(mut manifest) = manifest else { continue };
                manifest.offer_only(&inherited);
                for path in manifest.paths_mut() {
                    pending.extend(path.as_str().map(|path| paths::resolve_dots(&base.join(path))));
                }
            }
            members.insert(folder, member);
        }
        Ok(members)
    }

    /// A package stays in its workspace if that is in the project, and otherwise becomes one.
    fn member(&self, folder: &Path, mut manifest: Manifest) -> Result<Member> {
        let mut lock = None;
        if !manifest.is_workspace() {
            match self.workspace_of(folder, &manifest)? {
                Some((top, _)) if top.starts_with(self.book.root) && folder.starts_with(&top) => {
                    return Ok(Member { manifest, workspace: top, lock });
                }
                Some((top, outer)) => {
                    manifest.stand_alone(Some(outer.shared_settings(&top)))?;
                    lock = Some(top.join("Cargo.lock"));
                }
                None => manifest.stand_alone(None)?,
            }
        }
        Ok(Member { manifest, workspace: folder.to_owned(), lock })
    }
}
