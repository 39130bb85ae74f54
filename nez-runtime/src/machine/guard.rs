//! Guarded calls: the fuel, and storing and replaying what a rule did.

use super::program::{Address, Memo, Saves};
use super::state::{Machine, NO_LEAD, pack, unpack};
use super::table::{Entry, Key, Match, Nodes};
use crate::engine::parser::Open;
use crate::engine::record::{Kind, Slot};
use crate::engine::symbols::State;
use crate::engine::trivia::TriviaMark;
use crate::{ErrorKind, Span};

/// How a guarded call goes on.
pub(super) enum Guarded {
    Run,
    /// The result was remembered: the end of the match, if there was one.
    Known(Option<usize>),
}

impl Machine<'_, '_> {
    /// Enters the rule whose guard stands at `rule`.
    #[inline(always)]
    pub(super) fn guard(&mut self, rule: u32, memo: Memo, pos: usize) -> Result<Guarded, ErrorKind> {
        if self.stack.len() > self.max_stack {
            return Err(ErrorKind::StackLimit);
        }
        if self.fuel == 0 {
            if self.table.is_complete() {
                return Err(ErrorKind::BacktrackLimit);
            }
            self.keep_everything();
        }
        let guarded = if memo.eager || self.table.is_complete() { self.look_up(rule, memo, pos) } else { Guarded::Run };
        self.fuel -= usize::from(matches!(guarded, Guarded::Run));
        Ok(guarded)
    }

    #[inline(never)]
    fn look_up(&mut self, rule: u32, memo: Memo, pos: usize) -> Guarded {
        let state = if memo.symbols { self.symbols.state() } else { State::default() };
        if let Some(&entry) = self.table.get(Key { rule, pos: pos as u32, state }) {
            self.failure = self.lists.merge(self.failure, entry.failure);
            return Guarded::Known(entry.matched.map(|matched| self.replay(memo, matched)));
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
        self.push_choice(Address(rule + 2), Saves::default(), pos);
        self.push([rule + 1]);
        Guarded::Run
    }

    fn replay(&mut self, memo: Memo, matched: Match) -> usize {
        match matched.nodes {
            Nodes::None => {}
            Nodes::One(node) => self.log.stack.push(node),
            Nodes::Many(holder) => self.log.stack.extend_from_slice(holder.children(&self.log.arena)),
        }
        self.open = overlay(self.open, matched.open);
        self.log.trivia.replay(matched.trivia);
        self.lead = self.lead.min(matched.lead);
        if memo.symbols {
            self.symbols.advance_to(matched.state);
        }
        self.errors.extend_from_slice(&self.kept_errors[matched.errors.0 as usize..matched.errors.1 as usize]);
        matched.end as usize
    }

    /// Leaves the rule at `rule`, which was entered at `start`, with its end if it matched.
    #[inline(never)]
    pub(super) fn store(&mut self, rule: u32, start: usize, matched: Option<(Memo, usize)>) {
        let (failure, outer) = (self.failure, self.pop_failure());
        self.failure = self.lists.merge(outer, failure);
        let [state, nodes, open, errors, trivia, outer_lead] = self.pop();
        let (set, lead) = (self.open, self.lead);
        self.lead = if matched.is_some() { outer_lead.min(lead) } else { outer_lead };
        self.open = if matched.is_some() { overlay(unpack(open), set) } else { unpack(open) };
        if matched.is_some_and(|(memo, _)| memo.folds) && self.goal != super::Goal::Verdict {
            return;
        }
        let matched = matched.map(|(memo, end)| {
            let first_error = self.kept_errors.len() as u32;
            self.kept_errors.extend_from_slice(&self.errors[errors as usize..]);
            Match {
                end: end as u32,
                nodes: self.keep_nodes(nodes as usize),
                open: set,
                trivia: (TriviaMark(trivia), self.log.trivia.newest),
                lead,
                state: if memo.symbols { self.symbols.state() } else { State::default() },
                errors: (first_error, self.kept_errors.len() as u32),
            }
        });
        let key = Key { rule, pos: start as u32, state: State(state) };
        self.table.insert(Entry { key, failure, matched }, self.input.len());
    }

    fn keep_nodes(&mut self, from: usize) -> Nodes {
        let nodes = match self.log.stack[from..] {
            [] => return Nodes::None,
            [node] => Nodes::One(node),
            _ => {
                let end = self.log.stack.len();
                self.log.stack.extend_from_within(from..);
                self.log.close(Kind::default(), Slot::default(), Span::default(), end);
                Nodes::Many(self.log.stack.remove(end))
            }
        };
        self.log.pin();
        nodes
    }
}

/// `under`, with whatever `over` has set.
fn overlay(under: Open, over: Open) -> Open {
    let pick = |under, over| if over == 0 { under } else { over };
    Open { tag: pick(under.tag, over.tag), text: pick(under.text, over.text) }
}
