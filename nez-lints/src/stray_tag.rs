//! `{ [0-9]+ } #Int`: a tag or a replacement text that no node ever gets.

use std::collections::HashSet;

use nez_compiler::count::Count;
use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::{Expr, ExprKind, RuleId};
use nez_compiler::graph::Graph;
use nez_compiler::source::Span;

use super::Context;

/// Where a tag goes, as far as its own rule shows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Node,
    Caller,
    Nowhere,
}

/// The calls and tags of a grammar, and where their tags go.
struct Sites {
    /// For each rule, those whose tags it passes on to its own caller.
    passes_on: Vec<Vec<usize>>,
    called_in_nodes: Vec<usize>,
    tags: Vec<(RuleId, Span, Target)>,
}

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let grammar = context.grammar;
    let passes_on = vec![Vec::new(); grammar.rules.len()];
    let mut sites = Sites { passes_on, called_in_nodes: Vec::new(), tags: Vec::new() };
    for (id, rule) in grammar.iter() {
        sites.visit(id, &rule.body, Target::Caller);
    }
    let Sites { passes_on, mut called_in_nodes, tags } = sites;
    let passes_on = Graph::new(passes_on);
    // Nobody can say where an unused rule was meant to be called.
    called_in_nodes.extend((0..grammar.rules.len()).filter(|&rule| !context.is_reached[rule]));

    let strays = |in_nodes: &[usize]| {
        let is_in_node = passes_on.reachable(in_nodes.iter().copied());
        let works = |rule: RuleId, target| target == Target::Node || (target == Target::Caller && is_in_node[rule.0]);
        let working: HashSet<_> =
            tags.iter().filter(|(rule, _, target)| works(*rule, *target)).map(|it| it.1).collect();
        tags.iter().map(|(_, span, _)| *span).filter(|span| !working.contains(span)).collect::<HashSet<_>>()
    };
    if strays(&called_in_nodes).is_empty() {
        return Vec::new();
    }
    // Unless an entry rule leaves exactly one node, a root is made around it, and gets its tags.
    let is_wrapped = |rule: &&RuleId| grammar[**rule].body.properties.effect.nodes() != Count::ONE;
    called_in_nodes.extend(context.roots.iter().filter(is_wrapped).map(|rule| rule.0));
    let strays = strays(&called_in_nodes);
    context.find(|expr| {
        let what = match expr.kind {
            ExprKind::Tag(_) => "tag",
            ExprKind::Text(_) => "text",
            _ => return None,
        };
        strays.contains(&expr.span).then(|| {
            Diagnostic::warning(Lint::StrayTag, expr.span, format!("no node ever gets this {what}"))
                .saying("it is outside `{ }`, or dropped by a link, `~` or `!` around it")
                .with_help("move it inside the braces of the node that it is for")
        })
    })
}

impl Sites {
    fn visit(&mut self, rule: RuleId, expr: &Expr, target: Target) {
        let inner = match &expr.kind {
            ExprKind::Tag(_) | ExprKind::Text(_) => return self.tags.push((rule, expr.span, target)),
            ExprKind::Call(callee) if target == Target::Node => return self.called_in_nodes.push(callee.0),
            ExprKind::Call(callee) if target == Target::Caller => return self.passes_on[rule.0].push(callee.0),
            ExprKind::Recover(body, skip) => {
                self.visit(rule, body, target);
                return self.visit(rule, skip, Target::Nowhere);
            }
            ExprKind::Link(_, _, body) if body.leaves_nodes() => Target::Nowhere,
            ExprKind::Node(..) | ExprKind::Fold(..) | ExprKind::Link(..) => Target::Node,
            ExprKind::Drop(_) | ExprKind::Not(_) | ExprKind::Trivia(..) => Target::Nowhere,
            _ => target,
        };
        for child in expr.children() {
            self.visit(rule, child, inner);
        }
    }
}
