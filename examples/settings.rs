//! Loads a TOML file, and lists its integers: `cargo run --example settings -- settings.toml`.
//!
//! The tree is `owned`, so `load` can return it after the text is gone. An integer that does not fit
//! is an error of the parse, at its line and column.

use std::num::ParseIntError;
use std::process::ExitCode;

use toml::ast::{Document, Integer, Pair, Part};
use toml::visit::{self, Visit};

nez::include_grammar!(mod toml = "grammars/toml.nez", owned, visitors, values(Integer: i64 = integer));

fn integer(text: &str) -> Result<i64, ParseIntError> {
    let text = text.replace('_', "");
    let radixes = [("0x", 16), ("0o", 8), ("0b", 2)];
    let prefixed = radixes.into_iter().find_map(|(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)));
    let (digits, radix) = prefixed.unwrap_or((&text, 10));
    i64::from_str_radix(digits, radix)
}

fn load(path: &str) -> Result<Document, String> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    text.parse().map_err(|error: nez::Error| error.report(path, &text).to_string())
}

/// Prints each integer with the last part of its key.
struct Integers<'ast>(&'ast str);

impl<'ast> Visit<'ast> for Integers<'ast> {
    fn visit_pair(&mut self, pair: &'ast Pair) {
        let key = match pair.key.parts.last() {
            Some(Part::Bare(it)) => &it.text,
            Some(Part::Basic(it)) => &it.text,
            Some(Part::Literal(it)) => &it.text,
            None => "",
        };
        visit::visit_pair(&mut Integers(key), pair);
    }

    fn visit_integer(&mut self, integer: &Integer) {
        println!("{} = {}", self.0.escape_debug(), integer.value);
    }
}

fn main() -> ExitCode {
    match std::env::args().nth(1).ok_or_else(|| "usage: settings FILE".to_owned()).and_then(|path| load(&path)) {
        Ok(document) => {
            Integers("").visit_document(&document);
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
