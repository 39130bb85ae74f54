//! Short ways to make syntax that nobody wrote.

use crate::source::Span;
use crate::syntax::{Case, Declaration, Expr, ExprKind, Name, Repetition, Rule, RuleName};

pub(super) fn name(text: &str, span: Span) -> Name {
    Name { text: text.to_owned(), span }
}

pub(super) fn rule(name: Name, doc: Vec<String>, body: Expr, span: Span) -> Declaration {
    let (name, parameters, annotations) = (RuleName::Plain(name), Vec::new(), Vec::new());
    Declaration::Rule(Rule {
        doc,
        public: None,
        inline: None,
        modifier: None,
        name,
        copy_of: None,
        parameters,
        annotations,
        body,
        span,
    })
}

pub(super) fn literal(text: &str, span: Span) -> Expr {
    Expr { kind: ExprKind::Literal(text.to_owned(), Case::Exact), span }
}

pub(super) fn call(rule: &str, span: Span) -> Expr {
    Expr { kind: ExprKind::Call(RuleName::Plain(name(rule, span)), Vec::new()), span }
}

/// `body` under an operator, in the same place.
pub(super) fn around(body: Expr, operator: impl FnOnce(Box<Expr>) -> ExprKind) -> Expr {
    Expr { span: body.span, kind: operator(Box::new(body)) }
}

pub(super) fn repeat(body: Expr, repetition: Repetition, span: Span) -> Expr {
    Expr { kind: ExprKind::Repeat(Box::new(body), repetition), span }
}

/// The items in a row, without needless brackets.
pub(super) fn sequence(items: Vec<Expr>, span: Span) -> Expr {
    let mut flat = Vec::new();
    for item in items {
        match item.kind {
            ExprKind::Sequence(inner) => flat.extend(inner),
            _ => flat.push(item),
        }
    }
    if flat.len() == 1 { flat.remove(0) } else { Expr { kind: ExprKind::Sequence(flat), span } }
}

pub(super) fn choice(mut alternatives: Vec<Expr>, span: Span) -> Expr {
    if alternatives.len() == 1 { alternatives.remove(0) } else { Expr { kind: ExprKind::Choice(alternatives), span } }
}

/// `body #Tag`
pub(super) fn tagged(body: Expr, tag: Name) -> Expr {
    let span = body.span;
    sequence(vec![body, Expr { span: tag.span, kind: ExprKind::Tag(tag) }], span)
}

/// `{ body #Tag }`
pub(super) fn node(body: Expr, tag: Name) -> Expr {
    around(tagged(body, tag), ExprKind::Node)
}
