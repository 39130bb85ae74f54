//! Offsets as JavaScript counts them.

use std::ops::Range;

/// The start and the end of a piece of text, in UTF-16 units.
pub(super) type Place = [u32; 2];

/// For each byte of a text and for its end, how many units come before its character.
pub(super) struct Units(Vec<u32>);

impl Units {
    pub(super) fn new(text: &str) -> Self {
        let (mut table, mut count) = (Vec::with_capacity(text.len() + 1), 0);
        for c in text.chars() {
            table.extend(std::iter::repeat_n(count, c.len_utf8()));
            count += c.len_utf16() as u32;
        }
        table.push(count);
        Self(table)
    }

    pub(super) fn place(&self, range: Range<usize>) -> Place {
        [self.0[range.start], self.0[range.end]]
    }
}
