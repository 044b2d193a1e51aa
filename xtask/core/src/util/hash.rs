//! A short hash that is the same on every machine and in every release, unlike std's hashers. The
//! site uses it for the ids of questions, which browsers store, and for the versions of its assets.

use sha2::{Digest, Sha256};

/// The first 48 bits of the SHA-256 of `bytes`.
pub fn short(bytes: impl AsRef<[u8]>) -> u64 {
    Sha256::digest(bytes).iter().take(6).fold(0, |hash, &byte| hash << 8 | u64::from(byte))
}
