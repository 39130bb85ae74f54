//! Shows users' text in messages without letting it act on a terminal.

use alloc::string::String;
use core::fmt::{self, Write};

/// Displays text in single quotes, escaped as a grammar would write it.
#[derive(Clone, Copy, Debug)]
pub struct Quoted<'a>(pub &'a str);

/// As [`Quoted`], and also escapes what a reader would miss or take for a space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Revealed<'a>(pub(crate) &'a str);

/// Displays text with only its control characters escaped.
#[derive(Clone, Copy, Debug)]
pub struct Escaped<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_quoted(f, self.0, |_, c| is_hidden(c))
    }
}

impl fmt::Display for Revealed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_quoted(f, self.0, |at, c| is_hidden(c) || is_unseen(c, at == 0))
    }
}

fn write_quoted(f: &mut fmt::Formatter<'_>, text: &str, escapes: fn(usize, char) -> bool) -> fmt::Result {
    f.write_char('\'')?;
    for (at, c) in text.char_indices() {
        if matches!(c, '\'' | '\\') {
            f.write_char('\\')?;
        }
        write_visible(f, c, escapes(at, c))?;
    }
    f.write_char('\'')
}

/// Whether `c` has no glyph, or is a mark that would sit on the quote if it `is_first`.
fn is_unseen(c: char, is_first: bool) -> bool {
    const BLANK_LETTERS: [char; 5] = ['\u{115F}', '\u{1160}', '\u{2800}', '\u{3164}', '\u{FFA0}'];
    let text: String = if is_first { c.into() } else { ['a', c].iter().collect() };
    BLANK_LETTERS.contains(&c) || !c.is_ascii() && text.escape_debug().any(|shown| shown == '\\')
}

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| write_visible(f, c, is_hidden(c)))
    }
}

/// Whether `c` is a control character, is invisible, or reorders the text around it.
pub fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
}

fn write_visible(f: &mut fmt::Formatter<'_>, c: char, escapes: bool) -> fmt::Result {
    match c {
        '\n' => f.write_str("\\n"),
        '\r' => f.write_str("\\r"),
        '\t' => f.write_str("\\t"),
        _ if escapes => write!(f, "\\u{{{:X}}}", u32::from(c)),
        _ => f.write_char(c),
    }
}
