//! Eight bytes at a time, in an integer, on any target.
//!
//! A test leaves its answer in the top bit of each byte, and anything in the other bits. It adds only
//! to the low seven bits of each, so no sum carries into the next byte.

use super::Run;

const ONES: u64 = u64::MAX / 0xFF;
const TOPS: u64 = ONES << 7;

/// The index of the first byte that ends the run.
#[inline(always)]
pub(super) fn first_stop<const N: usize>(chunk: &[u8; 8], run: Run<N>) -> Option<usize> {
    let (bytes, mut inside) = (u64::from_le_bytes(*chunk), 0);
    for_ranges!((low, high) in run => {
        inside |= if low == high {
            !at_least(bytes ^ (ONES * u64::from(low)), 1)
        } else {
            at_least(bytes, low.into()) & !at_least(bytes, u64::from(high) + 1)
        };
    });
    let stops = TOPS & if matches!(run, Run::While(_)) { !inside } else { inside };
    (stops != 0).then_some(stops.trailing_zeros() as usize / 8)
}

/// Which bytes are `least` or more. That is at most 256.
#[inline(always)]
fn at_least(bytes: u64, least: u64) -> u64 {
    let lows = bytes & !TOPS;
    if least <= 0x80 { (lows + ONES * (0x80 - least)) | bytes } else { (lows + ONES * (0x100 - least)) & bytes }
}
