// This file is generated from book/src/search-trees.md.
// Edit the book and tangle it, or edit here and stitch.

//! An ordered map and set on a red-black tree, in safe Rust.
//!
//! `RbMap` and `RbSet` have the methods of the standard `BTreeMap` and `BTreeSet`,
//! and two more: `check` tests the tree's rules, and `shape` writes the tree out.
//!
//! This crate is tangled from the book *Tanglewood*, which explains every line.
//! Its balancing algorithms are those of GNU libavl, by Ben Pfaff.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs, unreachable_pub)]

extern crate alloc;

mod tree;
pub use tree::check::Violation;

pub mod map;
pub use map::RbMap;
pub mod set;
pub use set::RbSet;
