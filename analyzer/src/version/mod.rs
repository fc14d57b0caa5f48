//! Versions of packages and of GHC, and ranges of them. This folder imports no other.

mod ghc;
mod range;
mod snapshot;

pub use ghc::{GhcVersion, boot_libraries, is_tied_to_compiler};
pub use range::Range;
pub use snapshot::Snapshot;

/// Versions order as lists do, so `1.2.0` is the very next version after `1.2`.
pub type Version = Vec<u32>;

const MAX_VERSION_LENGTH: usize = 64;

pub fn parse_version(text: &str) -> Option<Version> {
    let text = Some(text.trim()).filter(|text| text.len() <= MAX_VERSION_LENGTH)?;
    text.split('.').map(|part| part.parse().ok()).collect()
}
