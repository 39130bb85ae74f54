//! `A = 'a' A`: every way through a rule leads back to it, so no input is long enough.

use nez_compiler::collect::CollectVec;
use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::{Expr, ExprKind, RuleId};
use nez_compiler::graph::Graph;
use nez_compiler::source::Span;
use nez_runtime::__private::Escaped;

use super::context::{Context, is_in_main_file};

/// Reports one rule of each cycle, and not the rules that fail only because they call it.
pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let rules = &context.grammar.rules;
    let causes = rules.iter().map(|rule| failing_calls(&rule.body)).collect_vec();
    let graph = Graph::new(causes.iter().map(|calls| calls.iter().map(|(rule, _)| rule.0).collect_vec()).collect_vec());
    let mut findings: Vec<Diagnostic> = Vec::new();
    for cycle in graph.components() {
        let Some(&first) = cycle.iter().min().filter(|&&rule| graph.is_recursive(rule)) else { continue };
        if cycle.iter().flat_map(|&rule| graph.callees(rule)).any(|&callee| !graph.same_component(callee, first)) {
            continue;
        }
        let (callee, call) = causes[first][0];
        let rule = &rules[first];
        let is_repeated = findings.iter().any(|finding| finding.primary.span == rule.name.span);
        if is_repeated || !context.is_reached[first] && !is_in_main_file(rule.span) {
            continue;
        }
        let name = Escaped(&rule.name.text);
        let note = if callee.0 == first { "it must call itself here" } else { "this call must lead back to it" };
        let finding = Diagnostic::warning(Lint::EndlessRule, rule.name.span, format!("`{name}` can never match"))
            .saying("no way through it comes to an end")
            .with_note(call, note)
            .with_help("add an alternative without the recursive call, or make the call optional");
        findings.push(finding);
    }
    findings
}

/// The calls that keep `expr` from ever matching.
fn failing_calls(expr: &Expr) -> Vec<(RuleId, Span)> {
    match &expr.kind {
        _ if !expr.properties.effect.nodes().is_never() => Vec::new(),
        ExprKind::Call(rule) => vec![(*rule, expr.span)],
        ExprKind::Recover(body, _) => failing_calls(body),
        _ => expr.children().flat_map(failing_calls).collect_vec(),
    }
}
