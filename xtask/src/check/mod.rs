//! Checks that keep the prose true to the code. Links, mentions and figures are checked by weaving.

pub mod builds;
pub mod checkpoints;
pub mod examples;
mod harness;
pub mod names;
mod standard;
