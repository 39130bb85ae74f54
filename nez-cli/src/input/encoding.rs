//! Turns bytes into text, and text back into the form that it was saved in.

use std::borrow::Cow;
use std::fmt;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use nez_compiler::source::location_after;
use nez_runtime::{LineIndex, Location};

const MARK: &str = "\u{FEFF}";

/// The option `--encoding`.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(crate) struct Decoding {
    /// The encoding of files without a byte-order mark, such as shift_jis or windows-1252 [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = by_name)]
    encoding: Option<&'static Encoding>,
}

/// How a file was saved.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Form {
    encoding: &'static Encoding,
    mark: &'static str,
}

/// Why bytes are not text, and what to do about it.
#[derive(Debug)]
pub(crate) struct Malformed {
    /// How many bytes of UTF-8 the text before the bad byte has.
    pub(crate) offset: usize,
    pub(crate) location: Location,
    pub(crate) reason: String,
    /// The place in a grammar, whose lines may also end in CR.
    in_grammar: Location,
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {}, {}", self.location, self.reason)
    }
}

impl std::error::Error for Malformed {}

fn by_name(name: &str) -> Result<&'static Encoding, &'static str> {
    let find = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
    let found = find(name).or_else(|| find(&name.replace('_', "-"))).or_else(|| find(&name.replace(['-', '_'], "")));
    found.ok_or("no such encoding; some names are utf-8, utf-16le, windows-1252, iso-8859-2, shift_jis and gbk")
}

impl Decoding {
    /// The text of an input.
    pub(crate) fn input(self, bytes: &[u8]) -> Result<String, Malformed> {
        self.decode(bytes).map(|(text, _)| text)
    }

    /// The text of a grammar. One that is UTF-8 is read so, since the option may be meant for the inputs.
    pub(crate) fn grammar(self, bytes: &[u8]) -> Result<(String, Form), Malformed> {
        let decoded = Self::default().decode(bytes).or_else(|_| self.decode(bytes));
        decoded.map_err(|bad| Malformed { location: bad.in_grammar, ..bad })
    }

    fn decode(self, bytes: &[u8]) -> Result<(String, Form), Malformed> {
        if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] = bytes {
            return Err(Malformed::after("", "the text is UTF-32, which is not supported; save it as UTF-8".into()));
        }
        let (encoding, mark, bytes) = match (Encoding::for_bom(bytes), self.encoding) {
            (Some((encoding, len)), _) => (encoding, MARK, &bytes[len..]),
            (None, Some(encoding)) => (encoding, "", bytes),
            (None, None) => {
                refuse_unmarked_utf16(bytes)?;
                (UTF_8, "", bytes)
            }
        };
        let text = match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
            Some(text) => for_reader(mark, text.into_owned()),
            None => return Err(first_bad_byte(encoding, mark, bytes)),
        };
        Ok((text, Form { encoding, mark }))
    }
}

/// The `text` after a file's `mark`. Whatever reads it skips one mark itself, so if a second one
/// starts the text, the first has to stay.
fn for_reader(mark: &str, text: String) -> String {
    if text.starts_with(MARK) { mark.to_owned() + &text } else { text }
}

/// Latin text in UTF-16 is valid UTF-8 too, with a NUL beside each letter.
fn refuse_unmarked_utf16(bytes: &[u8]) -> Result<(), Malformed> {
    let (units, rest) = bytes.as_chunks::<2>();
    let units = &units[..units.len().min(1000)];
    for (name, high) in [("utf-16le", 1), ("utf-16be", 0)] {
        let latin = units.iter().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count();
        if rest.is_empty() && latin >= 4 && 2 * latin > units.len() {
            let reason = format!(
                "the text looks like UTF-16 without a byte-order mark; pass --encoding {name}, or else --encoding utf-8"
            );
            return Err(Malformed::after("", reason));
        }
    }
    Ok(())
}

fn first_bad_byte(encoding: &'static Encoding, mark: &str, bytes: &[u8]) -> Malformed {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut before = String::with_capacity(3 * bytes.len() + 16);
    let at = match decoder.decode_to_string_without_replacement(bytes, &mut before, true) {
        (DecoderResult::Malformed(len, beyond), read) => read.saturating_sub(usize::from(len) + usize::from(beyond)),
        (_, read) => read,
    };
    let byte = bytes.get(at).copied().unwrap_or_default();
    let advice = if mark.is_empty() {
        "name the encoding with --encoding"
    } else {
        "the file's byte-order mark names that encoding"
    };
    Malformed::after(
        &for_reader(mark, before),
        format!("the byte 0x{byte:02X} is not valid {}; {advice}", encoding.name()),
    )
}

impl Malformed {
    fn after(text: &str, reason: String) -> Self {
        Self {
            offset: text.len(),
            location: LineIndex::new(text).location(text.len()),
            reason,
            in_grammar: location_after(text),
        }
    }
}

impl Form {
    pub(crate) const UTF_8: Self = Self { encoding: &encoding_rs::UTF_8_INIT, mark: "" };

    /// The bytes of `text`; `None` if the encoding lacks one of its characters.
    pub(crate) fn encode(self, text: &str) -> Option<Vec<u8>> {
        let text = [self.mark, text].concat();
        // The library only reads these two.
        if self.encoding == UTF_16LE {
            return Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        let (bytes, _, is_lossy) = self.encoding.encode(&text);
        (!is_lossy).then(|| Cow::into_owned(bytes))
    }
}
