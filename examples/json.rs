//! Prints JSON with indentation: `cargo run --example json -- data.json`, or from standard input.
//!
//! The option `values` decodes numbers and strings, so `1E2` is printed as `100`, and `"\u00e9"` as `"é"`.

use std::borrow::Cow;
use std::io::{self, Write};
use std::process::ExitCode;

use json::ast::Value;

/// Declares the module `json` too.
#[derive(nez::Parser)]
#[nez(grammar = "grammars/json.nez", values(Number: f64, String: Cow<'i, str> = nez::unescape))]
struct Json;

fn write_string(out: &mut impl Write, text: &str) -> io::Result<()> {
    write!(out, "\"")?;
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(out, "{}", c.escape_default())?,
            _ if c.is_control() => write!(out, "\\u{:04x}", u32::from(c))?,
            _ => write!(out, "{c}")?,
        }
    }
    write!(out, "\"")
}

fn write_value(out: &mut impl Write, value: &Value, indent: usize) -> io::Result<()> {
    let (brackets, entries): (_, Vec<_>) = match value {
        Value::Object(object) => (['{', '}'], object.members.iter().map(|it| (Some(&it.key), &it.value)).collect()),
        Value::Array(array) => (['[', ']'], array.values.iter().map(|value| (None, value)).collect()),
        Value::String(string) => return write_string(out, &string.value),
        // JSON has no word for infinity.
        Value::Number(number) if number.value.is_infinite() => return write!(out, "{}e999", number.value.signum()),
        Value::Number(number) => return write!(out, "{}", number.value),
        Value::True(_) => return write!(out, "true"),
        Value::False(_) => return write!(out, "false"),
        Value::Null(_) => return write!(out, "null"),
    };
    write!(out, "{}", brackets[0])?;
    for (index, (key, value)) in entries.iter().enumerate() {
        write!(out, "{}\n{:2$}", if index == 0 { "" } else { "," }, "", indent + 2)?;
        if let Some(key) = key {
            write_string(out, &key.value)?;
            write!(out, ": ")?;
        }
        write_value(out, value, indent + 2)?;
    }
    if !entries.is_empty() {
        write!(out, "\n{:indent$}", "")?;
    }
    write!(out, "{}", brackets[1])
}

fn run() -> Result<(), Box<dyn std::error::Error>> {
    let input = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read_to_string(path)?,
        None => io::read_to_string(io::stdin())?,
    };
    let value = Json::parse(&input).map_err(|error| format!("{error}\n{}", error.snippet(&input)))?;
    let mut out = io::BufWriter::new(io::stdout().lock());
    write_value(&mut out, &value, 0)?;
    writeln!(out)?;
    Ok(out.flush()?)
}

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
