//! Tries every way in which an expression can start, a few characters at a time, until another
//! expression is certain to match.
//!
//! Predicates, flags and the order of choices are ignored in the first, which only adds ways.

use nez_compiler::bit_set::BitSet;
use nez_compiler::char_set::CharSet;
use nez_compiler::collect::CollectVec;
use nez_compiler::grammar::partial::{Answer, Budget, Rest, Run};
use nez_compiler::grammar::{Expr, ExprKind, Grammar};
use nez_compiler::syntax::{Repetition, SymbolOperator};

use super::Prover;

const ONCE: Repetition = Repetition { min: 1, max: Some(1) };

/// A proof that must go round loops more often than this would hardly ever end.
const MOST_ROUNDS: u32 = 3;

/// One way in which the later expression can start.
#[derive(Clone)]
struct Way<'g> {
    input: Vec<CharSet>,
    /// What it has yet to match, and how often; the next is last.
    to_do: Vec<(&'g Expr, Repetition)>,
    /// The optional rounds of loops without a limit so far.
    rounds: u32,
}

/// Some of the sequences in `earlier`, by index, of which one matches wherever `later` does.
pub(super) fn cover<'g>(
    prover: &Prover<'g>,
    earlier: &[Vec<&'g Expr>],
    later: &[&'g Expr],
    budget: &mut Budget<'_>,
) -> Option<Vec<usize>> {
    let mut covering = BitSet::EMPTY;
    let mut pending =
        vec![Way { input: Vec::new(), to_do: later.iter().rev().map(|&item| (item, ONCE)).collect_vec(), rounds: 0 }];
    while let Some(mut start) = pending.pop() {
        budget.spend()?;
        let mut run = Run::new(prover.grammar, &start.input, Rest::Anything, budget);
        let matches =
            |items: &Vec<_>| matches!(run.sequence(items.iter().copied(), 0), Answer::Ends(_) | Answer::Matches);
        if let Some(index) = earlier.iter().position(matches) {
            covering.add(&BitSet::of(index));
        } else if let Some((at, passing)) = run.undecided {
            let mut other = start.clone();
            other.input[at] = start.input[at].minus(&passing);
            start.input[at] = passing;
            pending.extend([start, other]);
        } else if run.wants_more {
            lengthen(prover.grammar, start, budget, &mut pending)?;
        } else {
            return None;
        }
    }
    (covering != BitSet::EMPTY).then(|| covering.iter().collect_vec())
}

/// Adds each way to go on to `longer`. Fails if the match can end here, or go on with any text.
fn lengthen<'g>(
    grammar: &'g Grammar,
    start: Way<'g>,
    budget: &mut Budget<'_>,
    longer: &mut Vec<Way<'g>>,
) -> Option<()> {
    let known = start.input.len();
    let mut ways = vec![start];
    while let Some(mut way) = ways.pop() {
        budget.spend()?;
        if way.input.len() > known {
            longer.extend((!way.input.iter().any(CharSet::is_empty)).then_some(way));
            continue;
        }
        let (expr, times) = way.to_do.pop()?;
        match &expr.kind {
            _ if times.max == Some(0) => {}
            _ if times != ONCE => {
                let mut again = way.clone();
                let fewer = Repetition { min: times.min.saturating_sub(1), max: times.max.map(|max| max - 1) };
                again.to_do.extend([(expr, fewer), (expr, ONCE)]);
                again.rounds += u32::from(times == Repetition::STAR);
                if again.rounds > MOST_ROUNDS {
                    return None;
                }
                ways.push(again);
                if times.min > 0 {
                    continue;
                }
            }
            ExprKind::Literal(text) => way.input.extend(text.chars().map(CharSet::of)),
            ExprKind::Caseless(_, sets) => way.input.extend_from_slice(sets),
            ExprKind::Class(set, _) => way.input.push(set.clone()),
            ExprKind::Any => way.input.push(CharSet::any()),
            ExprKind::Call(rule) => way.to_do.push((&grammar[*rule].body, ONCE)),
            ExprKind::Repeat(body, times) => way.to_do.push((body, *times)),
            ExprKind::And(_) | ExprKind::Not(_) => {}
            ExprKind::Symbol(SymbolOperator::Match, ..) | ExprKind::Stack(..) => return None,
            ExprKind::Choice(_) | ExprKind::Recover(..) => {
                for alternative in expr.children() {
                    budget.spend()?;
                    let mut way = way.clone();
                    way.to_do.push((alternative, ONCE));
                    ways.push(way);
                }
                continue;
            }
            _ => way.to_do.extend(expr.children().rev().map(|item| (item, ONCE))),
        }
        ways.push(way);
    }
    Some(())
}
