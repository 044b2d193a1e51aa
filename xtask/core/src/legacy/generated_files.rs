//! Projects whose generated files an earlier release wrote. These need no code of their own.
//!
//! Releases cd2c207 and 58a12ce stored hashes of the generated files but no merge bases. A fresh
//! clone has no merge bases either, so `infer_base` in `project/generated/merge_base.rs` serves
//! both, and each of its branches is needed even without those releases.
