//! Finds Mouse's idiom for error recovery, `Faulty / Skip`, and makes it `<recover Faulty Skip>`.
//!
//! `Faulty` has a failure action, or calls a rule that has one. `Skip` starts with a loop over any
//! character, and has no action. Any other choice stays a choice: both sides may be valid input.
//!
//! ```text
//! Item = Sum / Skip ;                Item = <recover Sum Skip>
//! Sum  = Number ";" ~{error} ;       Sum  = Number ';'
//! Skip = ^[;]* ";" ;                 Skip = [^;]* ';'
//! ```

use std::collections::HashMap;

use super::super::build;
use super::{Alternative, MouseRule, operands};
use crate::collect::CollectVec;
use crate::graph::Graph;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, RuleName};

/// What an expression can start with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Opening {
    /// Only certain characters.
    Particular,
    /// `_` or `^[…]`
    Wildcard,
    /// `_*`, `_ _*`, `_++ End` and the like
    WildcardLoop,
}

/// What is known of each rule, by its index.
pub(super) struct Recovery {
    indices: HashMap<String, usize>,
    has_failure_action: Vec<bool>,
    openings: Vec<Opening>,
}

impl Recovery {
    pub(super) fn new(rules: &[MouseRule]) -> Self {
        let mut recovery = Self { indices: HashMap::new(), has_failure_action: Vec::new(), openings: Vec::new() };
        for (index, rule) in rules.iter().enumerate() {
            recovery.indices.insert(rule.name.text.clone(), index);
            recovery.has_failure_action.push(rule.alternatives.iter().any(|it| it.has_failure_action));
        }
        let mut calls = vec![Vec::new(); rules.len()];
        for (index, rule) in rules.iter().enumerate() {
            for it in &rule.alternatives {
                calls[index].append(&mut recovery.calls(&it.body));
            }
        }
        recovery.openings = Graph::new(calls).solve(Opening::Particular, |rule, openings| {
            rules[rule]
                .alternatives
                .iter()
                .fold(Opening::Particular, |most, it| most.max(recovery.opening(&it.body, openings)))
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
            if is_faulty && !is_recovered && self.opening(&body, &self.openings) == Opening::WildcardLoop {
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
                self.body(alternatives.collect_vec(), span).kind
            }
            ExprKind::Sequence(items) => {
                ExprKind::Sequence(items.into_iter().map(|item| self.inside(item)).collect_vec())
            }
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
        let mut calls = Vec::new();
        calls.extend(self.callee(expr));
        if !is_predicate(expr) {
            for operand in operands(expr) {
                calls.append(&mut self.calls(operand));
            }
        }
        calls
    }

    /// What `expr` can start with, given that for each of the `rules`.
    fn opening(&self, expr: &Expr, rules: &[Opening]) -> Opening {
        match &expr.kind {
            ExprKind::Any => Opening::Wildcard,
            ExprKind::Class(class) if class.negated => Opening::Wildcard,
            ExprKind::Choice(items) => {
                items.iter().map(|it| self.opening(it, rules)).fold(Opening::Particular, Opening::max)
            }
            // Keep this a loop. When it ended in the `max` of a recursive call, optimised builds by
            // rustc 1.95 took every sequence that starts with a literal for a `WildcardLoop`.
            ExprKind::Sequence(items) => {
                let mut opening = Opening::Particular;
                for item in items.iter().filter(|it| !is_predicate(it)) {
                    match self.opening(item, rules) {
                        Opening::WildcardLoop => return Opening::WildcardLoop,
                        Opening::Wildcard if opening == Opening::Particular => opening = Opening::Wildcard,
                        _ => break,
                    }
                }
                opening
            }
            ExprKind::Repeat(body, repetition) => match self.opening(body, rules) {
                Opening::Wildcard if repetition.max.is_none() => Opening::WildcardLoop,
                start => start,
            },
            _ => self.callee(expr).map_or(Opening::Particular, |rule| rules[rule]),
        }
    }
}

fn is_predicate(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::And(_) | ExprKind::Not(_))
}
