// This file is generated from book/src/avl.md.
// Edit the book and tangle it, or edit here and stitch.

//! An AVL tree, on the arena and the path of the red-black one.

use std::fmt::Debug;

use super::*;

#[derive(Clone, Copy)]
pub struct Height(pub i8);

pub type Avl<K> = Tree<K, Height>;

impl<K: Ord + Debug> Avl<K> {
    pub fn height(&self, link: Link) -> i8 {
        self.arena.get(link).map_or(0, |node| node.value.0)
    }

    pub fn balance(&self, link: Link, side: Side) -> i8 {
        self.height(self.child(link, side)) - self.height(self.child(link, !side))
    }

    pub fn measure(&mut self, link: Link) {
        let [left, right] = self.arena[link].children;
        self.arena[link].value = Height(1 + self.height(left).max(self.height(right)));
    }

    #[track_caller]
    fn rotate_and_measure(&mut self, place: Place, side: Side) {
        spend(1);
        let top = self.at(place);
        self.rotate(place, side);
        self.measure(top);
        self.measure(self.at(place));
    }

    fn retrace(&mut self) {
        while let Some((top, _)) = self.path.pop() {
            let place = self.path.end();
            let before = self.height(top);
            self.measure(top);
            let side = if self.balance(top, Left) > 0 { Left } else { Right };
            if self.balance(top, side) == 2 {
                let riser = self.child(top, side);
                if self.balance(riser, side) < 0 {
                    show!(self, "The riser leans inward", top, riser);
                    self.rotate_and_measure(Place::Child(top, side), side);
                }
                let riser = self.child(top, side);
                show!(self, "The riser leans outward, or is level", top, riser);
                self.rotate_and_measure(place, !side);
            }
            if self.height(self.at(place)) == before {
                break;
            }
        }
    }

    pub fn insert_avl(&mut self, key: K) {
        if self.locate(&key).is_none() {
            let value = Height(1);
            if self.len == self.arena.slots.capacity() {
                self.grow_when_full();
            }
            let new = self.arena.add(key, value, Red);
            self.hang(self.path.end(), new);
            self.len += 1;
            show!(self, "Attach a new node", new);
            self.retrace();
        }
    }

    pub fn remove_avl(&mut self, key: &K) {
        let Some(node) = self.locate(key) else { return };
        let mut gone = node;
        if !self.child(node, Left).is_empty() && !self.child(node, Right).is_empty() {
            self.path.push(node, Right);
            gone = self.child(node, Right);
            while !self.child(gone, Left).is_empty() {
                self.path.push(gone, Left);
                gone = self.child(gone, Left);
            }
        }
        let arena::Node { key, children: [left, right], .. } = self.arena.take(gone);
        self.hang(self.path.end(), if left.is_empty() { right } else { left });
        if gone != node {
            self.arena[node].key = key;
        }
        self.len -= 1;
        show!(self, "Unlink an AVL node");
        self.retrace();
    }
}

impl Avl<i32> {
    pub fn run_avl(&mut self, operation: Operation) {
        match operation {
            Operation::Insert(key) => self.insert_avl(key),
            Operation::Remove(key) => self.remove_avl(&key),
        }
    }
}

impl<K: Ord + Debug> Avl<K> {
    pub fn sketch(&self, names: &[(&str, Link)]) -> Sketch {
        sketch_below((self, self.root), names, &|_, link| {
            if self.arena.get(link).is_none() {
                return String::new();
            }
            let mark = if self.balance(link, Left).abs() > 1 { "!" } else { "" };
            format!("[note={}]{mark}", self.height(link))
        })
    }

    pub fn picture(&self, names: &[(&str, Link)]) -> Vec<Frame> {
        vec![(String::new(), self.sketch(names))]
    }

    pub fn true_height(&self, link: Link) -> Result<i8, String> {
        let Some(node) = self.arena.get(link) else { return Ok(0) };
        let [left, right] = node.children.map(|child| self.true_height(child));
        let (left, right, key) = (left?, right?, &node.key);
        let height = 1 + left.max(right);
        if (left - right).abs() > 1 {
            Err(format!("the subtrees of {key:?} have heights {left} and {right}"))
        } else if node.value.0 != height {
            Err(format!("{key:?} has height {height}, but notes {}", node.value.0))
        } else {
            Ok(height)
        }
    }
}

impl Subject for Avl<Counted> {
    fn drawing(&self) -> Sketch {
        self.sketch(&[])
    }

    fn inner_tree(&self) -> Option<&dyn InnerTree> {
        Some(self)
    }
}

impl Judged for Avl<Counted> {
    fn forget_path(&mut self) {
        self.path.clear();
    }

    fn copy(&self) -> Keys {
        grown(self.root, &|link| {
            self.arena.get(link).map(|node| (node.key.0, Black, node.children))
        })
    }

    fn fault(&self, copy: &Keys) -> Option<String> {
        self.true_height(self.root).err().or_else(|| miscounted(self, copy))
    }
}

pub fn thinnest(height: i8) -> Avl<i32> {
    fn grow(tree: &mut Avl<i32>, height: i8) -> Link {
        if height <= 0 {
            return Link::EMPTY;
        }
        let left = grow(tree, height - 1);
        tree.len += 1;
        let link = tree.arena.add(tree.len as i32, Height(height), Black);
        tree.arena[link].children = [left, grow(tree, height - 2)];
        link
    }
    let mut tree = Avl::new();
    tree.root = grow(&mut tree, height);
    tree
}

// The name in an earlier edition.
impl<K: Ord + Debug> Avl<K> {
    #[track_caller]
    fn turn(&mut self, place: Place, side: Side) {
        self.rotate_and_measure(place, side);
    }
}

// Solutions from an earlier edition may call this method. Once the tree has
// a method of the same name, Rust calls that instead.
trait GrowWhenFull {
    fn grow_when_full(&mut self) {}
}

impl<K> GrowWhenFull for Avl<K> {}
