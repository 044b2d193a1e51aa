//! A module for each command. These join the pure parts of the tool to files, processes and people.

pub mod book;
pub mod cargo;
pub mod check;
pub mod checkpoint;
pub mod exercise;
pub mod serve;
pub mod stitch;
pub mod tangle;
pub mod trace;
mod verify;
