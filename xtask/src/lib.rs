//! The complete Tanglewood tool. This crate adds `book`, `serve`, `check` and `lsp` to the
//! commands of `tanglewood-core`.
//!
//! The library exists for the `tanglewood` binary and promises no API: any release may change
//! anything. `docs/architecture.md` describes the layers.

mod check;
mod commands;
mod lsp;
mod site;
mod weave;

pub use crate::commands::main;
