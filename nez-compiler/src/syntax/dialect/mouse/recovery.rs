//! Finds Mouse's idiom for error recovery, `Faulty / Skip`, and makes it `<recover Faulty Skip>`.
//!
//! `Faulty` has a failure action, or calls a rule that has one. `Skip` starts with a loop over any
//! character, and has no action. Any other choice stays a choice: both sides may be valid input.

use std::collections::HashMap;

use super::super::build;
use super::{Alternative, Rule, operands};
use crate::graph::Graph;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, RuleName};

/// What an expression can start with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Start {
    Particular,
    /// `_` or `^[…]`
    Wildcard,
    WildcardLoop,
}

pub(super) struct Recovery {
    indices: HashMap<String, usize>,
    has_failure_action: Vec<bool>,
    starts: Vec<Start>,
}

impl Recovery {
    pub(super) fn new(rules: &[Rule]) -> Self {
        let mut recovery = Self {
            indices: rules.iter().enumerate().map(|(index, rule)| (rule.name.text.clone(), index)).collect(),
            has_failure_action: rules.iter().map(|it| it.alternatives.iter().any(|it| it.has_failure_action)).collect(),
            starts: Vec::new(),
        };
        let bodies = |rule: usize| rules[rule].alternatives.iter().map(|it| &it.body);
        let calls = (0..rules.len()).map(|rule| bodies(rule).flat_map(|body| recovery.calls(body)).collect());
        recovery.starts = Graph::new(calls.collect()).solve(Start::Particular, |rule, starts| {
            bodies(rule).map(|body| recovery.start(body, starts)).fold(Start::Particular, Start::max)
        });
        recovery
    }

    /// The choice of these alternatives.
    pub(super) fn body(&self, alternatives: Vec<Alternative>, rule: Span) -> Expr {
        let mut is_faulty = false;
        let mut is_recovered = false;
        let mut done: Vec<Expr> = Vec::new();
        let whole = |done: &[Expr]| done.first().zip(done.last()).map_or(rule, |(a, z)| a.span.to(z.span));
        for Alternative { body, has_failure_action } in alternatives {
            if is_faulty && !is_recovered && self.start(&body, &self.starts) == Start::WildcardLoop {
                let span = whole(&done);
                let faulty = build::choice(done, span);
                let (span, kind) = (span.to(body.span), ExprKind::Recover(faulty.into(), self.inside(body).into()));
                (done, is_recovered) = (vec![Expr { kind, span }], true);
            } else {
                is_faulty |= has_failure_action || self.calls(&body).iter().any(|&it| self.has_failure_action[it]);
                done.push(self.inside(body));
            }
        }
        let span = whole(&done);
        build::choice(done, span)
    }

    /// Rewrites the choices in `expr`.
    fn inside(&self, Expr { kind, span }: Expr) -> Expr {
        let kind = match kind {
            ExprKind::Choice(items) => {
                let alternatives = items.into_iter().map(|body| Alternative { body, has_failure_action: false });
                self.body(alternatives.collect(), span).kind
            }
            ExprKind::Sequence(items) => ExprKind::Sequence(items.into_iter().map(|item| self.inside(item)).collect()),
            ExprKind::Repeat(body, repetition) => ExprKind::Repeat(self.inside(*body).into(), repetition),
            ExprKind::Node(body) => ExprKind::Node(self.inside(*body).into()),
            other => other,
        };
        Expr { kind, span }
    }

    fn callee(&self, expr: &Expr) -> Option<usize> {
        let ExprKind::Call(RuleName::Plain(name), _) = &expr.kind else { return None };
        self.indices.get(&name.text).copied()
    }

    /// The rules that `expr` calls outside predicates.
    fn calls(&self, expr: &Expr) -> Vec<usize> {
        let inner = operands(expr).iter().filter(|_| !is_predicate(expr)).flat_map(|operand| self.calls(operand));
        self.callee(expr).into_iter().chain(inner).collect()
    }

    fn start(&self, expr: &Expr, rules: &[Start]) -> Start {
        match &expr.kind {
            ExprKind::Any => Start::Wildcard,
            ExprKind::Class(class) if class.negated => Start::Wildcard,
            ExprKind::Choice(items) => items.iter().map(|it| self.start(it, rules)).fold(Start::Particular, Start::max),
            ExprKind::Sequence(items) => {
                let mut starts = items.iter().filter(|it| !is_predicate(it)).map(|it| self.start(it, rules));
                match starts.next().unwrap_or(Start::Particular) {
                    Start::Wildcard => starts.next().map_or(Start::Wildcard, |next| next.max(Start::Wildcard)),
                    first => first,
                }
            }
            ExprKind::Repeat(body, repetition) => match self.start(body, rules) {
                Start::Wildcard if repetition.max.is_none() => Start::WildcardLoop,
                start => start,
            },
            _ => self.callee(expr).map_or(Start::Particular, |rule| rules[rule]),
        }
    }
}

fn is_predicate(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::And(_) | ExprKind::Not(_))
}
