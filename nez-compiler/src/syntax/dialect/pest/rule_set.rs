//! The rules of a file, with their names resolved.

use std::collections::HashMap;

use super::term::{Kind, Rule, Term};
use super::{builtins, parser};
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, nearest};
use crate::graph::Graph;

/// Beyond this many errors, nobody reads the suggestions.
const MOST_SUGGESTIONS: usize = 100;

pub(super) struct RuleSet {
    pub(super) rules: Vec<Rule>,
    by_name: HashMap<String, usize>,
    /// The calls that are written.
    pub(super) calls: Graph,
    /// `WHITESPACE` and `COMMENT`, as far as they are there, in the order in which pest tries them.
    pub(super) spacing: Vec<usize>,
    /// For each rule, whether one of those is or reaches it.
    pub(super) is_in_spacing: Vec<bool>,
    /// For each rule, whether neither pest nor another rule calls it.
    pub(super) is_uncalled: Vec<bool>,
}

impl RuleSet {
    pub(super) fn new(rules: Vec<Rule>, errors: &mut Vec<Diagnostic>) -> Self {
        let mut by_name = HashMap::new();
        for (index, Rule { name, .. }) in rules.iter().enumerate() {
            let (first, text) = (*by_name.entry(name.text.clone()).or_insert(index), &name.text);
            if text == "_" || parser::keyword(text).is_some() {
                errors.push(Diagnostic::error(
                    name.span,
                    format!("`{text}` is a keyword of pest, and cannot name a rule"),
                ));
            } else if first != index {
                let error = Diagnostic::error(name.span, format!("the rule `{text}` is defined twice"))
                    .with_note(rules[first].name.span, "first defined here");
                errors.push(error.with_help("rename one, or join the two with `|`"));
            }
        }
        let (mut edges, mut is_uncalled) = (Vec::new(), rules.iter().map(|rule| !rule.is_spacing()).collect_vec());
        for (index, rule) in rules.iter().enumerate() {
            let mut callees = Vec::new();
            for term in rule.body.descendants() {
                let Kind::Name(name) = &term.kind else { continue };
                if let Some(&callee) = by_name.get(name) {
                    callees.push(callee);
                    is_uncalled[callee] &= callee == index;
                } else if name != builtins::NEWLINE && builtins::class(name, term.span).is_none() {
                    let known = if errors.len() < MOST_SUGGESTIONS { &rules[..] } else { &[] };
                    errors.push(undefined(name, term, known));
                }
            }
            edges.push(callees);
        }
        let calls = Graph::new(edges);
        let spacing = ["WHITESPACE", "COMMENT"].iter().filter_map(|&name| by_name.get(name).copied()).collect_vec();
        let is_in_spacing = calls.reachable(spacing.iter().copied());
        Self { rules, by_name, calls, spacing, is_in_spacing, is_uncalled }
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    /// The first rule with `SOI`, else with `EOI`, else the first that nothing calls, else the first that is no spacing.
    pub(super) fn start(&self) -> usize {
        let first = |test: &dyn Fn(usize) -> bool| (0..self.rules.len()).find(|&rule| test(rule));
        // A comment may well end with `NEWLINE | EOI`.
        let has = |rule: usize, kind: Kind| {
            !self.is_in_spacing[rule] && self.rules[rule].body.descendants().iter().any(|term| term.kind == kind)
        };
        first(&|rule| has(rule, Kind::Start))
            .or_else(|| first(&|rule| has(rule, Kind::End)))
            .or_else(|| first(&|rule| self.is_uncalled[rule]))
            .or_else(|| first(&|rule| !self.is_in_spacing[rule]))
            .unwrap_or(0)
    }

    /// Whether a parse calls the rule only at the start of the input.
    pub(super) fn is_outermost(&self, rule: usize) -> bool {
        self.is_uncalled[rule] && !self.calls.is_recursive(rule)
    }
}

fn undefined(name: &str, term: &Term, rules: &[Rule]) -> Diagnostic {
    let error = Diagnostic::error(term.span, format!("undefined rule `{name}`"));
    if rules.is_empty() {
        return error;
    }
    let mut known = rules.iter().map(|rule| rule.name.text.clone()).collect_vec();
    known.extend(builtins::names());
    known.extend(["ANY", "SOI", "EOI"].map(String::from));
    let help = nearest(name, known.iter().map(String::as_str)).map(|name| format!("did you mean `{name}`?"));
    Diagnostic { help: Vec::from_iter(help), ..error }
}
