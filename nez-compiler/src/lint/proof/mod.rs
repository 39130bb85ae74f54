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

pub(super) use facts::{Facts, Head};
pub(super) use partial::matched_length;
pub(super) use sample::Samples;
pub(super) use shared::transparent;

use crate::grammar::Expr;

/// The steps left to one attempt.
struct Budget(u32);

impl Budget {
    fn new() -> Self {
        Self(4_000)
    }

    fn spend(&mut self) -> Option<()> {
        self.0 = self.0.checked_sub(1)?;
        Some(())
    }
}

/// Some of `earlier`, by index, of which one matches wherever the sequence `later` does.
pub(super) fn cover(facts: &Facts<'_>, earlier: &[&Expr], later: &[Expr]) -> Option<Vec<usize>> {
    let later: Vec<&Expr> = later.iter().collect();
    let mut budget = Budget::new();
    let after_shared_start = earlier.iter().enumerate().find_map(|(index, first)| {
        let (first, later) = shared::without_shared_start(facts.grammar, first, &later, &mut budget)?;
        starts::cover(facts, &[first], &later, &mut budget).map(|_| vec![index])
    });
    let alternatives = || earlier.iter().map(|&first| vec![first]).collect::<Vec<_>>();
    after_shared_start.or_else(|| starts::cover(facts, &alternatives(), &later, &mut Budget::new()))
}
