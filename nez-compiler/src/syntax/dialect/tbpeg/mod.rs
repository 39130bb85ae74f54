//! Pike's Tree Building Parsing Expression Grammars, the dialect of `.tbpeg` files.
//!
//! ```text
//! Term    <- [0-9]+ / "(" Product ")"
//! Product <= Term |% "*"
//! ```
//!
//! Spacing and trees are implicit there and explicit here. The translation has four steps:
//!
//! 1. `parser` reads the rules as `term`s.
//! 2. `rule_set` finds the start rule, and where `Spacing` may stand.
//! 3. `solve` and `infer` give each term a `storage` type, which makes it a `typed` term.
//! 4. `declarations` has `emit` write each rule, and the `copies` of it that its callers need.

mod copies;
mod declarations;
mod emit;
mod infer;
mod parser;
mod rule_set;
mod solve;
mod storage;
mod term;
mod typed;

use crate::diagnostic::Diagnostic;
use crate::source::FileId;
use crate::syntax::File;

pub(in crate::syntax) fn read(file: FileId, text: &str) -> (File, Vec<Diagnostic>) {
    let (rules, comments, mut errors) = parser::parse(file, text);
    let rule_set = rule_set::RuleSet::new(rules, &mut errors);
    let solution = solve::solve(&rule_set, &mut errors);
    let declarations = declarations::declarations(&rule_set, &solution, &mut errors);
    (File { declarations, comments }, errors)
}
