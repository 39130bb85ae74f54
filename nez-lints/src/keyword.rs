//! Tries a keyword on a text.

use std::cell::Cell;

use nez_compiler::grammar::partial::{Answer, Budget, Run};
use nez_compiler::grammar::{Expr, ExprKind, Grammar};

/// The effort that one lint may spend on trying texts.
pub(super) const STEPS: u32 = 1_000_000;

/// Whether `keyword` is certain not to match `spelling` where just `after` follows.
pub(super) fn refuses(grammar: &Grammar, keyword: &Expr, spelling: &str, after: &str, steps: &Cell<u32>) -> bool {
    // Unless the word rule has a simple form, the keyword runs it.
    let word = keyword.descendants().find_map(|expr| match &expr.kind {
        ExprKind::Spelled(_, word) => Some(&**word),
        _ => None,
    });
    let items = std::slice::from_ref(word.unwrap_or(keyword));
    match Run::on_text(grammar, items, &format!("{spelling}{after}"), &mut Budget::new(steps)) {
        Answer::Ends(end) => end != spelling.chars().count(),
        Answer::Fails => true,
        Answer::Matches | Answer::Unknown => false,
    }
}
