//! The calls of generated code that go through its memo.

use super::flags::Flags;
use super::memo::{Entry, Key, Match, NO_LEAD, RECENT_RULES, Recent};
use super::parser::{Open, Parser};
use super::record::Record;
use super::symbols::State;
use super::trivia::TriviaMark;

/// A call is costly if it uses so much fuel.
const COSTLY: usize = 16;

impl<const BUILD: bool> Parser<'_, BUILD> {
    /// Runs `body` at `pos`, unless that is where it last ran. Its only effects are to leave one
    /// node, if `NODE`, and trivia, if `TRIVIA`; it depends on the symbols only if `READS`, and on no flags but `FLAGS`.
    #[inline(always)]
    pub fn recent<const NODE: bool, const READS: bool, const FLAGS: u32, const TRIVIA: bool, const RULE: usize>(
        &mut self,
        pos: usize,
        body: impl FnOnce(&mut Self, usize) -> Option<usize>,
    ) -> Option<usize> {
        let wanted = u64::from(self.state::<READS>().0) << 33 | (pos as u64 + 1);
        let Recent { key, flags, end, .. } = self.memo.recent[RULE];
        if key != wanted || FLAGS != 0 && flags != self.flags.among(Flags(FLAGS)) {
            return self.run_recent::<NODE, FLAGS, TRIVIA, RULE>(pos, wanted, body);
        }
        if NODE && end != 0 {
            self.refund(end - 1 - pos);
            if BUILD {
                self.log.stack.push(self.memo.recent[RULE].node);
            }
        }
        if BUILD && TRIVIA && end != 0 {
            self.log.trivia.recall(RULE);
        }
        end.checked_sub(1)
    }

    #[inline(never)]
    fn run_recent<const NODE: bool, const FLAGS: u32, const TRIVIA: bool, const RULE: usize>(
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
        if FLAGS != 0 {
            recent.flags = self.flags.among(Flags(FLAGS));
        }
        if BUILD && NODE && end.is_some() {
            self.log.pin();
            recent.node = self.log.top();
        }
        end
    }

    /// Runs `body` at `pos`, unless its result is known. The constants are those of [`Self::recent`].
    #[inline(always)]
    pub fn memo<const NODE: bool, const READS: bool, const FLAGS: u32, const TRIVIA: bool>(
        &mut self,
        rule: u32,
        pos: usize,
        body: impl FnOnce(&mut Self, usize) -> Option<usize>,
    ) -> Option<usize> {
        let key = self.key::<READS, FLAGS>(rule, pos);
        if let Some(end) = self.recall::<NODE, TRIVIA>(key, pos) {
            return end;
        }
        let trivia = self.trivia();
        let end = body(self, pos);
        self.remember::<NODE, TRIVIA>(key, end, trivia);
        end
    }

    /// As [`Self::memo`], for a rule that is seldom tried twice at one place. A call that has used little fuel is
    /// not remembered, as it is cheap to repeat, and a parse that goes forward then need not look anything up.
    #[inline(always)]
    pub fn memo_if_costly<const NODE: bool, const READS: bool, const FLAGS: u32, const TRIVIA: bool>(
        &mut self,
        rule: u32,
        pos: usize,
        body: impl FnOnce(&mut Self, usize) -> Option<usize>,
    ) -> Option<usize> {
        if pos < self.memo.costly_before
            && let Some(end) = self.recall_costly::<NODE, READS, FLAGS, TRIVIA>(rule, pos)
        {
            return end;
        }
        let (fuel, trivia, symbols) = (self.fuel, self.trivia(), self.symbols());
        let end = body(self, pos);
        if self.fuel + COSTLY <= fuel {
            // A failure may leave symbols, which the caller would drop.
            self.drop_symbols(symbols);
            self.remember_costly::<NODE, READS, FLAGS, TRIVIA>(rule, pos, end, trivia);
        }
        end
    }

    #[inline(never)]
    fn recall_costly<const NODE: bool, const READS: bool, const FLAGS: u32, const TRIVIA: bool>(
        &mut self,
        rule: u32,
        pos: usize,
    ) -> Option<Option<usize>> {
        let key = self.key::<READS, FLAGS>(rule, pos);
        self.recall::<NODE, TRIVIA>(key, pos)
    }

    #[inline(never)]
    fn remember_costly<const NODE: bool, const READS: bool, const FLAGS: u32, const TRIVIA: bool>(
        &mut self,
        rule: u32,
        pos: usize,
        end: Option<usize>,
        trivia: TriviaMark,
    ) {
        let key = self.key::<READS, FLAGS>(rule, pos);
        self.remember::<NODE, TRIVIA>(key, end, trivia);
        self.memo.costly_before = self.memo.costly_before.max(pos + 1);
    }

    #[inline(always)]
    fn key<const READS: bool, const FLAGS: u32>(&mut self, rule: u32, pos: usize) -> Key {
        Key::new(rule, pos, self.state::<READS>(), self.flags.among(Flags(FLAGS)))
    }

    /// The symbols' state, for a rule that depends on it.
    #[inline(always)]
    fn state<const READS: bool>(&mut self) -> State {
        if READS { self.symbols.state() } else { State::default() }
    }

    /// Does again what the call at `pos` did, if that is known, and gives its result.
    #[inline(always)]
    fn recall<const NODE: bool, const TRIVIA: bool>(&mut self, key: Key, pos: usize) -> Option<Option<usize>> {
        let entry = *self.memo.nodes.get(key)?;
        let Some(end) = entry.end else { return Some(None) };
        self.refund(end as usize - pos);
        if BUILD && NODE {
            self.log.stack.push(entry.node);
        }
        if BUILD && TRIVIA {
            self.log.trivia.recall(RECENT_RULES + self.memo.nodes.index(key));
        }
        Some(Some(end as usize))
    }

    /// Keeps the result of a call that has just ended, and that began with these `trivia`.
    #[inline(always)]
    fn remember<const NODE: bool, const TRIVIA: bool>(&mut self, key: Key, end: Option<usize>, trivia: TriviaMark) {
        let mut node = Record::default();
        if BUILD && NODE && end.is_some() {
            self.log.pin();
            node = self.log.top();
        }
        self.memo.nodes.insert(key, Entry { end: end.map(|end| end as u32), node }, self.bytes().len());
        if BUILD && TRIVIA {
            self.log.trivia.remember(RECENT_RULES + self.memo.nodes.index(key), trivia);
        }
    }

    /// As [`Self::memo`], for a rule that can also leave several nodes, tags, texts, a lead, and symbols. It reads or
    /// leaves those only if `SYMBOLS`.
    #[inline(always)]
    pub fn memo_all<const SYMBOLS: bool, const FLAGS: u32>(
        &mut self,
        rule: u32,
        pos: usize,
        (open, lead): (&mut Open, &mut usize),
        body: impl FnOnce(&mut Self, usize, &mut Open, &mut usize) -> Option<usize>,
    ) -> Option<usize> {
        let key = self.key::<SYMBOLS, FLAGS>(rule, pos);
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
                state: self.state::<SYMBOLS>(),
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
