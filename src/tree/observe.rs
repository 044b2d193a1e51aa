// This file is generated from book/src/insertion.md.
// Edit the book and tangle it, or edit here and stitch.

//! A window on the algorithms, for tests and figures. It costs nothing when unused.

use super::{Link, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    // Insertion: attaching, cases 1 to 3, and the last stroke of paint.
    Attach,
    RedUncle,
    Outer,
    Inner,
    Finish,
    // Removal: unlinking, and cases A to E.
    Unlink,
    RedShort,
    RedSibling,
    NoRedNephew,
    NearNephew,
    FarNephew,
}

pub(crate) trait Observer<K, V> {
    /// The code has given these names to these nodes.
    fn names(&mut self, _names: &[(&'static str, Link)]) {}

    /// The code has just taken this step.
    fn done(&mut self, _step: Step, _tree: &Tree<K, V>) {}
}

impl<K, V> Observer<K, V> for () {}

macro_rules! name {
    ($observer:ident: $($link:ident),+) => {
        $observer.names(&[$((stringify!($link), $link)),+])
    };
}
pub(crate) use name;
