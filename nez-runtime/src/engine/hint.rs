//! Tells the processor what to expect. Nothing here changes a result.

/// Starts to bring `place` into the cache, on x86-64. It may be any address.
#[inline(always)]
#[allow(unsafe_code, unused_variables)]
pub(crate) fn prefetch<T>(place: *const T) {
    // SAFETY: SSE is enabled, and a prefetch neither reads nor faults, whatever its address.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    unsafe {
        core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(place.cast());
    }
}
