//! Sixteen bytes at a time on WebAssembly.

use core::arch::wasm32::{u8x16_bitmask, u8x16_le, u8x16_splat, u8x16_sub, v128_load, v128_or};

use super::Run;

/// The index of the first byte that ends the run.
#[inline(always)]
#[allow(unsafe_code)]
pub(super) fn first_stop<const N: usize>(chunk: &[u8; 16], run: Run<N>) -> Option<usize> {
    // SAFETY: this is an unaligned read of the 16 bytes that `chunk` refers to.
    let bytes = unsafe { v128_load(chunk.as_ptr().cast()) };
    let mut inside = u8x16_splat(0);
    for_ranges!((low, high) in run => {
        // A byte below `low` wraps around, so one comparison tests both ends.
        inside = v128_or(inside, u8x16_le(u8x16_sub(bytes, u8x16_splat(low)), u8x16_splat(high - low)));
    });
    let inside = u8x16_bitmask(inside);
    let stops = if matches!(run, Run::While(_)) { !inside } else { inside };
    (stops != 0).then_some(stops.trailing_zeros() as usize)
}
