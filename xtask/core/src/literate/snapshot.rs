//! insta's snapshots, from which figures and output are shown.

use std::sync::Arc;

use crate::util::source::Source;

#[derive(Clone)]
pub struct Snapshot {
    pub source: Arc<Source>,
    /// What its test last made instead, if nobody has accepted or rejected that yet.
    pub pending: Option<Arc<Source>>,
    /// Whether git's conflict markers are in it.
    pub has_conflict: bool,
}

fn header_and_content(source: &Source) -> (&str, &str) {
    source.text.split_once("\n---\n").unwrap_or(("", &source.text))
}

impl Snapshot {
    /// What a file with this stem answers to. insta names one `crate__module__name`, and any ending of that will do.
    pub fn names(stem: &str) -> impl Iterator<Item = &str> {
        stem.match_indices("__").map(|(at, _)| &stem[at + 2..]).chain([stem])
    }

    /// The text, or why it cannot be shown.
    pub fn content(&self) -> Result<&str, String> {
        let (header, content) = header_and_content(&self.source);
        let kind = header.lines().find_map(|line| line.strip_prefix("snapshot_kind:"));
        match kind.map_or("text", str::trim) {
            _ if self.has_conflict => Err("it holds git's conflict markers".into()),
            "text" => Ok(content),
            other => Err(format!("it is of the kind `{other}`, and only text can be shown")),
        }
    }

    /// The pending file, if it would change what is shown.
    pub fn pending_change(&self) -> Option<&Source> {
        let content = |source| header_and_content(source).1.trim_end();
        self.pending.as_deref().filter(|pending| content(pending) != content(&self.source))
    }
}
