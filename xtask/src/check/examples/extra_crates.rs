//! The project's libraries that the book does not tangle into. An example gets one only by naming it,
//! since the others may be slow to build, or not build at all.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;

use tanglewood_core::cargo::manifest::Manifest;
use tanglewood_core::cargo::packages;
use tanglewood_core::cargo::workspace::Workspace;
use tanglewood_core::project::{Project, walk};
use tanglewood_core::util::diagnostic::Result;
use tanglewood_core::util::rust_items;

/// The folder of each, by the name that code uses. Of two with one name, the nearer to the top counts.
pub struct Crates(HashMap<String, PathBuf>);

impl Crates {
    pub fn find(project: &Project) -> Self {
        let files = walk::unignored_files(&project.root, project.output_folder_filter());
        let mut found = HashMap::new();
        for folder in &packages::folders_among(&files) {
            let Ok(Some(manifest)) = Manifest::load(folder) else { continue };
            let is_library =
                manifest.get(&["lib"]).is_some() || folder.join("src/lib.rs").is_file();
            let own_name = manifest.get(&["lib", "name"]).and_then(|name| name.as_str());
            if let Some(name) = own_name.or(manifest.name()).filter(|_| is_library) {
                found.entry(name.replace('-', "_")).or_insert_with(|| folder.to_owned());
            }
        }
        Self(found)
    }

    /// Those that `code` begins a path with, or imports.
    pub fn named_in(&self, code: &str) -> BTreeSet<String> {
        let words = rust_items::significant_tokens(code);
        let mut named = BTreeSet::new();
        for (at, &word) in words.iter().enumerate() {
            let is_imported = matches!(words[..at], [.., "crate" | "use"] | [.., "use", "{"]);
            let begins_path = words[at + 1..].starts_with(&[":", ":"]);
            if (is_imported || begins_path) && self.0.contains_key(word) {
                named.insert(word.to_owned());
            }
        }
        named
    }

    /// A workspace for each of `names`, with that package selected.
    pub fn load(&self, names: &BTreeSet<String>) -> Result<Vec<Workspace>> {
        let mut workspaces = vec![];
        for folder in names.iter().filter_map(|name| self.0.get(name)) {
            let mut workspace = Workspace::load(folder)?;
            workspace.select(folder);
            workspaces.push(workspace);
        }
        Ok(workspaces)
    }
}
