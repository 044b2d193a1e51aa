//! Reads the output of libtest, Rust's test harness.
