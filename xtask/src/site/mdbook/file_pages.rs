//! A page for each tangled file. These do not go through mdBook, which would put the whole program
//! in the printed book a second time, and whose cost for each page grows with the number of pages.

use tanglewood_core::project::write::Files;

use crate::weave::html::escape;
use crate::weave::{FILES, FILES_MARK, FILES_TITLE, FileListing, html_path};

/// Each listing takes the place of the content in a copy of the page that links to them all.
pub fn add(files: &mut Files, listings: Vec<FileListing>) {
    let Some(frame) = files.get(&html_path(FILES)) else { return };
    let frame = String::from_utf8_lossy(frame).into_owned();
    let mut pieces = frame.split(FILES_MARK);
    let before = pieces.next().unwrap_or_default();
    let after = pieces.last().unwrap_or_default();
    for FileListing { file, title, html } in listings {
        let before = before.replacen(FILES_TITLE, &escape(&title), 1);
        files.insert(html_path(&file), [&before, &html, after].concat().into());
    }
}
