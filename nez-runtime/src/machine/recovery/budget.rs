//! Bounds the work of recovery, by a measure that is the same on both engines.
//!
//! The [work](crate::machine::runner::Runner::work) that a run really does depends on the calls that it hands back. So
//! each run is charged an estimate, and real work counts only when it far exceeds that, as a grammar that backtracks
//! without measure can make it.

use core::mem;

use super::repair::Mender;
use super::site::Site;

/// A trial does about this much work where the stack is low.
const TRIAL: usize = 100;
/// Real work may be so many times the allowance.
const SLACK: usize = 3;

/// How much work recovery may do on a text of `len` bytes with so many errors.
pub(super) fn allowance(len: usize, errors: usize) -> usize {
    len.saturating_mul(64).saturating_add(errors.saturating_mul(1 << 12)).saturating_add(1 << 23)
}

/// The estimates of automatic recovery.
#[derive(Debug, Default)]
pub(super) struct Budget {
    /// That of a short run at the current error.
    price: usize,
    /// That of the current search's trials, and that of the searches before it.
    trials: usize,
    searched: usize,
    /// That of all runs.
    spent: usize,
}

impl Budget {
    /// Goes on to the next error. Each run there copies the stack and the symbols.
    pub(super) fn begin(&mut self, site: &Site) {
        self.price = TRIAL + 8 * site.rounds.len() + 2 * site.symbols;
        self.run(site.error - site.before.first().map_or(site.error, |token| token.start as usize).min(site.error));
    }

    /// Pays for a run over so many bytes.
    pub(super) fn run(&mut self, bytes: usize) {
        self.spent = self.spent.saturating_add(self.price).saturating_add(bytes);
    }

    pub(super) fn trial(&mut self) {
        self.trials = self.trials.saturating_add(self.price);
        self.run(0);
    }

    /// Ends a search, in which so many bytes were cut into tokens.
    pub(super) fn end_search(&mut self, lexed: usize) {
        self.searched = self.searched.saturating_add(mem::take(&mut self.trials)).saturating_add(lexed);
    }

    /// Whether a search in a text of `len` bytes can still be keen.
    pub(super) fn is_ample(&self, len: usize) -> bool {
        self.searched < TRIAL * (40_000 + len / 16)
    }
}

impl Mender<'_> {
    fn allowance(&self) -> usize {
        allowance(self.draft.input.len(), self.errors.len())
    }

    fn real_work_left(&self) -> usize {
        self.allowance().saturating_mul(SLACK).saturating_sub(self.runner.work)
    }

    pub(super) fn is_spent(&self) -> bool {
        self.budget.spent.saturating_add(self.lexer.work) >= self.allowance() || self.real_work_left() == 0
    }

    /// Gives one more allowance.
    pub(super) fn renew(&mut self) {
        (self.budget.spent, self.runner.work, self.lexer.work) = (0, 0, 0);
    }

    /// See [`Plan::patience`](crate::machine::runner::Plan::patience).
    pub(super) fn patience(&self) -> usize {
        (self.real_work_left() / (8 * SLACK)).max(1 << 10)
    }
}
