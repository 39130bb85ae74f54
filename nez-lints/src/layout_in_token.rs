//! `token Float = [0-9]+ Fraction` with `Fraction = "." [0-9]+`: the helper is no token, so its `"."`
//! skips layout, and `1 .5` is one number.
//!
//! A string's holes are spaced on purpose. A hole starts after an opening bracket, or at the call of
//! a rule that is also used outside tokens, and lasts to the end of its sequence.

use nez_compiler::collect::CollectVec;
use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::{Expr, ExprKind, Origin, RuleId};
use nez_compiler::graph::Graph;
use nez_compiler::source::Span;
use nez_runtime::__private::Escaped;

use super::context::{Context, is_lexical};

struct Search {
    /// Whether each rule is used outside tokens, and can skip layout.
    is_spaced: Vec<bool>,
    /// The calls outside holes, in the rule at hand.
    calls: Vec<(RuleId, Span)>,
    /// Its first token outside holes.
    token: Option<Span>,
}

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let grammar = context.grammar;
    if grammar.rules.iter().all(|rule| rule.layout.is_none()) {
        return Vec::new();
    }
    let outside_tokens = Graph::new(
        grammar
            .iter()
            .map(|(id, rule)| if is_lexical(rule) { Vec::new() } else { context.calls.callees(id.0).to_vec() })
            .collect_vec(),
    );
    let mut is_spaced = outside_tokens.reachable(grammar.entries.iter().map(|entry| entry.0));
    let skips = outside_tokens
        .reaching(|rule| grammar.rules[rule].body.descendants().any(|it| matches!(it.kind, ExprKind::Token(..))));
    for (id, rule) in grammar.iter() {
        // A table is never a mere piece of a token.
        is_spaced[id.0] =
            skips[id.0] && !is_lexical(rule) && (is_spaced[id.0] || matches!(rule.origin, Origin::Part(..)));
    }

    let mut search = Search { is_spaced, calls: Vec::new(), token: None };
    let (mut findings, mut is_seen) = (Vec::<Diagnostic>::new(), vec![false; grammar.rules.len()]);
    for (_, token) in grammar.iter().filter(|(id, rule)| rule.is_token() && context.is_reached[id.0]) {
        search.visit(&token.body);
        let mut pending = std::mem::take(&mut search.calls);
        while let Some((id, call)) = pending.pop() {
            let helper = &grammar[id];
            if is_lexical(helper) || std::mem::replace(&mut is_seen[id.0], true) {
                continue;
            }
            search.token = None;
            search.visit(&helper.body);
            for (callee, _) in search.calls.drain(..) {
                pending.push((callee, call));
            }
            if let Some(span) = search.token.filter(|&span| findings.iter().all(|it| it.primary.span != span)) {
                let message = format!("this skips layout inside the token `{}`", Escaped(&token.name.text));
                let finding = Diagnostic::warning(Lint::LayoutInToken, span, message)
                    .saying("it is written in a rule that is no token")
                    .with_note(call, "the token reaches it through this call")
                    .with_help("put `token` before the rule that holds it; a `'text'` skips nothing either");
                findings.push(finding);
            }
        }
    }
    findings
}

impl Search {
    /// Looks through `expr`, and says whether a hole is open after it.
    fn visit(&mut self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::And(_) | ExprKind::Not(_) | ExprKind::Trivia(..) => false,
            ExprKind::Literal(text) => text.contains(['(', '[', '{', '<']),
            ExprKind::Token(_, token) => {
                self.token.get_or_insert(expr.span);
                self.visit(token)
            }
            ExprKind::Call(rule) if self.is_spaced[rule.0] => true,
            ExprKind::Call(rule) => {
                self.calls.push((*rule, expr.span));
                false
            }
            ExprKind::Sequence(items) => {
                // The sequence closes its own hole.
                items.iter().position(|item| self.visit(item)).is_some_and(|index| index + 1 == items.len())
            }
            _ => expr.children().filter(|child| self.visit(child)).count() > 0,
        }
    }
}
