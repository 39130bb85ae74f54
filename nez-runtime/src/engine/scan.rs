//! Skips runs of bytes, sixteen at a time where SSE2 is there.
//!
//! This is the only module with `unsafe`: one block, in `vector::stops`.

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

/// The end of the run that starts at `pos`. Inlined, so that the ranges become constants.
#[inline(always)]
pub fn skip<const N: usize>(input: &[u8], pos: usize, run: &Run<N>) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    let pos = {
        let mut pos = pos;
        while let Some(chunk) = chunk(input, pos) {
            let stops = vector::stops(chunk, *run);
            if stops != 0 {
                return pos + stops.trailing_zeros() as usize;
            }
            pos += chunk.len();
        }
        pos
    };
    match run {
        Run::While(ranges) => skip_bytes(input, pos, ranges, true),
        Run::Until(ranges) => skip_bytes(input, pos, ranges, false),
    }
}

/// The `N` bytes at `pos`. Offsets fit in 32 bits, and saying so leaves one comparison.
#[inline(always)]
pub(crate) fn chunk<const N: usize>(input: &[u8], pos: usize) -> Option<&[u8; N]> {
    let pos = pos as u32 as usize;
    input.get(pos..pos.wrapping_add(N))?.first_chunk()
}

/// The portable path, and the last bytes of the vector one.
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), cold, inline(never))]
#[cfg_attr(not(all(target_arch = "x86_64", target_feature = "sse2")), inline(always))]
fn skip_bytes(input: &[u8], pos: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    skip_while(input, pos, |byte| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte)) == inside)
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

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod vector {
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
        _mm_setzero_si128,
    };

    use super::Run;

    /// One bit for each byte of `chunk` that ends the run. No range may hold all 256 bytes.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn stops<const N: usize>(chunk: &[u8; 16], run: Run<N>) -> u32 {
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
        if matches!(run, Run::While(_)) { inside ^ 0xFFFF } else { inside }
    }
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

    #[test]
    fn vector_and_portable_paths_stop_at_the_range_ends() {
        let input: Vec<u8> = (0..=255).collect();
        for (low, high) in [(0, 0), (0, 31), (9, 10), (48, 57), (100, 200), (128, 254), (1, 255)] {
            let ranges = [(low, high)];
            let (low, high) = (usize::from(low), usize::from(high));
            for pos in 0..=input.len() + 1 {
                let inside = if (low..=high).contains(&pos) { high + 1 } else { pos };
                assert_eq!(skip(&input, pos, &Run::While(ranges)), inside);
                assert_eq!(skip_bytes(&input, pos, &ranges, true), inside);
                let outside = if pos <= high { pos.max(low) } else { pos.max(input.len()) };
                assert_eq!(skip(&input, pos, &Run::Until(ranges)), outside);
                assert_eq!(skip_bytes(&input, pos, &ranges, false), outside);
            }
        }
    }
}
