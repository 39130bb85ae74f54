//! The calls of generated code that go through its memo.

use super::memo::{Entry, Key, Match, NO_LEAD, RECENT_RULES, Recent};
use super::parser::{Open, Parser};
use super::record::Record;
use super::symbols::State;

impl<const BUILD: bool> Parser<'_, BUILD> {
    /// Runs `body` at `pos`, unless that is where it last ran. Its only effects are to leave one
    /// node, if `NODE`, and trivia, if `TRIVIA`; it depends on the symbols only if `READS`.
    #[inline(always)]
    pub fn recent<const NODE: bool, const READS: bool, const TRIVIA: bool, const RULE: usize>(
        &mut self,
        pos: usize,
        body: impl FnOnce(&mut Self, usize) -> Option<usize>,
    ) -> Option<usize> {
        let state = if READS { self.symbols.state() } else { State::default() };
        let wanted = u64::from(state.0) << 33 | (pos as u64 + 1);
        let Recent { key, end, node } = self.memo.recent[RULE];
        if key != wanted {
            return self.run_recent::<NODE, TRIVIA, RULE>(pos, wanted, body);
        }
        if NODE && end != 0 {
            self.refund(end - 1 - pos);
            if BUILD {
                self.log.stack.push(node);
            }
        }
        if BUILD && TRIVIA && end != 0 {
            self.log.trivia.recall(RULE);
        }
        end.checked_sub(1)
    }

    #[inline(never)]
    fn run_recent<const NODE: bool, const TRIVIA: bool, const RULE: usize>(
        &mut self,
        pos: usize,
        key: u64,
        body: impl FnOnce(&mut Self, usize) -> Option<usize>,
    ) -> Option<usize> {
        let trivia = self.trivia();
        let end = body(self, pos);
        if BUILD && TRIVIA {
            self.log.trivia.remember(RULE, trivia);
        }
        let recent = &mut self.memo.recent[RULE];
        (recent.key, recent.end) = (key, end.map_or(0, |end| end + 1));
        if BUILD && NODE && end.is_some() {
            self.log.pin();
            recent.node = self.log.top();
        }
        end
    }

    /// Runs `body` at `pos`, unless its result is known. The constants are those of [`Self::recent`].
    #[inline(always)]
    pub fn memo<const NODE: bool, const READS: bool, const TRIVIA: bool>(
        &mut self,
        rule: u32,
        pos: usize,
        body: impl FnOnce(&mut Self, usize) -> Option<usize>,
    ) -> Option<usize> {
        let key = Key::new(rule, pos, if READS { self.symbols.state() } else { State::default() });
        if let Some(entry) = self.memo.nodes.get(key).copied() {
            let end = entry.end?;
            self.refund(end as usize - pos);
            if BUILD && NODE {
                self.log.stack.push(entry.node);
            }
            if BUILD && TRIVIA {
                self.log.trivia.recall(RECENT_RULES + self.memo.nodes.index(key));
            }
            return Some(end as usize);
        }
        let trivia = self.trivia();
        let end = body(self, pos);
        let mut node = Record::default();
        if BUILD && NODE && end.is_some() {
            self.log.pin();
            node = self.log.top();
        }
        self.memo.nodes.insert(key, Entry { end: end.map(|end| end as u32), node }, self.bytes().len());
        if BUILD && TRIVIA {
            self.log.trivia.remember(RECENT_RULES + self.memo.nodes.index(key), trivia);
        }
        end
    }

    /// As [`Self::memo`], for a rule that can also leave several nodes, tags, texts, a lead, and symbols. It reads or
    /// leaves those only if `SYMBOLS`.
    #[inline(always)]
    pub fn memo_all<const SYMBOLS: bool>(
        &mut self,
        rule: u32,
        pos: usize,
        (open, lead): (&mut Open, &mut usize),
        body: impl FnOnce(&mut Self, usize, &mut Open, &mut usize) -> Option<usize>,
    ) -> Option<usize> {
        let state = |parser: &mut Self| if SYMBOLS { parser.symbols.state() } else { State::default() };
        let key = Key::new(rule, pos, state(self));
        let matched = if let Some(&known) = self.memo.matches.get(key) {
            let matched = known?;
            self.refund(matched.end as usize - pos);
            self.log.replay(&matched);
            if SYMBOLS {
                self.symbols.advance_to(matched.state);
            }
            matched
        } else {
            let (nodes, trivia, mut open, mut lead) = (self.nodes(), self.trivia(), Open::NEW, usize::MAX);
            let matched = body(self, pos, &mut open, &mut lead).map(|end| Match {
                end: end as u32,
                nodes: self.log.keep(nodes),
                open,
                state: state(self),
                trivia: (trivia, self.trivia()),
                lead: lead.try_into().unwrap_or(NO_LEAD),
            });
            self.memo.matches.insert(key, matched, self.bytes().len());
            matched?
        };
        *open = open.overlaid(matched.open);
        if matched.lead != NO_LEAD {
            *lead = (matched.lead as usize).min(*lead);
        }
        Some(matched.end as usize)
    }
}
