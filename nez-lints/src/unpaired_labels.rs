//! `($key(K) ':' $value(V))*`: each label becomes a list of its own, and the pairs are lost.

use std::collections::HashSet;

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::{Expr, ExprKind};
use nez_compiler::source::Span;
use nez_compiler::syntax::Name;

use super::Context;

/// The labels that an expression's nodes can have.
#[derive(Clone, Default, PartialEq)]
struct Labels<'g> {
    /// Up to two different ones, which is enough to find a pair.
    some: Vec<&'g Name>,
    /// Two different ones that one match can give, outside any loop.
    pair: Option<[&'g Name; 2]>,
    /// A fold may move labelled nodes into a node of their own.
    folds: bool,
}

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    // What has been found stays, so that the fixed point does not swap one pair for another for ever.
    let rules = context.calls.solve(Labels::default(), |rule, rules: &[Labels<'_>]| {
        rules[rule].clone().or(labels(&context.grammar.rules[rule].body, rules))
    });
    let mut relabelled = HashSet::new();
    for expr in context.exprs() {
        if let ExprKind::Link(_, Some(_), body) | ExprKind::Drop(body) | ExprKind::Not(body) = &expr.kind {
            add_exposed_loops(body, &mut relabelled);
        }
    }
    context.find(|expr| {
        let ExprKind::Repeat(body, times) = &expr.kind else { return None };
        if times.max.is_some_and(|max| max < 2) || relabelled.contains(&expr.span) {
            return None;
        }
        let [first, second] = Some(labels(body, &rules)).filter(|labels| !labels.folds)?.pair?;
        let message = format!("`${}` and `${}` repeat together, and lose their pairing", first.text, second.text);
        let finding = Diagnostic::warning(Lint::UnpairedLabels, expr.span, message)
            .saying("each label becomes a list of its own")
            .with_help(format!("make each round a node: `{{ ${}(…) ${}(…) #Pair }}`", first.text, second.text));
        Some(finding)
    })
}

/// Adds the loops whose nodes `expr` leaves as they are.
fn add_exposed_loops(expr: &Expr, loops: &mut HashSet<Span>) {
    match expr.kind {
        ExprKind::Node(..) | ExprKind::Fold(..) => return,
        ExprKind::Repeat(..) => loops.extend([expr.span]),
        _ => {}
    }
    for child in expr.children() {
        add_exposed_loops(child, loops);
    }
}

impl Labels<'_> {
    fn or(mut self, other: Self) -> Self {
        for label in other.some {
            if self.some.len() < 2 && self.some.iter().all(|known| known.text != label.text) {
                self.some.push(label);
            }
        }
        Self { some: self.some, pair: self.pair.or(other.pair), folds: self.folds || other.folds }
    }

    fn then(mut self, other: Self) -> Self {
        let mut pairs = self.some.iter().flat_map(|&a| other.some.iter().map(move |&b| [a, b]));
        self.pair = self.pair.or(pairs.find(|[a, b]| a.text != b.text));
        self.or(other)
    }
}

fn labels<'g>(expr: &'g Expr, rules: &[Labels<'g>]) -> Labels<'g> {
    let parts = expr.children().map(|child| labels(child, rules));
    match &expr.kind {
        ExprKind::Call(rule) => rules[rule.0].clone(),
        ExprKind::Link(_, Some(label), _) => Labels { some: vec![label], ..Labels::default() },
        ExprKind::Fold(..) => Labels { folds: true, ..Labels::default() },
        ExprKind::Node(..) | ExprKind::Not(_) | ExprKind::Drop(_) | ExprKind::Trivia(..) => Labels::default(),
        ExprKind::Recover(body, _) => labels(body, rules),
        ExprKind::Repeat(body, times) if times.max != Some(1) => Labels { pair: None, ..labels(body, rules) },
        ExprKind::Choice(_) => parts.fold(Labels::default(), Labels::or),
        _ => parts.fold(Labels::default(), Labels::then),
    }
}
