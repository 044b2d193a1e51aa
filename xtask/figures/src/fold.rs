//! Reducing a figure to the nodes that it is about, with lettered triangles for the rest.

use std::collections::HashSet;

use super::frames::{Color, Frame, Kind, Tree};

/// A node that is named or marked in any frame stays in all, so the letters mean the same in each.
pub fn fold(frames: &mut [Frame]) {
    let mut kept = HashSet::new();
    for frame in frames.iter() {
        frame.tree.any(&mut |tree| {
            kept.extend(
                tree.key().filter(|_| tree.name.is_some() || tree.is_marked).map(str::to_owned),
            );
            false
        });
    }
    let mut matters = |tree: &Tree| {
        tree.name.is_some() || tree.is_marked || tree.key().is_some_and(|key| kept.contains(key))
    };
    for frame in frames {
        // Leave out what lies above the action.
        while !matters(&frame.tree)
            && let [only] = frame
                .tree
                .children
                .iter()
                .filter(|child| child.any(&mut matters))
                .collect::<Vec<_>>()[..]
        {
            frame.tree = only.clone();
        }
        fold_below(&mut frame.tree, &mut matters, &mut ('a'..='z').cycle());
    }
}

fn fold_below(
    tree: &mut Tree,
    matters: &mut impl FnMut(&Tree) -> bool,
    letters: &mut impl Iterator<Item = char>,
) {
    if tree.any(matters) {
        for child in &mut tree.children {
            fold_below(child, matters, letters);
        }
        return;
    }
    let leftmost = std::iter::successors(Some(&*tree), |tree| tree.children.first());
    let blacks = leftmost.filter(|tree| tree.has(Color::Black)).count();
    // Without colours there is no black height, and a number in a note stands in for it.
    let noted = tree.note.take().filter(|_| tree.has(Color::Plain));
    let black_height = noted.and_then(|note| note.parse().ok()).unwrap_or(blacks);
    let is_empty = tree.kind == Kind::Empty;
    tree.kind = Kind::Folded { letter: letters.next().unwrap_or('?'), black_height, is_empty };
    tree.children.clear();
}

/// The least black height of any triangle.
pub fn least_height(frames: &[Frame]) -> Option<usize> {
    let mut heights = vec![];
    for frame in frames {
        frame.tree.any(&mut |tree| {
            if let Kind::Folded { black_height, .. } = tree.kind {
                heights.push(black_height);
            }
            false
        });
    }
    heights.into_iter().min()
}
