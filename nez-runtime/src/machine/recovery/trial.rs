//! Tries a repair.

use core::mem;

use super::Watch;
use super::draft::Patch;
use super::repair::Mender;
use crate::Span;
use crate::machine::checkpoint::Spacing;
use crate::machine::runner::{Outcome, Plan};

/// A run is given this much more text than it may look at: enough for the word that an error shows.
const MARGIN: usize = 512;

/// How far the parse gets after a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// To an error at this offset of the input.
    Error(usize),
    End,
}

/// What a short run says of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Passes,
    Fails,
    /// The inserted text would be a node of its own.
    Invents,
}

impl Mender<'_> {
    /// A run that stays near `place`, where the draft has changed.
    pub(super) fn local(&self, place: usize) -> Plan {
        let floor = Span::new(place.saturating_sub(self.effort().backtrack) as u32, place as u32);
        Plan { changed: place, horizon: 0, floor, patience: Some(self.patience()), ..Plan::WHOLE }
    }

    /// Runs from the last checkpoint to the next error. The draft has `changed` here.
    pub(super) fn advance(&mut self, changed: usize) -> Outcome {
        let mut ahead = self.effort().lookback * 8;
        loop {
            let ceiling = changed.max(self.draft.settled().0).saturating_add(ahead);
            let is_whole = self.draft.spell(ceiling.saturating_add(MARGIN + self.runner.program.reach as usize));
            let (ceiling, patience) = (if is_whole { usize::MAX } else { ceiling }, Some(self.patience()));
            match self
                .runner
                .find(&self.draft.text, Plan { ceiling, patience, spacing: Spacing::Sparse, ..Plan::WHOLE })
            {
                Outcome::AtCeiling => self.runner.kept.checkpoints.forget_from(ceiling),
                outcome => {
                    let end = if let Outcome::Failed(failure) = outcome {
                        failure.pos as usize
                    } else {
                        self.draft.text.len()
                    };
                    self.budget.run(end.saturating_sub(changed));
                    return outcome;
                }
            }
            ahead = ahead.saturating_mul(8);
        }
    }

    fn with_patch<T>(&mut self, patch: &Patch, run: impl FnOnce(&mut Self, usize) -> T) -> T {
        let covered = self.draft.apply(patch.clone());
        let result = run(self, self.draft.last_place().start);
        self.draft.undo(covered);
        result
    }

    /// Whether the parse gets to the offset `goal` of the input, or matches.
    pub(super) fn screen(&mut self, patch: &Patch, goal: usize) -> Verdict {
        self.budget.trial();
        self.with_patch(patch, |this, changed| {
            let (ceiling, inserted) = (this.draft.place_of(goal), this.draft.last_place());
            this.draft.spell(ceiling + this.runner.program.reach as usize + 4);
            this.runner.kept.watch.inserted = Span::new(inserted.start as u32, inserted.end as u32);
            let outcome = this.runner.run(&this.draft.text, Plan { ceiling, ..this.local(changed) });
            match (mem::take(&mut this.runner.kept.watch).invents, outcome) {
                (true, _) => Verdict::Invents,
                (false, Outcome::Matched | Outcome::AtCeiling) => Verdict::Passes,
                (false, _) => Verdict::Fails,
            }
        })
    }

    /// How far the parse gets.
    pub(super) fn race(&mut self, patch: &Patch) -> Reach {
        self.with_patch(patch, |this, changed| {
            let valid = this.runner.kept.checkpoints.before(changed);
            let later = this.runner.kept.checkpoints.all.split_off(valid);
            let reach = match this.advance(changed) {
                Outcome::Matched => Reach::End,
                Outcome::Failed(failure) => Reach::Error(this.draft.start_of(failure.pos as usize)),
                _ => Reach::Error(0),
            };
            this.runner.kept.checkpoints.forget_from(changed);
            this.runner.kept.checkpoints.all.extend(later);
            reach
        })
    }

    /// Watches which tokens are tried right after a patch.
    pub(super) fn watch_after(&mut self, patch: &Patch) -> Watch {
        self.budget.trial();
        self.with_patch(patch, |this, changed| {
            this.runner.kept.watch = Watch { texts_at: this.draft.text.len(), ..Watch::default() };
            this.runner.run(&this.draft.text, this.local(changed));
            mem::take(&mut this.runner.kept.watch)
        })
    }
}
