//! The two facts about a grammar that its meaning depends on: whether an expression has a way to
//! build a node, and whether a rule starts a scope for folds.

use random_grammars::model::{Expr, Grammar, Modifier, Operator, Rule};

/// The kinds of node that an expression can leave.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Leaves {
    /// One that is neither linked nor a fold.
    pub(crate) own: bool,
    linked: bool,
    fold: bool,
}

impl Leaves {
    /// For each rule.
    pub(crate) fn of_rules(grammar: &Grammar) -> Vec<Self> {
        let mut rules = vec![Self::default(); grammar.rules.len()];
        loop {
            let of_rule = |rule: &Rule| match rule.modifier {
                Some(Modifier::Layout) => Self::default(),
                _ => Self::of(&rule.body, &rules),
            };
            let next: Vec<_> = grammar.rules.iter().map(of_rule).collect();
            if next == rules {
                return rules;
            }
            rules = next;
        }
    }

    pub(crate) fn of(expr: &Expr, rules: &[Self]) -> Self {
        let none = Self::default();
        match expr {
            Expr::Call(rule) => rules[*rule],
            Expr::Sequence(items) | Expr::Choice(items) => items.iter().fold(none, |all, item| {
                let next = Self::of(item, rules);
                Self { own: all.own || next.own, linked: all.linked || next.linked, fold: all.fold || next.fold }
            }),
            Expr::Token(_, body) => Self::of(body, rules),
            Expr::Table(_) | Expr::Operand(..) => Self { own: true, ..none },
            Expr::Recover(pair) => Self::of(&pair[0], rules),
            Expr::Apply(operator, body) => match operator {
                Operator::Node => Self { own: true, ..none },
                Operator::Link(_) => Self { linked: true, ..none },
                Operator::Fold(_) => Self { fold: true, ..none },
                Operator::And => Self { linked: Self::of(body, rules).linked, ..none },
                Operator::Not | Operator::Drop => none,
                _ => Self::of(body, rules),
            },
            _ => none,
        }
    }

    pub(crate) fn nothing(self) -> bool {
        self == Self::default()
    }
}
