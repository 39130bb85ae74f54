//! Makes trees lean left. In `E = E '+' E / N` the last `E` would take all later operators, so it
//! becomes a call of the seeds alone.

use std::collections::BTreeSet;

use super::Facts;
use crate::grammar::{Expr, ExprKind, RuleId};
use crate::syntax::Repetition;

pub(super) struct Lean<'a> {
    pub(super) facts: &'a Facts<'a>,
    /// The head, and the rules that mean the same.
    pub(super) aliases: &'a BTreeSet<RuleId>,
    pub(super) seed: RuleId,
    pub(super) is_used: bool,
}

impl Lean<'_> {
    /// Replaces the calls of the head that end `expr`.
    pub(super) fn left(&mut self, expr: &mut Expr) {
        use ExprKind as K;
        match &mut expr.kind {
            K::Call(rule) if self.aliases.contains(rule) => (*rule, self.is_used) = (self.seed, true),
            K::Choice(items) => items.iter_mut().for_each(|item| self.left(item)),
            K::Sequence(items) => {
                if let Some(last) = items.iter().rposition(|item| !self.is_trimming(item)) {
                    self.left(&mut items[last]);
                }
            }
            K::Node(_, body) | K::Fold(_, _, body) | K::Link(_, _, body) | K::Expect(_, body) | K::Drop(body) => {
                self.left(body);
            }
            K::Repeat(body, Repetition::OPTIONAL) | K::Recover(body, _) => self.left(body),
            _ => {}
        }
    }

    /// Whether `item` is a tag, a predicate or optional layout, which do not delimit an operand.
    fn is_trimming(&self, item: &Expr) -> bool {
        let is_layout = || {
            self.facts.nullable.holds(item)
                && !self.facts.effects.of_all(std::slice::from_ref(item)).may_leave_nodes()
                && !item.calls().any(|rule| self.aliases.contains(&rule))
        };
        match &item.kind {
            ExprKind::And(_) | ExprKind::Not(_) => true,
            // An optional closing bracket still delimits.
            ExprKind::Repeat(body, Repetition::OPTIONAL) if matches!(&body.kind, ExprKind::Literal(text) if text.trim() != "") => {
                false
            }
            _ => is_layout(),
        }
    }
}
