//! Drops the end of a `!e` where it cannot fail: `!('if' !W _)` need not skip the layout.

use crate::collect::CollectVec;
use crate::ir::{Expr, ExprId, Ir, Wrapper};
use crate::syntax::Repetition;

pub(super) fn run(ir: Ir) -> Ir {
    ir.rewrite(|ir, id| match &*ir.get(id) {
        Expr::Wrap(not @ Wrapper::Not(_), body) => {
            let body = shortest(ir, *body);
            ir.wrap(not.clone(), body)
        }
        _ => id,
    })
}

/// An expression that matches exactly where `id` does, maybe with less text and fewer nodes.
fn shortest(ir: &mut Ir, id: ExprId) -> ExprId {
    match &*ir.get(id) {
        _ if ir.facts(id).infallible => ir.add(Expr::Empty),
        Expr::Sequence(items) => {
            let Some(last) = items.iter().rposition(|&item| !ir.facts(item).infallible) else { return id };
            let end = shortest(ir, items[last]);
            ir.sequence(&[&items[..last], &[end]].concat())
        }
        Expr::Choice(items) => {
            let items = items.iter().map(|&item| shortest(ir, item)).collect_vec();
            ir.choice(&items)
        }
        Expr::Wrap(Wrapper::Repeat(Repetition { min: 1, .. }), body) => shortest(ir, *body),
        _ => id,
    }
}
