//! Finds a short input that an expression matches, to show in a message.

use nez_compiler::char_set::CharSet;
use nez_compiler::grammar::analysis::first_bits;
use nez_compiler::grammar::{Expr, ExprKind};
use nez_compiler::graph::Graph;

use super::{Prover, matched_length};

/// A longer input explains nothing.
const LONGEST: u32 = 60;

/// Whether optional white space is written. Keywords may need it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spaces {
    Without,
    With,
}

pub(crate) struct Samples {
    /// The length of each rule's shortest match, if predicates are ignored.
    lengths: Vec<u32>,
}

impl Samples {
    pub(crate) fn new(prover: &Prover<'_>, calls: &Graph) -> Self {
        Self { lengths: calls.solve(LONGEST, |rule, lengths| length(&prover.grammar.rules[rule].body, lengths)) }
    }

    /// An input that the sequence is certain to match whole.
    pub(crate) fn of(&self, prover: &Prover<'_>, items: &[Expr]) -> Option<String> {
        items.iter().map(|item| length(item, &self.lengths)).try_fold(LONGEST - 1, u32::checked_sub)?;
        let guesses =
            [Spaces::Without, Spaces::With].into_iter().filter_map(|spaces| self.guess(prover, items, spaces));
        guesses.into_iter().find(|text| matched_length(prover, items, text) == Some(text.chars().count()))
    }

    fn guess(&self, prover: &Prover<'_>, items: &[Expr], spaces: Spaces) -> Option<String> {
        let (mut text, mut budget) = (String::new(), prover.budget());
        let mut to_do: Vec<_> = items.iter().rev().collect();
        while let Some(expr) = to_do.pop() {
            budget.spend()?;
            match &expr.kind {
                ExprKind::Literal(literal) | ExprKind::Caseless(literal, _) => text += literal,
                ExprKind::Class(set, _) => text.push(plainest(set)?),
                ExprKind::Any => text.push('a'),
                ExprKind::Call(rule) => to_do.push(&prover.grammar[*rule].body),
                ExprKind::Choice(items) => to_do.extend(items.iter().min_by_key(|item| length(item, &self.lengths))),
                ExprKind::Repeat(body, times) if times.min == 0 => {
                    let start = body.properties.start;
                    let is_layout = start.first & first_bits(&CharSet::of(' ')) != 0 && !start.nullable;
                    if spaces == Spaces::With && is_layout && !text.ends_with(' ') {
                        text.push(' ');
                    }
                }
                ExprKind::Repeat(body, times) => to_do.extend((0..times.min.min(LONGEST)).map(|_| &**body)),
                ExprKind::And(_) | ExprKind::Not(_) => {}
                ExprKind::Recover(body, _) => to_do.push(body),
                _ => to_do.extend(expr.children().rev()),
            }
        }
        (text.chars().count() < LONGEST as usize).then_some(text)
    }
}

/// The character of a set that reads best.
fn plainest(set: &CharSet) -> Option<char> {
    for liked in ['a'..='z', '1'..='9', ' '..='~'] {
        for c in liked {
            if set.contains(c) {
                return Some(c);
            }
        }
    }
    set.ranges().next().map(|(low, _)| low)
}

fn length(expr: &Expr, rules: &[u32]) -> u32 {
    let length = match &expr.kind {
        ExprKind::Literal(text) | ExprKind::Caseless(text, _) => text.chars().take(LONGEST as usize).count() as u32,
        ExprKind::Class(..) | ExprKind::Any => 1,
        ExprKind::Call(rule) => rules[rule.0],
        ExprKind::Choice(items) => items.iter().map(|item| length(item, rules)).min().unwrap_or(LONGEST),
        ExprKind::Repeat(_, times) if times.min == 0 => 0,
        ExprKind::Repeat(body, times) => length(body, rules).saturating_mul(times.min),
        ExprKind::And(_) | ExprKind::Not(_) => 0,
        ExprKind::Recover(body, _) => length(body, rules),
        _ => expr.children().map(|item| length(item, rules)).sum(),
    };
    length.min(LONGEST)
}
