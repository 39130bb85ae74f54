//! Runs a program in Mini, the small language of `examples/mini.nez`.
//!
//! `cargo run --example mini -- "fn twice(n: Int) -> Int { return 2 * n; } print(twice(21));"`
//!
//! `print` is built in, and arrays and strings have the field `len`. Types are parsed, and not checked.

mod interpreter;
mod value;

use std::process::ExitCode;

nez::include_grammar!(mod mini = "examples/mini.nez");

fn main() -> ExitCode {
    let text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    let message = match mini::parse(&text).map(|program| interpreter::run(&program)) {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err((span, message))) => format!("{}: {message}", nez::LineIndex::new(&text).location(span.range().start)),
        Err(error) => format!("{error}\n{}", error.snippet(&text)),
    };
    eprintln!("{message}");
    ExitCode::FAILURE
}
