//! An allocator that cuts small blocks from large chunks, and passes on all other requests.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ptr::null_mut;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
use super::large_blocks::LargeBlocks as Others;
use super::moving::move_block;
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
use std::alloc::System as Others;

/// Sizes are rounded up to a multiple of this, which is also the alignment of every small block.
const STEP: usize = 16;
const CLASSES: usize = 16;
const CHUNK: Layout = match Layout::from_size_align(32 << 10, STEP) {
    Ok(layout) => layout,
    Err(_) => unreachable!(),
};

/// One thread's supply of blocks.
struct Supply {
    /// For each size, the last block that was freed. A free block begins with the address of the one before it.
    free: [Cell<*mut u8>; CLASSES],
    /// The unused end of the latest chunk, and its length.
    rest: Cell<(*mut u8, usize)>,
}

thread_local! {
    static SUPPLY: Supply =
        const { Supply { free: [const { Cell::new(null_mut()) }; CLASSES], rest: Cell::new((null_mut(), 0)) } };
}

/// A freed block is kept for the next one of its size, on the thread that freed it. Chunks are never given back, so
/// this suits only a program that soon ends.
pub struct SmallBlocks;

/// The index of the size that serves `layout`, if that is small.
#[inline(always)]
fn class_of(layout: Layout) -> Option<usize> {
    let class = layout.size().wrapping_sub(1) / STEP;
    (class < CLASSES && layout.align() <= STEP).then_some(class)
}

impl Supply {
    #[inline(always)]
    fn take(&self, class: usize) -> *mut u8 {
        let (freed, size) = (self.free[class].get(), (class + 1) * STEP);
        if !freed.is_null() {
            // SAFETY: `give_back` has written an address there, and nobody has had the block since.
            self.free[class].set(unsafe { freed.cast::<*mut u8>().read() });
            return freed;
        }
        let (mut start, mut length) = self.rest.get();
        if length < size {
            // SAFETY: a chunk's size is not zero.
            (start, length) = (unsafe { Others.alloc(CHUNK) }, CHUNK.size());
            if start.is_null() {
                return start;
            }
        }
        self.rest.set((start.wrapping_add(size), length - size));
        start
    }

    /// # Safety
    /// `block` must come from `take` with this class, on any thread, and must not be used again.
    #[inline(always)]
    unsafe fn give_back(&self, block: *mut u8, class: usize) {
        // SAFETY: the block is ours now, and is large and aligned enough for an address.
        unsafe { block.cast::<*mut u8>().write(self.free[class].replace(block)) };
    }
}

// SAFETY: a block's layout alone decides whether it is small, and callers pass the same layout to free it.
// Small blocks do not overlap, have at least the size and alignment asked for, and stay valid until the process ends.
unsafe impl GlobalAlloc for SmallBlocks {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match class_of(layout) {
            Some(class) => SUPPLY.with(|supply| supply.take(class)),
            // SAFETY: the caller's duties are the same.
            None => unsafe { Others.alloc(layout) },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller got the block from us with this layout.
        unsafe {
            match class_of(layout) {
                Some(class) => SUPPLY.with(|supply| supply.give_back(block, class)),
                None => Others.dealloc(block, layout),
            }
        }
    }

    /// The system can give a large block of zeros without touching it.
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's duties are the same, and a new block has room for its size.
        unsafe {
            if class_of(layout).is_none() {
                return Others.alloc_zeroed(layout);
            }
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller got the block from us with this layout, and has checked the new size.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            match (class_of(layout), class_of(wanted)) {
                (None, None) => Others.realloc(block, layout, size),
                (old, new) if old == new => block,
                _ => move_block(self, block, layout, size),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_are_aligned_and_keep_their_content_through_any_sequence_of_calls() {
        let (mut random, mut blocks) = (fastrand::Rng::with_seed(1), Vec::<(*mut u8, Layout, u8)>::new());
        let holds = |block: *mut u8, size, byte| unsafe {
            std::slice::from_raw_parts(block, size) == vec![byte; size]
        };
        for _ in 0..20_000 {
            let largest = if random.u8(..50) == 0 { 6 << 20 } else { 2 * CLASSES * STEP };
            let (size, align) = (random.usize(1..largest), 1 << random.usize(..7));
            let mut layout = Layout::from_size_align(size, align).unwrap();
            let block = if blocks.len() < 100 && random.u8(..3) > 0 || blocks.is_empty() {
                let block = unsafe { SmallBlocks.alloc_zeroed(layout) };
                assert!(holds(block, size, 0));
                block
            } else {
                let (block, old, byte) = blocks.swap_remove(random.usize(..blocks.len()));
                assert!(holds(block, old.size(), byte));
                if random.bool() {
                    unsafe { SmallBlocks.dealloc(block, old) };
                    continue;
                }
                layout = Layout::from_size_align(size, old.align()).unwrap();
                let moved = unsafe { SmallBlocks.realloc(block, old, size) };
                assert!(holds(moved, size.min(old.size()), byte));
                moved
            };
            assert_eq!(block.align_offset(layout.align()), 0);
            let byte = random.u8(1..);
            unsafe { block.write_bytes(byte, size) };
            blocks.push((block, layout, byte));
        }
    }
}
