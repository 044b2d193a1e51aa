//! HTML that has to pass through mdBook: blocks, anchors, and what search must skip.

pub use figures::{escape, escape_inline};

pub use super::markers::{UNSEARCHED, block, strip_unsearched as finish};

/// A line break inside woven HTML. A real line break would end the Markdown block.
pub const ESCAPED_NEWLINE: &str = "&#10;";

/// The anchor that mdBook gives a heading with this text.
pub fn slug(text: &str) -> String {
    let keep = |c: char| match c {
        _ if c.is_alphanumeric() || c == '_' || c == '-' => Some(c),
        _ => c.is_whitespace().then_some('-'),
    };
    text.trim().to_lowercase().chars().filter_map(keep).collect()
}

/// Hands out anchors that differ, numbering repeats as mdBook does.
#[derive(Default)]
pub struct Anchors(std::collections::HashMap<String, usize>);

impl Anchors {
    pub fn unique(&mut self, wanted: String) -> String {
        let mut anchor = wanted.clone();
        while self.0.contains_key(&anchor) {
            let repeats =
                self.0.entry(wanted.clone()).and_modify(|repeats| *repeats += 1).or_default();
            anchor = format!("{wanted}-{repeats}");
        }
        self.0.insert(anchor.clone(), 0);
        anchor
    }
}
