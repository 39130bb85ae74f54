//! Which kinds of node an expression has a way to leave. That decides where the scope of a fold
//! starts, and whether `$(e)` stands for `$({ e })`.

use crate::grammar::{Expr, ExprKind, Grammar, Origin, RuleId};
use crate::graph::Graph;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Leaves {
    own: bool,
    linked: bool,
    folds: bool,
}

pub(crate) struct Scopes<'g> {
    grammar: &'g Grammar,
    rules: Vec<Leaves>,
}

impl<'g> Scopes<'g> {
    pub(crate) fn new(grammar: &'g Grammar, calls: &Graph) -> Self {
        Self { grammar, rules: calls.solve(Leaves::default(), |rule, rules| leaves(&grammar.rules[rule].body, rules)) }
    }

    pub(crate) fn leaves_nodes(&self, expr: &Expr) -> bool {
        leaves(expr, &self.rules) != Leaves::default()
    }

    /// Whether the rule starts a scope.
    pub(super) fn is_closed(&self, rule: RuleId) -> bool {
        self.rules[rule.0].own && !matches!(self.grammar[rule].origin, Origin::Instance(_))
    }
}

fn leaves(expr: &Expr, rules: &[Leaves]) -> Leaves {
    let none = Leaves::default();
    match &expr.kind {
        ExprKind::Call(rule) => rules[rule.0],
        ExprKind::Node(..) => Leaves { own: true, ..none },
        ExprKind::Link(..) => Leaves { linked: true, ..none },
        ExprKind::Fold(..) => Leaves { folds: true, ..none },
        ExprKind::And(body) => Leaves { linked: leaves(body, rules).linked, ..none },
        ExprKind::Not(_) | ExprKind::Drop(_) => none,
        ExprKind::Recover(body, _) => leaves(body, rules),
        _ => expr.children().map(|child| leaves(child, rules)).fold(none, |a, b| Leaves {
            own: a.own || b.own,
            linked: a.linked || b.linked,
            folds: a.folds || b.folds,
        }),
    }
}
