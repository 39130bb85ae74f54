//! Removes the regions that one instruction can stand for. Every error stays the same.
//!
//! With `Digit = [0-9]`, a call of `Digit` becomes a class that expects `Digit`, and `Digit*` one
//! `Span` instruction. Neither then opens a region for its errors.

use std::collections::HashMap;

use nez_runtime::__private::machine::{OnFailure, OnMatch};

use crate::ir::{Expr, ExprId, Ir, RuleRef, Wrapper};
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
                _ if as_span(ir, body).is_some_and(|span| {
                    span.min == 0 && (on_match == OnMatch::Finish || on_match == OnMatch::Soften && span.is_soft)
                }) =>
                {
                    body
                }
                _ => id,
            },
            _ => id,
        });
        ir.rules[rule].body = body;
        let is_small = matches!(ir[body], Expr::Literal(..) | Expr::Class(..)) || as_span(&ir, body).is_some();
        // Recovery calls the layout by its address.
        copied[rule] = (is_small && !ir.layouts.contains(&RuleRef(rule))).then_some(body);
    }
    ir
}

/// A `[…]*` or `[…]+` whose last failure is soft.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) class: ExprId,
    pub(super) min: u32,
    /// Even if the rounds after the first `min` match nothing.
    pub(super) is_soft: bool,
}

pub(super) fn as_span(ir: &Ir, id: ExprId) -> Option<Span> {
    let Expr::Wrap(Wrapper::Region(on_match @ (OnMatch::Soften | OnMatch::Finish), OnFailure::Keep), repeat) = ir[id]
    else {
        return None;
    };
    let Expr::Wrap(Wrapper::Repeat(Repetition { min: min @ (0 | 1), max: None }), class) = ir[repeat] else {
        return None;
    };
    matches!(ir[class], Expr::Class(..)).then_some(Span { class, min, is_soft: min > 0 || on_match == OnMatch::Soften })
}
