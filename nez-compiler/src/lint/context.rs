//! What the lints share.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use super::proof::{Facts, Samples};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Expr, Grammar, Origin, Rule, RuleId};
use crate::graph::Graph;
use crate::source::{FileId, Sources, Span};
use crate::syntax;

/// More uses of a template than this are not pointed at.
const MOST_USES: usize = 3;

pub(super) struct Context<'g> {
    pub(super) sources: &'g Sources,
    pub(super) grammar: &'g Grammar,
    pub(super) calls: Graph,
    pub(super) facts: Facts<'g>,
    /// The entry points, and the rules that examples name.
    pub(super) roots: Vec<RuleId>,
    /// Whether a root is or reaches each rule.
    pub(super) is_reached: Vec<bool>,
    /// Each file as it was written; the main one is first.
    pub(super) files: Vec<syntax::File>,
    /// Every expression of the rules that are reached or in the main file.
    exprs: Vec<(&'g Rule, &'g Expr)>,
    samples: OnceCell<Samples>,
}

impl<'g> Context<'g> {
    pub(super) fn new(sources: &'g Sources, grammar: &'g Grammar) -> Self {
        let calls = grammar.call_graph();
        let tested = grammar.examples.iter().flat_map(|example| &example.rules).filter_map(|(_, rule)| *rule);
        let roots: Vec<_> = grammar.entries.iter().copied().chain(tested).collect();
        let is_reached = calls.reachable(roots.iter().map(|rule| rule.0));
        let rules = grammar.iter().filter(|(id, rule)| is_reached[id.0] || is_in_main_file(rule.span));
        let exprs = rules.flat_map(|(_, rule)| rule.body.descendants().map(move |expr| (rule, expr))).collect();
        let files = sources.iter().map(|(file, _)| syntax::read(sources, file).0).collect();
        let facts = Facts::new(grammar, &calls);
        Self { sources, grammar, calls, facts, roots, is_reached, files, exprs, samples: OnceCell::new() }
    }

    /// A short input that the sequence matches whole, if one can be found.
    pub(super) fn sample(&self, items: &[Expr]) -> Option<String> {
        self.samples.get_or_init(|| Samples::new(&self.facts, &self.calls)).of(&self.facts, items)
    }

    /// Every expression that is worth a warning.
    pub(super) fn exprs(&self) -> impl Iterator<Item = &'g Expr> {
        self.exprs.iter().map(|(_, expr)| *expr)
    }

    /// What `check` finds in each expression. Templates, `%` and left recursion make copies of one
    /// text, which is reported once, together with the uses of the template that cause it.
    pub(super) fn find<I>(&self, mut check: impl FnMut(&'g Expr) -> I) -> Vec<Diagnostic>
    where
        I: IntoIterator<Item = Diagnostic>,
    {
        let mut found: BTreeMap<Span, (Diagnostic, BTreeSet<Span>)> = BTreeMap::new();
        for (rule, expr) in &self.exprs {
            for finding in check(expr) {
                let span = finding.primary.span;
                let (_, uses) = found.entry(span).or_insert((finding, BTreeSet::new()));
                match rule.origin {
                    Origin::Instance(used) if !contains(used, span) => uses.extend([used]),
                    _ => {}
                }
            }
        }
        let with_use = |finding: Diagnostic, used| finding.with_note(used, "in this use of the template");
        found.into_values().map(|(finding, uses)| uses.into_iter().take(MOST_USES).fold(finding, with_use)).collect()
    }
}

pub(super) fn is_in_main_file(span: Span) -> bool {
    span.file == FileId::default()
}

pub(super) fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
