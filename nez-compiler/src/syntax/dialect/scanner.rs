//! The tokens that the dialects share. Taking a token also takes the layout after it.

use super::names::rule_name;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::Name;

/// How deep brackets may nest. The translation adds levels, and must stay within our own cap.
const MAX_NESTING: usize = 16;

pub(super) type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// How a dialect spells what the scanner has to know.
pub(super) struct Lexicon {
    /// What starts a comment that ends with its line.
    pub(super) comments: &'static [&'static str],
    /// What stands between a rule's name and its body, or might out of habit.
    pub(super) arrows: &'static [&'static str],
    /// The length of the name at the start of a text; 0 if there is none.
    pub(super) name_length: fn(&str) -> usize,
}

/// A character between quotes or brackets.
#[derive(Clone, Copy)]
pub(super) struct Spelled {
    pub(super) value: char,
    /// It is written with a backslash, and is not one of the escapes that both dialects have.
    pub(super) escaped: bool,
    pub(super) span: Span,
}

impl Spelled {
    pub(super) fn is_bare(self, c: char) -> bool {
        self.value == c && self.span.range().len() == c.len_utf8()
    }
}

pub(super) struct Scanner<'a> {
    lexicon: &'static Lexicon,
    file: FileId,
    text: &'a str,
    position: usize,
    /// Where the last token ends.
    end: usize,
    depth: usize,
    pub(super) comments: Vec<Span>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(lexicon: &'static Lexicon, file: FileId, text: &'a str) -> Self {
        let mut scanner = Self { lexicon, file, text, position: 0, end: 0, depth: 0, comments: Vec::new() };
        scanner.take(0);
        scanner
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn span(&self, start: usize, length: usize) -> Span {
        Span { file: self.file, start, end: start + length }
    }

    /// The next character.
    pub(super) fn here(&self) -> Span {
        self.span(self.position, self.rest().chars().next().map_or(0, char::len_utf8))
    }

    /// The last character of the last token.
    pub(super) fn behind(&self) -> Span {
        let length = self.text[..self.end].chars().next_back().map_or(0, char::len_utf8);
        self.span(self.end - length, length)
    }

    /// From `start` to the end of the last token.
    pub(super) fn since(&self, start: Span) -> Span {
        Span { end: self.end.max(start.end), ..start }
    }

    fn take(&mut self, length: usize) -> Span {
        let token = self.span(self.position, length);
        (self.position, self.end) = (token.end, token.end);
        loop {
            self.position = self.text.len() - self.rest().trim_start().len();
            let Some(comment) = self.comment_at(self.rest()) else { return token };
            self.comments.push(self.span(self.position, comment.len()));
            self.position += comment.len();
        }
    }

    fn comment_at(&self, text: &'a str) -> Option<&'a str> {
        self.lexicon.comments.iter().any(|marker| text.starts_with(marker)).then(|| text.split('\n').next())?
    }

    pub(super) fn eat(&mut self, token: &str) -> Option<Span> {
        self.rest().starts_with(token).then(|| self.take(token.len()))
    }

    /// Takes the first of `tokens` that comes next, and gives its meaning.
    pub(super) fn eat_one_of<T: Copy>(&mut self, tokens: &[(&str, T)]) -> Option<T> {
        tokens.iter().find(|(token, _)| self.eat(token).is_some()).map(|&(_, meaning)| meaning)
    }

    pub(super) fn word(&mut self) -> Option<Name> {
        let text = &self.rest()[..(self.lexicon.name_length)(self.rest())];
        (!text.is_empty()).then(|| Name { text: text.to_owned(), span: self.take(text.len()) })
    }

    pub(super) fn rule_name(&mut self) -> Option<Name> {
        self.word().map(|word| Name { text: rule_name(&word.text), ..word })
    }

    /// Whether a name and an arrow come next.
    pub(super) fn at_rule(&self) -> bool {
        let length = (self.lexicon.name_length)(self.rest());
        if length == 0 {
            return false;
        }
        let mut after = self.rest()[length..].trim_start();
        while let Some(comment) = self.comment_at(after) {
            after = after[comment.len()..].trim_start();
        }
        self.lexicon.arrows.iter().any(|arrow| after.starts_with(arrow))
    }

    /// After an error in the rule at `start`: goes on to the next line that starts a rule.
    pub(super) fn skip_to_rule(&mut self, start: Span) {
        while !self.rest().is_empty() && (self.position == start.start || !self.at_rule()) {
            self.take(self.rest().find('\n').unwrap_or(self.rest().len()));
        }
    }

    /// The words of the comments that stand on the lines right above the next token.
    pub(super) fn doc(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let mut below = self.position;
        for comment in self.comments.iter().rev().take_while(|comment| comment.start >= self.end) {
            let has_own_line = self.end == 0 || self.text[self.end..comment.start].contains('\n');
            if !has_own_line || self.text[comment.end..below].matches('\n').count() > 1 {
                break;
            }
            below = comment.start;
            let words = self.text[comment.range()].trim_start_matches(['/', '#']).trim();
            lines.extend(words.contains(char::is_alphanumeric).then(|| words.to_owned()));
        }
        lines.reverse();
        lines
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        match self.rest().chars().next() {
            None => Diagnostic::error(self.behind(), format!("expected {what}, found the end of the file")),
            Some(_) if self.at_rule() => Diagnostic::error(self.behind(), format!("expected {what} after this")),
            Some(c) if c.is_ascii_graphic() => Diagnostic::error(self.here(), format!("expected {what}, found `{c}`")),
            Some(c) => Diagnostic::error(self.here(), format!("expected {what}, found `{}`", c.escape_debug())),
        }
    }

    /// Starts what the `(` at `open` holds.
    pub(super) fn enter(&mut self, open: Span) -> Result<()> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return Ok(());
        }
        let error = Diagnostic::error(open, format!("brackets nest more than {MAX_NESTING} deep"));
        Err(error.with_help("move the inner part to a rule of its own").into())
    }

    /// Takes the `)` for the `(` at `open`.
    pub(super) fn leave(&mut self, open: Span) -> Result<Span> {
        self.depth -= 1;
        self.eat(")").ok_or_else(|| self.expected("`)`").with_note(open, "this `(` is never closed").into())
    }

    /// Forgets the brackets that a broken rule left open.
    pub(super) fn begin_rule(&mut self) {
        self.depth = 0;
    }

    /// Takes the characters between `open` and `close`, if `open` comes next.
    pub(super) fn delimited(&mut self, open: &str, close: char) -> Result<Option<Vec<Spelled>>> {
        if !self.rest().starts_with(open) {
            return Ok(None);
        }
        let mut characters = Vec::new();
        let mut at = self.position + open.len();
        while !self.text[at..].starts_with(close) {
            let Some(next) = self.spelled(at)? else {
                let error = Diagnostic::error(self.span(self.position, open.len()), format!("unclosed `{open}`"));
                return Err(error.with_help(format!("add `{close}` before the end of the line")).into());
            };
            at = next.span.end;
            characters.push(next);
        }
        self.take(at + close.len_utf8() - self.position);
        Ok(Some(characters))
    }

    /// Takes a character with a backslash, outside quotes.
    pub(super) fn escape(&mut self) -> Result<Option<Spelled>> {
        let found = if self.rest().starts_with('\\') { self.spelled(self.position)? } else { None };
        Ok(found.inspect(|spelled| _ = self.take(spelled.span.range().len())))
    }

    /// The character that is written at `at`, unless the line ends there.
    fn spelled(&self, at: usize) -> Result<Option<Spelled>> {
        let mut line = self.text[at..].chars().take_while(|&c| c != '\n');
        let (value, escaped, length) = match (line.next(), line.next()) {
            (None, _) | (Some('\\'), None) => return Ok(None),
            (Some('\\'), Some('u')) => return self.unicode(at).map(Some),
            (Some('\\'), Some('n')) => ('\n', false, 2),
            (Some('\\'), Some('r')) => ('\r', false, 2),
            (Some('\\'), Some('t')) => ('\t', false, 2),
            (Some('\\'), Some('f')) => ('\x0C', false, 2),
            (Some('\\'), Some(c)) => (c, true, 1 + c.len_utf8()),
            (Some(c), _) => (c, false, c.len_utf8()),
        };
        Ok(Some(Spelled { value, escaped, span: self.span(at, length) }))
    }

    /// `\uHHHH`, or two of them that are a surrogate pair.
    fn unicode(&self, at: usize) -> Result<Spelled> {
        const LENGTH: usize = r"\uHHHH".len();
        let unit = |at: usize| {
            let digits = self.text.get(at..at + LENGTH)?.strip_prefix(r"\u")?;
            u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
        };
        let units = [at, at + LENGTH].into_iter().map_while(unit);
        match char::decode_utf16(units).next() {
            Some(Ok(value)) => Ok(Spelled { value, escaped: false, span: self.span(at, LENGTH * value.len_utf16()) }),
            Some(Err(_)) => {
                let error = Diagnostic::error(self.span(at, LENGTH), "half of a surrogate pair is not a character");
                Err(error.with_help("write the character itself, or both halves").into())
            }
            None => Err(Diagnostic::error(self.span(at, 2), r"`\u` needs four hexadecimal digits").into()),
        }
    }
}

/// The text that `characters` spell.
pub(super) fn text(characters: &[Spelled]) -> String {
    characters.iter().map(|it| it.value).collect()
}
