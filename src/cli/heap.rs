//! Puts the start of the programs' heap in huge pages.
//!
//! A run is so short that its page faults, one for each 4 KB that it touches, take up to a fifth of its time. Most
//! Linux systems give huge pages only to memory that asks for them, and glibc's allocator does not ask. This is the
//! project's only unsafe code, since no crate offers these calls safely. The library leaves the heap alone.

/// Must be called before much is allocated. If anything here fails, the run is only slower.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "every job is 10% to 30% faster; see docs/performance.md")]
pub(super) fn use_huge_pages() {
    use std::hint::black_box;

    const HUGE_PAGE: usize = 2 << 20;
    /// How much of the heap gets huge pages. Only the part that is touched takes memory.
    const SIZE: usize = 32 << 20;
    /// glibc's default for the number of large blocks that get a mapping of their own.
    const MOST_MAPPINGS: libc::c_int = 65_536;

    let mut cap = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: `cap` is valid for writing.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut cap) };
    // Under `ulimit -v`, the unused part of the heap would count, and leave less for the stack.
    if cap.rlim_cur != libc::RLIM_INFINITY {
        return;
    }
    // SAFETY: `mallopt` takes two numbers, and only changes where later blocks are placed.
    let set = |option: libc::c_int, value: libc::c_int| unsafe { libc::mallopt(option, value) };
    // Without these, the block would be mapped outside the heap, or returned to the system when it is freed.
    set(libc::M_MMAP_MAX, 0);
    set(libc::M_TRIM_THRESHOLD, 2 * SIZE as libc::c_int);
    let mut block = Vec::<u8>::new();
    if block.try_reserve_exact(SIZE).is_ok() {
        let gap = black_box(block.as_ptr()).align_offset(HUGE_PAGE);
        let pages = &mut block.spare_capacity_mut()[gap..];
        // SAFETY: the range lies in `block`, and this advice changes neither its content nor its protection.
        unsafe { libc::madvise(pages.as_mut_ptr().cast(), pages.len() - HUGE_PAGE, libc::MADV_HUGEPAGE) };
        // The gap stays allocated and untouched, so that the next block starts in the first huge page.
        block.shrink_to(gap);
        std::mem::forget(block);
    }
    set(libc::M_MMAP_MAX, MOST_MAPPINGS);
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(super) fn use_huge_pages() {}
