//! Sixteen bytes at a time on x86-64.

use core::arch::x86_64::{
    _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
    _mm_setzero_si128,
};

use super::Run;

/// The index of the first byte that ends the run.
#[inline(always)]
#[allow(unsafe_code)]
pub(super) fn first_stop<const N: usize>(chunk: &[u8; 16], run: Run<N>) -> Option<usize> {
    let (Run::While(ranges) | Run::Until(ranges)) = run;
    // SAFETY: this module is compiled only where SSE2 is enabled, and the one load is an
    // unaligned read of the 16 bytes that `chunk` refers to.
    let inside = unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut inside = _mm_setzero_si128();
        for (low, high) in ranges {
            let hit = if low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
            } else {
                // Moves `low` to -128, so that one signed comparison tests both ends.
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8(0x80u8.wrapping_sub(low) as i8));
                _mm_cmpgt_epi8(_mm_set1_epi8((high - low).wrapping_add(0x81) as i8), moved)
            };
            inside = _mm_or_si128(inside, hit);
        }
        _mm_movemask_epi8(inside) as u32
    };
    let stops = if matches!(run, Run::While(_)) { inside ^ 0xFFFF } else { inside };
    (stops != 0).then_some(stops.trailing_zeros() as usize)
}
