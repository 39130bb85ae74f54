//! `[a-z]* 'end'`: a loop stops only where what follows it cannot match.

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::analysis::Start;
use nez_compiler::grammar::{Expr, ExprKind, Grammar};
use nez_compiler::syntax::Dialect;
use nez_runtime::__private::Quoted;

use super::context::{Context, contains};
use super::proof;

/// How many rules and brackets are looked through for a loop.
const MAX_DEPTH: usize = 64;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    context.find(|expr| {
        let ExprKind::Sequence(items) = &expr.kind else { return None };
        (1..items.len()).find_map(|index| check_item(context, &items[index - 1], &items[index..]))
    })
}

fn check_item(context: &Context<'_>, item: &Expr, rest: &[Expr]) -> Option<Diagnostic> {
    let (repeat, round) = final_loop(context.grammar, item)?;
    let start = round.properties.start;
    // A round that can be empty may end the loop by matching.
    if start.nullable || !start.may_cover(Start::of_sequence(rest)) {
        return None;
    }
    proof::cover(&context.prover, &[round], rest)?;

    let eaten = &rest[..=rest.iter().position(|next| !next.properties.start.nullable)?];
    let victim = eaten.last()?;
    let is_pest = context.dialect(victim.span) == Dialect::Pest;
    // The one loop that pest's reader adds is that of the white space.
    if is_pest && !repeat.span.is_written() {
        let finding = Diagnostic::warning(Lint::GreedyLoop, victim.span, "this can never match after white space")
            .saying("`WHITESPACE` or `COMMENT` has already taken its start")
            .with_help("remove it, or mark the rule with `@` or `$`, so that nothing is skipped in it");
        return Some(finding);
    }
    let mut finding = Diagnostic::warning(Lint::GreedyLoop, victim.span, "this can never match right after the loop");
    if let Some(input) = context.sample(eaten) {
        finding = finding.saying(format!("the loop does not stop before {}", Quoted(&input)));
    }
    if !contains(item.span, repeat.span) {
        finding = finding.with_note(item.span, "this ends with the loop");
    }
    let fix = if is_pest { "(!end ~ e)* ~ end" } else { "(!End e)* End" };
    Some(
        finding
            .with_note(repeat.span, "this loop takes all that it can, and gives nothing back")
            .with_help(format!("stop the loop with a predicate: `{fix}`")),
    )
}

/// The loop without a limit that every match of `expr` ends with, and its body.
fn final_loop<'g>(grammar: &'g Grammar, mut expr: &'g Expr) -> Option<(&'g Expr, &'g Expr)> {
    for _ in 0..MAX_DEPTH {
        expr = match &expr.kind {
            ExprKind::Repeat(round, times) if times.max.is_none() => return Some((expr, round)),
            ExprKind::Call(rule) => &grammar[*rule].body,
            _ if expr.is_transparent() => {
                expr.children().rfind(|item| !matches!(item.kind, ExprKind::Tag(_) | ExprKind::Text(_)))?
            }
            _ => break,
        };
    }
    None
}
