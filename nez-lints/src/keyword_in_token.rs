//! `token Hex = "0x" [0-9a-f]+`: a `"text"` does not end inside a word, even in a token.
//!
//! Where white space can follow, as in `"rem" [^\n]*`, the end of the word is meant.

use std::cell::Cell;

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::{Expr, ExprKind, Grammar};
use nez_runtime::__private::Escaped;

use super::context::{Context, is_lexical};
use super::keyword::{STEPS, refuses};

/// A set of ASCII characters, with one bit for each.
type Ascii = u128;

const WHITE_SPACE: Ascii = 1 << b' ' | 1 << b'\t' | 1 << b'\n';

struct Search<'g> {
    grammar: &'g Grammar,
    /// What each rule can start with.
    starts: Vec<Ascii>,
    steps: Cell<u32>,
    findings: Vec<Diagnostic>,
}

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let grammar = context.grammar;
    if !context.exprs().any(|expr| matches!(expr.kind, ExprKind::Keyword(..))) {
        return Vec::new();
    }
    let starts = context.calls.solve(0, |rule, known| start(&grammar.rules[rule].body, 0, known));
    let mut search = Search { grammar, starts, steps: Cell::new(STEPS), findings: Vec::new() };
    for (id, rule) in grammar.iter() {
        if is_lexical(rule) && context.is_reached[id.0] {
            search.visit(&rule.body, 0);
        }
    }
    search.findings
}

impl Search<'_> {
    /// `next` can follow `expr` in its rule.
    fn visit(&mut self, expr: &Expr, mut next: Ascii) {
        match &expr.kind {
            ExprKind::Keyword(text, ..) if next & WHITE_SPACE == 0 => self.report(expr, text, next),
            ExprKind::And(body) | ExprKind::Not(body) => self.visit(body, 0),
            ExprKind::Repeat(body, times) if times.max != Some(1) => {
                self.visit(body, next | start(body, 0, &self.starts));
            }
            ExprKind::Sequence(items) => {
                for item in items.iter().rev() {
                    self.visit(item, next);
                    next = start(item, next, &self.starts);
                }
            }
            _ => {
                for child in expr.children() {
                    self.visit(child, next);
                }
            }
        }
    }

    fn report(&mut self, keyword: &Expr, text: &str, next: Ascii) {
        let is_refused = |after: &str| refuses(self.grammar, keyword, text, after, &self.steps);
        if is_refused("") || self.findings.iter().any(|it| it.primary.span == keyword.span) {
            return;
        }
        let Some(after) = (0..128).find(|&c: &u8| next >> c & 1 == 1 && is_refused(&char::from(c).to_string())) else {
            return;
        };
        let is_caseless = keyword.descendants().any(|it| matches!(it.kind, ExprKind::Caseless(..)));
        let (text, suffix) = (Escaped(text), if is_caseless { "i" } else { "" });
        let message = "this text must end a word, but its token goes on";
        self.findings.push(
            Diagnostic::warning(Lint::KeywordInToken, keyword.span, message)
                .saying(format!("it does not match before '{}'", Escaped(&char::from(after).to_string())))
                .with_help(format!(
                    "write `'{text}'{suffix}`; a text in double quotes is a whole word, even in a token"
                )),
        );
    }
}

/// What `expr` can start with, where `next` can follow it. Nothing is known behind a lookahead.
fn start(expr: &Expr, next: Ascii, rules: &[Ascii]) -> Ascii {
    let all = |test: &dyn Fn(char) -> bool| (0..128).fold(0, |set, c: u8| set | Ascii::from(test(c.into())) << c);
    let own = match &expr.kind {
        ExprKind::And(_) | ExprKind::Not(_) => return 0,
        ExprKind::Sequence(items) => return items.iter().rfold(next, |next, item| start(item, next, rules)),
        ExprKind::Literal(text) => all(&|c| text.starts_with(c)),
        ExprKind::Caseless(_, sets) => all(&|c| sets.first().is_some_and(|set| set.contains(c))),
        ExprKind::Class(set, _) => all(&|c| set.contains(c)),
        ExprKind::Any => Ascii::MAX,
        ExprKind::Token(..) | ExprKind::Trivia(..) => WHITE_SPACE,
        ExprKind::Call(rule) => rules[rule.0],
        ExprKind::Keyword(_, _, body) => start(body.descendants().find(is_text).unwrap_or(body), 0, rules),
        _ => expr.children().fold(0, |set, child| set | start(child, 0, rules)),
    };
    if expr.is_nullable() { own | next } else { own }
}

fn is_text(expr: &&Expr) -> bool {
    matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Caseless(..))
}
