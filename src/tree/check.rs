// This file is generated from book/src/rules.md.
// Edit the book and tangle it, or edit here and stitch.

//! Proof that a tree keeps its promises.

use alloc::{vec, vec::Vec};
use core::fmt;

use super::{Link, Side, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Dangling,
    OutOfOrder,
    RedUnderRed,
    Uneven { left: usize, right: usize },
    RedRoot,
    WrongLength { counted: usize, recorded: usize },
}

struct Visit<'a, K> {
    link: Link,
    position: Position,
    /// The keys that this one must lie between, indexed by `Side`.
    bounds: [Option<&'a K>; 2],
}

impl<K: Ord, V> Tree<K, V> {
    pub(crate) fn check(&self) -> Result<(), Violation> {
        let mut visits = Vec::new();
        let top =
            Visit { link: self.root, position: Position::ROOT, bounds: [None; 2] };
        let mut pending = vec![top];
        while let Some(visit) = pending.pop() {
            if visit.link.is_empty() {
                continue;
            }
            let key =
                &self.arena.get(visit.link).ok_or(visit.blame(Fault::Dangling))?.key;
            let [low, high] = visit.bounds;
            if low.is_some_and(|low| key <= low) || high.is_some_and(|high| key >= high)
            {
                return Err(visit.blame(Fault::OutOfOrder));
            }
            for side in [Side::Left, Side::Right] {
                let (link, mut bounds) = (self.child(visit.link, side), visit.bounds);
                bounds[!side as usize] = Some(key);
                pending.push(Visit {
                    link,
                    position: visit.position.child(side),
                    bounds,
                });
            }
            visits.push(visit);
        }
        let mut black_heights = vec![0; self.arena.slots.len()];
        for visit in visits.iter().rev() {
            let children = self.arena[visit.link].children;
            let is_red = self.is_red(visit.link);
            if is_red && children.iter().any(|&child| self.is_red(child)) {
                return Err(visit.blame(Fault::RedUnderRed));
            }
            let [left, right] =
                children.map(|child| *black_heights.get(child.index()).unwrap_or(&0));
            if left != right {
                return Err(visit.blame(Fault::Uneven { left, right }));
            }
            black_heights[visit.link.index()] = left + usize::from(!is_red);
        }
        let blame =
            |fault| Violation { fault, link: self.root, position: Position::ROOT };
        if self.is_red(self.root) {
            return Err(blame(Fault::RedRoot));
        }
        if visits.len() != self.len {
            let (counted, recorded) = (visits.len(), self.len);
            return Err(blame(Fault::WrongLength { counted, recorded }));
        }
        Ok(())
    }
}

/// The turns from the root to a node, as bits after a leading 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Position(u128);

impl Position {
    const ROOT: Position = Position(1);

    fn child(self, side: Side) -> Position {
        Position(self.0 << 1 | side as u128)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("root")?;
        let mut turns = (0..self.0.max(1).ilog2()).rev().map(|at| self.0 >> at & 1);
        turns.try_for_each(|turn| f.write_str([".left", ".right"][turn as usize]))
    }
}

/// What `check` found wrong with a tree, and where. Its `Display` says both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub(crate) fault: Fault,
    pub(crate) link: Link,
    position: Position,
}

impl<K> Visit<'_, K> {
    fn blame(&self, fault: Fault) -> Violation {
        Violation { fault, link: self.link, position: self.position }
    }
}

impl core::error::Error for Violation {}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let at = self.position;
        match self.fault {
            Fault::Dangling => write!(f, "the link at {at} is to a free slot"),
            Fault::OutOfOrder => write!(f, "the key at {at} is out of order"),
            Fault::RedUnderRed => {
                write!(f, "rule 1: the red node at {at} has a red child")
            }
            Fault::Uneven { left, right } => {
                write!(
                    f,
                    "rule 2: the subtrees of {at} have black heights {left} and {right}"
                )
            }
            Fault::RedRoot => write!(f, "the root is red"),
            Fault::WrongLength { counted, recorded } => {
                write!(f, "the length is {recorded}, but the nodes number {counted}")
            }
        }
    }
}
