//! Projects whose generated files an earlier release wrote.
