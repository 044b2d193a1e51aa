// This file is generated from book/src/search-trees.md.
// Edit the book and tangle it, or edit here and stitch.

//! Trees as text: on one line for the book's figures, or drawn for a terminal.

use std::fmt::Debug;

use super::{Link, Place, Side::*, Tree, moves};

#[derive(Clone, PartialEq)]
pub struct Sketch {
    pub label: String,
    /// Two, or none.
    pub children: Vec<Sketch>,
}

impl Sketch {
    pub fn new<K: Debug, V>(tree: &Tree<K, V>, note: &dyn Fn(Place) -> String) -> Self {
        let key = |link| format!("{:?}", tree.arena[link].key);
        let note = |place, _| note(place);
        Self::below(tree, (Place::Root, tree.root), &key, &note, &mut vec![])
    }

    pub fn below<K, V>(
        tree: &Tree<K, V>,
        (place, link): (Place, Link),
        key: &dyn Fn(Link) -> String,
        note: &dyn Fn(Place, Link) -> String,
        seen: &mut Vec<Link>,
    ) -> Self {
        let leaf = |label| Self { label, children: vec![] };
        if tree.arena.get(link).is_none() {
            return leaf(format!(".{}", note(place, link)));
        }
        if seen.contains(&link) {
            return leaf(format!("{}[again]!", key(link)));
        }
        seen.push(link);
        let mut children = vec![];
        for side in [Left, Right] {
            let child = (Place::Child(link, side), tree.child(link, side));
            children.push(Self::below(tree, child, key, note, seen));
        }
        if children.iter().all(|child| child.label == ".") {
            children.clear();
        }
        Self { label: key(link) + &note(place, link), children }
    }

    pub fn line(&self) -> String {
        match &self.children[..] {
            [left, right] if self.label == "&" => {
                format!("{} & {}", left.line(), right.line())
            }
            [left, right] => {
                format!("{}({} {})", self.label, left.line(), right.line())
            }
            _ => self.label.clone(),
        }
    }

    pub fn has_key(&self, key: &str) -> bool {
        self.label.split(['r', 'b', '[', '!']).next() == Some(key)
            || self.children.iter().any(|child| child.has_key(key))
    }

    pub fn draw(&self) -> String {
        if self.label == "." {
            return "  (empty)\n".into();
        }
        let mut rows = vec![];
        self.place(0, &mut 2, &mut rows);
        rows.iter().map(|row| row.iter().chain(&['\n']).collect::<String>()).collect()
    }

    /// Draws at `depth`, from `column` on, and gives the column of the label's middle.
    fn place(
        &self,
        depth: usize,
        column: &mut usize,
        rows: &mut Vec<Vec<char>>,
    ) -> usize {
        rows.resize(rows.len().max(depth + 1), vec![]);
        let child =
            |at: usize| self.children.get(at).filter(|child| child.label != ".");
        if let Some(left) = child(0) {
            let middle = left.place(depth + 1, column, rows);
            rows[depth].resize(middle, ' ');
            rows[depth].push('┌');
        }
        rows[depth].resize(*column, if child(0).is_some() { '─' } else { ' ' });
        let label = Vec::from_iter(self.readable_label().chars());
        let middle = *column + (label.len() - 1) / 2;
        *column += label.len() + 1;
        rows[depth].extend(label);
        if let Some(right) = child(1) {
            let middle = right.place(depth + 1, column, rows);
            rows[depth].resize(middle, '─');
            rows[depth].push('┐');
        }
        middle
    }

    fn readable_label(&self) -> String {
        let mut label = self.label.replace('"', "").replace("[edge=path]", "*");
        for (start, open, close) in [("[note=", "(", ")"), (".[to=", "→", "")] {
            if let Some((before, rest)) = label.split_once(start) {
                label = format!("{before}{open}{}", rest.replacen(']', close, 1));
            }
        }
        label
    }
}

/// A caption, and the picture that goes with it.
pub type Frame = (String, Sketch);

pub fn write_frames(frames: Vec<Frame>) -> String {
    frames
        .iter()
        .map(|(caption, sketch)| format!("{caption}\n{}\n\n", sketch.line()))
        .collect()
}

/// The label for a place if the saved path leads through it.
pub fn on_path<K, V>(tree: &Tree<K, V>, place: Place) -> &'static str {
    let steps = moves::steps_of_path(tree);
    let is_on = steps.iter().any(|&(link, side)| place == Place::Child(link, side));
    if is_on { "[edge=path]" } else { "" }
}

/// The picture without colours.
pub fn draw_plain<K: Debug, V>(tree: &Tree<K, V>) -> String {
    Sketch::new(tree, &|_| String::new()).draw()
}

/// What `draw` makes of a tree, unless that would not fit a screen.
pub fn brief<K, V>(tree: &Tree<K, V>, draw: fn(&Tree<K, V>) -> String) -> String {
    if tree.len <= 20 { draw(tree) } else { format!("  (a tree of {} keys)", tree.len) }
}

/// The shape without colours.
pub fn outline<K: Debug, V>(tree: &Tree<K, V>) -> String {
    Sketch::new(tree, &|_| String::new()).line()
}
