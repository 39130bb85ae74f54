//! Skips runs of bytes, a chunk at a time: sixteen bytes where there are vectors, and else eight.
//!
//! `wide` is the target's way to find the first byte of a chunk that ends a run. Those for vectors
//! have one `unsafe` block each.

/// A loop over the ranges of a run, written out for as many as the compiler gives a scan. Left to
/// itself, the optimiser keeps the loop on some targets, and the ranges are then no constants.
#[allow(unused_macros, reason = "x86-64 does without")]
macro_rules! for_ranges {
    ($range:pat in $run:expr => $body:block) => {
        let (Run::While(ranges) | Run::Until(ranges)) = $run;
        for_ranges!(ranges, $range, $body, 0 1 2 3 4 5);
        if N > 6 {
            for $range in ranges.into_iter().skip(6) $body
        }
    };
    ($ranges:ident, $range:pat, $body:block, $($index:literal)*) => {
        $(if N > $index {
            let $range = $ranges.as_slice()[$index];
            $body
        })*
    };
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "neon.rs"]
mod wide;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[path = "simd128.rs"]
mod wide;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[path = "sse2.rs"]
mod wide;
#[cfg(not(any(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128"),
    all(target_arch = "x86_64", target_feature = "sse2"),
)))]
#[path = "word.rs"]
mod wide;

#[cfg(test)]
#[allow(clippy::duplicate_mod, reason = "every target tests it, and on some it is `wide` too")]
mod word;

/// What looking at the end of the input gives. No UTF-8 text holds this byte.
pub const END: u8 = 0xFF;

/// Inclusive byte ranges, and which side of them a run stays on.
#[derive(Clone, Copy, Debug)]
pub enum Run<const N: usize> {
    /// The run goes on while a byte is in a range.
    While([(u8, u8); N]),
    /// The run goes on until a byte is in a range.
    Until([(u8, u8); N]),
}

/// The end of the run that starts at `pos`. No range may hold all 256 bytes. Inlined, so that the
/// ranges become constants.
#[inline(always)]
pub fn skip<const N: usize>(input: &[u8], mut pos: usize, run: &Run<N>) -> usize {
    while let Some(chunk) = chunk(input, pos) {
        if let Some(stop) = wide::first_stop(chunk, *run) {
            return pos + stop;
        }
        pos += chunk.len();
    }
    skip_last(input, pos, run)
}

/// The `N` bytes at `pos`. Offsets fit in 32 bits, and saying so leaves one comparison.
#[inline(always)]
pub(crate) fn chunk<const N: usize>(input: &[u8], pos: usize) -> Option<&[u8; N]> {
    let pos = pos as u32 as usize;
    input.get(pos..pos.wrapping_add(N))?.first_chunk()
}

/// For the last bytes, which fill no chunk.
#[cold]
#[inline(never)]
fn skip_last<const N: usize>(input: &[u8], pos: usize, run: &Run<N>) -> usize {
    let (Run::While(ranges) | Run::Until(ranges)) = run;
    let is_inside =
        |byte: u8| ranges.iter().fold(false, |any, &(low, high)| any | (byte.wrapping_sub(low) <= high - low));
    skip_while(input, pos, |byte| is_inside(byte) == matches!(run, Run::While(_)))
}

/// The end of the run of bytes, from `pos`, that pass `test`.
#[inline(always)]
pub fn skip_while(input: &[u8], mut pos: usize, test: impl Fn(u8) -> bool) -> usize {
    while input.get(pos).is_some_and(|&byte| test(byte)) {
        pos += 1;
    }
    pos
}

/// Whether `text` holds `byte`. It is made for short texts, and reads a word at a time, the last one overlapping.
#[inline(always)]
pub(crate) fn holds(text: &[u8], byte: u8) -> bool {
    const ONES: u64 = u64::MAX / 0xFF;
    let test = |word: u64| {
        let differences = word ^ (ONES * u64::from(byte));
        differences.wrapping_sub(ONES) & !differences & (ONES << 7) != 0
    };
    if let Some(&last) = text.last_chunk() {
        test(u64::from_ne_bytes(last)) || text.as_chunks().0.iter().any(|&word| test(u64::from_ne_bytes(word)))
    } else if let (Some(&first), Some(&last)) = (text.first_chunk(), text.last_chunk()) {
        test(u64::from(u32::from_ne_bytes(first)) << 32 | u64::from(u32::from_ne_bytes(last)))
    } else {
        text.contains(&byte)
    }
}

/// The length of the character that starts with `lead`.
#[inline(always)]
pub(crate) fn char_len(lead: u8) -> usize {
    (lead.leading_ones() as usize).max(1)
}

/// The end of the character at `pos`, if it is in one of the sorted, inclusive `ranges`.
pub(crate) fn char_in(input: &str, pos: usize, ranges: &[(u32, u32)]) -> Option<usize> {
    let c = input.get(pos..)?.chars().next()?;
    let &(low, _) = ranges.get(ranges.partition_point(|&(_, high)| high < u32::from(c)))?;
    (low <= u32::from(c)).then(|| pos + c.len_utf8())
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn a_byte_is_found_at_each_place_of_a_text_of_any_length() {
        for len in 0..40 {
            let mut text: Vec<u8> = b"]\xDC[\0\xFF".iter().copied().cycle().take(len).collect();
            assert!(!holds(&text, b'\\'));
            for at in 0..len {
                let other = core::mem::replace(&mut text[at], b'\\');
                assert!(holds(&text, b'\\'), "{at} of {len}");
                text[at] = other;
            }
        }
    }

    /// Every range, with the bytes around its ends and around the sign bit, at each place of a chunk.
    fn check_every_range<const WIDTH: usize>(first_stop: fn(&[u8; WIDTH], Run<1>) -> Option<usize>) {
        for (low, high) in (0..=255u8).flat_map(|low| (low..=low.saturating_add(254)).map(move |high| (low, high))) {
            let bytes = [low.wrapping_sub(1), low, high, high.wrapping_add(1), low ^ 0x80, 0, 0x7F, 0x80, 0xFF];
            for (index, byte) in bytes.into_iter().enumerate() {
                let (at, is_inside) = ((usize::from(high) + index) % WIDTH, (low..=high).contains(&byte));
                let (mut inside, mut outside) = ([high; WIDTH], [low.wrapping_sub(1); WIDTH]);
                (inside[at], outside[at]) = (byte, byte);
                let stops =
                    (first_stop(&inside, Run::While([(low, high)])), first_stop(&outside, Run::Until([(low, high)])));
                assert_eq!(stops, ((!is_inside).then_some(at), is_inside.then_some(at)), "{byte} in {low}..={high}");
            }
        }
    }

    #[test]
    fn a_chunk_stops_at_the_ends_of_every_range() {
        check_every_range(wide::first_stop);
        check_every_range(word::first_stop);
    }

    #[test]
    fn a_chunk_stops_at_its_first_stop_among_several_ranges() {
        let ranges = [(0, 0), (b'\t', b'\r'), (b'0', b'9'), (b'_', b'_'), (0x70, 0x90), (0xA0, 0xA0), (0xF0, 0xFE)];
        for step in [0, 1, 3, 31, 255] {
            for first in 0..=255u8 {
                let bytes: [u8; 32] = core::array::from_fn(|at| first.wrapping_add((at * step) as u8));
                for run in [Run::While(ranges), Run::Until(ranges)] {
                    let end = skip_last(&bytes, 0, &run);
                    assert_eq!(skip(&bytes, 0, &run), end);
                    assert_eq!(word::first_stop(bytes.first_chunk().unwrap(), run), (end < 8).then_some(end));
                }
            }
        }
    }

    #[test]
    fn vector_and_portable_paths_stop_at_the_range_ends() {
        let input: Vec<u8> = (0..=255).collect();
        for (low, high) in [(0, 0), (0, 31), (9, 10), (48, 57), (100, 200), (128, 254), (1, 255)] {
            let ranges = [(low, high)];
            let (low, high) = (usize::from(low), usize::from(high));
            for pos in 0..=input.len() + 1 {
                let inside = if (low..=high).contains(&pos) { high + 1 } else { pos };
                assert_eq!(skip(&input, pos, &Run::While(ranges)), inside);
                assert_eq!(skip_last(&input, pos, &Run::While(ranges)), inside);
                let outside = if pos <= high { pos.max(low) } else { pos.max(input.len()) };
                assert_eq!(skip(&input, pos, &Run::Until(ranges)), outside);
                assert_eq!(skip_last(&input, pos, &Run::Until(ranges)), outside);
            }
        }
    }
}
