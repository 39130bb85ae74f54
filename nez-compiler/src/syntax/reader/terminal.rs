//! Literals, classes, character codes and escapes.

use super::{Read, Reader, scan};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Case, Class, ClassItem, ExprKind, Name};

fn hex_digits(text: &str) -> &str {
    scan::run(text, |c| c.is_ascii_hexdigit())
}

impl Reader<'_> {
    /// Reads text in single or double quotes; `what` says what it is for.
    pub(super) fn string(&mut self, what: &str) -> Read<Name> {
        if self.rest().starts_with(['\'', '"']) { self.quoted() } else { self.stop(self.expected(what)) }
    }

    /// Reads the text in the quotes that start here. Its span includes them.
    pub(super) fn quoted(&mut self) -> Read<Name> {
        let (text, len) = self.decode_quoted()?;
        Ok(Name { text, span: self.token(len) })
    }

    /// The text in the quotes that start here, and its written length.
    pub(super) fn decode_quoted(&mut self) -> Read<(String, usize)> {
        let len = self.delimited_len(self.peek().unwrap_or('\''))?;
        let mut inside = self.span(self.at + 1, self.at + len - 1);
        Ok((std::iter::from_fn(|| self.character(&mut inside)).collect(), len))
    }

    /// The length of the quotes or the class that start here, up to and including `closer`.
    fn delimited_len(&mut self, closer: char) -> Read<usize> {
        if let Some(len) = scan::delimited(self.rest(), closer) {
            return Ok(len);
        }
        let what = match closer {
            ']' => "`[`",
            '"' => "quote `\"`",
            '`' => "backquote",
            _ => "quote `'`",
        };
        let help = if scan::line(self.rest()).contains(&format!("\\{closer}")) {
            "a backslash escapes the character after it; write `\\\\` for a backslash"
        } else {
            "close it on the same line; write `\\n` for a line end"
        };
        let error = Diagnostic::error(self.here(), format!("unclosed {what}")).with_help(help);
        self.at += scan::line(self.rest()).len();
        self.stop(error)
    }

    /// Takes one character or escape from the start of `inside`.
    fn character(&mut self, inside: &mut Span) -> Option<char> {
        let (start, mut chars) = (inside.start, self.text[inside.range()].chars());
        let first = chars.next()?;
        let escaped = if first == '\\' { chars.next() } else { None };
        let rest = chars.as_str();
        inside.start = inside.end - rest.len();
        let Some(escaped) = escaped else { return Some(first) };
        let (digits, len) = match (escaped, rest.strip_prefix('{').map(hex_digits)) {
            ('u', Some(digits)) if rest[1 + digits.len()..].starts_with('}') => (digits, digits.len() + 2),
            ('u', _) => (hex_digits(rest).get(..4).unwrap_or(""), 4),
            // The public XML DTD grammar has `[\xD]`, in which the original Nez reads `\x` as `x`.
            ('x', _) if hex_digits(rest).len() == 1 && self.text[inside.start + 1..].starts_with(']') => {
                return Some('x');
            }
            ('x', _) => (hex_digits(rest).get(..2).unwrap_or(""), 2),
            _ => return Some(simple_escape(escaped)),
        };
        if digits.is_empty() {
            let forms = if escaped == 'x' { "`\\x41`, with two hex digits" } else { "`\\u3042` or `\\u{1F600}`" };
            let span = self.span(start, inside.start + hex_digits(rest).len());
            let error = Diagnostic::error(span, format!("bad escape `{}`", &self.text[span.range()]));
            self.errors.push(error.with_help(format!("it is written like {forms}")));
            return Some(escaped);
        }
        inside.start += len;
        Some(self.scalar(digits, self.span(start, inside.start)))
    }

    /// The character with this hexadecimal code.
    fn scalar(&mut self, digits: &str, span: Span) -> char {
        u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).unwrap_or_else(|| {
            let error = Diagnostic::error(span, format!("`{}` is not a Unicode character", &self.text[span.range()]));
            self.errors.push(error.with_help("codes go up to 10FFFF, and leave out the surrogates D800 to DFFF"));
            char::REPLACEMENT_CHARACTER
        })
    }

    /// Whether a number or `U+3042` starts here.
    pub(super) fn at_code(&self) -> bool {
        let is_code = |rest| hex_digits(rest).len() >= 4 && hex_digits(rest) == scan::run(rest, scan::is_name_char);
        self.peek().is_some_and(|c| c.is_ascii_digit()) || self.rest().strip_prefix("U+").is_some_and(is_code)
    }

    pub(super) fn code(&mut self) -> Read<ExprKind> {
        let rest = self.rest();
        let prefix = if rest.starts_with("0x") || rest.starts_with("U+") { 2 } else { 0 };
        let digits = scan::run(&rest[prefix..], scan::is_name_char);
        let span = self.token(prefix + digits.len());
        if prefix > 0 && !digits.is_empty() && hex_digits(digits) == digits {
            return Ok(ExprKind::Literal(self.scalar(digits, span).into(), Case::Exact));
        }
        let written = &self.text[span.range()];
        self.stop(if written.len() > 2 && written.chars().all(|c| "01xX".contains(c)) {
            Diagnostic::error(span, format!("bit patterns such as `{written}` are not supported"))
                .with_help("input is text, and byte input is not supported; use a class such as `[\\x40-\\x7F]`")
        } else {
            Diagnostic::error(span, format!("expected an expression, found `{written}`"))
                .with_help("write `'1'` for text, `0x41` for a character's code, or `e{3}` for a count")
        })
    }

    pub(super) fn class(&mut self) -> Read<Class> {
        let len = self.delimited_len(']')?;
        let negated = self.rest().starts_with("[^");
        let mut inside = self.span(self.at + 1 + usize::from(negated), self.at + len - 1);
        let mut items = Vec::new();
        loop {
            let start = inside.start;
            let Some(item) = self.property(&mut inside).or_else(|| self.range(&mut inside)) else { break };
            items.push((item, self.span(start, inside.start)));
        }
        self.token(len);
        Ok(Class { negated, items })
    }

    /// Takes `\p{Name}` or `\P{Name}` from the start of `inside`.
    fn property(&mut self, inside: &mut Span) -> Option<ClassItem> {
        let text = &self.text[inside.range()];
        let item = property_kind(text)?;
        let Some((name, _)) = text[3..].split_once('}') else {
            let error = Diagnostic::error(self.span(inside.start, inside.start + 3), "unclosed `{` of a property");
            self.errors.push(error.with_help("a property is written like `[\\p{Letter}]`"));
            inside.start = inside.end;
            return None;
        };
        inside.start += name.len() + 4;
        Some(item(name.into()))
    }

    /// Takes `a-z`, or one character, from the start of `inside`. A `-` with nothing to end a range is itself.
    fn range(&mut self, inside: &mut Span) -> Option<ClassItem> {
        let low = self.character(inside)?;
        match self.text[inside.range()].strip_prefix('-') {
            Some(after) if !after.is_empty() && property_kind(after).is_none() => {
                inside.start += 1;
                Some(ClassItem::Range(low, self.character(inside)?))
            }
            _ => Some(ClassItem::Range(low, low)),
        }
    }
}

fn property_kind(text: &str) -> Option<fn(String) -> ClassItem> {
    match text.get(..3)? {
        "\\p{" => Some(ClassItem::Property),
        "\\P{" => Some(ClassItem::NotProperty),
        _ => None,
    }
}

fn simple_escape(escaped: char) -> char {
    match escaped {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'f' => '\x0C',
        'v' => '\x0B',
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1B',
        other => other,
    }
}
