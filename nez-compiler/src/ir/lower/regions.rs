//! Decides what an error lists: which rules show their name, and which failures are soft.
//!
//! An error lists all that could come next, but for white space and what would only make the last token longer.
//! These choices are made on the grammar as it is written, and no optimised program is ever asked for an error.

use nez_runtime::__private::machine::{OnFailure, OnMatch};
use nez_runtime::Expected;

use super::spacing::{Spacing, is_nameless, is_space};
use super::{Lowering, first_literal};
use crate::grammar::analysis::Builds;
use crate::grammar::{Expr, ExprKind, Grammar, Origin, Part, RuleId};
use crate::ir::{ExprId, Wrapper};
use crate::syntax::Repetition;

/// What these choices need to know of each rule.
pub(super) struct Survey {
    reaches_recursion: Vec<bool>,
    is_called: Vec<bool>,
    is_described: Vec<bool>,
    spacings: Vec<Spacing>,
    /// The punctuation marks that are a `"text"` alone, as in [`Start::first`](crate::grammar::analysis::Start::first).
    marks: u128,
}

impl Survey {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let graph = grammar.call_graph();
        let reaches_recursion = graph.reaching(|rule| graph.is_recursive(rule));
        let mut is_called = vec![false; grammar.rules.len()];
        for rule in 0..is_called.len() {
            for &callee in graph.callees(rule) {
                is_called[callee] = true;
            }
        }
        let is_described = graph.solve(false, |rule, known| is_described(&grammar.rules[rule].body, known));
        let spacings =
            graph.solve(Spacing::default(), |rule, known| Spacing::of(grammar, &grammar.rules[rule].body, known));
        let mut marks = 0;
        for expr in grammar.rules.iter().flat_map(|rule| rule.body.descendants()) {
            if let ExprKind::Token(_, token) = &expr.kind
                && let Some((text, _)) = first_literal(grammar, token)
                && let &[mark @ b'!'..=b'~'] = text.as_bytes()
            {
                marks |= u128::from(mark.is_ascii_punctuation()) << mark;
            }
        }
        Self { reaches_recursion, is_called, is_described, spacings, marks }
    }
}

/// Whether all that `expr` lists at its start comes from an `<expect>`.
fn is_described(expr: &Expr, rules: &[bool]) -> bool {
    use ExprKind as K;
    match &expr.kind {
        K::Expect(..) => true,
        K::Call(rule) => rules[rule.0],
        K::Choice(items) => items.iter().all(|item| is_described(item, rules)),
        K::Token(_, first) | K::Spelled(_, first) | K::Repeat(first, _) | K::Symbol(_, _, first) => {
            is_described(first, rules)
        }
        K::Block(first) | K::Local(_, first) | K::On(_, _, first) => is_described(first, rules),
        _ if expr.is_transparent() => {
            let first = expr.children().find(|item| !matches!(item.kind, K::Tag(_) | K::Text(_)));
            first.is_some_and(|first| !first.properties.start.nullable && is_described(first, rules))
        }
        _ => false,
    }
}

/// What becomes of the failures at the end of a loop or an option, which follows the item `before`.
pub(super) fn after_repeat(body: &Expr, repetition: Repetition, before: Option<&Expr>) -> OnMatch {
    let look = body.properties.look;
    let continues = |before: &Expr| {
        before.properties.look.character && before.properties.start.first & body.properties.start.first != 0
    };
    match () {
        () if body.leaves_nodes() => OnMatch::Keep,
        () if look.blank => OnMatch::Soften,
        () if !look.character || repetition.max == Some(1) => OnMatch::Keep,
        // The loop of `[a-z] [a-z0-9]*` has begun before its first round.
        () if before.is_some_and(continues) => OnMatch::Soften,
        () => OnMatch::Finish,
    }
}

impl Lowering<'_> {
    /// What becomes of the failures at the end of a rule's match.
    fn after_rule(&self, id: RuleId) -> OnMatch {
        let (rule, Spacing { space, inner, .. }) = (&self.grammar[id], self.survey.spacings[id.0]);
        let is_flat = rule.body.properties.builds <= Builds::Leaf && self.survey.is_called[id.0];
        match rule.origin {
            _ if rule.is_token() && is_flat => OnMatch::Finish,
            Origin::Part(_, Part::Layout) => OnMatch::Soften,
            Origin::Part(..) | Origin::Instance(_) => OnMatch::Keep,
            _ if !is_flat || self.survey.reaches_recursion[id.0] => OnMatch::Keep,
            _ if is_nameless(rule) || is_space(&rule.body) => OnMatch::Soften,
            _ if space && !inner => OnMatch::Finish,
            _ => OnMatch::Keep,
        }
    }

    pub(super) fn rule_region(&mut self, rule: RuleId, body: ExprId) -> ExprId {
        let name = &self.grammar[rule].name.text;
        let shown = match self.grammar[rule].origin {
            // A rule that describes itself is not to be called by its name.
            _ if self.survey.is_described[rule.0] => None,
            Origin::Token => Some(Expected::Literal(name.clone())),
            Origin::Instance(_) | Origin::Seed(_) | Origin::Part(..) => None,
            _ if self.grammar[rule].is_token() => Some(Expected::Rule(name.clone())),
            _ if self.survey.reaches_recursion[rule.0] || !name.chars().any(char::is_alphabetic) => None,
            _ => Some(Expected::Rule(name.clone())),
        };
        let on_failure = shown.map_or(OnFailure::Keep, |shown| OnFailure::Name(self.vocabulary.expect(shown)));
        let body = self.region(self.after_rule(rule), on_failure, body);
        self.mark_regions(rule, on_failure, body)
    }

    /// Where `"."` is a token, a stray one is the error, and not the digit that a number lacks after it.
    fn mark_regions(&mut self, id: RuleId, on_failure: OnFailure, body: ExprId) -> ExprId {
        let rule = &self.grammar[id];
        let name = match (on_failure, &rule.body.kind) {
            _ if !rule.is_token() || rule.origin == Origin::Token => return body,
            (OnFailure::Name(name), _) => name,
            (_, ExprKind::Expect(description, _)) => self.vocabulary.expect(Expected::Description(description.clone())),
            _ => return body,
        };
        // A token that can start with a space is free text.
        let first = rule.body.properties.start.first;
        let marks = if first >> b' ' & 1 == 1 { 0 } else { self.survey.marks & first };
        let marks = (0..128).filter(|mark| marks >> mark & 1 == 1);
        marks.fold(body, |body, mark| self.region(OnMatch::Keep, OnFailure::Mark(mark, name), body))
    }

    /// A node without children is a token too, unless it has white space inside.
    pub(super) fn node_region(&mut self, written: &Expr, body: ExprId) -> ExprId {
        let is_token = !written.leaves_nodes()
            && self.survey.is_called[self.rule.0]
            && self.after_rule(self.rule) == OnMatch::Keep
            && !Spacing::of(self.grammar, written, &self.survey.spacings).inner;
        self.region(if is_token { OnMatch::Finish } else { OnMatch::Keep }, OnFailure::Keep, body)
    }

    pub(super) fn region(&mut self, on_match: OnMatch, on_failure: OnFailure, body: ExprId) -> ExprId {
        match (on_match, on_failure) {
            (OnMatch::Keep, OnFailure::Keep) => body,
            _ => self.wrap([Wrapper::Region(on_match, on_failure)], body),
        }
    }
}
