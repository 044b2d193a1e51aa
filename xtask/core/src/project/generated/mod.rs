//! The generated files on disk: whether each matches the book, whether a person has edited it, and
//! writing the book's text to it without losing such an edit.

pub mod known_hashes;
pub mod merge_base;
pub mod status;
pub mod sync;
