//! Turns byte offsets into lines and columns.

use alloc::vec::Vec;
use core::fmt;

/// A place in a text. It displays as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The line, from 1. A line ends at `\n`.
    pub line: usize,
    /// The column in characters, from 1. A leading byte-order mark takes none.
    pub column: usize,
}

impl Location {
    const FIRST: Self = Self { line: 1, column: 1 };

    /// The location of one offset, found without building an index.
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        Self::FIRST.moved(text, 0, offset)
    }

    /// The location of `to`, where this is that of the earlier offset `from`.
    pub(crate) fn moved(self, text: &str, from: usize, to: usize) -> Self {
        let end = char_start(text, to);
        self.after(&text.as_bytes()[content_start(text).max(from).min(end)..end])
    }

    fn after(self, bytes: &[u8]) -> Self {
        let chars = |bytes: &[u8]| count(bytes, |byte| byte & 0xC0 != 0x80);
        let mut location = self;
        // The last line may be most of the text, and is not searched a byte at a time.
        for block in bytes.chunks(1 << 12) {
            location = match count(block, |byte| byte == b'\n') {
                0 => Self { column: location.column + chars(block), ..location },
                lines => {
                    let last_line = block.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
                    Self { line: location.line + lines, column: 1 + chars(last_line) }
                }
            };
        }
        location
    }
}

/// Counts in bytes, which the compiler does with vectors.
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    bytes.chunks(128).map(|chunk| usize::from(chunk.iter().fold(0, |sum: u8, &byte| sum + u8::from(test(byte))))).sum()
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Finds the [`Location`] of any offset in constant time, however long the lines are.
#[derive(Clone, Debug)]
pub struct LineIndex<'i> {
    text: &'i str,
    /// The location of every `BLOCK`th byte after the byte-order mark.
    blocks: Vec<Location>,
}

const BLOCK: usize = 128;

impl<'i> LineIndex<'i> {
    /// Indexes `text` in one pass.
    pub fn new(text: &'i str) -> Self {
        let mut location = Location::FIRST;
        let mut blocks = Vec::with_capacity(text.len() / BLOCK + 1);
        blocks.push(location);
        for block in text.as_bytes()[content_start(text)..].chunks_exact(BLOCK) {
            location = location.after(block);
            blocks.push(location);
        }
        Self { text, blocks }
    }

    /// The location of the character that holds byte `offset`, or of the text's end.
    pub fn location(&self, offset: usize) -> Location {
        let skipped = content_start(self.text);
        let offset = char_start(self.text, offset).saturating_sub(skipped);
        let block = offset / BLOCK;
        self.blocks[block].after(&self.text.as_bytes()[skipped..][block * BLOCK..offset])
    }
}

/// Where parsing starts: past one byte-order mark.
#[inline]
pub(crate) fn content_start(text: &str) -> usize {
    const MARK: char = '\u{FEFF}';
    if text.starts_with(MARK) { MARK.len_utf8() } else { 0 }
}

/// The nearest character boundary at or before `offset`.
pub(crate) fn char_start(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn index_counts_characters_across_blocks() {
        let text = ["\u{FEFF}", &"é".repeat(200), "\r\n", &"日".repeat(100)].concat();
        let index = LineIndex::new(&text);
        assert_eq!(index.location(0), Location { line: 1, column: 1 });
        assert_eq!(index.location(3 + 2 * 150), Location { line: 1, column: 151 });
        assert_eq!(index.location(usize::MAX), Location { line: 2, column: 101 });
        for offset in 0..text.len() {
            assert_eq!(index.location(offset), Location::of(&text, offset));
        }
    }
}
