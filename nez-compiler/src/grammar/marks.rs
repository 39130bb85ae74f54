//! Marks at the ends of the written alternatives, for measuring coverage.
//!
//! A mark is a choice of one empty alternative, which nobody can write. It has the span of the
//! alternative that it ends, so its probe tells of that one however it was copied or rewritten.

use super::{Expr, ExprKind};
use crate::source::Span;

/// Whether alternatives get marks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Marks {
    With,
    Without,
}

impl Marks {
    /// Ends `expr`, which was written at `span`, with a mark.
    pub(super) fn end(self, expr: Expr, span: Span) -> Expr {
        if self == Self::Without {
            return expr;
        }
        let mark = Expr { kind: ExprKind::Choice(vec![Expr::sequence(Vec::new(), span)]), span };
        Expr::sequence(vec![expr, mark], span)
    }
}

impl Expr {
    pub(super) fn is_mark(&self) -> bool {
        let ExprKind::Choice(items) = &self.kind else { return false };
        matches!(&items[..], [Self { kind: ExprKind::Sequence(parts), .. }] if parts.is_empty())
    }
}
