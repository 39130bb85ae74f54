//! What an expression does to the tree around it, as far as the rewrite must know.

use crate::grammar::{Expr, ExprKind, Grammar, Origin, RuleId};

/// A set of node counts: none, one, several.
type Counts = [bool; 3];

const NONE: Counts = [true, false, false];
const ONE: Counts = [false, true, false];
const SEVERAL: Counts = [false, false, true];

/// The default is that of an expression that never matches.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Effect {
    /// For each count of nodes in the scope before it, the counts after it.
    after: [Counts; 3],
    /// It may fold a node that was there before it.
    pub(super) folds_outward: bool,
    /// It may set the tag or text of the node around it.
    pub(super) marks: bool,
}

impl Effect {
    const NOTHING: Self = Self { after: [NONE, ONE, SEVERAL], folds_outward: false, marks: false };
    const NODE: Self = Self { after: [ONE, SEVERAL, SEVERAL], ..Self::NOTHING };
    const FOLD: Self = Self { after: [ONE, ONE, SEVERAL], folds_outward: true, marks: false };

    pub(super) fn may_leave_nodes(self) -> bool {
        self.after[0][1] || self.after[0][2]
    }

    pub(super) fn may_leave_none(self) -> bool {
        self.after[0][0]
    }

    pub(super) fn may_leave_several(self) -> bool {
        self.after[0][2]
    }

    pub(super) fn is_inert(self) -> bool {
        !self.may_leave_nodes() && !self.marks
    }

    fn or(self, other: Self) -> Self {
        Self {
            after: [0, 1, 2]
                .map(|before| [0, 1, 2].map(|count| self.after[before][count] || other.after[before][count])),
            folds_outward: self.folds_outward || other.folds_outward,
            marks: self.marks || other.marks,
        }
    }

    fn then(self, next: Self) -> Self {
        let through = |middle: Counts| [0, 1, 2].map(|count| (0..3).any(|via| middle[via] && next.after[via][count]));
        Self {
            after: self.after.map(through),
            folds_outward: self.folds_outward || self.may_leave_none() && next.folds_outward,
            marks: self.marks || next.marks,
        }
    }

    /// The effect in a scope of its own, as seen from outside.
    fn scoped(self) -> Self {
        let options = [Self::NOTHING, Self::NODE, Self::NODE.then(Self::NODE)].into_iter().zip(self.after[0]);
        let counts = options.filter(|&(_, possible)| possible).fold(Self::default(), |all, (option, _)| all.or(option));
        Self { marks: self.marks, ..counts }
    }
}

pub(super) struct Effects {
    /// Whether each rule starts a scope for folds.
    scopes: Vec<bool>,
    builds: Vec<bool>,
    rules: Vec<Effect>,
}

impl Effects {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let graph = grammar.call_graph();
        let builds = graph.solve(false, |rule, known| builds_own(&grammar.rules[rule].body, known));
        let scopes = grammar.iter().map(|(id, rule)| builds[id.0] && !matches!(rule.origin, Origin::Instance(_)));
        let mut effects = Self { scopes: scopes.collect(), builds, rules: Vec::new() };
        // Joining with the last value makes the search end although a link's effect is not monotonic.
        effects.rules = graph
            .solve(Effect::default(), |rule, known| effects.compute(&grammar.rules[rule].body, known).or(known[rule]));
        effects
    }

    pub(super) fn of_rule(&self, rule: RuleId) -> Effect {
        self.rules[rule.0]
    }

    pub(super) fn of_all(&self, items: &[Expr]) -> Effect {
        items.iter().fold(Effect::NOTHING, |all, item| all.then(self.compute(item, &self.rules)))
    }

    fn compute(&self, expr: &Expr, rules: &[Effect]) -> Effect {
        use ExprKind as K;
        match &expr.kind {
            K::Call(rule) if self.scopes[rule.0] => rules[rule.0].scoped(),
            K::Call(rule) => rules[rule.0],
            K::Choice(items) => items.iter().fold(Effect::default(), |all, item| all.or(self.compute(item, rules))),
            K::Repeat(body, repetition) => {
                let once = self.compute(body, rules);
                let rounds = if repetition.max == Some(1) { once } else { once.or(once.then(once)) };
                if repetition.min == 0 { rounds.or(Effect::NOTHING) } else { rounds }
            }
            K::Node(..) => Effect::NODE,
            K::Fold(..) => Effect::FOLD,
            K::Link(_, _, body) => match self.compute(body, rules).scoped() {
                inner if inner.may_leave_nodes() || builds_own(body, &self.builds) => Effect { marks: false, ..inner },
                _ => Effect::NODE,
            },
            K::And(body) => self.compute(body, rules).scoped().or(Effect::NOTHING),
            K::Recover(body, _) => self.compute(body, rules),
            K::Not(_) | K::Drop(_) => Effect::NOTHING,
            K::Tag(_) | K::Text(_) => Effect { marks: true, ..Effect::NOTHING },
            _ => expr.children().fold(Effect::NOTHING, |all, item| all.then(self.compute(item, rules))),
        }
    }
}

/// Whether `expr` can build a node outside folds and links.
fn builds_own(expr: &Expr, rules: &[bool]) -> bool {
    use ExprKind as K;
    match &expr.kind {
        K::Node(..) => true,
        K::Call(rule) => rules[rule.0],
        K::Fold(..) | K::Link(..) | K::And(_) | K::Not(_) | K::Drop(_) => false,
        K::Recover(body, _) => builds_own(body, rules),
        _ => expr.children().any(|child| builds_own(child, rules)),
    }
}
