//! Repairs the front page of a book whose first chapter is in a subfolder.
//!
//! mdBook copies the first chapter's page to `index.html`. If that chapter is in a subfolder, the
//! copy's relative links are broken, so [`crate::site::build`] replaces the copy with a redirect.

use tanglewood_core::project::Project;
use tanglewood_core::project::write::Files;

use crate::weave::{href, html_path};

/// Makes `index.html` redirect to the first chapter, if that chapter is in a subfolder and no other
/// chapter is rendered to `index.html`.
pub fn redirect_front_page(project: &Project, files: &mut Files) {
    let [first, others @ ..] = &project.chapters[..] else { return };
    let has_index_chapter =
        others.iter().any(|chapter| html_path(&chapter.entry.file) == "index.html");
    if !first.entry.file.contains('/') || has_index_chapter {
        return;
    }
    let url = href("index.md", &first.entry.file, "");
    let page = format!(
        "<!DOCTYPE html>\n<html><head><meta charset=\"utf-8\"><title>Redirecting</title>\
         <noscript><meta http-equiv=\"refresh\" content=\"0; URL={url}\"></noscript></head>\
         <body><main><a href=\"{url}\">Go to the first chapter.</a></main>\
         <script>location.replace(document.links[0].href + location.search + location.hash)</script></body></html>\n"
    );
    files.insert("index.html".into(), page.into());
}
