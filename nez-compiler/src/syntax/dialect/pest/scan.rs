//! pest's tokens. Taking a token also takes the white space and the comments after it.

use nez_runtime::__private::Escaped;

use super::super::scanner::Result;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::Name;

#[derive(Clone, Copy)]
struct Cursor<'a> {
    file: FileId,
    text: &'a str,
    /// Where the next token starts.
    at: usize,
}

pub(super) struct Scanner<'a> {
    cursor: Cursor<'a>,
    /// Where the last token ends.
    end: usize,
    pub(super) comments: Vec<Span>,
}

impl<'a> Cursor<'a> {
    fn rest(self) -> &'a str {
        &self.text[self.at..]
    }

    fn span(self, length: usize) -> Span {
        Span { file: self.file, start: self.at, end: self.at + length }
    }
}

fn word(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len())]
}

/// The length of the comment that `text` starts with, if it is closed. Block comments nest.
fn comment(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let (mut depth, mut at) = (0usize, 0);
    while at == 0 || depth > 0 {
        (depth, at) = match text.as_bytes()[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] if depth > 0 => (depth - 1, at + 2),
            [_, ..] if depth > 0 => (depth, at + 1),
            _ => return None,
        };
    }
    Some(at)
}

impl<'a> Scanner<'a> {
    pub(super) fn new(file: FileId, text: &'a str) -> Self {
        let mut scanner = Self { cursor: Cursor { file, text, at: 0 }, end: 0, comments: Vec::new() };
        scanner.take(0);
        scanner
    }

    pub(super) fn rest(&self) -> &'a str {
        self.cursor.rest()
    }

    /// The next word, or else the next character.
    pub(super) fn here(&self) -> Span {
        self.cursor.span(word(self.rest()).len().max(self.rest().chars().next().map_or(0, char::len_utf8)))
    }

    /// From `start` to the end of the last token.
    pub(super) fn since(&self, start: Span) -> Span {
        Span { end: self.end.max(start.start), ..start }
    }

    fn take(&mut self, length: usize) -> Span {
        let token = self.cursor.span(length);
        (self.cursor.at, self.end) = (token.end, token.end);
        loop {
            self.cursor.at = self.cursor.text.len() - self.rest().trim_start().len();
            let Some(length) = comment(self.rest()) else { return token };
            self.comments.push(self.cursor.span(length));
            self.cursor.at += length;
        }
    }

    pub(super) fn eat(&mut self, token: &str) -> Option<Span> {
        self.rest().starts_with(token).then(|| self.take(token.len()))
    }

    pub(super) fn expect(&mut self, token: &str) -> Result<Span> {
        self.eat(token).ok_or_else(|| self.expected(&format!("`{token}`")).into())
    }

    pub(super) fn name(&mut self) -> Option<Name> {
        let text = word(self.rest());
        text.starts_with(|c: char| !c.is_ascii_digit())
            .then(|| Name { text: text.to_owned(), span: self.take(text.len()) })
    }

    /// Digits, maybe after a `-`.
    pub(super) fn number<T: std::str::FromStr>(&mut self) -> Result<Option<T>> {
        let rest = self.rest();
        let unsigned = rest.strip_prefix('-').unwrap_or(rest);
        let after = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
        if after.len() == unsigned.len() {
            return Ok(None);
        }
        let span = self.take(rest.len() - after.len());
        let number = self.cursor.text[span.range()].parse();
        number.map(Some).map_err(|_| Diagnostic::error(span, "this number is out of range").into())
    }

    /// The text between two `quote`s, if one comes next. It may hold line ends.
    pub(super) fn quoted(&mut self, quote: char) -> Result<Option<Name>> {
        if !self.rest().starts_with(quote) {
            return Ok(None);
        }
        let (mut text, mut inside) = (String::new(), Cursor { at: self.cursor.at + 1, ..self.cursor });
        loop {
            let (c, length) = match inside.rest().chars().next() {
                None => return Err(Diagnostic::error(self.cursor.span(1), format!("unclosed `{quote}`")).into()),
                Some(c) if c == quote => break,
                Some('\\') => escape(inside)?,
                Some(c) => (c, c.len_utf8()),
            };
            text.push(c);
            inside.at += length;
        }
        Ok(Some(Name { text, span: self.take(inside.at + 1 - self.cursor.at) }))
    }

    /// The `///` lines since the last token.
    pub(super) fn doc(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for comment in &self.comments[self.comments.partition_point(|comment| comment.start < self.end)..] {
            let line = self.cursor.text[comment.range()].strip_prefix("///");
            lines.extend(line.map(|line| line.strip_prefix([' ', '\t']).unwrap_or(line).to_owned()));
        }
        lines
    }

    /// Whether a name and a `=` come next.
    pub(super) fn at_rule(&self) -> bool {
        let name = word(self.rest());
        !name.is_empty() && self.rest()[name.len()..].trim_start().starts_with('=')
    }

    /// After an error in the rule at `start`: goes on at the next line that starts a rule.
    pub(super) fn skip_to_rule(&mut self, start: Span) {
        self.comments.truncate(self.comments.partition_point(|comment| comment.start < start.start));
        self.cursor.at = start.start;
        while !self.rest().is_empty() && (self.cursor.at == start.start || !self.at_rule()) {
            let is_in_comment = self.rest().starts_with("/*");
            self.take(self.rest().find('\n').filter(|_| !is_in_comment).unwrap_or(self.rest().len()));
        }
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let last = self.cursor.text[..self.end].char_indices().next_back().map_or(0, |(at, _)| at);
        let behind = Span { file: self.cursor.file, start: last, end: self.end };
        match &self.cursor.text[self.here().range()] {
            _ if self.rest().starts_with("/*") => Diagnostic::error(self.cursor.span(2), "unclosed comment `/*`"),
            "" => Diagnostic::error(behind, format!("expected {what}, found the end of the file")),
            _ if self.at_rule() => Diagnostic::error(behind, format!("expected {what} after this")),
            found => Diagnostic::error(self.here(), format!("expected {what}, found `{}`", Escaped(found))),
        }
    }
}

/// The character that the backslash at `cursor` starts, and its written length.
fn escape(cursor: Cursor<'_>) -> Result<(char, usize)> {
    let rest = &cursor.rest()[1..];
    let code =
        |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?);
    let found = match rest.chars().next() {
        Some(c @ ('"' | '\'' | '\\')) => Some((c, 2)),
        Some('n') => Some(('\n', 2)),
        Some('r') => Some(('\r', 2)),
        Some('t') => Some(('\t', 2)),
        Some('0') => Some(('\0', 2)),
        Some('x') => rest.get(1..3).and_then(code).map(|c| (c, 4)),
        _ => rest.strip_prefix("u{").and_then(|inside| {
            let digits = word(inside);
            inside[digits.len()..].starts_with('}').then_some((code(digits)?, digits.len() + r"\u{}".len()))
        }),
    };
    found.ok_or_else(|| {
        let span = cursor.span(1 + rest.chars().next().map_or(0, char::len_utf8));
        let help = r#"the escapes are `\n`, `\r`, `\t`, `\0`, `\\`, `\"`, `\'`, `\x41` and `\u{1F600}`"#;
        Diagnostic::error(span, "this escape names no character").with_help(help).into()
    })
}
