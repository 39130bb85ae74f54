//! `[\d]`: an escape means something else in Rust or in regular expressions.
//!
//! The readers take an escape that they do not know for the character after the backslash, so only
//! the text still shows it. Outside comments, every backslash in a rule starts an escape.

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::source::Span;
use nez_compiler::syntax::{Dialect, ExprKind, Rule};

use super::Context;

/// What an escape stands in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Quotes,
    Class,
    Backquotes,
}

/// What an escape means elsewhere.
enum Meaning {
    Character(char),
    /// Any character of the class with these contents.
    OneOf(&'static str, String),
    /// Any character outside it.
    NoneOf(&'static str, String),
    /// Its description, and how to say it in a PEG.
    Other(&'static str, &'static str),
}

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    for ((_, source), file) in context.sources.iter().zip(&context.files) {
        let dialect = Dialect::of(&source.path);
        // The other readers refuse the escapes that they do not know.
        if matches!(dialect, Dialect::Nez | Dialect::Mouse) {
            for rule in file.rules() {
                check_rule(rule, &source.text, &file.comments, dialect, &mut findings);
            }
        }
    }
    findings
}

fn check_rule(rule: &Rule, text: &str, comments: &[Span], dialect: Dialect, findings: &mut Vec<Diagnostic>) {
    if !text[rule.span.range()].contains('\\') {
        return;
    }
    let terminals = terminals(rule);
    let mut at = rule.span.start;
    while let Some(distance) = text.get(at..rule.span.end).and_then(|rest| rest.find('\\')) {
        let start = at + distance;
        if let Some(ignored) = around(comments, start).or_else(|| around(&rule.annotations, start)) {
            at = ignored.end;
            continue;
        }
        let next = terminals.partition_point(|(span, _)| span.end <= start);
        let place = terminals.get(next).filter(|(span, _)| span.start <= start).map_or(Place::Quotes, |it| it.1);
        let (before, after) = (&text[at..start], &text[start + 1..rule.span.end]);
        let found = match dialect {
            Dialect::Mouse => in_mouse(after, before, place),
            _ => in_nez(after, before, place),
        };
        if let Some((len, meaning)) = found {
            let span = Span { start, end: start + 1 + len, ..rule.span };
            findings.push(report(span, &text[span.range()], meaning, place, dialect));
        }
        at = start + 1 + after.chars().next().map_or(0, char::len_utf8);
    }
}

/// The classes and replacement texts of a rule, in order.
fn terminals(rule: &Rule) -> Vec<(Span, Place)> {
    let mut found: Vec<(Span, Place)> = Vec::new();
    for expr in rule.body.descendants() {
        let place = match expr.kind {
            ExprKind::Class(_) => Place::Class,
            ExprKind::Text(_) => Place::Backquotes,
            _ => continue,
        };
        // Mouse's until-loop is a copy of its end, the body, and the end.
        let index = found.partition_point(|(span, _)| span.start < expr.span.start);
        found.insert(index, (expr.span, place));
    }
    found
}

/// The one of the ordered `spans` that holds `at`.
fn around(spans: &[Span], at: usize) -> Option<Span> {
    spans.get(spans.partition_point(|span| span.end <= at)).filter(|span| span.start <= at).copied()
}

/// The length and the foreign meaning of the escape that is `after` a backslash. `before` is what
/// stands between it and the previous escape.
fn in_nez(after: &str, before: &str, place: Place) -> Option<(usize, Meaning)> {
    match after.as_bytes() {
        [b'x', _, b']', ..] => Some((2, code(&after[1..2], 16)?)),
        [b'p' | b'P', b'{', ..] if place == Place::Class => None,
        _ => in_both(after, before, place),
    }
}

/// As [`in_nez`]. Mouse has fewer escapes.
fn in_mouse(after: &str, before: &str, place: Place) -> Option<(usize, Meaning)> {
    let control = match after.chars().next()? {
        'x' => return Some((3, code(after.get(1..3)?, 16)?)),
        'a' => '\x07',
        'b' if !is_word_boundary(after, before, place) => '\x08',
        'e' => '\x1B',
        'v' => '\x0B',
        _ => return in_both(after, before, place),
    };
    Some((1, Meaning::Character(control)))
}

fn in_both(after: &str, before: &str, place: Place) -> Option<(usize, Meaning)> {
    let letter = after.chars().next().filter(char::is_ascii_alphanumeric)?;
    let rest = &after[1..];
    let braced = rest.strip_prefix('{').and_then(|rest| rest.split_once('}')).map(|(inside, _)| inside);
    let braced = braced.filter(|name| name.chars().all(|c| c.is_ascii_alphanumeric() || " _-=+".contains(c)));
    let class = |what, contents: &str| match letter.is_ascii_lowercase() {
        true => Meaning::OneOf(what, contents.into()),
        false => Meaning::NoneOf(what, contents.into()),
    };
    let octal = after.bytes().take(3).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
    Some(match (letter, braced) {
        ('d' | 'D', _) => (1, class("a digit", "0-9")),
        ('w' | 'W', _) => (1, class("a letter, a digit or `_`", "a-zA-Z0-9_")),
        ('s' | 'S', _) => (1, class("white space", r" \t\r\n\f")),
        ('h' | 'H', _) => (1, class("a space or a tab", r" \t")),
        ('p' | 'P', _) => {
            let name = braced.or_else(|| rest.get(..1).filter(|name| "CLMNPSZ".contains(name)))?;
            let len = 1 + name.len() + 2 * usize::from(braced.is_some());
            (len, Meaning::OneOf("a Unicode property", format!("\\{letter}{{{name}}}")))
        }
        ('0'..='7', _) if letter == '0' || octal > 1 || place == Place::Class => (octal, code(&after[..octal], 8)?),
        ('o', Some(digits)) => (digits.len() + 3, code(digits, 8)?),
        ('U', Some(digits)) => (digits.len() + 3, code(digits, 16)?),
        ('U', None) => (9, code(rest.get(..8)?, 16)?),
        ('c', _) => (2, Meaning::Character((rest.bytes().next().filter(u8::is_ascii_uppercase)? & 0x1F).into())),
        ('N', Some(name)) => (name.len() + 3, Meaning::Other("a character's name", "write the character itself")),
        _ if place != Place::Quotes => return None,
        ('b', _) if !is_word_boundary(after, before, place) => return None,
        ('k', _) if !rest.starts_with(['<', '{']) => return None,
        _ => (1, operator(letter)?),
    })
}

/// The escapes of regular expressions that are no characters.
fn operator(letter: char) -> Option<Meaning> {
    Some(match letter {
        'b' => Meaning::Other("the edge of a word", "end a word with `![a-zA-Z0-9_]`, after the quotes"),
        'B' => Meaning::Other("a place inside a word", "test for more of it with `&[a-zA-Z0-9_]`, after the quotes"),
        'A' | 'G' => Meaning::Other("the start of the match", "remove it: a rule matches only where it is called"),
        'z' | 'Z' => Meaning::Other("the end of the input", "write `!.`, outside the quotes"),
        'R' => Meaning::Other("a line end", r#"write `("\r\n" / [\r\n])`, outside the quotes"#),
        'N' => Meaning::NoneOf("a line feed", r"\n".into()),
        'Q' | 'E' => Meaning::Other("an end of quoted text", "remove it: text in quotes is matched as it is"),
        'k' | '1'..='9' => Meaning::Other(
            "an earlier group's text",
            "remember a text with `<symbol A>`, and match it again with `<match A>`",
        ),
        _ => return None,
    })
}

fn code(digits: &str, radix: u32) -> Option<Meaning> {
    char::from_u32(u32::from_str_radix(digits, radix).ok()?).map(Meaning::Character)
}

/// Whether a `\b` stands between a word and a quote, as in `'if\b'`. Elsewhere a backspace is likely meant.
fn is_word_boundary(after: &str, before: &str, place: Place) -> bool {
    const QUOTES: [char; 2] = ['\'', '"'];
    let starts_word = before.ends_with(QUOTES) && after[1..].starts_with(char::is_alphabetic);
    let ends_word = before.ends_with(char::is_alphabetic) && after[1..].starts_with(QUOTES);
    place == Place::Quotes && (starts_word || ends_word)
}

fn report(span: Span, written: &str, meaning: Meaning, place: Place, dialect: Dialect) -> Diagnostic {
    let is_mouse = dialect == Dialect::Mouse;
    let (what, fix) = match meaning {
        Meaning::Character(c) => {
            let spelled = match c as u32 {
                code @ ..0x100 if !is_mouse => format!("\\x{code:02X}"),
                code @ ..0x10000 => format!("\\u{code:04X}"),
                _ if is_mouse => c.into(),
                code => format!("\\u{{{code:X}}}"),
            };
            (format!("the character U+{:04X}", c as u32), format!("write `{spelled}`"))
        }
        Meaning::OneOf(what, contents) if place == Place::Class => {
            (what.into(), format!("write `{contents}` in its place"))
        }
        Meaning::OneOf(what, contents) => (what.into(), format!("write `[{contents}]`, outside the quotes")),
        Meaning::NoneOf(what, contents) => {
            let open = if is_mouse { "^[" } else { "[^" };
            (format!("anything but {what}"), format!("write `{open}{contents}]`, as a class of its own"))
        }
        Meaning::Other(what, fix) => (what.into(), fix.into()),
    };
    // A Mouse grammar has no properties, symbols or `.`.
    let lacks_it = is_mouse && [r"\p{", r"\P{", "<symbol", "!."].iter().any(|form| fix.contains(form));
    let fix = if lacks_it { format!("convert the grammar with `nez convert --to nez`, and {fix}") } else { fix };
    let warning = Diagnostic::warning(Lint::ForeignEscape, span, format!("`{written}` does not mean {what} here"));
    match written {
        r"\b" if !is_mouse => {
            warning.saying("this is a backspace").with_help(fix).with_help(r"for a backspace, write `\x08`")
        }
        _ => warning
            .saying(format!("this is the same as `{}`", &written[1..]))
            .with_help(fix)
            .with_help(r"for a backslash, write `\\`"),
    }
}
