//! Puts the start of glibc's heap in huge pages. Most Linux systems give those only to memory that asks for them.

use std::hint::black_box;

const HUGE_PAGE: usize = 2 << 20;
/// glibc's default for the number of large blocks that get a mapping of their own.
const MOST_MAPPINGS: libc::c_int = 65_536;

/// Asks for huge pages for the heap's first `size` bytes. If anything here fails, the run is only slower.
pub(super) fn request(size: usize) {
    // A limit on memory counts even the untouched part of the heap, and too little might be left for the stack.
    if is_limited(libc::RLIMIT_AS) || is_limited(libc::RLIMIT_DATA) {
        return;
    }
    // Without these, the block would be mapped outside the heap, or returned to the system when it is freed.
    set(libc::M_MMAP_MAX, 0);
    set(libc::M_TRIM_THRESHOLD, 2 * size as libc::c_int);
    // SAFETY: the range lies in the block, and the advice changes neither its content nor its protection.
    unsafe {
        let block = libc::malloc(size);
        if !block.is_null() {
            let gap = block.cast::<u8>().align_offset(HUGE_PAGE);
            libc::madvise(block.byte_add(gap), size - HUGE_PAGE, libc::MADV_HUGEPAGE);
            // The gap stays allocated and untouched, so that the next block starts in the first huge page.
            black_box(libc::realloc(block, gap));
        }
    }
    set(libc::M_MMAP_MAX, MOST_MAPPINGS);
}

fn is_limited(resource: libc::__rlimit_resource_t) -> bool {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: `limit` is valid for writing.
    unsafe { libc::getrlimit(resource, &raw mut limit) };
    limit.rlim_cur != libc::RLIM_INFINITY
}

fn set(option: libc::c_int, value: libc::c_int) {
    // SAFETY: `mallopt` takes two numbers, and only changes where later blocks are placed.
    unsafe { libc::mallopt(option, value) };
}
