//! `<left ("&&" / "and") #And> <left "&" #Both>`: only an alternative that starts with one literal
//! competes for the longest text, so `"&"` is tried first, and takes half of `&&`.
//!
//! That does no harm if the shorter alternative then fails, as `"<"` and its operand do on `<=`.

use std::cell::Cell;

use nez_compiler::char_set::CharSet;
use nez_compiler::collect::CollectVec;
use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::partial::{Answer, Budget, Rest, Run};
use nez_compiler::grammar::{Expr, ExprKind, Grammar, Origin, Part, RuleId, first_literal};
use nez_runtime::__private::Escaped;

use super::context::Context;
use super::keyword::{STEPS, refuses};

struct Alternative<'g> {
    table: RuleId,
    is_prefix: bool,
    body: &'g Expr,
    /// The node or fold that it builds.
    node: &'g Expr,
    literal: Option<(&'g str, &'g Expr)>,
}

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let (grammar, steps) = (context.grammar, Cell::new(STEPS));
    let mut alternatives = Vec::new();
    for (id, rule) in grammar.iter() {
        if let Origin::Part(table, Part::Alternative) = rule.origin
            && context.is_reached[id.0]
            && let Some(node) =
                rule.body.descendants().find(|it| matches!(it.kind, ExprKind::Node(..) | ExprKind::Fold(..)))
        {
            let (is_prefix, literal) = (matches!(node.kind, ExprKind::Node(..)), first_literal(grammar, node));
            alternatives.push(Alternative { table, is_prefix, body: &rule.body, node, literal });
        }
    }
    let mut findings = Vec::new();
    for late in alternatives.iter().filter(|it| it.literal.is_none()) {
        let mut texts = Vec::new();
        add_first_texts(grammar, late.node, &mut texts);
        for (text, token) in texts {
            for rival in alternatives.iter().filter(|it| it.table == late.table && it.is_prefix == late.is_prefix) {
                if let Some((half, shorter)) = rival.literal
                    && let Some(rest) = text.strip_prefix(half).filter(|rest| !rest.is_empty())
                    && !refuses(grammar, shorter, half, rest, &steps)
                    && !fails_on(grammar, rival.body, text, &steps)
                {
                    let message = format!("a shorter operator can take the start of '{}'", Escaped(text));
                    findings.push(
                        Diagnostic::warning(Lint::SplitOperator, token.span, message)
                            .saying("its alternative does not start with one literal, and so comes last")
                            .with_note(shorter.span, "this is tried first")
                            .with_help("write one alternative for each text; they can share a tag"),
                    );
                    break;
                }
            }
        }
    }
    findings
}

/// Whether `expr` is certain to fail on every input that starts with `text`.
fn fails_on(grammar: &Grammar, expr: &Expr, text: &str, steps: &Cell<u32>) -> bool {
    let (input, mut budget) = (text.chars().map(CharSet::of).collect_vec(), Budget::new(steps));
    let answer = Run::new(grammar, &input, Rest::Anything, &mut budget).sequence(std::slice::from_ref(expr).iter(), 0);
    matches!(answer, Answer::Fails)
}

/// Adds the texts that `expr` is written to start with, each with its terminal or token.
fn add_first_texts<'g>(grammar: &'g Grammar, expr: &'g Expr, texts: &mut Vec<(&'g str, &'g Expr)>) {
    if let Some(literal) = first_literal(grammar, expr) {
        texts.push(literal);
    } else if !matches!(expr.kind, ExprKind::And(_) | ExprKind::Not(_)) {
        for child in expr.children() {
            add_first_texts(grammar, child, texts);
            if matches!(expr.kind, ExprKind::Sequence(_)) && !child.is_nullable() {
                break;
            }
        }
    }
}
