//! Finds out what stands around an error.

use alloc::vec::Vec;
use core::mem;

use super::Watch;
use super::repair::Mender;
use crate::Span;
use crate::machine::checkpoint::Spacing;
use crate::machine::program::TokenId;
use crate::machine::runner::Plan;

/// The surroundings of an error, by offsets in the input.
#[derive(Debug)]
pub(super) struct Site {
    pub(super) error: usize,
    /// Where the token starts that the error stands at or in.
    pub(super) start: usize,
    /// The tokens that were tried there, in order.
    pub(super) tried: Vec<TokenId>,
    /// Some of the tokens before it, in order.
    pub(super) before: Vec<Span>,
    /// The starts of the rounds of loops around it, innermost first.
    pub(super) rounds: Vec<usize>,
    /// How many symbols there are.
    pub(super) symbols: usize,
    /// From this place of the draft on, checkpoints are dense.
    pub(super) watched: usize,
}

impl Mender<'_> {
    /// Runs again up to the error at `place` in the draft.
    pub(super) fn survey(&mut self, place: usize) -> Site {
        let mut distance = self.effort().lookback;
        let (watched, mut watch) = loop {
            let from = place.saturating_sub(distance);
            self.runner.kept.checkpoints.forget_from(from);
            self.runner.kept.watch =
                Watch { tokens_after: from, texts_at: place, rounds_at: place, ..Watch::default() };
            let dense = Spacing::Dense(place.saturating_sub(self.effort().lookback));
            let plan = Plan { horizon: from, spacing: dense, ..self.local(place) };
            self.runner.run(&self.draft.text, Plan { changed: usize::MAX, ..plan });
            let mut watch = mem::take(&mut self.runner.kept.watch);
            watch.tokens.retain(|token| token.end as usize <= place && !token.is_empty());
            // Else the last token is behind a long comment, or one that is not closed.
            if from == 0 || !watch.tokens.is_empty() {
                break (place.saturating_sub(self.effort().lookback), watch);
            }
            distance = distance.saturating_mul(16);
        };

        // Where alternatives have cut the text in several ways, the longest tokens count.
        watch.tokens.sort_unstable_by_key(|token| (token.start, !token.end));
        watch.tokens.dedup_by(|later, earlier| later.start < earlier.end);
        let before: Vec<_> = watch.tokens.iter().map(|&token| self.draft.span_of(token)).collect();
        let error = self.draft.start_of(place);
        let start = match before.last().map_or(crate::lines::content_start(self.draft.input), |last| last.end as usize)
        {
            _ if !watch.tried.is_empty() => error,
            end => self.lexer.skip_layout(end.max(self.draft.settled().1)).min(error),
        };
        let rounds = watch.rounds.iter().map(|&round| self.draft.start_of(round)).collect();
        Site { error, start, tried: watch.tried, before, rounds, symbols: watch.symbols, watched }
    }
}
