//! The alternatives of a grammar as its author wrote them, before any rewriting.

use std::collections::{BTreeMap, BTreeSet};

use nez_compiler::grammar::{self, Grammar, RuleId};
use nez_compiler::graph::Graph;
use nez_compiler::source::Span;
use nez_compiler::syntax::{self, Declaration, Expr, ExprKind};

use crate::input::Loaded;

/// One rule or template, however many copies of it run.
pub(super) struct Written {
    pub(super) name: String,
    /// The whole declaration.
    pub(super) span: Span,
    /// The body, if it is no choice, and so is the rule's one outer alternative.
    pub(super) only: Option<Span>,
    /// The alternatives of each choice, by the choice's span.
    pub(super) choices: BTreeMap<Span, Vec<Span>>,
}

impl Written {
    pub(super) fn alternatives(&self) -> BTreeSet<Span> {
        self.choices.values().flatten().copied().chain(self.only).collect()
    }
}

/// The main file's rules, and the imported ones that they use. What runs only in recovery is left out.
pub(super) fn rules(loaded: &Loaded) -> Vec<Written> {
    let counted: BTreeMap<_, _> = loaded.grammar.iter().map(|(id, rule)| (rule.span, id)).collect();
    let is_testable = testable(loaded);
    let testable: BTreeSet<_> = loaded.grammar.iter().filter(|(id, _)| is_testable[id.0]).map(|it| it.1.span).collect();
    let sources = &loaded.file.sources;
    let declarations = sources.iter().flat_map(|(file, _)| syntax::read(sources, file).0.declarations);
    let written = declarations.filter_map(|declaration| {
        let Declaration::Rule(rule) = declaration else { return None };
        let is_unused_template = !counted.contains_key(&rule.span) && rule.span.file == loaded.file.main;
        let body = ungrouped(&rule.body);
        (is_unused_template || testable.contains(&rule.span)).then(|| Written {
            name: loaded.qualified(&rule.name),
            span: rule.span,
            only: (!matches!(body.kind, ExprKind::Choice(_))).then_some(body.span),
            choices: choices(body),
        })
    });
    written.collect()
}

fn ungrouped(mut expr: &Expr) -> &Expr {
    while let ExprKind::Group(inner) = &expr.kind {
        expr = inner;
    }
    expr
}

fn choices(body: &Expr) -> BTreeMap<Span, Vec<Span>> {
    let (mut found, mut pending) = (BTreeMap::new(), vec![body]);
    while let Some(expr) = pending.pop() {
        if let ExprKind::Choice(items) = &expr.kind {
            found.insert(expr.span, items.iter().map(|item| ungrouped(item).span).collect());
        }
        match &expr.kind {
            ExprKind::Recover(normal, _) => pending.push(normal),
            _ => pending.extend(expr.children()),
        }
    }
    found
}

/// For each rule, whether a normal parse from a rule of the main file can call it. A rule that only
/// the second part of a `<recover>` leads to is no such start.
fn testable(loaded: &Loaded) -> Vec<bool> {
    let grammar = &loaded.grammar;
    let normal = Graph::new(grammar.rules.iter().map(|rule| normal_calls(&rule.body)).collect());
    let skips = grammar.rules.iter().flat_map(|rule| rule.body.descendants()).filter_map(|expr| match &expr.kind {
        grammar::ExprKind::Recover(_, skip) => Some(skip.calls().map(|rule| rule.0)),
        _ => None,
    });
    let in_recovery = grammar.call_graph().reachable(skips.flatten());
    let own = grammar.iter().filter(|(id, rule)| rule.span.file == loaded.file.main && !in_recovery[id.0]);
    normal.reachable(own.map(|(id, _)| id).chain(tried(grammar)).map(|rule| rule.0))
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
