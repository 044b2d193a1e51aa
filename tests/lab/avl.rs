// This file is generated from book/src/avl.md.
// Edit the book and tangle it, or edit here and stitch.

//! An AVL tree, on the arena and the path of the red-black one.

use super::*;

#[derive(Clone, Copy)]
pub struct Height(pub i8);

pub type Avl<K> = Tree<K, Height>;

impl<K: Ord> Avl<K> {
    pub fn height(&self, link: Link) -> i8 {
        self.arena.get(link).map_or(0, |node| node.value.0)
    }

    pub fn balance(&self, link: Link, side: Side) -> i8 {
        self.height(self.child(link, side)) - self.height(self.child(link, !side))
    }

    fn measure(&mut self, link: Link) {
        let [left, right] = self.arena[link].children.map(|child| self.height(child));
        self.arena[link].value = Height(1 + left.max(right));
    }

    fn turn(&mut self, place: Place, side: Side) {
        let top = self.at(place);
        self.rotate(place, side);
        self.measure(top);
        self.measure(self.at(place));
    }

    fn retrace(&mut self, see: See<K, Height>) {
        while let Some((top, _)) = self.path.pop() {
            let (place, before) = (self.path.end(), self.height(top));
            self.measure(top);
            if let Some(side) =
                [Left, Right].into_iter().find(|&side| self.balance(top, side) == 2)
            {
                let riser = self.child(top, side);
                if self.balance(riser, side) < 0 {
                    see(
                        "The riser leans inward",
                        self,
                        &[("top", top), ("riser", riser)],
                    );
                    self.turn(Place::Child(top, side), side);
                }
                let riser = self.child(top, side);
                see(
                    "The riser leans outward, or not at all",
                    self,
                    &[("top", top), ("riser", riser)],
                );
                self.turn(place, !side);
                see("", self, &[("top", top), ("riser", riser)]);
            }
            if self.height(self.at(place)) == before {
                break;
            }
        }
    }

    pub fn insert_avl(&mut self, key: K, see: See<K, Height>) {
        if self.locate(&key).is_none() {
            let value = Height(1);
            if self.len == self.arena.slots.capacity() {
                self.grow_when_full();
            }
            let new = self.arena.add(key, value, Red);
            self.hang(self.path.end(), new);
            self.len += 1;
            see("Attach a new node", self, &[("new", new)]);
            self.retrace(see);
        }
    }

    pub fn remove_avl(&mut self, key: &K, see: See<K, Height>) {
        let Some(node) = self.locate(key) else { return };
        let (place, observer): (_, &mut dyn Observer<K, Height>) =
            (self.path.end(), &mut ());
        let [left, right] = self.arena[node].children;
        let _lost = if left.is_empty() || right.is_empty() {
            name!(observer: node);
            self.hang(place, if left.is_empty() { right } else { left });
            self.color(node)
        } else {
            let depth = self.path.len();
            self.path.push(node, Right);
            let mut successor = right;
            while !self.child(successor, Left).is_empty() {
                self.path.push(successor, Left);
                successor = self.child(successor, Left);
            }
            name!(observer: node, successor);
            let _lost = self.color(successor);
            self.hang(self.path.end(), self.child(successor, Right));
            self.arena[successor].children = self.arena[node].children;
            self.paint(successor, self.color(node));
            self.hang(place, successor);
            self.path.replace(depth, successor);
            _lost
        };
        if !left.is_empty() && !right.is_empty() {
            let successor = self.at(place);
            self.arena[successor].value = self.arena[node].value;
        }
        self.len -= 1;
        self.arena.take(node);
        see("Unlink the node", self, &[]);
        self.retrace(see);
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
