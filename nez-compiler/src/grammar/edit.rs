//! Small tools for building and comparing expressions.

use std::fmt::Write;

use super::{Expr, ExprKind};
use crate::source::Span;

/// Equal for expressions that differ only in where they were written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shape(String);

impl Expr {
    /// Takes the place of what had an error. It consumes, so it causes no left recursion.
    pub(super) fn stand_in(span: Span) -> Self {
        Self::new(ExprKind::Any, span)
    }

    /// One item stands for itself, at `span`.
    pub(super) fn sequence(items: Vec<Self>, span: Span) -> Self {
        let several = |items| Self::new(ExprKind::Sequence(items), span);
        <[Self; 1]>::try_from(items).map_or_else(several, |[only]| Self { span, ..only })
    }

    /// One alternative stands for itself, at its own place.
    pub(super) fn choice(items: Vec<Self>, span: Span) -> Self {
        <[Self; 1]>::try_from(items).map_or_else(|items| Self::new(ExprKind::Choice(items), span), |[only]| only)
    }

    pub(super) fn shape(&self) -> Shape {
        use ExprKind as K;
        let mut shape = String::new();
        for expr in self.descendants() {
            let own: &dyn std::fmt::Debug = match &expr.kind {
                K::CoverageMark => &expr.span,
                K::Sequence(items) | K::Choice(items) => &items.len(),
                K::Fold(_, label, _) | K::Link(_, label, _) => &label.as_ref().map(|label| &label.text),
                K::Repeat(_, repetition) => repetition,
                K::Symbol(operator, symbol, _) => &(operator, symbol),
                K::Local(symbol, _) => symbol,
                K::On(flag, state, _) => &(flag, state),
                K::Keyword(_, word, _) => word,
                K::Spelled(spelling, _) => spelling,
                K::Token(..) | K::Start => &(),
                K::Trivia(_, shown) => shown,
                K::Stack(_, operator) => operator,
                K::Caseless(text, sets) => &(text, sets),
                K::Class(_, text) | K::Expect(text, _) => text,
                K::And(_) | K::Not(_) | K::Drop(_) | K::Node(..) | K::Block(_) | K::Recover(..) | K::Any => &(),
                K::Literal(_) | K::Call(_) | K::Tag(_) | K::Text(_) | K::ExistsText(..) | K::If(..) => &expr.kind,
            };
            // Writing to a string cannot fail.
            let _ = write!(shape, "{:?}{own:?}", std::mem::discriminant(&expr.kind));
        }
        Shape(shape)
    }
}
