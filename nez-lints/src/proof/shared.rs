//! Drops what two expressions both start with: at one place, it does the same in both.

use nez_compiler::collect::CollectVec;
use nez_compiler::grammar::partial::Budget;
use nez_compiler::grammar::{Expr, ExprKind as K, Grammar};

/// What is left of each, if they share a start.
pub(super) fn without_shared_start<'g>(
    grammar: &'g Grammar,
    earlier: &'g Expr,
    later: &[&'g Expr],
    budget: &mut Budget<'_>,
) -> Option<(Vec<&'g Expr>, Vec<&'g Expr>)> {
    let mut rests = drop_one(grammar, &(vec![earlier], later.iter().rev().copied().collect_vec()), budget)?;
    while let Some(next) = drop_one(grammar, &rests, budget) {
        rests = next;
    }
    rests.0.reverse();
    rests.1.reverse();
    Some(rests)
}

/// Sequences with their first item last.
type Stacks<'g> = (Vec<&'g Expr>, Vec<&'g Expr>);

/// Drops the outermost expression that both start with.
fn drop_one<'g>(grammar: &'g Grammar, (a, b): &Stacks<'g>, budget: &mut Budget<'_>) -> Option<Stacks<'g>> {
    let (of_a, of_b) = (beginnings(grammar, a, budget), beginnings(grammar, b, budget));
    for (a, after_a) in &of_a {
        for (b, after_b) in &of_b {
            if same(a, b) {
                return Some((after_a.clone(), after_b.clone()));
            }
        }
    }
    None
}

/// The first item of a sequence, the first item of that if it is a call, and so on; each with what follows it.
fn beginnings<'g>(grammar: &'g Grammar, stack: &[&'g Expr], budget: &mut Budget<'_>) -> Vec<(&'g Expr, Vec<&'g Expr>)> {
    let (mut found, mut stack) = (Vec::new(), stack.to_vec());
    while let Some(first) = budget.spend().and_then(|()| stack.pop()) {
        if first.is_transparent() {
            stack.extend(first.children().rev());
            continue;
        }
        found.push((first, stack.clone()));
        let K::Call(rule) = first.kind else { break };
        stack.push(&grammar[rule].body);
    }
    found
}

/// Whether the two are written alike, as far as matching goes.
pub(crate) fn same(a: &Expr, b: &Expr) -> bool {
    let same_operator = match (&a.kind, &b.kind) {
        (K::Literal(a), K::Literal(b)) => a == b,
        (K::Caseless(_, a), K::Caseless(_, b)) => a == b,
        (K::Class(a, _), K::Class(b, _)) => a == b,
        (K::Call(a), K::Call(b)) => a == b,
        (K::Repeat(_, a), K::Repeat(_, b)) => a == b,
        (K::Symbol(a, x, _), K::Symbol(b, y, _)) => (a, x) == (b, y),
        (K::ExistsText(a, x), K::ExistsText(b, y)) => (a, x) == (b, y),
        (K::Local(a, _), K::Local(b, _)) => a == b,
        (K::On(a, x, _), K::On(b, y, _)) | (K::If(a, x), K::If(b, y)) => (a, x) == (b, y),
        (K::Spelled(a, _), K::Spelled(b, _)) => a == b,
        (K::Trivia(..), K::Trivia(..))
        | (K::Any, K::Any)
        | (K::Choice(_), K::Choice(_))
        | (K::Recover(..), K::Recover(..)) => true,
        (K::And(_), K::And(_)) | (K::Not(_), K::Not(_)) | (K::Block(_), K::Block(_)) => true,
        _ => a.is_transparent() && b.is_transparent(),
    };
    same_operator
        && a.children().count() == b.children().count()
        && a.children().zip(b.children()).all(|(a, b)| same(a, b))
}
