//! What an expression can do, judged as it is written: every `<if>` may pass.

use std::collections::BTreeSet;

use nez_compiler::grammar::{Expr, ExprKind, FlagId, Grammar, Origin, RuleId};
use nez_compiler::syntax::SymbolOperator;

/// Each field says what a match can do, and not that it must.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Facts {
    /// Consume nothing.
    pub(super) empty: bool,
    /// Push a symbol, and not drop it.
    pub(super) pushes: bool,
    /// Leave a node that is neither a fold nor linked.
    own: bool,
    /// Leave a linked node.
    pub(super) links: bool,
    /// Leave a fold.
    folds: bool,
    /// Fold a node that was left before it.
    pub(super) reaches_back: bool,
    /// Set the open node's tag or text.
    pub(super) marks: bool,
}

impl Facts {
    pub(super) fn leaves_nodes(self) -> bool {
        self.own || self.links || self.folds
    }

    fn or(self, other: Self) -> Self {
        Self {
            empty: self.empty || other.empty,
            pushes: self.pushes || other.pushes,
            own: self.own || other.own,
            links: self.links || other.links,
            folds: self.folds || other.folds,
            reaches_back: self.reaches_back || other.reaches_back,
            marks: self.marks || other.marks,
        }
    }
}

/// The facts of every rule.
pub(super) struct Analysis {
    rules: Vec<Facts>,
    starts_scope: Vec<bool>,
    tests: Vec<BTreeSet<FlagId>>,
}

impl Analysis {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let graph = grammar.call_graph();
        let body = |rule: usize| &grammar.rules[rule].body;
        // Scopes follow from `own`, and only then is it known which folds reach past a call.
        let unscoped = graph.solve(Facts::default(), |rule, rules| facts(body(rule), rules));
        let starts_scope: Vec<_> = (grammar.rules.iter().zip(unscoped))
            .map(|(rule, facts)| facts.own && !matches!(rule.origin, Origin::Instance(_)))
            .collect();
        let rules = graph.solve(Facts::default(), |rule, rules| {
            let inside = facts(body(rule), rules);
            Facts { reaches_back: inside.reaches_back && !starts_scope[rule], ..inside }
        });
        let tests = graph.solve(BTreeSet::new(), |rule, rules| tested(body(rule), rules));
        Self { rules, starts_scope, tests }
    }

    pub(super) fn of(&self, expr: &Expr) -> Facts {
        facts(expr, &self.rules)
    }

    /// Whether the rule's folds cannot see its caller's nodes.
    pub(super) fn starts_scope(&self, rule: RuleId) -> bool {
        self.starts_scope[rule.0]
    }

    /// The flags whose state at a call of the rule can matter.
    pub(super) fn tests(&self, rule: RuleId) -> &BTreeSet<FlagId> {
        &self.tests[rule.0]
    }
}

fn facts(expr: &Expr, rules: &[Facts]) -> Facts {
    let none = Facts::default();
    let test = Facts { empty: true, ..none };
    let of = |expr| facts(expr, rules);
    let treeless = |expr| {
        let Facts { empty, pushes, .. } = of(expr);
        Facts { empty, pushes, ..none }
    };
    match &expr.kind {
        ExprKind::Literal(text) | ExprKind::Caseless(text, _) => Facts { empty: text.is_empty(), ..none },
        ExprKind::Class(..) | ExprKind::Any => none,
        ExprKind::Call(rule) => rules[rule.0],
        ExprKind::Sequence(items) => {
            items.iter().map(of).fold(test, |all, next| Facts { empty: all.empty && next.empty, ..all.or(next) })
        }
        ExprKind::Choice(items) => items.iter().map(of).fold(none, Facts::or),
        ExprKind::Repeat(body, repetition) => of(body).or(Facts { empty: repetition.min == 0, ..none }),
        ExprKind::And(body) => {
            let Facts { pushes, links, marks, .. } = of(body);
            Facts { pushes, links, marks, ..test }
        }
        ExprKind::Not(_) | ExprKind::ExistsText(..) | ExprKind::If(..) => test,
        ExprKind::Drop(body) => treeless(body),
        ExprKind::Node(_, body) => Facts { own: true, ..treeless(body) },
        ExprKind::Fold(_, _, body) => Facts { folds: true, reaches_back: true, ..treeless(body) },
        ExprKind::Link(_, _, body) => Facts { links: true, ..treeless(body) },
        ExprKind::Tag(_) | ExprKind::Text(_) => Facts { marks: true, ..test },
        ExprKind::Symbol(SymbolOperator::Define, _, body) => Facts { pushes: true, ..of(body) },
        ExprKind::Block(body) | ExprKind::Local(_, body) => Facts { pushes: false, ..of(body) },
        ExprKind::Symbol(_, _, body) | ExprKind::On(_, _, body) => of(body),
        ExprKind::Expect(_, body) | ExprKind::Recover(body, _) => of(body),
    }
}

fn tested(expr: &Expr, rules: &[BTreeSet<FlagId>]) -> BTreeSet<FlagId> {
    match &expr.kind {
        ExprKind::If(flag, _) => BTreeSet::from([*flag]),
        ExprKind::Call(rule) => rules[rule.0].clone(),
        ExprKind::On(flag, _, body) => tested(body, rules).into_iter().filter(|tested| tested != flag).collect(),
        _ => expr.children().flat_map(|child| tested(child, rules)).collect(),
    }
}
