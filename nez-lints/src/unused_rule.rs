//! A rule of the main file that nothing reaches.
//!
//! An example is a use, and so is naming a rule's symbols. The `layout`, `word` and `soft` rules work without
//! a call. An imported file may well offer more than is taken from it.

use std::collections::{HashMap, HashSet};

use nez_compiler::collect::CollectVec;
use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::{ExprKind, Origin};
use nez_compiler::graph::Graph;
use nez_compiler::sort::sort_by;
use nez_compiler::syntax::{Declaration, Modifier, Name, RuleName};
use nez_runtime::__private::Escaped;

use super::context::{Context, contains, is_in_main_file};

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let mut roots = context.roots.iter().map(|rule| rule.0).collect_vec();
    for (id, rule) in context.grammar.iter() {
        if matches!(rule.modifier, Some(Modifier::Layout | Modifier::Word | Modifier::Soft))
            && is_in_main_file(rule.span)
        {
            roots.push(id.0);
        }
    }
    let is_used = uses(context).reachable(roots);
    let mut findings = Vec::new();
    // The copies that a translation makes of a rule share its place.
    let mut used_places = HashSet::new();
    for (id, rule) in context.grammar.iter() {
        if is_used[id.0] {
            used_places.insert(rule.span);
        }
    }
    for (_, rule) in context.grammar.iter().filter(|(_, rule)| is_in_main_file(rule.span)) {
        let name = Escaped(&rule.name.text);
        match rule.origin {
            _ if used_places.contains(&rule.span) => {}
            Origin::Plain | Origin::Absorbed(_) => findings.push(report(&rule.name, &format!("the rule `{name}`"))),
            Origin::Token => findings.push(report(&rule.name, &format!("the token rule `\"{name}\"`"))),
            Origin::Instance(_) | Origin::Seed(_) | Origin::Part(..) => {}
        }
    }
    for declaration in context.files.iter().take(1).flat_map(|file| &file.declarations) {
        if let Declaration::Rule(rule) = declaration
            && let RuleName::Plain(name) = &rule.name
            && !rule.parameters.is_empty()
            && !used_places.contains(&rule.span)
        {
            let message = format!("the template `{}` is never used", name.text);
            findings.push(Diagnostic::warning(Lint::UnusedRule, name.span, message).with_help("remove it"));
        }
    }
    findings
}

fn report(name: &Name, subject: &str) -> Diagnostic {
    Diagnostic::warning(Lint::UnusedRule, name.span, format!("{subject} is never used"))
        .saying("no entry point or example reaches it")
        .with_help("remove it, or make it an entry point with `public`")
}

/// The calls, and the other ways in which one rule needs another.
fn uses(context: &Context<'_>) -> Graph {
    let grammar = context.grammar;
    let mut by_name: HashMap<&str, Vec<usize>> = HashMap::new();
    for (id, rule) in grammar.iter() {
        by_name.entry(&rule.name.text).or_default().push(id.0);
    }
    let mut by_span = grammar.iter().map(|(id, rule)| (rule.span, id.0)).collect_vec();
    sort_by(&mut by_span, &|(span, _)| span.key());
    let mut edges = grammar.iter().map(|(id, _)| context.calls.callees(id.0).to_vec()).collect_vec();
    for (id, rule) in grammar.iter() {
        // Rewriting left recursion replaces calls by copies.
        match rule.origin {
            Origin::Absorbed(host) => {
                edges[host.0].push(id.0);
                edges[id.0].push(host.0);
            }
            Origin::Instance(used) => {
                // The last declaration that starts before the use, with all its copies.
                let before = &by_span[..by_span.partition_point(|(span, _)| *span <= used)];
                for &(span, user) in before.iter().rev().take_while(|(span, _)| *span == before[before.len() - 1].0) {
                    edges[user].extend(contains(span, used).then_some(id.0));
                }
            }
            _ => {}
        }
        for expr in rule.body.descendants() {
            if let ExprKind::Symbol(_, symbol, _) | ExprKind::ExistsText(symbol, _) | ExprKind::Local(symbol, _) =
                expr.kind
            {
                edges[id.0]
                    .extend_from_slice(by_name.get(grammar.symbols[symbol.0].as_str()).map_or(&[], Vec::as_slice));
            }
        }
    }
    Graph::new(edges)
}
