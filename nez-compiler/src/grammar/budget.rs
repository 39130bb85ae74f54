//! The caps on what rewriting may make of a grammar. Later stages recurse on an expression's
//! depth, and take time in its size.

use super::{Expr, ExprKind};
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::StackOperator;

/// The most levels of core operators in a rule.
const MAX_DEPTH: usize = 400;
/// The most expressions that one kind of rewriting may copy.
const MAX_COPIES: usize = 200_000;
/// The characters or ranges that count as one expression.
const UNIT: usize = 32;

pub(super) const GROWING_ARGUMENT: &str = "a template that uses itself must not make its argument larger";

/// How much has been copied.
#[derive(Default)]
pub(super) struct Budget(usize);

impl Budget {
    pub(super) fn is_spent(&self) -> bool {
        self.0 > MAX_COPIES
    }

    /// Counts `exprs` and `more` further expressions as copied, and says whether that was allowed.
    pub(super) fn affords<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>, more: usize) -> bool {
        if !self.is_spent() {
            self.0 += more;
            for expr in exprs {
                self.0 += size(expr);
            }
        }
        !self.is_spent()
    }

    /// Counts `expr` as copied for what stands at `span`.
    pub(super) fn charge(&mut self, expr: &Expr, span: Span, errors: &mut Vec<Diagnostic>) {
        if !self.is_spent() && !self.affords([expr], 0) {
            let error = Diagnostic::error(span, format!("the grammar expands to more than {MAX_COPIES} expressions"))
                .with_help("`%` and templates copy their operands; move large ones into rules of their own");
            errors.push(error.with_help(GROWING_ARGUMENT));
        }
    }

    /// A copy of `expr`, while the budget lasts.
    pub(super) fn copy(&mut self, expr: &Expr, span: Span, errors: &mut Vec<Diagnostic>) -> Option<Expr> {
        self.charge(expr, span, errors);
        (!self.is_spent()).then(|| expr.clone())
    }
}

fn weight(expr: &Expr) -> usize {
    let len = match &expr.kind {
        ExprKind::Class(set, shown) if !shown.is_empty() => set.ranges().count(),
        ExprKind::Caseless(_, sets) => sets.len() * UNIT,
        ExprKind::Literal(text) | ExprKind::Text(text) => text.len(),
        ExprKind::Expect(text, _) | ExprKind::ExistsText(_, text) => text.len(),
        ExprKind::Stack(_, StackOperator::Put(text)) => text.len(),
        _ => 0,
    };
    1 + len / UNIT
}

/// `expr`, or an error and a stand-in if it is too deep.
pub(super) fn within_depth(expr: Expr, errors: &mut Vec<Diagnostic>) -> Expr {
    if !is_too_deep(&expr) {
        return expr;
    }
    let error = Diagnostic::error(expr.span, format!("the expression expands to more than {MAX_DEPTH} levels"));
    errors.push(error.with_help("move a part of it into a rule of its own").with_help(GROWING_ARGUMENT));
    Expr::stand_in(expr.span)
}

fn size(expr: &Expr) -> usize {
    expr.descendants().map(weight).sum()
}

pub(super) fn is_too_deep(expr: &Expr) -> bool {
    let mut level = vec![expr];
    (0..MAX_DEPTH).all(|_| {
        level = level.iter().flat_map(|expr| expr.children()).collect_vec();
        !level.is_empty()
    })
}
