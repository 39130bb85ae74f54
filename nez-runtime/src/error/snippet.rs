//! The line of an error, with a caret under the place.

use core::fmt::{self, Write};

use crate::lines::{char_start, content_start};
use crate::quoted::is_hidden;

/// How many characters are shown on each side of the caret.
const CONTEXT: usize = 40;

pub(super) struct Snippet<'a> {
    pub(super) input: &'a str,
    pub(super) offset: usize,
}

impl fmt::Display for Snippet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let skipped = content_start(self.input);
        let text = &self.input[skipped..];
        let (before, after) = text.split_at(char_start(text, self.offset.saturating_sub(skipped)));

        let shown = before.char_indices().rev().take_while(|&(_, c)| c != '\n').take(CONTEXT);
        let (hidden, before) = before.split_at(shown.last().map_or(before.len(), |(at, _)| at));
        let lead = if hidden.is_empty() || hidden.ends_with('\n') { "" } else { "…" };

        let ends_line = |rest: &str| rest.is_empty() || rest.starts_with('\n') || rest.starts_with("\r\n");
        let shown = after.char_indices().take_while(|&(at, _)| !ends_line(&after[at..]));
        let end = shown.take(CONTEXT).last().map_or(0, |(at, c)| at + c.len_utf8());
        let trail = if ends_line(&after[end..]) { "" } else { "…" };

        f.write_str(lead)?;
        before.chars().chain(after[..end].chars()).try_for_each(|c| f.write_char(visible(c)))?;
        let indent: usize = lead.chars().chain(before.chars()).map(width).sum();
        write!(f, "{trail}\n{:indent$}^", "")
    }
}

fn visible(c: char) -> char {
    match c {
        '\t' => ' ',
        _ if is_hidden(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// Terminal columns, by the main blocks of combining and wide characters.
fn width(c: char) -> usize {
    match u32::from(c) {
        0x0300..=0x036F | 0x200C | 0x200D | 0x3099 | 0x309A | 0xFE00..=0xFE0F => 0,
        0x1100..=0x115F
        | 0x2E80..=0xA4CF
        | 0xAC00..=0xD7A3
        | 0xF900..=0xFAFF
        | 0xFE30..=0xFE6F
        | 0xFF00..=0xFF60
        | 0xFFE0..=0xFFE6
        | 0x1F300..=0x1FAFF
        | 0x20000..=0x3FFFD => 2,
        _ => 1,
    }
}
