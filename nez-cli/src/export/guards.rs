//! Where a target needs help to backtrack as the machine does.
//!
//! No target undoes symbols, so `<symbol A> '!' / B` is written as `attempt(<symbol A> '!') / B`.
//! None ends a loop at an empty round, so `('a'?)*` is written as `advance('a'?)*`.

use nez_compiler::ir::{Effects, Expr, ExprId, Ir, Wrapper};
use nez_compiler::syntax::Repetition;

/// The count of a loop that is written as its body alone.
pub(super) const ONCE: Repetition = Repetition { min: 1, max: Some(1) };

/// Support code that saves the symbols, runs an expression, and restores them if it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guard {
    Attempt,
    /// It also refuses a match that is empty.
    Advance,
}

/// The alternatives of a choice, with their guards. A failure of the last is the choice's own.
pub(super) fn alternatives(ir: &Ir, items: &[ExprId]) -> impl Iterator<Item = (ExprId, Option<Guard>)> {
    items.iter().enumerate().map(move |(index, &item)| (item, attempt(ir, item).filter(|_| index + 1 < items.len())))
}

/// The one or two loops to write for a repetition of `body`, with the guard of their rounds.
///
/// Mandatory rounds stand even if they are empty, so `('a'?){2,}` is `('a'?){2} advance('a'?)*`.
pub(super) fn loops(ir: &Ir, count: Repetition, body: ExprId) -> Vec<(Repetition, Option<Guard>)> {
    let Repetition { min, max } = count;
    if max == Some(min) {
        return vec![(count, None)];
    }
    if !ir.facts(body).nullable || count == Repetition::OPTIONAL {
        return vec![(count, attempt(ir, body))];
    }
    let mandatory = (min > 0).then_some((Repetition { min, max: Some(min) }, None));
    let further = Repetition { min: 0, max: max.map(|max| max.saturating_sub(min)) };
    mandatory.into_iter().chain([(further, Some(Guard::Advance))]).collect()
}

/// Whether an operand of `id` has a guard.
pub(super) fn has_guards(ir: &Ir, id: ExprId) -> bool {
    match &ir[id] {
        Expr::Choice(items) => alternatives(ir, items).any(|(_, guard)| guard.is_some()),
        Expr::Wrap(Wrapper::Repeat(count), body) => loops(ir, *count, *body).iter().any(|(_, guard)| guard.is_some()),
        _ => false,
    }
}

/// Whether this operator needs the text of its body, or hides its symbols. Its support code is a guard of its own.
pub(super) fn is_guard(expr: &Expr) -> bool {
    use Wrapper::{Block, Define, Is, Isa, Lead, Spelled};
    matches!(expr, Expr::Wrap(Define(_) | Is(..) | Isa(..) | Block(_) | Spelled(_) | Lead, _))
}

fn attempt(ir: &Ir, id: ExprId) -> Option<Guard> {
    (ir.facts(id).effects.has(Effects::SYMBOLS) && !is_guard(&ir[id])).then_some(Guard::Attempt)
}
