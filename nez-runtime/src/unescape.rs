//! Decodes the escapes of JSON's and Rust's strings.

use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt;

use crate::engine::scan::{Run, holds, skip};
use crate::quoted::Escaped;

/// Decodes the escapes of JSON and Rust in `text`, which is a string without its quotes. It borrows if there is none.
///
/// | escape | meaning |
/// | --- | --- |
/// | `\"` `\'` `\\` `\/` | that character |
/// | `\0` `\b` `\f` `\n` `\r` `\t` | that control character |
/// | `\x41` | an ASCII character |
/// | `\u00E9`, `\uD83D\uDE00` | a unit of UTF-16, or a surrogate pair |
/// | `\u{1F600}` | any character |
/// | `\` at the end of a line | nothing; the white space after it is dropped |
///
/// ```
/// # use nez_runtime as nez;
/// assert_eq!(nez::unescape(r"caf\u00e9\n").unwrap(), "café\n");
/// assert_eq!(nez::unescape(r"\q").unwrap_err().to_string(), r"unknown escape `\q`");
/// ```
///
/// # Errors
/// At the first escape that is unknown or malformed, or that is no character, as half of a surrogate pair is.
#[inline]
pub fn unescape(text: &str) -> Result<Cow<'_, str>, UnescapeError> {
    if has_escape(text) { decode(text).map(Cow::Owned) } else { Ok(Cow::Borrowed(text)) }
}

#[inline(always)]
pub(crate) fn has_escape(text: &str) -> bool {
    holds(text.as_bytes(), b'\\')
}

/// An escape that [`unescape`] cannot decode.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnescapeError {
    problem: Problem,
    offset: usize,
    /// As far as it was read.
    escape: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Problem {
    Unknown,
    Malformed,
    NotAscii,
    Unpaired,
    NoCharacter,
}

impl UnescapeError {
    /// The byte offset of the escape's backslash in the text.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for UnescapeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let escape = Escaped(&self.escape);
        match self.problem {
            Problem::Unknown => write!(f, "unknown escape `{escape}`"),
            Problem::Malformed => write!(f, "malformed escape `{escape}`"),
            Problem::NotAscii => write!(f, "the escape `{escape}` is above `\\x7F`"),
            Problem::Unpaired => write!(f, "the escape `{escape}` is half of a surrogate pair"),
            Problem::NoCharacter => write!(f, "the escape `{escape}` is no character"),
        }
    }
}

impl core::error::Error for UnescapeError {}

pub(crate) fn decode(text: &str) -> Result<String, UnescapeError> {
    let (mut decoded, mut pos) = (String::with_capacity(text.len()), 0);
    loop {
        let offset = skip(text.as_bytes(), pos, &Run::Until([(b'\\', b'\\')]));
        decoded.push_str(&text[pos..offset]);
        let Some(mut rest) = text.get(offset + 1..) else { return Ok(decoded) };
        let result = escape(&mut rest);
        pos = text.len() - rest.len();
        decoded.extend(result.map_err(|problem| UnescapeError {
            problem,
            offset,
            escape: text[offset..pos].into(),
        })?);
    }
}

/// Reads what follows a backslash.
fn escape(rest: &mut &str) -> Result<Option<char>, Problem> {
    Ok(Some(match next(rest)? {
        same @ ('"' | '\'' | '\\' | '/') => same,
        '0' => '\0',
        'b' => '\u{8}',
        'f' => '\u{C}',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'x' => char::from_u32(hex(rest, 2)?).filter(char::is_ascii).ok_or(Problem::NotAscii)?,
        'u' if rest.starts_with('{') => braced(rest)?,
        'u' => utf16(rest)?,
        end @ ('\n' | '\r') if end == '\n' || rest.starts_with('\n') => {
            *rest = rest.trim_start_matches([' ', '\t', '\n', '\r']);
            return Ok(None);
        }
        _ => return Err(Problem::Unknown),
    }))
}

fn next(rest: &mut &str) -> Result<char, Problem> {
    let mut chars = rest.chars();
    let next = chars.next();
    *rest = chars.as_str();
    next.ok_or(Problem::Malformed)
}

fn hex(rest: &mut &str, digits: usize) -> Result<u32, Problem> {
    (0..digits).try_fold(0, |code, _| Ok(code << 4 | next(rest)?.to_digit(16).ok_or(Problem::Malformed)?))
}

/// `{1F600}`: up to six digits, with any `_` after the first.
fn braced(rest: &mut &str) -> Result<char, Problem> {
    next(rest)?;
    let (mut code, mut digits) = (hex(rest, 1)?, 1);
    loop {
        match next(rest)? {
            '}' => return char::from_u32(code).ok_or(Problem::NoCharacter),
            '_' => {}
            digit => {
                code = code << 4 | digit.to_digit(16).filter(|_| digits < 6).ok_or(Problem::Malformed)?;
                digits += 1;
            }
        }
    }
}

/// `00E9`, or `D83D\uDE00`.
fn utf16(rest: &mut &str) -> Result<char, Problem> {
    let first = hex(rest, 4)?;
    if let Some(whole) = char::from_u32(first) {
        return Ok(whole);
    }
    let mut after = rest.strip_prefix("\\u").ok_or(Problem::Unpaired)?;
    let second = hex(&mut after, 4).map_err(|_| Problem::Unpaired)?;
    let pair = char::decode_utf16([first as u16, second as u16]).find_map(Result::ok).filter(|c| c.len_utf16() == 2);
    pair.inspect(|_| *rest = after).ok_or(Problem::Unpaired)
}
