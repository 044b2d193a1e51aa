// This file is generated from book/src/traversal.md.
// Edit the book and tangle it, or edit here and stitch.

use crate::lab::{Link, Side::*};
use view::View;

fn rank(tree: &View, key: i32) -> usize {
    let (mut link, mut smaller) = (tree.root(), 0);
    while link != Link::EMPTY {
        let side = if tree.key(link) < key { Right } else { Left };
        if side == Right {
            smaller += tree.size(tree.child(link, Left)) + 1;
        }
        link = tree.child(link, side);
    }
    smaller
}

fn select(tree: &View, mut rank: usize) -> Option<i32> {
    let mut link = tree.root();
    while link != Link::EMPTY {
        match rank.checked_sub(tree.size(tree.child(link, Left))) {
            None => link = tree.child(link, Left),
            Some(0) => return Some(tree.key(link)),
            Some(past) => (link, rank) = (tree.child(link, Right), past - 1),
        }
    }
    None
}

mod view {
    use crate::lab::*;

    pub struct View(Keys, std::cell::Cell<usize>);

    impl Picture for View {
        fn picture(&self, names: &[(&str, Link)]) -> Vec<Frame> {
            self.0.picture(names)
        }
    }

    impl View {
        fn ask(&self) -> &Keys {
            self.1.set(self.1.get() + 1);
            &self.0
        }

        pub fn root(&self) -> Link {
            self.0.root
        }

        #[track_caller]
        pub fn child(&self, link: Link, side: Side) -> Link {
            self.ask().child(link, side)
        }

        #[track_caller]
        pub fn key(&self, link: Link) -> i32 {
            self.ask().arena[link].key
        }

        pub fn size(&self, link: Link) -> usize {
            keys_below(self.ask(), link).len()
        }
    }

    #[test]
    fn agrees_with_counting_and_asks_little() {
        for len in (0..=8).chain([200]) {
            let sorted = irregular(len, 3);
            let order = shuffled(len, 1)
                .into_iter()
                .map(|at| Operation::Insert(sorted[at as usize - 1]));
            let view = View(replay(&Vec::from_iter(order)), 0.into());
            let picture = brief(&view.0, draw);
            let most = 8 * height(&view.0) + 2;
            let check_cost = || {
                let asked = view.1.take();
                assert!(
                    asked <= most,
                    "yours asked {asked} questions, expected at most {most}"
                );
            };
            for (at, &key) in sorted.iter().chain(&[9999]).enumerate() {
                for key in [key - 1, key] {
                    trying(&format!("the rank of {key} in\n{picture}"));
                    expect!(super::rank(&view, key), at, "the rank is wrong");
                    check_cost();
                }
                trying(&format!("to select {at} in\n{picture}"));
                let expected = sorted.get(at).copied();
                expect!(super::select(&view, at), expected, "the key is wrong");
                check_cost();
            }
        }
    }
}
