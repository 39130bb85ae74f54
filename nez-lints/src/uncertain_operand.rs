//! `N Comment? {$ … }`: a fold takes the last node, and which one that is depends on the input.

use std::collections::HashSet;

use nez_compiler::collect::CollectVec;
use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::{Expr, ExprKind, Grammar, RuleId};
use nez_compiler::source::Span;

use super::Context;

/// An item that leaves a node, and a later one that may or may not leave another.
type Rivals = (Span, Span);

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let grammar = context.grammar;
    // What has been found stays, so that the fixed point does not swap one pair for another for ever.
    let rules = context.calls.solve(None, |rule, known: &[Option<Rivals>]| {
        known[rule].or_else(|| Search { grammar, rules: known }.in_expr(&grammar.rules[rule].body))
    });
    let search = Search { grammar, rules: &rules };
    let mut findings = context.find(|expr| match &expr.kind {
        ExprKind::Sequence(items) => {
            let folds = items.iter().enumerate().filter(|(_, item)| item.properties.effect.folds_earlier_node());
            folds.filter_map(|(index, item)| report(item, search.in_sequence(&items[..index])?)).collect_vec()
        }
        // Each round folds what the round before it left.
        ExprKind::Repeat(round, times) if times.max != Some(1) && round.properties.effect.folds_earlier_node() => {
            Vec::from_iter(search.in_expr(round).and_then(|rivals| report(round, rivals)))
        }
        _ => Vec::new(),
    });
    // One optional node can come before the folds of every level of precedence.
    let mut causes = HashSet::new();
    findings.retain(|finding| causes.insert(finding.related[0].span));
    findings
}

/// `folding` is or calls a fold.
fn report(folding: &Expr, (earlier, later): Rivals) -> Option<Diagnostic> {
    let is_fold = |expr: &&Expr| matches!(expr.kind, ExprKind::Fold(..) | ExprKind::Call(_));
    let fold = folding.descendants().filter(is_fold).find(|expr| expr.properties.effect.folds_earlier_node())?;
    let finding = Diagnostic::warning(Lint::UncertainOperand, fold.span, "this fold may take the wrong node")
        .saying("it takes the last node before it")
        .with_note(later, "if this leaves a node, the fold takes that")
        .with_note(earlier, "and else it takes this one")
        .with_help("drop the optional node with `~`, or put both into one node");
    Some(finding)
}

struct Search<'a> {
    grammar: &'a Grammar,
    /// What has been found in each rule.
    rules: &'a [Option<Rivals>],
}

impl Search<'_> {
    /// The rivals for the last node of `expr`.
    fn in_expr(&self, expr: &Expr) -> Option<Rivals> {
        match &expr.kind {
            _ if !expr.properties.effect.nodes().can_be_several() => None,
            // It drops all but its linked nodes.
            ExprKind::And(_) => None,
            ExprKind::Call(rule) => self.rules[rule.0],
            ExprKind::Sequence(items) => self.in_sequence(items),
            _ => expr.children().find_map(|child| self.in_expr(child)),
        }
    }

    fn in_sequence(&self, items: &[Expr]) -> Option<Rivals> {
        // A fold that is sure to run is the last node, and any other puts itself in the last node's place.
        let is_sure_fold = |item: &Expr| item.properties.effect.plain.is_never();
        let mut leaving =
            items.iter().rev().filter(|item| is_sure_fold(item) || item.properties.effect.plain.can_be_some());
        let last = leaving.next()?;
        match leaving.next().filter(|_| last.properties.effect.plain.can_be_zero()) {
            // In `Item (',' Item)*` it is an `Item` either way.
            Some(earlier) if !self.builders(last).is_subset(&self.builders(earlier)) => Some((earlier.span, last.span)),
            _ => self.in_expr(last),
        }
    }

    /// The places of the nodes and the rules that give `expr` its nodes.
    fn builders(&self, expr: &Expr) -> HashSet<Span> {
        let (mut builders, mut pending) = (HashSet::new(), vec![expr]);
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                _ if !expr.leaves_nodes() => {}
                ExprKind::Call(rule) => _ = builders.insert(self.grammar[self.resolve(*rule)].span),
                ExprKind::Link(_, _, body) if body.leaves_nodes() => pending.push(body),
                ExprKind::Node(..) | ExprKind::Fold(..) | ExprKind::Link(..) => _ = builders.insert(expr.span),
                _ => pending.extend(expr.children()),
            }
        }
        builders
    }

    /// The rule that `rule` stands for: `N`, with `M = N` or `M = '(' N ')'`.
    fn resolve(&self, mut rule: RuleId) -> RuleId {
        // A longer chain of aliases is a cycle.
        for _ in 0..self.grammar.rules.len() {
            let body = &self.grammar[rule].body;
            let items = if let ExprKind::Sequence(items) = &body.kind { items } else { std::slice::from_ref(body) };
            let mut leaving = items.iter().filter(|item| item.leaves_nodes());
            match (leaving.next().map(|item| &item.kind), leaving.next()) {
                (Some(ExprKind::Call(target)), None) => rule = *target,
                _ => break,
            }
        }
        rule
    }
}
