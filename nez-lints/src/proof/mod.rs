//! Proves that wherever one expression matches, another matches too.
//!
//! Whether that holds cannot be decided for every PEG, so each attempt has a fixed budget, and
//! "not proved" says nothing. There are two ways to a proof, tried in turn: drop the parts that
//! both expressions start with, and then run the one on every way that the other can start.

mod sample;
mod shared;
mod starts;

use std::cell::Cell;

use nez_compiler::grammar::partial::{Answer, Budget, Run};
use nez_compiler::grammar::{Expr, Grammar};
pub(super) use sample::Samples;
pub(super) use shared::same;

/// The most steps that one lint takes: several times what a grammar for C# needs.
const STEPS_OF_LINT: u32 = 1_500_000;

/// A grammar, and the steps that the current lint may still spend on it.
pub(super) struct Prover<'g> {
    grammar: &'g Grammar,
    steps_left: Cell<u32>,
}

impl<'g> Prover<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, steps_left: Cell::new(0) }
    }

    fn budget(&self) -> Budget<'_> {
        Budget::new(&self.steps_left)
    }

    /// Starts the budget of the next lint.
    pub(super) fn renew_budget(&self) {
        self.steps_left.set(STEPS_OF_LINT);
    }
}

/// How many characters of `text` the sequence matches, if it is certain to match that input.
pub(super) fn matched_length(prover: &Prover<'_>, items: &[Expr], text: &str) -> Option<usize> {
    match Run::on_text(prover.grammar, items, text, &mut prover.budget()) {
        Answer::Ends(end) => Some(end),
        _ => None,
    }
}

/// Some of `earlier`, by index, of which one matches wherever the sequence `later` does.
pub(super) fn cover(prover: &Prover<'_>, earlier: &[&Expr], later: &[Expr]) -> Option<Vec<usize>> {
    let later: Vec<&Expr> = later.iter().collect();
    let mut budget = prover.budget();
    let after_shared_start = earlier.iter().enumerate().find_map(|(index, first)| {
        let (first, later) = shared::without_shared_start(prover.grammar, first, &later, &mut budget)?;
        starts::cover(prover, &[first], &later, &mut budget).map(|_| vec![index])
    });
    let alternatives = || earlier.iter().map(|&first| vec![first]).collect::<Vec<_>>();
    after_shared_start.or_else(|| starts::cover(prover, &alternatives(), &later, &mut prover.budget()))
}
