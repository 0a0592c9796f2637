//! How the programs get their memory. This folder holds the project's only unsafe code, and the library uses none of it.
//!
//! A run is short and makes many small objects, so page faults and `malloc` would take up to a third of its time.
//! `huge_pages` and `large_blocks` remove most of the faults, and [`SmallBlocks`] most of the calls. docs/performance.md has the gain
//! of each. mimalloc does both, but doubles the memory of a large job.

#![expect(unsafe_code, reason = "no crate offers these safely")]

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod huge_pages;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod large_blocks;
mod moving;
mod small_blocks;

pub use small_blocks::SmallBlocks;

/// Must be called before much is allocated.
pub(super) fn prepare() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    huge_pages::request();
}
