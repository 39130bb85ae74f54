//! Keeps users' text from acting on a terminal, or from breaking JSON and XML.

use std::fmt::{self, Display, Formatter, Write};
use std::path::Path;

use nez_runtime::__private::{Escaped, is_hidden};

/// A path, for a message.
pub(crate) struct Shown<'a>(pub(crate) &'a Path);

/// A JSON string, quotes included.
pub(crate) struct Json<'a>(pub(crate) &'a str);

/// The text of an XML element. What XML 1.0 cannot hold becomes `<char code="27"/>`.
pub(crate) struct XmlText<'a>(pub(crate) &'a str);

/// The text of an HTML element. What cannot be seen, but for a tab and an LF, becomes an escape.
pub(crate) struct HtmlText<'a>(pub(crate) &'a str);

/// The value of an XML attribute, quotes included. What XML 1.0 cannot hold becomes U+FFFD.
pub(crate) struct XmlValue<'a>(pub(crate) &'a str);

impl Display for Shown<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Escaped(&self.0.to_string_lossy()).fmt(f)
    }
}

impl Display for Json<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        self.0.chars().try_for_each(|c| match c {
            '"' | '\\' => write!(f, "\\{c}"),
            '\n' => f.write_str("\\n"),
            '\r' => f.write_str("\\r"),
            '\t' => f.write_str("\\t"),
            _ if is_hidden(c) => c.encode_utf16(&mut [0; 2]).iter().try_for_each(|unit| write!(f, "\\u{unit:04x}")),
            _ => f.write_char(c),
        })?;
        f.write_char('"')
    }
}

impl Display for XmlText<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| if is_xml(c) { xml(f, c) } else { write!(f, "<char code=\"{}\"/>", c as u32) })
    }
}

impl Display for HtmlText<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '\n' | '\t' => f.write_char(c),
            _ => visible(c.encode_utf8(&mut [0; 4])).chars().try_for_each(|c| xml(f, c)),
        })
    }
}

/// `text` with an escape for each character that cannot be seen, or that XML cannot hold.
pub(crate) fn visible(text: &str) -> String {
    Escaped(text).to_string().replace('\u{FFFE}', "\\u{FFFE}").replace('\u{FFFF}', "\\u{FFFF}")
}

impl Display for XmlValue<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        self.0.chars().try_for_each(|c| xml(f, if is_xml(c) { c } else { char::REPLACEMENT_CHARACTER }))?;
        f.write_char('"')
    }
}

fn is_xml(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

fn xml(f: &mut Formatter<'_>, c: char) -> fmt::Result {
    match c {
        '<' => f.write_str("&lt;"),
        '>' => f.write_str("&gt;"),
        '&' => f.write_str("&amp;"),
        '"' => f.write_str("&quot;"),
        _ if is_hidden(c) => write!(f, "&#{};", c as u32),
        _ => f.write_char(c),
    }
}
