// This file is generated from book/src/search-trees.md.
// Edit the book and tangle it, or edit here and stitch.

//! The pictures that `show!` takes.

use std::cell::RefCell;
use std::fmt::Debug;

use super::sketch::{Frame, Sketch, on_path};
use super::{Link, Place, Tree};

fn picture_with<K, V>(
    tree: &Tree<K, V>,
    names: &[(&str, Link)],
    key: &dyn Fn(Link) -> String,
) -> Vec<Frame> {
    let note = |place, link: Link| {
        let mut note = String::new();
        if tree.arena.get(link).is_some() {
            note += if tree.is_red(link) { "r" } else { "b" };
        }
        note += on_path(tree, place);
        for &(name, named) in names {
            if named == link && !link.is_empty() {
                note += &format!("[{name}]");
            }
        }
        note
    };
    let mut caption = String::new();
    for &(name, link) in names {
        let key = tree.arena.get(link).map_or("empty".into(), |_| key(link));
        caption += &format!("  {name} = {key}");
    }
    if tree.len > 40 {
        let label = format!("\"(a tree of {} keys)\"", tree.len);
        return vec![(caption, Sketch { label, children: vec![] })];
    }
    let mut drawn = vec![];
    let whole = Sketch::below(tree, (Place::Root, tree.root), key, &note, &mut drawn);
    let mut frames = vec![(caption, whole)];
    for &(name, top) in names {
        if tree.arena.get(top).is_some() && !drawn.contains(&top) {
            let mut seen = vec![];
            let part = Sketch::below(tree, (Place::Root, top), key, &note, &mut seen);
            frames.push((format!("and, not in that tree, `{name}`:"), part));
            drawn.extend(seen);
        }
    }
    frames
}

impl<K: Debug> Tree<K, ()> {
    pub fn picture(&self, names: &[(&str, Link)]) -> Vec<Frame> {
        picture_with(self, names, &|link| format!("{:?}", self.arena[link].key))
    }
}

#[derive(Default)]
struct Slots {
    keys: Vec<Option<i32>>,
    /// The key about to be inserted. The arena may then be reallocated, at a new address.
    new: Option<i32>,
    arena_address: usize,
}

thread_local!(static SLOTS: RefCell<Slots> = RefCell::default());

/// Tells `show!` the keys of the tree that is about to be used, and that of any new node.
pub fn name_slots<K: Copy + Into<i32>, V>(tree: &Tree<K, V>, new: Option<i32>) {
    let nodes = (0..tree.arena.slots.len()).map(|slot| tree.arena.get(Link::to(slot)));
    let keys = nodes.map(|node| Some(node?.key.into())).collect();
    SLOTS.set(Slots { keys, new, arena_address: tree.arena.slots.as_ptr().addr() });
}

pub trait Picture {
    fn picture(&self, names: &[(&str, Link)]) -> Vec<Frame>;
}

impl<K, V> Picture for Tree<K, V> {
    fn picture(&self, names: &[(&str, Link)]) -> Vec<Frame> {
        SLOTS.with_borrow(|slots| {
            let address = self.arena.slots.as_ptr().addr();
            let is_known = slots.new.is_some() || address == slots.arena_address;
            picture_with(self, names, &|link| match slots
                .keys
                .get(link.index())
                .copied()
                .flatten()
                .or(slots.new)
            {
                Some(key) if is_known => key.to_string(),
                _ => format!("#{}", link.index()),
            })
        })
    }
}
