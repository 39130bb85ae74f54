//! Proves that wherever one expression matches, another matches too.
//!
//! Whether that holds cannot be decided for every PEG, so each attempt has a fixed budget, and
//! "not proved" says nothing. There are two ways to a proof, tried in turn: drop the parts that
//! both expressions start with, and then run the one on every way that the other can start.

mod facts;
mod partial;
mod sample;
mod shared;
mod starts;

use std::cell::Cell;

pub(super) use facts::{Facts, Head};
pub(super) use partial::matched_length;
pub(super) use sample::Samples;
pub(super) use shared::transparent;

use crate::grammar::Expr;

/// The most steps that one attempt takes.
const STEPS_OF_ATTEMPT: u32 = 4_000;
/// The most that one lint takes: several times what a grammar for C# needs.
const STEPS_OF_LINT: u32 = 1_500_000;

/// The steps left to one attempt, and to its lint.
struct Budget<'f>(u32, &'f Cell<u32>);

impl<'f> Budget<'f> {
    fn new(facts: &'f Facts<'_>) -> Self {
        Self(STEPS_OF_ATTEMPT, &facts.steps_left)
    }

    fn spend(&mut self) -> Option<()> {
        self.0 = self.0.checked_sub(1)?;
        self.1.set(self.1.get().checked_sub(1)?);
        Some(())
    }
}

/// Some of `earlier`, by index, of which one matches wherever the sequence `later` does.
pub(super) fn cover(facts: &Facts<'_>, earlier: &[&Expr], later: &[Expr]) -> Option<Vec<usize>> {
    let later: Vec<&Expr> = later.iter().collect();
    let mut budget = Budget::new(facts);
    let after_shared_start = earlier.iter().enumerate().find_map(|(index, first)| {
        let (first, later) = shared::without_shared_start(facts.grammar, first, &later, &mut budget)?;
        starts::cover(facts, &[first], &later, &mut budget).map(|_| vec![index])
    });
    let alternatives = || earlier.iter().map(|&first| vec![first]).collect::<Vec<_>>();
    after_shared_start.or_else(|| starts::cover(facts, &alternatives(), &later, &mut Budget::new(facts)))
}
