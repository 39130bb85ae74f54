//! What follows from the calls between a TBPEG's rules: its start, its layout and its lexemes.
//!
//! ```text
//! Spacing <- (\s / Comment)+     layout
//! Comment <- "#" ^ Line          layout, since only `Spacing` calls it
//! Line    <- [^\n]*              shared, and a lexeme: no `Spacing` can stand inside it
//! Title   <= "=" Line            a root, and a phrase
//! ```

use std::collections::HashMap;

use super::super::names::Namespace;
use super::term::{Gap, RuleKind, TbpegRule, Term, TermKind};
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::syntax::Repetition;

/// The rule that matches in gaps.
pub(super) const SPACING: &str = "Spacing";
/// The start rule, wherever it stands.
const GRAMMAR: &str = "Grammar";

/// What a term can match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Granularity {
    /// Exactly one character.
    Character,
    /// Text with no gap in it.
    Lexeme,
    /// Text in which `Spacing` may stand.
    Phrase,
}

/// Who calls a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// It is `Spacing`, or only serves it, and so stores nothing.
    Layout,
    /// `Spacing` and other rules call it.
    Shared,
    /// No rule calls it.
    Root,
    /// Only rules outside `Spacing` call it.
    Called,
}

pub(super) struct RuleSet {
    pub(super) rules: Vec<TbpegRule>,
    pub(super) roles: Vec<Role>,
    pub(super) start: Option<usize>,
    indices: HashMap<String, usize>,
    granularities: Vec<Granularity>,
}

impl RuleSet {
    pub(super) fn new(rules: Vec<TbpegRule>, errors: &mut Vec<Diagnostic>) -> Self {
        let mut indices = HashMap::new();
        for (index, rule) in rules.iter().enumerate() {
            indices.entry(rule.name.text.clone()).or_insert(index);
        }
        let mut rule_set = Self { rules, roles: Vec::new(), start: None, indices, granularities: Vec::new() };
        let calls = rule_set.calls(&|_| true);
        rule_set.roles = rule_set.find_roles(&calls);
        rule_set.start = rule_set.find_start(&calls);
        rule_set.granularities = calls.solve(Granularity::Character, |rule, granularities| {
            rule_set.granularity_given(&rule_set.rules[rule].body, rule, granularities)
        });
        rule_set.refuse_gaps_in_spacing(errors);
        rule_set
    }

    pub(super) fn index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// The rules' names, as taken ones.
    pub(super) fn names(&self) -> Namespace {
        let mut names = Namespace::default();
        for rule in &self.rules {
            names.reserve(&rule.name.text);
        }
        names
    }

    /// The calls of those rules that are `wanted`.
    pub(super) fn calls(&self, wanted: &dyn Fn(usize) -> bool) -> Graph {
        let mut edges = vec![Vec::new(); self.rules.len()];
        for (caller, rule) in self.rules.iter().enumerate() {
            for term in rule.body.descendants() {
                if let TermKind::Call(name) = &term.kind {
                    edges[caller].extend(self.index(name).filter(|&callee| wanted(callee)));
                }
            }
        }
        Graph::new(edges)
    }

    pub(super) fn is_node(&self, rule: usize) -> bool {
        self.rules[rule].kind == RuleKind::Node && self.roles[rule] != Role::Layout
    }

    /// Whether what a call of `rule` stores depends on the rule's body.
    pub(super) fn passes_type_on(&self, rule: usize) -> bool {
        self.rules[rule].kind != RuleKind::Node && self.roles[rule] != Role::Layout
    }

    fn find_roles(&self, calls: &Graph) -> Vec<Role> {
        let (all, spacing) = (0..self.rules.len(), self.index(SPACING));
        let in_spacing = calls.reachable(spacing);
        let outside =
            self.calls(&|callee| Some(callee) != spacing).reachable(all.clone().filter(|&it| !in_spacing[it]));
        let mut is_called = vec![false; self.rules.len()];
        for rule in all.clone() {
            for &callee in calls.callees(rule) {
                is_called[callee] = true;
            }
        }
        let role = |rule: usize| match (in_spacing[rule], outside[rule], is_called[rule]) {
            (true, false, _) => Role::Layout,
            (true, true, _) => Role::Shared,
            (false, _, false) => Role::Root,
            (false, _, true) => Role::Called,
        };
        all.map(role).collect_vec()
    }

    /// The paper writes grammars from the bottom up, and most people from the top down.
    fn find_start(&self, calls: &Graph) -> Option<usize> {
        let candidates = || (0..self.rules.len()).filter(|&rule| self.roles[rule] != Role::Layout);
        let first = candidates().next()?;
        let is_above = |rule| {
            !calls.same_component(rule, first) && calls.callees(rule).iter().any(|&it| calls.same_component(it, first))
        };
        self.index(GRAMMAR).or(if candidates().any(is_above) { candidates().next_back() } else { Some(first) })
    }

    fn is_in_spacing(&self, rule: usize) -> bool {
        matches!(self.roles[rule], Role::Layout | Role::Shared)
    }

    fn refuse_gaps_in_spacing(&self, errors: &mut Vec<Diagnostic>) {
        for (index, rule) in self.rules.iter().enumerate() {
            if !self.is_in_spacing(index) {
                continue;
            }
            for term in rule.body.descendants() {
                let help = match &term.kind {
                    TermKind::Sequence(items) if has_gap(items) => "join the parts with `^`",
                    TermKind::Join(_, _, Gap::Optional) => "use `^%`",
                    _ => continue,
                };
                let error = Diagnostic::error(term.span, "`Spacing` would match inside itself");
                errors.push(error.saying("this is part of `Spacing`, and allows it between its parts").with_help(help));
            }
        }
    }

    /// The granularity of a term of `rule`.
    pub(super) fn granularity(&self, term: &Term, rule: usize) -> Granularity {
        self.granularity_given(term, rule, &self.granularities)
    }

    /// The gap between the rounds of a loop of `rule` that was written with `gap`.
    pub(super) fn gap_in_loop(&self, gap: Gap, body: Granularity, rule: usize) -> Gap {
        if body == Granularity::Character || self.is_in_spacing(rule) { Gap::None } else { gap }
    }

    /// As [`Self::granularity`], from what is known so far of each of the `rules`.
    fn granularity_given(&self, term: &Term, rule: usize, rules: &[Granularity]) -> Granularity {
        let widest = || {
            let mut widest = Granularity::Character;
            for operand in term.operands() {
                widest = widest.max(self.granularity_given(operand, rule, rules));
            }
            widest
        };
        match &term.kind {
            TermKind::Literal(text) if text.chars().count() == 1 => Granularity::Character,
            TermKind::Class(_) | TermKind::Space | TermKind::Any => Granularity::Character,
            TermKind::Literal(_) | TermKind::And(_) | TermKind::Not(_) | TermKind::Invalid => Granularity::Lexeme,
            TermKind::Call(name) => self.index(name).map_or(Granularity::Lexeme, |callee| rules[callee]),
            TermKind::Except(_) => widest().min(Granularity::Lexeme),
            TermKind::Choice(_) => widest(),
            TermKind::Sequence(items) if has_gap(items) => Granularity::Phrase,
            TermKind::Join(_, _, Gap::Optional) => Granularity::Phrase,
            TermKind::Sequence(_) | TermKind::Join(..) | TermKind::Repeat(_, Repetition::OPTIONAL, _) => {
                widest().max(Granularity::Lexeme)
            }
            TermKind::Repeat(_, _, gap) => {
                let body = widest();
                if self.gap_in_loop(*gap, body, rule) == Gap::None {
                    body.max(Granularity::Lexeme)
                } else {
                    Granularity::Phrase
                }
            }
        }
    }
}

fn has_gap(items: &[(Gap, Term)]) -> bool {
    items.iter().any(|(gap, _)| *gap != Gap::None)
}
