//! Cuts any text into tokens. It never fails, and what is unclosed ends with its line.

use std::ops::Range;

use nez_compiler::syntax::Dialect;

/// What a token looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Comment,
    /// In quotes or backquotes, with an `i` after it.
    Text,
    Class,
    /// A count, or a character's code.
    Number,
    Word,
    /// `#Name` or `:Name`
    Tag,
    /// `$name`, or pest's `#name`
    Label,
    /// `<name`
    Operator,
    /// Mouse's `{action}`.
    Action,
    Sign,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) range: Range<usize>,
}

pub(super) fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// The tokens in a range of `text`.
pub(super) fn tokens(text: &str, range: Range<usize>, dialect: Dialect) -> impl Iterator<Item = Token> {
    let (text, mut at) = (&text[..range.end], range.start);
    std::iter::from_fn(move || next(text, at, dialect).inspect(|token| at = token.range.end))
}

/// The tokens of a tree in printed form, where a bracket starts no class.
pub(super) fn tree_tokens(text: &str, range: Range<usize>) -> impl Iterator<Item = Token> {
    let (text, mut at) = (&text[..range.end], range.start);
    std::iter::from_fn(move || {
        let start = text.len() - text[at..].trim_start().len();
        let bracket = text[start..].starts_with('[').then(|| Token { kind: Kind::Sign, range: start..start + 1 });
        bracket.or_else(|| next(text, start, Dialect::Nez)).inspect(|token| at = token.range.end)
    })
}

/// The first token from `at` on.
fn next(text: &str, at: usize, dialect: Dialect) -> Option<Token> {
    let rest = text[at..].trim_start();
    let first = rest.chars().next()?;
    let after = &rest[first.len_utf8()..];
    let (is_nez, is_mouse) = (dialect == Dialect::Nez, dialect == Dialect::Mouse);
    let (kind, len) = match first {
        '/' if after.starts_with('/') => (Kind::Comment, run(rest, |c| c != '\n')),
        '/' if after.starts_with('*') => (Kind::Comment, rest[2..].find("*/").map_or(rest.len(), |end| end + 4)),
        '\'' | '"' | '`' => {
            let len = delimited(rest, first);
            let is_caseless = is_nez && &rest[len..][..run(&rest[len..], is_name_char)] == "i";
            (Kind::Text, len + usize::from(is_caseless))
        }
        '[' => (Kind::Class, delimited(rest, ']')),
        '\\' if !is_nez => {
            let len = if after.starts_with('u') { run(after, |c| c == 'u' || c.is_ascii_hexdigit()).min(5) } else { 0 };
            (Kind::Text, 1 + len.max(after.chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8)))
        }
        '<' if is_mouse => (Kind::Text, delimited(rest, '>')),
        '{' if is_mouse => (Kind::Action, delimited(rest, '}')),
        '<' if is_nez && after.starts_with(is_name_char) => (Kind::Operator, 1 + run(after, is_name_char)),
        '#' | ':' if is_nez && after.starts_with(is_name_char) => {
            (Kind::Tag, 1 + run(after, |c| is_name_char(c) || c == '$'))
        }
        '#' if dialect == Dialect::Pest && after.starts_with(is_name_char) => {
            (Kind::Label, 1 + run(after, is_name_char))
        }
        '$' if is_nez && after.starts_with(is_name_char) => (Kind::Label, 1 + run(after, is_name_char)),
        'U' if is_nez && after.starts_with('+') && run(&after[1..], |c| c.is_ascii_hexdigit()) >= 4 => {
            (Kind::Number, 2 + run(&after[1..], |c| c.is_ascii_hexdigit()))
        }
        '0'..='9' => (Kind::Number, run(rest, is_name_char)),
        // A `_` is Mouse's wildcard, unless it stands inside a name.
        _ if is_mouse && is_name_char(first) => match rest[..run(rest, is_name_char)].trim_end_matches('_') {
            word if first != '_' => (Kind::Word, word.len()),
            _ => (Kind::Sign, 1),
        },
        _ if is_name_char(first) => (Kind::Word, run(rest, is_name_char)),
        _ => (Kind::Sign, first.len_utf8()),
    };
    let start = text.len() - rest.len();
    Some(Token { kind, range: start..start + len })
}

/// The length of the longest start of `text` whose characters all pass.
fn run(text: &str, passes: impl Fn(char) -> bool) -> usize {
    text.find(|c| !passes(c)).unwrap_or(text.len())
}

/// The length up to and including the `closer` that answers the first character, or else of the line.
fn delimited(text: &str, closer: char) -> usize {
    let mut is_escaped = true;
    for (at, c) in text.char_indices() {
        match c {
            '\n' => return at,
            _ if c == closer && !is_escaped => return at + 1,
            _ => is_escaped = c == '\\' && !is_escaped,
        }
    }
    text.len()
}
