//! The part of the Tanglewood tool that reads a book, tangles it, and runs cargo and the exercises.
//!
//! This crate is internal to `tanglewood-cli` and promises no API: any release may change anything.
//! It holds no site generator and no language server, so the first `cargo xtask tangle` does not
//! have to build them. `docs/architecture.md` describes the layers.

pub mod cargo;
pub mod commands;
pub mod exercise;
pub mod legacy;
pub mod literate;
pub mod project;
pub mod util;

/// The styles of figures, which both the rendered book and the page of a failing test use.
pub const FIGURES_CSS: &str = include_str!("../assets/figures.css");
/// The script that steps through a figure's frames, in the same two places.
pub const STEPPER_JS: &str = include_str!("../assets/stepper.js");
