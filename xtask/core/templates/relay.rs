//! Passes `cargo xtask` on to the project that this exercise is in.

use std::path::Path;
use std::process::{exit, Command};

fn main() {
    let project = Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap()).join("../../../..");
    if !project.join("book/book.toml").exists() && !project.join("book.toml").exists() {
        eprintln!("error: this exercise is no longer in its project; use `cargo test` here");
        exit(1);
    }
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap());
    cargo.arg("xtask").args(std::env::args_os().skip(1)).current_dir(project);
    if let Ok(here) = std::env::current_dir() {
        cargo.env("TANGLEWOOD_FROM", here);
    }
    exit(cargo.status().ok().and_then(|status| status.code()).unwrap_or(1));
}
