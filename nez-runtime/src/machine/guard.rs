//! Guarded calls: the fuel, and storing and replaying what a rule did.

use super::Goal;
use super::program::{Address, Memo, Saves};
use super::state::{Machine, pack, unpack};
use super::table::{Entry, Key};
use crate::ErrorKind;
use crate::engine::memo::{Match, NO_LEAD};
use crate::engine::parser::Open;
use crate::engine::symbols::State;
use crate::engine::trivia::TriviaMark;

/// How a guarded call goes on.
pub(super) enum Guarded {
    Run,
    /// The result was remembered: the end of the match, if there was one.
    Known(Option<usize>),
}

impl Machine<'_> {
    /// Enters the rule whose guard stands at `rule`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn guard(&mut self, rule: u32, memo: Memo, pos: usize) -> Result<Guarded, ErrorKind> {
        if self.stack.len() > self.room {
            self.grow()?;
        }
        if self.fuel == 0 {
            if self.kept.table.is_complete() {
                return Err(ErrorKind::BacktrackLimit);
            }
            self.keep_everything();
        }
        let remembers = memo.eager || self.kept.table.is_complete();
        let guarded = if remembers { self.look_up(rule, memo, pos) } else { Guarded::Run };
        self.fuel -= usize::from(matches!(guarded, Guarded::Run));
        Ok(guarded)
    }

    #[inline(never)]
    fn look_up(&mut self, rule: u32, memo: Memo, pos: usize) -> Guarded {
        let state = if memo.symbols { self.symbols.state() } else { State::default() };
        if let Some(&entry) =
            self.kept.table.get(Key { rule, pos: pos as u32, state, flags: self.flags.among(memo.flags) })
        {
            self.note(entry.failure);
            self.errors.extend_from_slice(&self.kept_errors[entry.errors.0 as usize..entry.errors.1 as usize]);
            return Guarded::Known(entry.matched.map(|matched| self.replay(memo, matched, pos)));
        }
        self.push([
            state.0,
            self.nodes(),
            pack(self.open),
            self.errors.len() as u32,
            self.log.trivia.newest.0,
            self.lead,
        ]);
        (self.open, self.lead) = (Open::NEW, NO_LEAD);
        self.push_failure();
        if self.choose(Address(rule + 2), Saves::default(), pos) {
            return Guarded::Known(None);
        }
        self.push([rule + 1]);
        Guarded::Run
    }

    fn replay(&mut self, memo: Memo, matched: Match, pos: usize) -> usize {
        self.log.replay(&matched);
        self.open = self.open.overlaid(matched.open);
        self.lead = self.lead.min(matched.lead);
        if memo.symbols {
            self.symbols.advance_to(matched.state);
        }
        self.refund(matched.end as usize - pos);
        matched.end as usize
    }

    /// Leaves the rule at `rule`, which was entered at `start`, with its end if it matched.
    #[inline(never)]
    pub(super) fn store(&mut self, rule: u32, memo: Memo, start: usize, matched: Option<usize>) {
        let failure = self.failure;
        self.failure = self.pop_failure();
        self.note(failure);
        let [state, nodes, open, errors, trivia, outer_lead] = self.pop();
        let (set, lead) = (self.open, self.lead);
        self.lead = if matched.is_some() { outer_lead.min(lead) } else { outer_lead };
        self.open = if matched.is_some() { unpack(open).overlaid(set) } else { unpack(open) };
        if matched.is_some() && memo.folds && self.goal != Goal::Verdict {
            return;
        }
        let first_error = self.kept_errors.len() as u32;
        let matched = matched.map(|end| {
            self.kept_errors.extend_from_slice(&self.errors[errors as usize..]);
            Match {
                end: end as u32,
                nodes: self.log.keep(nodes as usize),
                open: set,
                trivia: (TriviaMark(trivia), self.log.trivia.newest),
                lead,
                state: if memo.symbols { self.symbols.state() } else { State::default() },
            }
        });
        let key = Key { rule, pos: start as u32, state: State(state), flags: self.flags.among(memo.flags) };
        let (errors, run) = ((first_error, self.kept_errors.len() as u32), self.kept.table.run);
        self.kept.table.insert(Entry { key, failure, matched, errors, run }, self.input.len());
    }
}
