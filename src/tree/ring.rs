// This file is generated from book/src/routine.md.
// Edit the book and tangle it, or edit here and stitch.

//! Storage for a path that keeps iterators small, and allocates nothing.

use super::{Link, Links, path::LinkStore};

/// The last `SIZE` links of a path. The others can be found again from the root.
#[derive(Clone)]
pub(crate) struct Ring<const SIZE: usize> {
    links: [Link; SIZE],
    root: Link,
    /// The links at smaller depths than this have been overwritten.
    oldest: u32,
}

impl<const SIZE: usize> LinkStore for Ring<SIZE> {
    const NEW: Self = Self { links: [Link::EMPTY; SIZE], root: Link::EMPTY, oldest: 0 };

    #[inline]
    fn get(&self, depth: usize) -> Link {
        self.links[depth % SIZE]
    }

    #[inline]
    fn put(&mut self, depth: usize, link: Link) {
        self.links[depth % SIZE] = link;
        if depth == 0 {
            self.root = link;
        }
    }

    #[inline]
    fn recall(&mut self, nodes: &impl Links, depth: usize, (sides, len): (u64, usize)) {
        self.oldest = self.oldest.max(len.saturating_sub(SIZE) as u32);
        if depth < self.oldest as usize {
            let mut link = self.root;
            for step in 0..=depth {
                self.links[step % SIZE] = link;
                let side = sides >> (len - 1 - step) & 1;
                link = nodes.children(link)[side as usize];
            }
            self.oldest = (depth + 1).saturating_sub(SIZE) as u32;
        }
    }
}
