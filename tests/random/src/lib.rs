//! Random grammars for tests. One seed and one set of [`Options`] always give one grammar.
//!
//! ```
//! use random_grammars::{Alphabet, Options};
//!
//! let options = Options { alphabet: &Alphabet::TWO_LETTERS, ..Options::DEFAULT };
//! assert!(random_grammars::grammar(7, options).text.contains("Start = "));
//! assert_eq!(options.alphabet.texts(1), ["", "a", "b"]);
//! ```
//!
//! `cargo run -p random-grammars --example print -- 7` prints the grammar of a seed.

mod alphabet;
mod generator;
pub mod model;
mod options;
mod pest;
mod tbpeg;
mod written;

pub use alphabet::{Alphabet, texts};
pub use generator::grammar;
pub use options::{Calls, Context, Entries, Files, Notation, Options};
pub use pest::{PEST_RULES, pest, pest_inputs};
pub use tbpeg::tbpeg;

/// The seeds that an environment variable gives as `FIRST..END`, or else `default`.
pub fn seeds(variable: &str, default: std::ops::Range<u64>) -> std::ops::Range<u64> {
    let Ok(text) = std::env::var(variable) else { return default };
    let range = text.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    range.unwrap_or_else(|| panic!("{variable} is not of the form 0..100"))
}
