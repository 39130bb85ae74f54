//! What can be said of an expression without any input.

use std::cell::Cell;

use super::STEPS_OF_LINT;
use crate::char_set::CharSet;
use crate::grammar::{Expr, ExprKind, Grammar, RuleId};
use crate::graph::Graph;
use crate::syntax::SymbolOperator;

/// How the matches of an expression start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::lint) struct Head {
    /// A bit for each character that a match may start with. The last stands for all from DEL up.
    pub(in crate::lint) first: u128,
    /// If not, every match consumes something.
    pub(in crate::lint) may_be_empty: bool,
    /// If so, it matches whatever the input, the flags and the symbols are.
    pub(in crate::lint) cannot_fail: bool,
}

impl Head {
    const EMPTY: Self = Self { first: 0, may_be_empty: true, cannot_fail: true };
    const TEST: Self = Self { cannot_fail: false, ..Self::EMPTY };

    fn of_characters(first: u128) -> Self {
        Self { first, ..Self::default() }
    }

    pub(in crate::lint) fn or(self, other: Self) -> Self {
        Self {
            first: self.first | other.first,
            may_be_empty: self.may_be_empty || other.may_be_empty,
            cannot_fail: self.cannot_fail || other.cannot_fail,
        }
    }

    /// Whether it is worth trying to prove that this matches wherever `later` does.
    pub(in crate::lint) fn may_cover(self, later: Self) -> bool {
        self.may_be_empty || (!later.may_be_empty && later.first & !self.first == 0)
    }
}

fn bits(low: char, high: char) -> u128 {
    let [low, high] = [low, high].map(|c| u32::from(c).min(127));
    (u128::MAX << low) & (u128::MAX >> (127 - high))
}

/// A set in the form of [`Head::first`].
pub(super) fn first_bits(set: &CharSet) -> u128 {
    let mut all = 0;
    for (low, high) in set.ranges() {
        all |= bits(low, high);
        if !high.is_ascii() {
            break;
        }
    }
    all
}

/// The head of every rule.
pub(in crate::lint) struct Facts<'g> {
    pub(super) grammar: &'g Grammar,
    rules: Vec<Head>,
    pub(super) steps_left: Cell<u32>,
}

impl<'g> Facts<'g> {
    pub(in crate::lint) fn new(grammar: &'g Grammar, calls: &Graph) -> Self {
        let rules = calls.solve(Head::default(), |rule, rules| head(&grammar.rules[rule].body, rules));
        Self { grammar, rules, steps_left: Cell::new(0) }
    }

    /// Starts the budget of the next lint.
    pub(in crate::lint) fn renew_budget(&self) {
        self.steps_left.set(STEPS_OF_LINT);
    }

    pub(in crate::lint) fn of(&self, expr: &Expr) -> Head {
        head(expr, &self.rules)
    }

    pub(in crate::lint) fn of_sequence<'e>(&self, items: impl IntoIterator<Item = &'e Expr>) -> Head {
        sequence(items, &self.rules)
    }

    pub(super) fn of_rule(&self, rule: RuleId) -> Head {
        self.rules[rule.0]
    }
}

fn sequence<'e>(items: impl IntoIterator<Item = &'e Expr>, rules: &[Head]) -> Head {
    let mut all = Head::EMPTY;
    for item in items {
        let next = head(item, rules);
        all.first |= next.first;
        all.cannot_fail &= next.cannot_fail;
        // What cannot fail matches at the end of the input, so it may be empty too.
        if !next.may_be_empty {
            return Head::of_characters(all.first);
        }
    }
    all
}

fn head(expr: &Expr, rules: &[Head]) -> Head {
    match &expr.kind {
        ExprKind::Literal(text) => text.chars().next().map_or(Head::EMPTY, |c| Head::of_characters(bits(c, c))),
        ExprKind::Caseless(_, sets) => sets.first().map_or(Head::EMPTY, |set| Head::of_characters(first_bits(set))),
        ExprKind::Class(set, _) => Head::of_characters(first_bits(set)),
        ExprKind::Any => Head::of_characters(u128::MAX),
        ExprKind::Call(rule) => rules[rule.0],
        ExprKind::Choice(items) => items.iter().map(|item| head(item, rules)).fold(Head::default(), Head::or),
        ExprKind::Repeat(_, times) if times.max == Some(0) => Head::EMPTY,
        ExprKind::Repeat(body, times) if times.min == 0 => head(body, rules).or(Head::EMPTY),
        ExprKind::And(body) => Head { cannot_fail: head(body, rules).cannot_fail, ..Head::TEST },
        ExprKind::Not(_) | ExprKind::If(..) | ExprKind::ExistsText(..) => Head::TEST,
        ExprKind::Symbol(SymbolOperator::Match, ..) => Head { first: u128::MAX, ..Head::TEST },
        ExprKind::Symbol(SymbolOperator::Is | SymbolOperator::Isa | SymbolOperator::Exists, _, body) => {
            Head { cannot_fail: false, ..head(body, rules) }
        }
        ExprKind::Recover(body, skip) => head(body, rules).or(Head::of_characters(head(skip, rules).first)),
        _ => sequence(expr.children(), rules),
    }
}
