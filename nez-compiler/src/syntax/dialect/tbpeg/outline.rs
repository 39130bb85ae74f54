//! What follows from the calls between a TBPEG's rules: its start, its layout and its lexemes.

use std::collections::HashMap;

use super::term::{Gap, Rule, RuleKind, Term, TermKind};
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::syntax::Repetition;

/// The rule that matches in gaps.
pub(super) const SPACING: &str = "Spacing";
/// The start rule, wherever it stands.
const GRAMMAR: &str = "Grammar";

/// What a term can match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Extent {
    /// Exactly one character.
    Character,
    /// Text with no gap in it.
    Lexeme,
    Phrase,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// It is `Spacing`, or only serves it, and so stores nothing.
    Layout,
    /// `Spacing` and other rules call it.
    Shared,
    /// No rule calls it.
    Root,
    Called,
}

pub(super) struct Outline {
    pub(super) rules: Vec<Rule>,
    pub(super) roles: Vec<Role>,
    pub(super) start: Option<usize>,
    indices: HashMap<String, usize>,
    extents: Vec<Extent>,
}

impl Outline {
    pub(super) fn new(rules: Vec<Rule>, errors: &mut Vec<Diagnostic>) -> Self {
        let indices = rules.iter().enumerate().rev().map(|(index, rule)| (rule.name.text.clone(), index)).collect();
        let mut outline = Self { rules, roles: Vec::new(), start: None, indices, extents: Vec::new() };
        let calls = outline.calls(|_| true);
        outline.roles = outline.find_roles(&calls);
        outline.start = outline.find_start(&calls);
        outline.extents = calls
            .solve(Extent::Character, |rule, extents| outline.extent_given(&outline.rules[rule].body, rule, extents));
        errors.extend(outline.gaps_in_spacing());
        outline
    }

    pub(super) fn index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// The calls of those rules that are `wanted`.
    pub(super) fn calls(&self, wanted: impl Fn(usize) -> bool) -> Graph {
        let callee = |term: &Term| match &term.kind {
            TermKind::Call(name) => self.index(name).filter(|&callee| wanted(callee)),
            _ => None,
        };
        Graph::new(self.rules.iter().map(|rule| rule.body.walk().filter_map(callee).collect()).collect())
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
        let outside = self.calls(|callee| Some(callee) != spacing).reachable(all.clone().filter(|&it| !in_spacing[it]));
        let mut is_called = vec![false; self.rules.len()];
        all.clone().flat_map(|rule| calls.callees(rule)).for_each(|&callee| is_called[callee] = true);
        let role = |rule: usize| match (in_spacing[rule], outside[rule], is_called[rule]) {
            (true, false, _) => Role::Layout,
            (true, true, _) => Role::Shared,
            (false, _, false) => Role::Root,
            (false, _, true) => Role::Called,
        };
        all.map(role).collect()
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

    fn gaps_in_spacing(&self) -> impl Iterator<Item = Diagnostic> {
        let rules = self.rules.iter().enumerate().filter(|&(index, _)| self.is_in_spacing(index));
        rules.flat_map(|(_, rule)| rule.body.walk()).filter_map(|term| {
            let help = match &term.kind {
                TermKind::Sequence(items) if has_gap(items) => "join the parts with `^`",
                TermKind::Join(_, _, Gap::Optional) => "use `^%`",
                _ => return None,
            };
            let error = Diagnostic::error(term.span, "`Spacing` would match inside itself");
            Some(error.saying("this is part of `Spacing`, and allows it between its parts").with_help(help))
        })
    }

    /// The extent of a term of `rule`.
    pub(super) fn extent(&self, term: &Term, rule: usize) -> Extent {
        self.extent_given(term, rule, &self.extents)
    }

    /// The gap between the rounds of a loop of `rule` that was written with `gap`.
    pub(super) fn gap_in_loop(&self, gap: Gap, body: Extent, rule: usize) -> Gap {
        if body == Extent::Character || self.is_in_spacing(rule) { Gap::None } else { gap }
    }

    fn extent_given(&self, term: &Term, rule: usize, rules: &[Extent]) -> Extent {
        let widest = || {
            let extents = term.operands().into_iter().map(|operand| self.extent_given(operand, rule, rules));
            extents.fold(Extent::Character, Extent::max)
        };
        match &term.kind {
            TermKind::Literal(text) if text.chars().count() == 1 => Extent::Character,
            TermKind::Class(_) | TermKind::Space | TermKind::Any => Extent::Character,
            TermKind::Literal(_) | TermKind::And(_) | TermKind::Not(_) | TermKind::Invalid => Extent::Lexeme,
            TermKind::Call(name) => self.index(name).map_or(Extent::Lexeme, |callee| rules[callee]),
            TermKind::Except(_) => widest().min(Extent::Lexeme),
            TermKind::Choice(_) => widest(),
            TermKind::Sequence(items) if has_gap(items) => Extent::Phrase,
            TermKind::Join(_, _, Gap::Optional) => Extent::Phrase,
            TermKind::Sequence(_) | TermKind::Join(..) | TermKind::Repeat(_, Repetition::OPTIONAL, _) => {
                widest().max(Extent::Lexeme)
            }
            TermKind::Repeat(_, _, gap) => {
                let body = widest();
                if self.gap_in_loop(*gap, body, rule) == Gap::None { body.max(Extent::Lexeme) } else { Extent::Phrase }
            }
        }
    }
}

fn has_gap(items: &[(Gap, Term)]) -> bool {
    items.iter().any(|(gap, _)| *gap != Gap::None)
}
