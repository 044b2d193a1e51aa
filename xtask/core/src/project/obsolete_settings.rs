//! The settings that earlier mdBooks took and 0.5 refuses, and what to write for each.

use std::sync::Arc;

use toml_edit::{Document, Item, TableLike};

use crate::util::diagnostic::{Diagnostics, Result, error};
use crate::util::source::Source;

pub fn check(source: &Arc<Source>) -> Result {
    let mut diagnostics = Diagnostics::default();
    if let Ok(document) = Document::parse(&*source.text) {
        visit(source, "", document.as_table(), &mut diagnostics);
    }
    diagnostics.into_result(())
}

fn visit(source: &Arc<Source>, prefix: &str, table: &dyn TableLike, diagnostics: &mut Diagnostics) {
    for (name, item) in table.iter() {
        let setting = format!("{prefix}{name}");
        let written = item.span().map_or("", |range| &source.text[range]);
        if let Some(help) = remedy(&setting, item, written) {
            let place = table.key(name).and_then(|key| key.span()).unwrap_or(0..0);
            let message = format!("mdBook 0.5 does not accept `{setting}` as it is here");
            diagnostics.push(error(message).at(source.span(place)).help(help));
        } else if let Some(inner) = item.as_table_like() {
            visit(source, &format!("{setting}."), inner, diagnostics);
        }
    }
}

/// `written` is the value as the file spells it.
fn remedy(setting: &str, item: &Item, written: &str) -> Option<String> {
    Some(match setting {
        "book.author" if item.is_array() => format!("write `authors = {written}`"),
        "book.author" => format!("write `authors = [{written}]`"),
        "author" => format!("write `authors = [{written}]` under `[book]`"),
        "title" | "authors" | "description" | "language" | "src" => {
            format!("write `{setting} = {written}` under `[book]`")
        }
        "source" => format!("write `src = {written}` under `[book]`"),
        "dest" | "output.html.destination" => {
            format!("write `build-dir = {written}` under `[build]`")
        }
        "book.edition" => format!("write `edition = {written}` under `[rust]`"),
        "book.multilingual" => "remove it; it never had an effect".into(),
        "output.html.curly-quotes" => format!("write `smart-punctuation = {written}`"),
        "output.html.copy-fonts" => {
            "remove it; to leave mdBook's fonts out, add an empty `theme/fonts/fonts.css`".into()
        }
        "output.html.google-analytics" => {
            "remove it, and put the service's script in `theme/head.hbs`".into()
        }
        "output.html.git-repository-icon" => {
            let brand = item.as_str()?.strip_prefix("fa-")?;
            let is_brand = brand.starts_with("git") || brand.starts_with("bitbucket");
            is_brand.then(|| format!("write `git-repository-icon = \"fab-{brand}\"`"))?
        }
        _ => return None,
    })
}
