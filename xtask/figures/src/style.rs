//! What a figure shows besides its nodes, and what it leaves out.

/// The options of a figure. Each is off until [`Style::set`] is given its word.
#[derive(Clone, Copy, Default)]
pub struct Style {
    /// Show only the named nodes, with triangles for the subtrees around them.
    pub(crate) fold: bool,
    /// Let the triangles stand for any subtrees: the lowest has black height h.
    pub(crate) general: bool,
    /// Show every empty subtree, with the number of black nodes on the path to it.
    pub(crate) counts: bool,
    /// Draw a band around each black node and its red children.
    pub(crate) groups: bool,
    /// Draw each tree again, as a 2-3-4 tree.
    pub(crate) fat: bool,
    /// Draw it only so.
    pub(crate) is_only_fat: bool,
    /// Write each node's black height beside it.
    pub(crate) heights: bool,
    /// Draw a saved path like any other edges.
    pub(crate) hides_path: bool,
    /// Put an arrow from each frame to the next.
    pub(crate) arrows: bool,
}

impl Style {
    /// The words that [`Style::set`] knows.
    pub const WORDS: &str =
        "`fold`, `general`, `counts`, `heights`, `groups`, `2-3-4`, `2-3-4-only`, `arrows`";

    /// Turns on the option called `word`, and tells whether there is one.
    pub fn set(&mut self, word: &str) -> bool {
        match word {
            "fold" => self.fold = true,
            "general" => (self.fold, self.general) = (true, true),
            "counts" => self.counts = true,
            "heights" => self.heights = true,
            "groups" => self.groups = true,
            "2-3-4" => self.fat = true,
            "2-3-4-only" => (self.fat, self.is_only_fat) = (true, true),
            "arrows" => self.arrows = true,
            _ => return false,
        }
        true
    }
}
