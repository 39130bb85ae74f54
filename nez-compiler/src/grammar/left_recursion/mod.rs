//! Finds left recursion.

mod report;

use super::nullable::Nullable;
use super::{Expr, Grammar, RuleId};
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::source::Span;

pub(super) fn rewrite(grammar: &mut Grammar, errors: &mut Vec<Diagnostic>) {
    let nullable = Nullable::new(grammar);
    let graph = first_call_graph(grammar, &nullable);
    for members in graph.components().iter().filter(|members| graph.is_recursive(members[0])) {
        let head = RuleId(members.iter().copied().min().unwrap_or(0));
        errors.push(report::cycle(grammar, &nullable, head));
    }
}

/// Which rule may call which before it has consumed anything.
pub(super) fn first_call_graph(grammar: &Grammar, nullable: &Nullable) -> Graph {
    let callees = |body| first_calls(body, nullable).into_iter().map(|(rule, _)| rule.0).collect();
    Graph::new(grammar.rules.iter().map(|rule| callees(&rule.body)).collect())
}

fn first_calls(expr: &Expr, nullable: &Nullable) -> Vec<(RuleId, Span)> {
    let mut calls = Vec::new();
    nullable.first_calls(expr, &mut calls);
    calls.into_iter().filter_map(|call| Some((call.calls().next()?, call.span))).collect()
}
