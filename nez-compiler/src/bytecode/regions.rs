//! Removes the regions that one instruction can stand for. Every error stays the same.
//!
//! With `Digit = [0-9]`, a call of `Digit` becomes a class that expects `Digit`, and `Digit*` one
//! `Span` instruction. Neither then opens a region for its errors.

use std::collections::HashMap;

use nez_runtime::__private::machine::{OnFailure, OnMatch};

use crate::ir::{Expr, ExprId, Ir, Wrapper};
use crate::syntax::Repetition;

pub(super) fn simplify(mut ir: Ir) -> Ir {
    let mut copied = vec![None; ir.rules.len()];
    for rule in ir.call_graph().callees_first() {
        let body = ir.rewrite_expr(ir.rules[rule].body, &mut HashMap::new(), &mut |ir, id| match &*ir.get(id) {
            Expr::Call(callee) => copied[callee.0].unwrap_or(id),
            // A terminal that matches has no failures, and one that fails does so at its start.
            &Expr::Wrap(Wrapper::Region(on_match, on_failure), body) => match (&*ir.get(body), on_failure) {
                (Expr::Literal(..) | Expr::Class(..), OnFailure::Keep) => body,
                (Expr::Literal(text, _), OnFailure::Name(name)) => ir.add(Expr::Literal(text.clone(), name)),
                (Expr::Class(set, _), OnFailure::Name(name)) => ir.add(Expr::Class(set.clone(), name)),
                _ if on_match == OnMatch::Soften && is_span(ir, body) && ir.facts(body).infallible => body,
                _ => id,
            },
            _ => id,
        });
        ir.rules[rule].body = body;
        copied[rule] = (matches!(ir[body], Expr::Literal(..) | Expr::Class(..)) || is_span(&ir, body)).then_some(body);
    }
    ir
}

fn is_span(ir: &Ir, id: ExprId) -> bool {
    as_span(ir, id).is_some()
}

/// The class and the fewest rounds of a softened `[…]*` or `[…]+`.
pub(super) fn as_span(ir: &Ir, id: ExprId) -> Option<(ExprId, u32)> {
    let Expr::Wrap(Wrapper::Region(OnMatch::Soften, OnFailure::Keep), repeat) = ir[id] else { return None };
    let Expr::Wrap(Wrapper::Repeat(Repetition { min: min @ (0 | 1), max: None }), class) = ir[repeat] else {
        return None;
    };
    matches!(ir[class], Expr::Class(..)).then_some((class, min))
}
