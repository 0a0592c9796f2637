//! Resizing a block that must change from one kind to another.

use std::alloc::{GlobalAlloc, Layout};

/// Resizes `block` by copying it to a new one.
///
/// # Safety
/// As for [`GlobalAlloc::realloc`].
pub(super) unsafe fn move_block(
    allocator: &impl GlobalAlloc,
    block: *mut u8,
    layout: Layout,
    size: usize,
) -> *mut u8 {
    // SAFETY: the caller has checked the new size. A new block does not overlap the old one, and both have room for
    // the bytes that are copied.
    unsafe {
        let moved = allocator.alloc(Layout::from_size_align_unchecked(size, layout.align()));
        if !moved.is_null() {
            moved.copy_from_nonoverlapping(block, layout.size().min(size));
            allocator.dealloc(block, layout);
        }
        moved
    }
}
