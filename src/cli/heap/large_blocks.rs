//! Gives each very large block a mapping of its own, in huge pages.
//!
//! glibc would take such a block from the heap that `huge_pages` has prepared. A table that grows by doubling would
//! then leave all its old copies in memory. A mapping grows without being copied.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::null_mut;

use super::moving::move_block;

const SMALLEST: usize = 2 << 20;
/// A mapping starts on a page, and no system has smaller ones than this.
const PAGE: usize = 4096;

/// Leaves all other blocks to the system's allocator.
pub(super) struct LargeBlocks;

fn is_mapped(size: usize, align: usize) -> bool {
    size >= SMALLEST && align <= PAGE
}

/// `size` bytes of zeros, or null.
fn map(size: usize) -> *mut u8 {
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: a new mapping overlaps nothing, and the advice changes neither its content nor its protection.
    unsafe {
        let block = libc::mmap(null_mut(), size, access, kind, -1, 0);
        if block == libc::MAP_FAILED {
            return null_mut();
        }
        libc::madvise(block, size, libc::MADV_HUGEPAGE);
        block.cast()
    }
}

// SAFETY: a block's layout alone decides whether it is a mapping, and callers pass the same layout to free it. The
// callers' other duties are those that the system's allocator and the calls on mappings need.
unsafe impl GlobalAlloc for LargeBlocks {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if is_mapped(layout.size(), layout.align()) {
            map(layout.size())
        } else {
            unsafe { System.alloc(layout) }
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if is_mapped(layout.size(), layout.align()) {
            map(layout.size())
        } else {
            unsafe { System.alloc_zeroed(layout) }
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if is_mapped(layout.size(), layout.align()) {
            unsafe { libc::munmap(block.cast(), layout.size()) };
        } else {
            unsafe { System.dealloc(block, layout) }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match [layout.size(), size].map(|size| is_mapped(size, layout.align())) {
            [false, false] => unsafe { System.realloc(block, layout, size) },
            [true, true] => {
                let moved = unsafe { libc::mremap(block.cast(), layout.size(), size, libc::MREMAP_MAYMOVE) };
                if moved == libc::MAP_FAILED { null_mut() } else { moved.cast() }
            }
            _ => unsafe { move_block(self, block, layout, size) },
        }
    }
}
