//! Literate programming itself, as functions over values: no file is read or written here.

mod book_pos;
pub mod graph;
pub mod parse;
pub mod snapshot;
pub mod states;
pub mod stitch;
pub mod tangle;

pub use self::book_pos::BookPos;
