//! Prints JSON with indentation: `cargo run --example json -- data.json`, or from standard input.

use std::io::{self, Write};
use std::process::ExitCode;

use json::ast::Value;

/// Declares the module `json` too.
#[derive(nez::Parser)]
#[nez(grammar = "grammars/json.nez")]
struct Json;

fn write_value(out: &mut impl Write, value: &Value, indent: usize) -> io::Result<()> {
    let (brackets, entries): (_, Vec<_>) = match value {
        Value::Object(object) => (['{', '}'], object.members.iter().map(|it| (Some(it.key.text), &it.value)).collect()),
        Value::Array(array) => (['[', ']'], array.values.iter().map(|value| (None, value)).collect()),
        Value::String(string) => return write!(out, "\"{}\"", string.text),
        Value::Number(number) => return write!(out, "{}", number.text),
        Value::True(_) => return write!(out, "true"),
        Value::False(_) => return write!(out, "false"),
        Value::Null(_) => return write!(out, "null"),
    };
    write!(out, "{}", brackets[0])?;
    for (index, (key, value)) in entries.iter().enumerate() {
        write!(out, "{}\n{:2$}", if index == 0 { "" } else { "," }, "", indent + 2)?;
        if let Some(key) = key {
            write!(out, "\"{key}\": ")?;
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
