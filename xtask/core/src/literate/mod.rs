//! Literate programming itself, as functions over values: no file is read or written here.

pub mod graph;
pub mod parse;
pub mod snapshot;
pub mod states;
pub mod stitch;
pub mod tangle;
