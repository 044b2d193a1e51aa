//! A revision on the page: its lines, marked where they are new, among the lines that went.

use similar::{Algorithm, DiffTag};
use tanglewood_core::literate::parse::Part;
use tanglewood_core::util::diff;

use super::html::escape;

/// `lines` is the HTML of each line of `revision`. What went is drawn by the style
/// sheet, from an attribute, so that neither copying nor search can pick it up.
pub fn marked(before: &[&Part], revision: &Part, lines: Vec<String>) -> String {
    // A revision that takes in the version before loses nothing of it.
    let own_name =
        revision.references().find(|(_, to)| revision.refers_to_previous_version(&to.name));
    let old: Vec<&str> = match own_name {
        Some((row, _)) => vec![&row.text],
        None => before.iter().flat_map(|part| &part.lines).map(|line| &*line.row.text).collect(),
    };
    let new: Vec<&str> = revision.lines.iter().map(|line| &*line.row.text).collect();
    let deadline = Some(std::time::Instant::now() + diff::TIMEOUT);
    let mut html = String::new();
    for step in similar::capture_diff_slices_deadline(Algorithm::Patience, &old, &new, deadline) {
        let (tag, went, came) = step.as_tag_tuple();
        let is_kept = tag == DiffTag::Equal;
        for line in old[went].iter().filter(|_| !is_kept) {
            html += &format!("<del data-line=\"{}\"></del>", escape(line));
        }
        for line in &lines[came] {
            let tag =
                if is_kept { ["<span class=\"kept\">", "</span>"] } else { ["<ins>", "</ins>"] };
            html.extend([tag[0], line, tag[1], "&#10;"]);
        }
    }
    html
}
