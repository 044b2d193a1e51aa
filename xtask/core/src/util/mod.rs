//! Utilities for the rest of the tool: source text, diagnostics, encodings, paths, limits, and the
//! lexing and parsing of Rust. This is the lowest layer, so it imports from no other module.

pub mod diagnostic;
pub mod diff;
pub mod encoding;
pub mod hash;
pub mod limits;
pub mod log;
pub mod memory;
pub mod parallel;
pub mod paths;
pub mod rust;
pub mod rust_items;
pub mod source;
pub mod std_names;
pub mod terminal;
pub mod tool_name;
pub mod waiting;
pub(crate) mod wrap;
