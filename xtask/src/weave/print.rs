//! What the printed book has in place of things to click on.
//!
//! The pages carry marks, as comments, by which `site::paper` cuts the print page up.

use super::html::escape;

/// Stands in a page that paper has no use for.
pub const NOT_ON_PAPER: &str = "<!--not on paper-->";
/// Around a hint. The first is followed by its exercise's anchor, a space, its title and `-->`.
pub const HINT: [&str; 2] = ["<!--hint ", "<!--/hint-->"];
/// Around what is only for a screen. The first is followed by a task's anchor and `-->`.
pub const SCREEN: [&str; 2] = ["<!--screen ", "<!--/screen-->"];

/// A question or some practice, as paper has it.
pub struct Printed {
    /// Takes the place of what is only for a screen.
    pub problem: String,
    /// Goes to the back.
    pub answer: String,
}

/// An entry at the back, whose title leads to the place that it is about.
pub fn entry(anchor: &str, title: &str, body: &str) -> String {
    format!(
        "<section class=\"entry\" id=\"back-{anchor}\"><p class=\"title\"><a href=\"#{anchor}\">{}</a></p>{body}</section>",
        escape(title)
    )
}
