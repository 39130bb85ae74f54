//! Pike's Tree Building Parsing Expression Grammars, the dialect of `.tbpeg` files.
//!
//! ```text
//! Term    <- [0-9]+ / "(" Product ")"
//! Product <= Term |% "*"
//! ```
//!
//! Spacing and trees are implicit there and explicit here. `parser` reads terms, `outline` studies
//! their calls, `solve` and `infer` make plans with storage types, and `forms` and `emit` write rules.

mod emit;
mod forms;
mod infer;
mod outline;
mod parser;
mod plan;
mod solve;
mod storage;
mod term;

use crate::diagnostic::Diagnostic;
use crate::source::FileId;
use crate::syntax::File;

pub(in crate::syntax) fn read(file: FileId, text: &str) -> (File, Vec<Diagnostic>) {
    let (rules, comments, mut errors) = parser::parse(file, text);
    let outline = outline::Outline::new(rules, &mut errors);
    let solution = solve::solve(&outline, &mut errors);
    let declarations = forms::declarations(&outline, &solution, &mut errors);
    errors.sort_by_key(|error| error.primary.span);
    (File { declarations, comments }, errors)
}
