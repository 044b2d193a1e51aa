//! Drawing a red-black tree as the 2-3-4 tree that it stands for.

use crate::escape;
use crate::frames::{Color, Tree};

const CELL: i32 = 24;
const GAP: i32 = 10;
const ROW: i32 = 44;

/// A black node and the red nodes joined to it. In the middle of a repair it may have no key, or four.
#[derive(Default)]
struct Fat<'t> {
    keys: Vec<&'t str>,
    /// One more than the keys; nothing for an empty subtree.
    children: Vec<Option<Fat<'t>>>,
}

impl<'t> Fat<'t> {
    fn of(tree: &'t Tree) -> Option<Self> {
        let mut fat = Self::default();
        fat.take_in(tree, tree.key()?);
        Some(fat)
    }

    fn take_in(&mut self, tree: &'t Tree, key: &'t str) {
        let level = tree.children.iter().map(Tree::black_height).max().unwrap_or(0);
        for (side, child) in tree.children.iter().enumerate() {
            self.keys.extend((side == 1).then_some(key));
            let is_short = child.black_height() < level;
            match child.key().filter(|_| child.has(Color::Red)) {
                Some(key) if !is_short => self.take_in(child, key),
                // A short subtree is level with its sibling only under a node that has no key.
                None if is_short => {
                    self.children.push(Some(Self { keys: vec![], children: vec![Self::of(child)] }))
                }
                _ => self.children.push(Self::of(child)),
            }
        }
    }

    fn cell(&self) -> i32 {
        self.keys.iter().map(|key| 8 * key.chars().count() as i32 + 8).fold(CELL, i32::max)
    }

    fn own_width(&self) -> i32 {
        self.cell() * self.keys.len().max(1) as i32
    }

    fn width_below(&self) -> i32 {
        self.children.iter().flatten().map(|child| child.width() + GAP).sum::<i32>() - GAP
    }

    fn width(&self) -> i32 {
        self.own_width().max(self.width_below())
    }

    fn height(&self) -> i32 {
        self.children.iter().flatten().map(|child| ROW + child.height()).max().unwrap_or(CELL)
    }

    fn draw(&self, middle: i32, top: i32, svg: &mut String) {
        let cell = self.cell();
        let width = self.own_width();
        let left = middle - width / 2;
        let mut next = middle - self.width_below() / 2;
        for (at, child) in (0..).zip(&self.children) {
            let Some(child) = child else { continue };
            let from = if self.keys.is_empty() { middle } else { left + at * cell };
            let to = next + child.width() / 2;
            *svg +=
                &format!("<path class=\"edge\" d=\"M{from} {}L{to} {}\"/>", top + CELL, top + ROW);
            child.draw(to, top + ROW, svg);
            next += child.width() + GAP;
        }
        let class = if (1..=3).contains(&self.keys.len()) { "fat" } else { "fat broken" };
        *svg += &format!(
            "<rect class=\"{class}\" x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{CELL}\" rx=\"3\"/>"
        );
        for (at, key) in (0..).zip(&self.keys) {
            *svg += &format!(
                "<text x=\"{}\" y=\"{}\">{}</text>",
                left + at * cell + cell / 2,
                top + CELL / 2,
                escape(key)
            );
        }
    }

    fn describe(&self) -> String {
        let keys = if self.keys.is_empty() { "no key".to_owned() } else { self.keys.join(", ") };
        let below: Vec<String> = self.children.iter().flatten().map(Self::describe).collect();
        if below.is_empty() { keys } else { format!("{keys} (over {})", below.join("; ")) }
    }
}

/// An SVG of `tree` in 2-3-4 nodes; nothing if it is empty.
pub fn draw(tree: &Tree) -> String {
    let Some(fat) = Fat::of(tree) else { return String::new() };
    let width = fat.width() + 8;
    let height = fat.height() + 8;
    let mut shapes = String::new();
    fat.draw(width / 2, 4, &mut shapes);
    format!(
        "<svg class=\"tree multiway\" role=\"img\" aria-label=\"As a 2-3-4 tree: {}.\" \
         viewBox=\"0 0 {width} {height}\" width=\"{}\" height=\"{}\">{shapes}</svg>",
        escape(&fat.describe()),
        width * 11 / 10,
        height * 11 / 10,
    )
}

#[test]
fn bands_become_nodes_even_in_the_middle_of_a_repair() {
    let read = |shape| Fat::of(&crate::parse(shape).unwrap()[0].tree).unwrap().describe();
    assert_eq!(read("2b(1b 4r(3b 6b(5r 7r)))"), "2, 4 (over 1; 3; 5, 6, 7)");
    assert_eq!(read("6b(4r(2r .) 8r)"), "2, 4, 6, 8");
    assert_eq!(read("4b(2b(. 3r) 6b(5b 7b))"), "4 (over no key (over 2, 3); 6 (over 5; 7))");
    assert_eq!(read("4b(2r(. 3r) 5b)"), "4 (over 2, 3; 5)");
}
