//! What every other room stands on: sources, diagnostics, encodings, paths, limits, and reading Rust.

pub mod diagnostic;
pub mod diff;
pub mod encoding;
pub mod hash;
pub mod invocation;
pub mod items;
pub mod limits;
pub mod memory;
pub mod parallel;
pub mod paths;
pub mod rust;
pub mod source;
pub mod standard;
pub mod waiting;
pub mod wrap;
