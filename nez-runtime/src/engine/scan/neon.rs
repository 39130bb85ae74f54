//! Sixteen bytes at a time on AArch64.

use core::arch::aarch64::{
    vcleq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8, vreinterpretq_u16_u8, vshrn_n_u16,
    vsubq_u8,
};

use super::Run;

/// The index of the first byte that ends the run.
#[inline(always)]
#[allow(unsafe_code)]
pub(super) fn first_stop<const N: usize>(chunk: &[u8; 16], run: Run<N>) -> Option<usize> {
    // SAFETY: this module is compiled only where NEON is enabled, and the one load is an
    // unaligned read of the 16 bytes that `chunk` refers to.
    let inside = unsafe {
        let bytes = vld1q_u8(chunk.as_ptr());
        let mut inside = vdupq_n_u8(0);
        for_ranges!((low, high) in run => {
            // A byte below `low` wraps around, so one comparison tests both ends.
            inside = vorrq_u8(inside, vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(low)), vdupq_n_u8(high - low)));
        });
        // NEON cannot gather one bit from each byte. Keeping the middle of each pair gathers four.
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(inside))))
    };
    let stops = if matches!(run, Run::While(_)) { !inside } else { inside };
    (stops != 0).then_some(stops.trailing_zeros() as usize / 4)
}
