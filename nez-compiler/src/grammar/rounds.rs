//! Caps counted repetition of what can match nothing. Mandatory rounds stand even if they consume
//! nothing, so the input's length does not bound them, and nested counts multiply.

use super::{Expr, ExprKind, Grammar};
use crate::diagnostic::Diagnostic;

/// The most mandatory rounds that may run at one position.
const MAX_EMPTY_ROUNDS: u64 = 10_000;

pub(super) fn check(grammar: &Grammar, errors: &mut Vec<Diagnostic>) {
    let is_counted = |expr: &Expr| matches!(expr.kind, ExprKind::Repeat(_, repetition) if repetition.min > 1);
    if !grammar.rules.iter().any(|rule| rule.body.descendants().any(is_counted)) {
        return;
    }
    let mut of_rule = vec![1; grammar.rules.len()];
    for rule in super::left_recursion::first_call_graph(grammar).callees_first() {
        of_rule[rule] = rounds(&grammar.rules[rule].body, &of_rule, &mut Vec::new());
    }
    for rule in &grammar.rules {
        rounds(&rule.body, &of_rule, errors);
    }
}

/// The greatest product of counts at the start of `expr`.
fn rounds(expr: &Expr, of_rule: &[u64], errors: &mut Vec<Diagnostic>) -> u64 {
    let (mut most, mut at_start) = (1, true);
    for child in expr.children() {
        let inner = rounds(child, of_rule, errors);
        if at_start {
            most = most.max(inner);
            at_start = !matches!(expr.kind, ExprKind::Sequence(_)) || child.is_nullable();
        }
    }
    match &expr.kind {
        ExprKind::Call(rule) => of_rule[rule.0],
        ExprKind::Repeat(body, repetition) if repetition.min > 1 && body.is_nullable() => {
            let total = most * u64::from(repetition.min);
            if total <= MAX_EMPTY_ROUNDS {
                return total;
            }
            let message = format!("this repeats what can match nothing more than {MAX_EMPTY_ROUNDS} times");
            let error = Diagnostic::error(expr.span, message).saying(format!("{total} rounds, with those inside it"));
            errors.push(error.with_help("make the body consume something, or lower the least count: `e{0,n}`"));
            1
        }
        _ => most,
    }
}
