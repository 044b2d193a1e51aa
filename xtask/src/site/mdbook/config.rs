//! The settings that mdBook gets: the book's own, with those that the tool depends on laid over them.

use std::collections::BTreeMap;
use std::path::Path;

use mdbook_core::config::{Config, HtmlConfig};
use tanglewood_core::project;
use tanglewood_core::project::{BookLayout, Project, settings};
use tanglewood_core::util::diagnostic::{Diagnostics, Result, warning};
use tanglewood_core::util::paths;
use toml::{Table, Value};

use crate::weave::Page;

pub fn laid_over(project: &Project, appendices: &[Page]) -> Result<Config> {
    let mut config = settings::for_mdbook(&project.config)?;
    config.book.src =
        paths::relative_folder(Path::new(project.layout.folder()), Path::new(&project.src)).into();
    config.build.create_missing = false;
    let mut outputs: BTreeMap<String, Value> = config.outputs().unwrap_or_default();
    outputs.retain(|name, _| name == "html");
    // mdBook takes the old name of this table too, but not both.
    if let Some(Value::Table(html)) = outputs.get_mut("html")
        && let Some(old) = html.remove("playpen")
    {
        html.entry("playground").or_insert(old);
    }

    // Generated pages hold the answers, and would repeat every other search result.
    let off = Value::from(Table::from_iter([("enable".to_owned(), false.into())]));
    let mut unsearched: Table =
        config.get("output.html.search.chapter").ok().flatten().unwrap_or_default();
    unsearched.extend(appendices.iter().map(|page| (page.file.clone(), off.clone())));
    let laid_over = config
        .set("output", outputs)
        .and_then(|()| config.set("output.html.search.chapter", unsearched))
        .and_then(|()| config.set("output.html.playground.runnable", false))
        .and_then(|()| config.get::<HtmlConfig>("output.html"));
    laid_over.map_err(|cause| {
        settings::settings_error(&project.config, &cause.root_cause().to_string())
    })?;
    Ok(config)
}

/// A warning for each setting that asks for something which the tool does not do.
pub fn not_obeyed(project: &Project) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    let Ok(config) = settings::for_mdbook(&project.config) else { return diagnostics };
    let mut warn = |name: &str, help: &str| {
        let place = project::span_of_text(&project.config, name);
        diagnostics
            .push(warning(format!("the setting `{name}` is not obeyed")).at(place).help(help));
    };
    let names_a_folder = config.build.build_dir != Config::default().build.build_dir
        || project.config.text.contains("\nbuild-dir");
    if names_a_folder && project.layout == BookLayout::Nested {
        warn(
            "build-dir",
            "the book goes to `target/book`; name another folder with `book --out DIR`",
        );
    }
    if config.build.create_missing && project.config.text.contains("\ncreate-missing") {
        warn(
            "create-missing",
            "a missing chapter is an error, since its chunks would be missing too",
        );
    }
    if config
        .build
        .extra_watch_dirs
        .iter()
        .any(|folder| folder.is_absolute() || folder.starts_with("../.."))
    {
        warn("extra-watch-dirs", "`serve` watches the project, and whatever the book includes");
    }
    let is_on =
        |table| config.get(&format!("output.html.{table}.runnable")).ok() == Some(Some(true));
    if is_on("playground") || is_on("playpen") {
        warn(
            "runnable",
            "an example may need the book's crate, so only one marked `mdbook-runnable` gets a Run button",
        );
    }
    let outputs: BTreeMap<String, Value> = config.outputs().unwrap_or_default();
    for name in outputs.keys().filter(|name| *name != "html") {
        warn(&format!("output.{name}"), "only HTML is rendered");
    }
    diagnostics
}
