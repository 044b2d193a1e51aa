// This file is generated from book/src/rotations.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::*;

fn straighten(tree: &mut Turntable) {
    let mut place = Place::Root;
    while !tree.at(place).is_empty() {
        if tree.child(tree.at(place), Left).is_empty() {
            place = Place::Child(tree.at(place), Right);
        } else {
            tree.rotate(place, Right);
        }
    }
}

mod turntable {
    use crate::lab::*;

    pub struct Turntable(Keys, usize);

    impl Picture for Turntable {
        fn picture(&self, names: &[(&str, Link)]) -> Vec<Frame> {
            self.0.picture(names)
        }
    }

    impl Turntable {
        pub fn at(&self, place: Place) -> Link {
            self.0.at(place)
        }

        #[track_caller]
        pub fn child(&self, parent: Link, side: Side) -> Link {
            self.0.child(parent, side)
        }

        pub fn rotate(&mut self, place: Place, side: Side) {
            self.0.rotate(place, side);
            self.1 += 1;
        }
    }

    #[test]
    fn every_tree_becomes_a_chain() {
        for order in (0..=6).flat_map(permutations).chain([shuffled(15, 1)]) {
            let mut table = Turntable(plain(&order), 0);
            let _shown = show_on_panic(draw_plain(&table.0));
            super::straighten(&mut table);
            let (tree, turns) = (table.0, table.1);
            let chain = plain(&Vec::from_iter(1..=order.len() as i32));
            expect!(
                outline(&tree),
                outline(&chain),
                "this is not the chain:\n{}",
                draw_plain(&tree)
            );
            assert!(
                turns < tree.len.max(1),
                "yours took {turns} rotations, expected fewer than {}",
                tree.len
            );
        }
    }
}
use turntable::Turntable;
