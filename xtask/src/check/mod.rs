//! Checks that keep the prose true to the code. Links, mentions and figures are checked by weaving.

pub mod builds;
pub mod chapter_links;
pub mod checkpoints;
pub mod examples;
pub mod messages;
pub mod names;
mod progress_log;
pub mod snapshots;
