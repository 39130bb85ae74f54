//! A string in the macros' arguments: a literal, or a call of `concat!`, `env!` or `include_str!`.
//!
//! rustc hands such calls to a macro unexpanded, so they are worked out here.

use std::path::{Path, PathBuf};

use proc_macro2::{Span, TokenTree};

use crate::cursor::Cursor;
use crate::error::{Error, Result};

/// A string as it is written.
pub(crate) struct Text {
    pub(crate) form: Form,
    pub(crate) span: Span,
}

pub(crate) enum Form {
    Literal(String),
    /// `concat!(…)`
    Joined(Vec<Text>),
    /// `env!(name)`, or `env!(name, "the message if it is not set")`
    Variable(Box<Text>, Option<Box<Text>>),
    /// `include_str!(path)`
    Included(Box<Text>),
}

impl Text {
    pub(crate) fn read(input: &mut Cursor) -> Result<Self> {
        if let Some(text) = input.read(|next| Some(Self { form: Form::Literal(literal(next)?), span: next.span() })) {
            return Ok(text);
        }
        let not_a_string = input.expected("string literal");
        let name = input.path().ok().and_then(|path| path.into_iter().last());
        let (Some(name), Some(_), Some(arguments)) = (name, input.sign('!'), input.group()) else {
            return Err(not_a_string);
        };
        let refuse = |message: &str| Error::new(name.span(), message).up_to(arguments.span());
        let read = |item: fn(&mut Cursor) -> Result<Self>| Cursor::inside(&arguments).list(item);
        let form = match name.to_string().as_str() {
            "concat" => Form::Joined(read(Self::piece)?),
            "env" => {
                let mut texts = read(Self::read)?.into_iter().map(Box::new);
                match (texts.next(), texts.next(), texts.next()) {
                    (Some(name), message, None) => Form::Variable(name, message),
                    _ => return Err(refuse("`env!` takes a name, and perhaps a message")),
                }
            }
            "include_str" => match <[Self; 1]>::try_from(read(Self::read)?) {
                Ok([path]) => Form::Included(Box::new(path)),
                Err(_) => return Err(refuse("`include_str!` takes one path")),
            },
            _ => return Err(refuse("of the macros, only `concat!`, `env!` and `include_str!` can stand here")),
        };
        Ok(Self { form, span: arguments.span() })
    }

    /// An argument of `concat!`, which may also be a character, a number, `true` or `false`.
    fn piece(input: &mut Cursor) -> Result<Self> {
        let is_negative = input.sign('-').is_some();
        let piece = input.read(|next| {
            let written = next.to_string();
            let text = match written.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
                _ if is_negative => format!("-{}", number(&written)?),
                Some(character) => unescape(character)?,
                None if written == "true" || written == "false" => written,
                None => number(&written)?,
            };
            Some(Self { form: Form::Literal(text), span: next.span() })
        });
        match piece {
            Some(piece) => Ok(piece),
            None if is_negative => Err(input.expected("number")),
            None => Self::read(input),
        }
    }

    /// The folder of the Rust file that has this text, if rustc tells.
    pub(crate) fn folder(&self) -> Option<PathBuf> {
        let file = proc_macro::is_available().then(|| self.span.unwrap().local_file())??;
        std::path::absolute(file).ok()?.parent().map(Path::to_owned)
    }
}

/// The value of a string literal.
fn literal(token: &TokenTree) -> Option<String> {
    let TokenTree::Literal(literal) = token else { return None };
    let written = literal.to_string();
    let (prefix, rest) = written.split_once('"')?;
    let (body, _) = rest.rsplit_once('"')?;
    match prefix.trim_end_matches('#') {
        "" => unescape(body),
        "r" => Some(body.to_owned()),
        _ => None,
    }
}

/// A number as `concat!` writes it: an integer in decimal, a float as it stands, both without `_` and suffix.
fn number(written: &str) -> Option<String> {
    const INTEGERS: [&str; 13] =
        ["", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];
    if !written.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let plain = written.replace('_', "");
    let (radix, rest) = match written.get(..2) {
        Some("0x") => (16, &plain[2..]),
        Some("0o") => (8, &plain[2..]),
        Some("0b") => (2, &plain[2..]),
        _ => (10, &plain[..]),
    };
    let (digits, suffix) = rest.split_at(rest.find(|c: char| !c.is_digit(radix)).unwrap_or(rest.len()));
    if INTEGERS.contains(&suffix) {
        return Some(u128::from_str_radix(digits, radix).ok()?.to_string());
    }
    let float = plain.strip_suffix("f32").or(plain.strip_suffix("f64")).unwrap_or(&plain);
    float.parse::<f64>().is_ok().then(|| float.to_owned())
}

fn unescape(mut rest: &str) -> Option<String> {
    let of_code = |digits: &str| char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?);
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        value += plain;
        let (letter, after) = escape.split_at_checked(1)?;
        let (character, after) = match letter {
            "n" => (Some('\n'), after),
            "r" => (Some('\r'), after),
            "t" => (Some('\t'), after),
            "0" => (Some('\0'), after),
            "\\" | "'" | "\"" => (letter.chars().next(), after),
            "x" => (Some(of_code(after.get(..2)?)?), &after[2..]),
            "u" => {
                let (digits, after) = after.strip_prefix('{')?.split_once('}')?;
                (Some(of_code(digits)?), after)
            }
            "\n" | "\r" => (None, after.trim_start_matches([' ', '\t', '\n', '\r'])),
            _ => return None,
        };
        value.extend(character);
        rest = after;
    }
    Some(value + rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// rustc's own reading of each literal is the expected value.
    macro_rules! assert_read {
        ($($text:literal)*) => {$(
            let token = stringify!($text).parse::<proc_macro2::TokenStream>().unwrap().into_iter().next().unwrap();
            assert_eq!(literal(&token).as_deref(), Some($text));
        )*};
    }

    #[test]
    fn a_literal_has_the_value_that_rust_gives_it() {
        assert_read! {
            "" "é\n\r\t\0\\n\'\"" "\x41\x7f0" "\u{e9}\u{1_F600}}" r"\n" r##"a"#b"## "a\
                b"
        }
    }

    fn pieces(arguments: &str) -> Option<String> {
        let pieces = Cursor::new(arguments.parse().unwrap()).list(Text::piece).ok()?;
        pieces.into_iter().map(|piece| if let Form::Literal(text) = piece.form { Some(text) } else { None }).collect()
    }

    #[test]
    fn concat_takes_the_literals_that_rusts_takes() {
        macro_rules! assert_joined {
            ($($piece:expr),*) => {$(
                assert_eq!(pieces(stringify!($piece)).as_deref(), Some(concat!($piece)));
            )*};
        }
        assert_joined!("a", 'b', true, false, 1, -1, -0, 1_000, 7u8, 7_isize, 0xff, -0x10, 0x1f32, 0o17, 0b11u8);
        assert_joined!(1.5, -1.50, 1., 1e3, 1.5E-3, 1_0.2_5, 2f32, 2.5_f64);
        for refused in ["-true", "-'a'", "-\"a\"", "--1", "-", "b'a'", "b\"a\"", "1px", "inf"] {
            assert_eq!(pieces(refused), None, "{refused}");
        }
    }

    #[test]
    fn bytes_and_characters_are_no_strings() {
        for token in r#"b"a" br"a" c"a" '"' 1"#.parse::<proc_macro2::TokenStream>().unwrap() {
            assert_eq!(literal(&token), None, "{token}");
        }
    }
}
