//! Which expressions may succeed without consuming. It errs towards yes.

use super::{Expr, ExprKind, Grammar};

/// The answer for each rule.
pub(super) struct Nullable(Vec<bool>);

impl Nullable {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self(grammar.call_graph().solve(false, |rule, known| nullable(&grammar.rules[rule].body, known)))
    }

    pub(super) fn holds(&self, expr: &Expr) -> bool {
        nullable(expr, &self.0)
    }

    /// Adds the calls that `expr` may make at its own start, and says whether it is nullable.
    pub(super) fn first_calls<'e>(&self, expr: &'e Expr, calls: &mut Vec<&'e Expr>) -> bool {
        match &expr.kind {
            ExprKind::Call(rule) => {
                calls.push(expr);
                self.0[rule.0]
            }
            ExprKind::Sequence(items) => items.iter().all(|item| self.first_calls(item, calls)),
            // A skip counts only if it consumes.
            ExprKind::Recover(body, skip) => (self.first_calls(body, calls), self.first_calls(skip, calls)).0,
            _ => {
                let inner = expr.children().map(|child| self.first_calls(child, calls)).reduce(|a, b| a || b);
                own(&expr.kind).or(inner).unwrap_or(false)
            }
        }
    }
}

fn nullable(expr: &Expr, rules: &[bool]) -> bool {
    match &expr.kind {
        ExprKind::Call(rule) => rules[rule.0],
        ExprKind::Sequence(items) => items.iter().all(|item| nullable(item, rules)),
        ExprKind::Recover(body, _) => nullable(body, rules),
        kind => own(kind).unwrap_or_else(|| expr.children().any(|child| nullable(child, rules))),
    }
}

/// The answer, where the operands have no say in it.
fn own(kind: &ExprKind) -> Option<bool> {
    use ExprKind as K;
    match kind {
        K::Literal(text) | K::Caseless(text, _) => Some(text.is_empty()),
        K::Class(..) | K::Any => Some(false),
        K::And(_) | K::Not(_) | K::Tag(_) | K::Text(_) | K::ExistsText(..) | K::If(..) => Some(true),
        K::Repeat(_, repetition) if repetition.min == 0 => Some(true),
        _ => None,
    }
}
