//! pest's notation, the dialect of `.pest` files. It means what pest 2.9 does.
//!
//! ```text
//! WHITESPACE = _{ " " }                      list = { item (_ ',' _ item)* #list }
//! list = { item ~ ("," ~ item)* }       →    item = { [0-9]+ #item }
//! item = @{ ASCII_DIGIT+ }                   _    = WHITESPACE*
//! ```
//!
//! 1. `scan` and `parser` read the rules as `term`s, and `lists` repeats pest's one rewrite that changes a match.
//! 2. `rule_set` resolves the names, with `builtins`, and finds the start rule.
//! 3. `facts` finds what each rule does in each of pest's modes.
//! 4. `declarations` writes each rule, with `emit` for its terms, `calls` for what depends on the
//!    mode, and `spacing` for the implicit white space.
//!
//! The reader is our own, since `pest_meta` gives no comments and stops at the first error.

mod builtins;
mod calls;
mod declarations;
mod emit;
mod facts;
mod lists;
mod parser;
mod rule_set;
mod scan;
mod spacing;
mod term;

use super::Purpose;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::File;

/// The rules of the `joined` files follow those of `file`. The comments are only its own.
pub(in crate::syntax) fn read(
    file: FileId,
    text: &str,
    joined: &[(FileId, &str)],
    purpose: Purpose,
) -> (File, Vec<Diagnostic>) {
    let (mut rules, comments, mut errors) = parser::parse(file, text);
    for &(file, text) in joined {
        let (mut more_rules, _, mut more_errors) = parser::parse(file, text);
        rules.append(&mut more_rules);
        errors.append(&mut more_errors);
    }
    if rules.is_empty() && errors.is_empty() {
        let error = Diagnostic::error(Span { file, start: 0, end: 0 }, "the grammar has no rule");
        errors.push(error.with_help("a rule is written `name = { \"text\" }`"));
    }
    rules.iter_mut().for_each(lists::rewrite);
    let rule_set = rule_set::RuleSet::new(rules, &mut errors);
    let declarations = declarations::declarations(&rule_set, purpose, &mut errors);
    (File { declarations, comments }, errors)
}
