//! Support for what earlier releases stored, gathered here so that the rest of the tool deals only
//! with today's formats. Each function names the release that it is for.
//!
//! Generated files need no code here. Releases cd2c207 and 58a12ce stored their hashes but no merge
//! bases, and a fresh clone has none either, so `project::generated::merge_base` serves both.
//!
//! This module is outside the order of layers: any layer may call it, and it may use their types.

pub mod exercise;

pub mod question_id;
pub mod site_manifest;
