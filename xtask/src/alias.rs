//! The tool under a second name; `Cargo.toml` says why.

include!("main.rs");
