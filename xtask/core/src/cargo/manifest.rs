//! Reading and changing a `Cargo.toml`. What is not changed stays as its author wrote it.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use toml_edit::{DocumentMut, Item, Table, TableLike, Value, value};

use crate::project::read;
use crate::util::diagnostic::{Diagnostic, Result, error};
use crate::util::paths;
use crate::util::source::Source;

pub const FILE: &str = "Cargo.toml";

pub fn missing_error(what: &str) -> Diagnostic {
    error(format!("{what} needs cargo, and this project has no `{FILE}`")).help(
        "add one, in the project's folder; code in other languages can be tangled, but not run",
    )
}

/// Any TOML file, ready to be changed.
pub fn document(source: &Arc<Source>) -> Result<DocumentMut> {
    source.text.parse().map_err(|fault: toml_edit::TomlError| {
        read::bad_toml(source, fault.message(), fault.span())
    })
}

/// The table at `keys`. One that is missing is made, and has a header only once it holds a value.
pub fn table<'d>(document: &'d mut DocumentMut, keys: &[&str]) -> &'d mut dyn TableLike {
    let mut table: &mut dyn TableLike = document.as_table_mut();
    for key in keys {
        if !table.get(key).is_some_and(Item::is_table_like) {
            let mut new = Table::new();
            new.set_implicit(true);
            table.insert(key, new.into());
        }
        table =
            table.get_mut(key).and_then(Item::as_table_like_mut).expect("it was made just above");
    }
    table
}

/// Changes a string, and leaves the spaces and the comment around it.
pub fn replace(text: &mut Value, new: &str) {
    if text.as_str() != Some(new) {
        let decor = text.decor().clone();
        *text = new.into();
        *text.decor_mut() = decor;
    }
}

fn retain(table: &mut dyn TableLike, keep: impl Fn(&str) -> bool) {
    let keys: Vec<String> = table.iter().map(|(key, _)| key.to_owned()).collect();
    for key in keys.iter().filter(|key| !keep(key)) {
        table.remove(key);
    }
}

fn subtables(table: &mut dyn TableLike) -> impl Iterator<Item = &mut dyn TableLike> {
    table.iter_mut().filter_map(|(_, item)| item.as_table_like_mut())
}

/// Every list of dependencies or patches in `table`: for each platform, and for the workspace.
fn lists(table: &mut dyn TableLike) -> Vec<&mut dyn TableLike> {
    let mut found = vec![];
    for (key, item) in table.iter_mut() {
        let Some(inner) = item.as_table_like_mut() else { continue };
        match key.get() {
            "workspace" => found.extend(lists(inner)),
            "target" => found.extend(subtables(inner).flat_map(lists)),
            "patch" => found.extend(subtables(inner)),
            key if key.ends_with("dependencies") || key == "replace" => found.push(inner),
            _ => {}
        }
    }
    found
}

#[derive(Clone, Default)]
pub struct Manifest(pub DocumentMut);

impl Manifest {
    /// The manifest in `folder`, if there is one.
    pub fn load(folder: &Path) -> Result<Option<Self>> {
        read::source(folder, FILE)?.map(|source| document(&source).map(Self)).transpose()
    }

    pub fn get(&self, keys: &[&str]) -> Option<&Item> {
        keys.iter().try_fold(self.0.as_item(), |item, key| item.get(key))
    }

    fn existing(&mut self, keys: &[&str]) -> Option<&mut dyn TableLike> {
        self.get(keys)?.is_table_like().then(|| table(&mut self.0, keys))
    }

    pub fn name(&self) -> Option<&str> {
        self.get(&["package", "name"])?.as_str()
    }

    pub fn is_workspace(&self) -> bool {
        self.0.contains_key("workspace")
    }

    /// The folders in the workspace's list `key`.
    pub fn folders(&self, key: &str) -> Vec<&str> {
        let list = self.get(&["workspace", key]).and_then(Item::as_array);
        list.into_iter().flatten().filter_map(Value::as_str).collect()
    }

    pub fn set_folders(&mut self, key: &str, folders: &[String]) {
        let workspace = table(&mut self.0, &["workspace"]);
        if folders.is_empty() {
            workspace.remove(key);
        } else {
            *workspace.entry(key).or_insert(Item::None) = value(Value::from_iter(folders));
        }
    }

    /// The names of its package and of those that it depends on, with any other names that it gives them.
    pub fn crate_names(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::from_iter(self.name().map(str::to_owned));
        for list in lists(self.0.clone().as_table_mut()) {
            for (key, dependency) in list.iter() {
                names.insert(key.to_owned());
                names.extend(dependency.get("package").and_then(Item::as_str).map(str::to_owned));
            }
        }
        names
    }

    /// The dependencies that it takes from its workspace.
    pub fn inherited(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        for list in lists(self.0.clone().as_table_mut()) {
            let inherited =
                list.iter().filter(|(_, dependency)| dependency.get("workspace").is_some());
            names.extend(inherited.map(|(key, _)| key.to_owned()));
        }
        names
    }

    /// Leaves only these of the dependencies that the workspace offers its members.
    pub fn offer_only(&mut self, names: &BTreeSet<String>) {
        if let Some(offered) = self.existing(&["workspace", "dependencies"]) {
            retain(offered, |name| names.contains(name));
            if offered.is_empty() {
                table(&mut self.0, &["workspace"]).remove("dependencies");
            }
        }
    }

    /// The `path` of every dependency and patch.
    pub fn paths_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        let dependencies = lists(self.0.as_table_mut()).into_iter().flat_map(subtables);
        dependencies.filter_map(|dependency| dependency.get_mut("path")?.as_value_mut())
    }

    /// What a workspace in `folder` decides for its packages, with its paths made absolute.
    pub fn shared_settings(mut self, folder: &Path) -> Self {
        self.0.retain(|key, _| matches!(key, "workspace" | "profile" | "patch" | "replace"));
        for list in ["members", "default-members", "exclude"] {
            self.set_folders(list, &[]);
        }
        for path in self.paths_mut() {
            let absolute = paths::resolve_dots(&folder.join(path.as_str().unwrap_or_default()));
            replace(path, &absolute.to_string_lossy());
        }
        self
    }

    /// Makes a package a workspace of its own, with the `settings` of the one that it was in.
    pub fn stand_alone(&mut self, settings: Option<Self>) -> Result {
        if let Some(package) = self.existing(&["package"]) {
            package.remove("workspace");
        }
        let mut added = "[workspace]\n".to_owned();
        if let Some(mut settings) = settings {
            self.0.retain(|key, _| !matches!(key, "profile" | "patch" | "replace"));
            // They will come after other tables, so each needs a header.
            for (key, item) in settings.0.iter_mut() {
                if let Ok(mut table) = std::mem::take(item).into_table() {
                    table.set_dotted(false);
                    table.set_implicit(key != "workspace");
                    *item = table.into();
                }
            }
            added = settings.0.to_string();
        }
        let own = self.0.to_string();
        let text = format!(
            "{}\n\n# This copy is a workspace of its own.\n{}",
            own.trim_end(),
            added.trim_start()
        );
        self.0 = document(&Source::new(FILE, text))?;
        Ok(())
    }

    /// Cargo warns of a profile for a package that is not there.
    pub fn drop_profiles_except(&mut self, crates: &BTreeSet<String>) {
        for profile in self.existing(&["profile"]).into_iter().flat_map(subtables) {
            let Some(packages) = profile.get_mut("package") else { continue };
            if let Some(packages) = packages.as_table_like_mut() {
                retain(packages, |spec| {
                    spec == "*"
                        || spec.split(['@', ':']).next().is_some_and(|name| crates.contains(name))
                });
            }
            if let Some(packages) = packages.as_table_mut() {
                packages.set_implicit(true);
            }
        }
    }

    /// Leaves only the targets whose files the copy `holds`.
    pub fn drop_absent_targets(&mut self, holds: impl Fn(&str) -> bool) {
        if !holds(self.get(&["lib", "path"]).and_then(Item::as_str).unwrap_or("src/lib.rs")) {
            self.0.remove("lib");
        }
        let package = self.name().unwrap_or_default().to_owned();
        for (kind, folder) in
            [("bin", "src/bin"), ("test", "tests"), ("example", "examples"), ("bench", "benches")]
        {
            let is_held = |target: &dyn TableLike| {
                if let Some(path) = target.get("path").and_then(Item::as_str) {
                    return holds(path);
                }
                let name = target.get("name").and_then(Item::as_str).unwrap_or_default();
                holds(&format!("{folder}/{name}.rs"))
                    || holds(&format!("{folder}/{name}/main.rs"))
                    || (kind == "bin" && name == package && holds("src/main.rs"))
            };
            match self.0.get_mut(kind) {
                Some(Item::ArrayOfTables(targets)) => targets.retain(|target| is_held(target)),
                Some(Item::Value(Value::Array(targets))) => {
                    targets
                        .retain(|target| target.as_inline_table().is_none_or(|own| is_held(own)));
                }
                _ => {}
            }
        }
    }

    /// Half a book defines much that only the other half uses, and warnings about that help nobody.
    pub fn allow_unfinished(&mut self) {
        if self.name().is_none() || self.get(&["lints", "workspace"]).is_some() {
            return;
        }
        let lints = table(&mut self.0, &["lints", "rust"]);
        for lint in ["dead_code", "unused_imports"] {
            lints.insert(lint, value("allow"));
        }
    }
}
