//! Writes a search filter as SQL, from an unchanged pest grammar:
//! `cargo run --features pest --example filter -- 'age = [18..65] and !name = "Ann"'`.
//!
//! `typed.rs` does the work. `pairs.rs` does the same with pest, for comparison.

use std::process::ExitCode;

mod typed;

nez::include_grammar!(mod filter = "examples/filter/filter.pest");

fn main() -> ExitCode {
    let text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    match filter::parse(&text) {
        Ok(any) => {
            println!("{}", typed::sql(&any));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}\n{}", error.snippet(&text));
            ExitCode::FAILURE
        }
    }
}
