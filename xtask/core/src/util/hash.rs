//! A short name for some bytes, which is the same on every machine and in every release.

use sha2::{Digest, Sha256};

pub fn short(bytes: impl AsRef<[u8]>) -> u64 {
    Sha256::digest(bytes).iter().take(6).fold(0, |hash, &byte| hash << 8 | u64::from(byte))
}
