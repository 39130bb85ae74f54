//! Decides what an error lists: which rules show their name, and which failures are soft.
//!
//! These choices are made on the grammar as it is written, and no optimised program is ever
//! asked for an error.

use nez_runtime::__private::machine::{OnFailure, OnMatch};
use nez_runtime::Expected;

use super::Lowering;
use crate::grammar::analysis::Builds;
use crate::grammar::{Expr, ExprKind, Grammar, Origin, Part, RuleId};
use crate::ir::{ExprId, Wrapper};
use crate::syntax::Repetition;

/// What each rule reaches in the call graph, and whether another reaches it.
pub(super) struct Reach {
    reaches_recursion: Vec<bool>,
    is_called: Vec<bool>,
}

impl Reach {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let graph = grammar.call_graph();
        let reaches_recursion = graph.reaching(|rule| graph.is_recursive(rule));
        let mut is_called = vec![false; grammar.rules.len()];
        for rule in 0..is_called.len() {
            for &callee in graph.callees(rule) {
                is_called[callee] = true;
            }
        }
        Self { reaches_recursion, is_called }
    }
}

impl Lowering<'_> {
    /// Whether the rule is like a token: a call of it that matched is not worth going on with.
    pub(super) fn is_lexical(&self, rule: RuleId) -> bool {
        let flat = self.grammar[rule].body.properties.builds <= Builds::Leaf && self.reach.is_called[rule.0];
        match self.grammar[rule].origin {
            _ if self.grammar[rule].is_token() => flat,
            Origin::Part(_, part) => part == Part::Layout,
            Origin::Instance(_) => false,
            _ => flat && !self.reach.reaches_recursion[rule.0],
        }
    }

    pub(super) fn rule_region(&mut self, rule: RuleId, body: ExprId) -> ExprId {
        let name = &self.grammar[rule].name.text;
        let shown = match self.grammar[rule].origin {
            // A rule that describes itself is not to be called by its name.
            _ if matches!(self.grammar[rule].body.kind, ExprKind::Expect(..)) => None,
            Origin::Token => Some(Expected::Literal(name.clone())),
            Origin::Instance(_) | Origin::Seed(_) | Origin::Part(..) => None,
            _ if self.grammar[rule].is_token() => Some(Expected::Rule(name.clone())),
            _ if self.reach.reaches_recursion[rule.0] || !name.chars().any(char::is_alphabetic) => None,
            _ => Some(Expected::Rule(name.clone())),
        };
        let on_failure = shown.map_or(OnFailure::Keep, |shown| OnFailure::Name(self.vocabulary.expect(shown)));
        self.region(if self.is_lexical(rule) { OnMatch::Soften } else { OnMatch::Keep }, on_failure, body)
    }

    /// Softens the body of a node without children, which is a token too.
    pub(super) fn node_region(&mut self, written: &Expr, body: ExprId) -> ExprId {
        let soft = !written.leaves_nodes() && self.reach.is_called[self.rule.0] && !self.is_lexical(self.rule);
        self.region(if soft { OnMatch::Soften } else { OnMatch::Keep }, OnFailure::Keep, body)
    }

    /// Softens optional layout, and loops over single characters.
    pub(super) fn repeat_region(&mut self, body: &Expr, repetition: Repetition, repeat: ExprId) -> ExprId {
        let look = body.properties.look;
        let soft = !body.leaves_nodes() && (look.blank || look.character && repetition.max != Some(1));
        self.region(if soft { OnMatch::Soften } else { OnMatch::Keep }, OnFailure::Keep, repeat)
    }

    pub(super) fn region(&mut self, on_match: OnMatch, on_failure: OnFailure, body: ExprId) -> ExprId {
        match (on_match, on_failure) {
            (OnMatch::Keep, OnFailure::Keep) => body,
            _ => self.wrap([Wrapper::Region(on_match, on_failure)], body),
        }
    }
}
