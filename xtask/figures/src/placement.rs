//! Giving coordinates to the nodes of one tree. `shapes` then draws the resulting [`Picture`].
//!
//! A node's column is its rank from left to right, and its row is its depth. A rotation keeps the
//! ranks, so from one frame to the next it moves nodes only up and down. Lengths are in SVG units,
//! the root is at `y = 0`, and the picture is centred on `x = 0`.

use std::ops::Range;

use crate::Style;
use crate::tree::{Color, Kind, Tree};

/// The radius of a node whose key has at most three characters.
pub const RADIUS: i32 = 14;
const COLUMN_WIDTH: i32 = 25;
const ROW_HEIGHT: i32 = 48;
/// The room that is left on each side of a node, at the edge of the picture.
const NODE_MARGIN: i32 = 9;
/// The width of a character in a node's name, a little overestimated.
const NAME_CHAR_WIDTH: i32 = 7;

/// Which child of its parent a node is.
#[derive(Clone, Copy)]
pub enum Side {
    Left,
    Root,
    Right,
}

impl Side {
    /// Returns the direction of this side along the x axis.
    pub fn sign(self) -> i32 {
        match self {
            Self::Left => -1,
            Self::Root => 0,
            Self::Right => 1,
        }
    }
}

/// A node, a triangle (a folded subtree) or a visible empty subtree, with the coordinates of its
/// centre.
pub struct PlacedNode<'t> {
    pub tree: &'t Tree,
    pub x: i32,
    pub y: i32,
    /// An index into [`Picture::nodes`].
    pub parent: Option<usize>,
    pub side: Side,
    /// The number of black nodes from the root down to this one, inclusive.
    pub black_depth: usize,
}

impl PlacedNode<'_> {
    /// Returns the x offset from the node's centre to the text anchor of its name, which is a label
    /// such as `parent` above the node.
    pub fn name_offset(&self) -> i32 {
        2 * self.side.sign()
    }

    /// Returns the x coordinates that the name covers. A left child's name extends to the left and a
    /// right child's to the right, so that the name does not cross the line to the parent.
    fn name_extent(&self) -> Range<i32> {
        let length = self.tree.name.as_ref().map_or(0, |name| name.chars().count() as i32);
        let width = NAME_CHAR_WIDTH * length;
        let anchor = self.x + self.name_offset();
        let left = match self.side {
            Side::Left => anchor - width,
            Side::Root => anchor - width / 2,
            Side::Right => anchor,
        };
        left..left + width
    }
}

/// The placed nodes of one frame.
pub struct Picture<'t> {
    /// Parents come before their children.
    pub nodes: Vec<PlacedNode<'t>>,
    /// Half the width of every node. It is more than [`RADIUS`] if some key is long.
    pub node_half_width: i32,
    pub style: Style,
    next_column: i32,
}

impl<'t> Picture<'t> {
    pub fn new(tree: &'t Tree, style: Style) -> Self {
        let key_lengths = tree.subtrees().filter_map(Tree::key).map(|key| key.chars().count());
        let longest_key = key_lengths.max().unwrap_or(0) as i32;
        // A long key gets 8 units of width for each character, and 4 of padding on each side.
        let node_half_width = if longest_key > 3 { 4 * longest_key + 4 } else { RADIUS };
        let mut picture = Self { nodes: vec![], node_half_width, style, next_column: 0 };

        let roots =
            if tree.kind == Kind::Pair { &tree.children } else { std::slice::from_ref(tree) };
        for root in roots {
            picture.place(root, None, Side::Root);
            // An empty column separates the two trees of a pair.
            picture.next_column += 1;
        }

        let extent = picture.extent();
        for node in &mut picture.nodes {
            node.x -= (extent.start + extent.end) / 2;
        }
        picture
    }

    /// Returns half the width that the picture needs.
    pub fn half_width(&self) -> i32 {
        self.extent().end + 2
    }

    /// Places the nodes of `tree` in the next free columns. `parent` is an index into `self.nodes`.
    fn place(&mut self, tree: &'t Tree, parent: Option<usize>, side: Side) {
        if parent.is_some() && self.is_hidden(tree) {
            return;
        }
        let parent_node = parent.map(|index| &self.nodes[index]);
        let y = parent_node.map_or(0, |node| node.y + ROW_HEIGHT);
        let black_depth = parent_node.map_or(0, |node| node.black_depth)
            + usize::from(tree.has_color(Color::Black));
        let index = self.nodes.len();
        self.nodes.push(PlacedNode { tree, x: 0, y, parent, side, black_depth });

        if let Some(left) = tree.children.first() {
            self.place(left, Some(index), Side::Left);
        }
        self.nodes[index].x = self.next_column * self.column_width();
        self.next_column += 1;
        if let Some(right) = tree.children.last() {
            self.place(right, Some(index), Side::Right);
        }
    }

    /// Whether `subtree` is empty and the figure has nothing to say about it.
    fn is_hidden(&self, subtree: &Tree) -> bool {
        let is_of_interest = self.style.counts
            || subtree.name.is_some()
            || subtree.is_marked
            || (subtree.is_on_path && !self.style.hides_path);
        subtree.kind == Kind::Empty && !is_of_interest
    }

    fn column_width(&self) -> i32 {
        // Showing the counts of black nodes also shows every empty subtree. That doubles the number of
        // columns, but half of them hold only a dot, so the columns can be narrower.
        let width = if self.style.counts { COLUMN_WIDTH * 2 / 3 } else { COLUMN_WIDTH };
        width + self.node_half_width - RADIUS
    }

    /// Returns the x coordinates that the nodes and their names cover.
    fn extent(&self) -> Range<i32> {
        let reach = self.node_half_width + NODE_MARGIN;
        let lefts = self.nodes.iter().map(|node| (node.x - reach).min(node.name_extent().start));
        let rights = self.nodes.iter().map(|node| (node.x + reach).max(node.name_extent().end));
        lefts.min().unwrap_or(0)..rights.max().unwrap_or(0)
    }
}
