//! Support for what earlier releases stored, gathered here so that the rest of the tool deals only
//! with today's formats. Each function names the release that it is for.
//!
//! This module is outside the order of layers: any layer may call it, and it may use their types.

pub mod exercise;
pub mod generated_files;
pub mod question_id;
pub mod site_manifest;
