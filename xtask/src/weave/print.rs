//! What the printed book has in place of things to click on.
//!
//! The pages carry marks, as comments, by which `site::paper` cuts the print page up.

use super::html::escape;
pub use super::markers::{HINT, NOT_ON_PAPER, SCREEN};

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
