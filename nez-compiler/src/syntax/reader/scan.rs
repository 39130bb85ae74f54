//! Looks ahead in the text without reading it.

/// The ways in which other tools write a rule's `=`.
pub const FOREIGN_EQUALS: [&str; 5] = ["<-", "::=", ":=", "->", "←"];

pub(super) fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// The longest start of `text` whose characters all pass.
pub(super) fn run(text: &str, passes: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !passes(c)).unwrap_or(text.len())]
}

/// The name that `text` starts with, or nothing.
pub(super) fn name(text: &str) -> &str {
    if text.starts_with(|c: char| c.is_ascii_digit()) { "" } else { run(text, is_name_char) }
}

/// The first line, without its end.
pub(super) fn line(text: &str) -> &str {
    &text[..text.find('\n').unwrap_or(text.len())]
}

/// `text` after the white space that starts its first line.
pub(super) fn after_blanks(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_whitespace() && c != '\n')
}

/// Whether only white space stands before `at` on its line.
pub(super) fn starts_line(text: &str, at: usize) -> bool {
    text[..at].chars().rev().take_while(|&c| c != '\n').all(char::is_whitespace)
}

/// The length of the whole comment that `text` starts with.
pub(super) fn comment(text: &str) -> Option<usize> {
    if text.starts_with("//") { Some(line(text).len()) } else { Some(text.strip_prefix("/*")?.find("*/")? + 4) }
}

/// `text` after white space and comments.
pub(super) fn after_layout(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let Some(len) = comment(text) else { return text };
        text = &text[len..];
    }
}

/// The length up to and including the unescaped `closer` that answers the first character, if it
/// is on the same line.
pub(super) fn delimited(text: &str, closer: char) -> Option<usize> {
    let mut chars = text.char_indices().skip(1).take_while(|&(_, c)| c != '\n');
    while let Some((at, c)) = chars.next() {
        if c == closer {
            return Some(at + 1);
        } else if c == '\\' {
            chars.next();
        }
    }
    None
}

/// Whether `text` starts with `Name(X, Y) [annotation] =`, in which only the name and `=` must stand.
pub(super) fn is_rule_head(text: &str) -> bool {
    after_signature(text).is_some_and(|rest| {
        rest.starts_with('=') && !rest.starts_with("=>") || FOREIGN_EQUALS.iter().any(|sign| rest.starts_with(sign))
    })
}

/// `text` after `Name(X, Y) [annotation]`, if it starts so.
fn after_signature(text: &str) -> Option<&str> {
    let len = if text.starts_with('"') { delimited(text, '"')? } else { name(text).len() };
    let mut rest = after_layout(text.get(len..).filter(|_| len > 0)?);
    if rest.starts_with('(') {
        while rest.starts_with(['(', ',']) {
            rest = after_layout(&rest[1..]);
            rest = after_layout(&rest[name(rest).len()..]);
            if rest.starts_with('(') {
                return None;
            }
        }
        rest = after_layout(rest.strip_prefix(')')?);
    }
    while rest.starts_with('[') {
        rest = after_layout(&rest[delimited(rest, ']')?..]);
    }
    Some(rest)
}

/// Whether `text` starts with a declaration. A reserved word that starts none is left to be
/// refused as a name.
pub(super) fn is_declaration(text: &str) -> bool {
    let word = name(text);
    let after = &text[word.len()..];
    let starts_name = |text: &str| text.starts_with('"') || !name(text).is_empty();
    is_rule_head(text)
        || match word {
            "public" | "inline" => starts_name(after_layout(after)),
            "import" => after_layout(after).starts_with('*') || starts_name(after_layout(after)),
            "example" => after_blanks(after).starts_with('!') || starts_name(after_blanks(after)),
            "format" => after_blanks(after).starts_with('#'),
            _ => false,
        }
}

/// What someone who wrote the start of `text` out of habit should write.
pub(super) fn habit(text: &str) -> Option<&'static str> {
    Some(match text.chars().next()? {
        '^' if text[1..].starts_with(['"', '\'']) => "to ignore case, write `'text'i`",
        '^' if text[1..].starts_with('[') => "for any other character, write `[^a-z]`",
        '#' => "a comment starts with `//`, and a tag is written `#Name`",
        ':' => "a rule is written `Name = e`, and a labelled child `$label(e)`",
        ',' => "the items of a sequence stand side by side, with no comma",
        '‘' | '’' | '“' | '”' => "use straight quotes: `'text'`",
        '*' | '+' | '?' => "a suffix follows its expression; to match the character, put it in quotes",
        c if c.is_alphabetic() && !c.is_ascii() => "names are made of ASCII letters, digits and `_`",
        _ => return None,
    })
}
