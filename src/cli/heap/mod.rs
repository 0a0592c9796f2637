//! How the programs get their memory. This folder holds the project's only unsafe code, and the library uses none of it.
//!
//! A run is short and makes many small objects, so page faults and `malloc` would take up to a third of its time.
//! `huge_pages` and `large_blocks` remove most of the faults, and [`SmallBlocks`] most of the calls.
//! docs/reference/performance.md has the gain of each. mimalloc does the same, but doubles the memory of a large job.

#![expect(unsafe_code, reason = "no crate offers these safely")]

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod huge_pages;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod large_blocks;
mod moving;
mod small_blocks;

pub use small_blocks::SmallBlocks;

/// How much of the heap gets huge pages under [`SmallBlocks`]. Only the part that is touched takes memory.
pub(super) const WITH_OWN_ALLOCATOR: usize = 256 << 20;
/// Less, because the system's allocator puts growing tables in that part too, and their old copies stay in memory.
pub(super) const WITH_SYSTEM_ALLOCATOR: usize = 32 << 20;

/// Must be called before much is allocated.
pub(super) fn prepare(size: usize) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    huge_pages::request(size);
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    let _ = size;
}
