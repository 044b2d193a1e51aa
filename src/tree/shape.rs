// This file is generated from book/src/rules.md.
// Edit the book and tangle it, or edit here and stitch.

//! A tree as one line of text, such as `5b(3r .)`.

use alloc::vec;
use core::fmt::{self, Display};

use super::{Link, Tree};

enum Pending {
    Text(&'static str),
    Subtree(Link),
}

struct Shape<'a, K, V>(&'a Tree<K, V>);

impl<K: Display, V> Tree<K, V> {
    pub(crate) fn shape(&self) -> impl Display {
        Shape(self)
    }
}

impl<K: Display, V> Display for Shape<'_, K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Shape(tree) = self;
        let mut pending = vec![Pending::Subtree(tree.root)];
        while let Some(next) = pending.pop() {
            match next {
                Pending::Text(text) => f.write_str(text)?,
                Pending::Subtree(link) if link.is_empty() => f.write_str(".")?,
                Pending::Subtree(link) => {
                    let node = &tree.arena[link];
                    let letter = if tree.is_red(link) { 'r' } else { 'b' };
                    write!(f, "{}{letter}", node.key)?;
                    if node.children != [Link::EMPTY; 2] {
                        let [left, right] = node.children.map(Pending::Subtree);
                        let [open, gap, close] = ["(", " ", ")"].map(Pending::Text);
                        pending.extend([close, right, gap, left, open]);
                    }
                }
            }
        }
        Ok(())
    }
}
