//! Hints to the operating system about memory.

/// Says that all the spare capacity of `array` is about to be written.
///
/// Filling fresh memory is mostly page faults. Linux takes 512 times fewer with huge pages, but
/// many distributions give them only on request. Elsewhere this does nothing.
pub(crate) fn expect_to_fill<T>(array: &mut Vec<T>) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE_BYTES: usize = 2 << 20;
        let spare = array.spare_capacity_mut();
        let bytes = size_of_val(spare);
        let start = spare.as_mut_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE_BYTES);
        let length = bytes.saturating_sub(skipped) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES;
        if length > 0 {
            // SAFETY: the range lies inside the vector's allocation, and this advice changes how
            // the memory is backed, never what it holds. A refusal is harmless.
            unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = array;
}

/// Gives an empty array room for about `len` items that are about to be written, if there is that much.
pub(crate) fn make_room<T>(array: &mut Vec<T>, len: usize) {
    // Half is enough, so that an array that grows slowly is kept.
    if array.capacity() < len / 2 {
        // Growing it would copy what it once held.
        *array = Vec::new();
        if array.try_reserve_exact(len).is_ok() {
            expect_to_fill(array);
        }
    }
}

/// Makes glibc keep freed memory, unless the environment tunes it. Mesa's software driver allocates its bins anew for
/// every pass, and faulting those pages in again takes a tenth of a forest's frame.
#[cfg(feature = "cli")]
pub(crate) fn keep_freed() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if !std::env::vars_os().any(|(name, _)| name.as_encoded_bytes().starts_with(b"MALLOC_")) {
        // SAFETY: these change only when memory goes back to the system.
        unsafe {
            libc::mallopt(libc::M_TRIM_THRESHOLD, 256 << 20);
            libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
        }
    }
}

/// Returns freed memory to the system. glibc would keep the most that any scene has needed, and on a
/// software adapter that includes all of its buffers and textures.
pub(crate) fn give_back() {
    // SAFETY: it touches only memory that is free.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}

/// `vec![value; len]`, for an array that may be large.
pub(crate) fn filled<T: Clone>(value: T, len: usize) -> Vec<T> {
    let mut array = Vec::with_capacity(len);
    expect_to_fill(&mut array);
    array.resize(len, value);
    array
}
