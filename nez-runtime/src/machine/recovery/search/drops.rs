//! The repairs that drop several tokens.

use alloc::vec::Vec;

use super::{APART, Flow, Reach, Search, Site, skip};
use crate::Span;

impl Search<'_, '_> {
    /// Drops the tokens from the error on, or else a round of a loop around it.
    pub(super) fn drops(&mut self) -> Flow {
        let Site { start, rounds, .. } = self.site;
        let inner = rounds.iter().take(self.effort.rounds).chain(rounds.last());
        let mut starts = alloc::vec![*start];
        starts.extend(inner.map(|&round| self.mender.lexer.skip_layout(round).min(*start)));
        starts.dedup();
        // A whole round goes before what is only a part of one.
        let is_round = rounds.first().is_some_and(|&round| self.mender.lexer.skip_layout(round) >= *start);
        if !is_round && let [part, round, ..] = &mut starts[..] {
            core::mem::swap(part, round);
        }
        for from in starts {
            if self.best.is_some() && start - from > self.effort.lookback {
                break;
            }
            for end in self.ends(from) {
                // It must not get farther by skipping the cause of the next error.
                let goal = Reach::Error(self.goal(&skip(from..end)));
                let apart = self.ahead(APART).map_or(Reach::End, |token| Reach::Error(token.start as usize));
                if self
                    .best
                    .as_ref()
                    .is_some_and(|best| goal > best.reach && (best.reach >= apart || self.breaks_line(*start, end)))
                {
                    break;
                }
                self.consider(skip(from..end))?;
                if self.mender.lexer.skip_layout(end) == self.mender.draft.input.len() && self.best.is_none() {
                    self.close(skip(from..end), 1)?;
                }
            }
        }
        Flow::Continue(())
    }

    /// Where a skip from `from` can end: outside the brackets that it has opened, or before a new line or the end.
    fn ends(&mut self, from: usize) -> Vec<usize> {
        let (input, Site { start, error, before, .. }) = (self.mender.draft.input, self.site);
        let step = |token: Span| match &input[token] {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        };
        let (mut depth, mut end) = (0, from);
        while start - from <= 4 * self.effort.reads
            && !self.mender.is_spent()
            && let Some(token) = self.mender.lexer.next(end).filter(|token| token.end as usize <= *start)
        {
            (depth, end) = ((depth + step(token)).max(0), token.end as usize);
        }
        end = before.last().map_or(end, |last| end.max(last.end as usize));
        let (mut ends, mut lines) = (Vec::from_iter((start < error).then_some(*error)), 0);
        for index in 0..self.effort.reads {
            let token = self.ahead(index);
            let is_new_line = token.is_none_or(|token| self.breaks_line(end, token.start as usize));
            if end > from && (depth == 0 || token.is_none() || is_new_line && lines < self.effort.ends / 3) {
                lines += usize::from(depth > 0);
                ends.push(end);
            }
            // A closer of an outer bracket is passed only if it is the error.
            let Some(token) = token.filter(|&token| index == 0 || depth + step(token) >= 0) else { break };
            (depth, end) = ((depth + step(token)).max(0), token.end as usize);
            // Each opener of a comment that is never closed is read to the end of the input.
            if ends.len() >= self.effort.ends || self.mender.is_spent() {
                break;
            }
        }
        ends.sort_unstable();
        ends
    }
}
