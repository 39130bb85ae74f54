//! The alternatives of a grammar as its author wrote them, before any rewriting.

use std::collections::{BTreeMap, BTreeSet};

use nez_compiler::grammar::{self, Grammar, Origin, Rule, RuleId};
use nez_compiler::graph::Graph;
use nez_compiler::source::Span;
use nez_compiler::syntax::{self, Declaration, Expr, ExprKind, Modifier};

use crate::input::Loaded;

/// One rule or template, however many copies of it run.
pub(super) struct Written {
    pub(super) name: String,
    /// Those of every choice and every level in it, and its body if that is no choice.
    pub(super) alternatives: BTreeSet<Span>,
}

/// The main file's rules, and the imported ones that they use. What runs only in recovery is left out.
pub(super) fn rules(loaded: &Loaded) -> Vec<Written> {
    let mut is_counted = BTreeMap::new();
    for (rule, is_testable) in loaded.grammar.rules.iter().zip(testable(loaded)).filter(|(rule, _)| !is_part(rule)) {
        *is_counted.entry(rule.span).or_default() |= is_testable;
    }
    let sources = &loaded.file.sources;
    let declarations = sources.iter().flat_map(|(file, _)| syntax::read(sources, file).0.declarations);
    let written = declarations.filter_map(|declaration| {
        let Declaration::Rule(rule) = declaration else { return None };
        // A template that nothing uses has become no rule.
        let counts = is_counted.get(&rule.span).copied().unwrap_or(rule.span.file == loaded.file.main);
        let alternatives = || alternatives(rule.body.ungrouped(), |span| is_counted.contains_key(&span));
        counts.then(|| Written { name: loaded.qualified(&rule.name), alternatives: alternatives() })
    });
    written.collect()
}

fn alternatives(body: &Expr, is_rule: impl Fn(Span) -> bool) -> BTreeSet<Span> {
    let mut found = BTreeSet::from_iter((!matches!(body.kind, ExprKind::Choice(_))).then_some(body.span));
    let mut pending = vec![body];
    while let Some(expr) = pending.pop() {
        found.extend(own_alternatives(expr).iter().map(|item| item.span));
        match &expr.kind {
            ExprKind::Recover(normal, _) => pending.push(normal),
            // It repeats an earlier `<def>`.
            ExprKind::Def(..) if !is_rule(expr.span) => {}
            _ => pending.extend(expr.children()),
        }
    }
    found
}

/// The alternatives of a choice, or the only one of a table's level.
pub(super) fn own_alternatives(expr: &Expr) -> &[Expr] {
    match &expr.kind {
        ExprKind::Choice(items) => items,
        ExprKind::Level(_, only) if !matches!(only.kind, ExprKind::Choice(_)) => std::slice::from_ref(only),
        _ => &[],
    }
}

/// For each rule, whether a normal parse from a rule of the main file can call it. A rule that only
/// the second part of a `<recover>` leads to is no such start, and nor is a `soft` rule, which works without a call.
fn testable(loaded: &Loaded) -> Vec<bool> {
    let grammar = &loaded.grammar;
    let normal = Graph::new(grammar.rules.iter().map(|rule| normal_calls(&rule.body)).collect());
    let skips = grammar.rules.iter().flat_map(|rule| rule.body.descendants()).filter_map(|expr| match &expr.kind {
        grammar::ExprKind::Recover(_, skip) => Some(skip.calls().map(|rule| rule.0)),
        _ => None,
    });
    let in_recovery = grammar.call_graph().reachable(skips.flatten());
    let own =
        grammar.iter().filter(|(id, rule)| rule.span.file == loaded.file.main && !is_part(rule) && !in_recovery[id.0]);
    let own = own.filter(|(_, rule)| rule.modifier != Some(Modifier::Soft));
    let last_layouts = tried(grammar).filter_map(|rule| grammar[rule].layout);
    normal.reachable(own.map(|(id, _)| id).chain(tried(grammar)).chain(last_layouts).map(|rule| rule.0))
}

fn is_part(rule: &Rule) -> bool {
    matches!(rule.origin, Origin::Part(..))
}

/// The entry points, and the rules that examples name.
fn tried(grammar: &Grammar) -> impl Iterator<Item = RuleId> {
    let named = grammar.examples.iter().flat_map(|example| &example.rules).filter_map(|&(_, rule)| rule);
    named.chain(grammar.entries.iter().copied())
}

fn normal_calls(body: &grammar::Expr) -> Vec<usize> {
    let (mut calls, mut pending) = (Vec::new(), vec![body]);
    while let Some(expr) = pending.pop() {
        match &expr.kind {
            grammar::ExprKind::Call(rule) => calls.push(rule.0),
            grammar::ExprKind::Recover(normal, _) => pending.push(normal),
            _ => pending.extend(expr.children()),
        }
    }
    calls
}
