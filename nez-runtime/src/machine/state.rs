//! The machine's registers and its stack.

use alloc::vec::Vec;

use super::failure::{Failure, ListId, Lists};
use super::program::{Address, Inst, Program, Saves};
use super::table::Table;
use super::{Goal, Request};
use crate::Span;
use crate::engine::log::{Log, Mark};
use crate::engine::parser::{Open, Scope};
use crate::engine::record::Record;
use crate::engine::symbols::Symbols;
use crate::engine::trivia::TriviaMark;

/// The lead of a span that has consumed nothing so far.
pub(super) const NO_LEAD: u32 = u32::MAX;
/// How many bits `Saves` take, below a choice point's address.
const SAVES_BITS: u32 = 6;
const SAVES_MASK: u32 = (1 << SAVES_BITS) - 1;

/// An error that a recovering parse got past.
#[derive(Clone, Copy, Debug)]
pub(super) struct Skipped {
    pub(super) failure: Failure,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Machine<'p, 'i: 'p> {
    pub(super) program: &'p Program,
    pub(super) input: &'i str,
    pub(super) goal: Goal,
    pub(super) stack: Vec<u32>,
    /// The limit on `stack`, in words.
    pub(super) max_stack: usize,
    /// The length of `stack` up to the end of the latest choice point.
    choice: usize,
    pub(super) log: Log,
    pub(super) open: Open,
    pub(super) scope: Scope,
    /// Where the text of the innermost trimmed span starts.
    pub(super) lead: u32,
    /// Their texts are the input's or the program's.
    pub(super) symbols: Symbols<'p>,
    pub(super) failure: Failure,
    pub(super) lists: Lists<'p>,
    pub(super) errors: Vec<Skipped>,
    /// The errors that memo entries replay.
    pub(super) kept_errors: Vec<Skipped>,
    pub(super) table: Table,
    pub(super) fuel: usize,
}

impl<'p, 'i> Machine<'p, 'i> {
    pub(super) fn new(program: &'p Program, request: Request<'i>, goal: Goal) -> Self {
        Self {
            program,
            input: request.input,
            goal,
            stack: Vec::with_capacity(256),
            // Choice points hold stack lengths in one word, with room for one rule's frames.
            max_stack: (request.options.max_stack / size_of::<u32>()).min(1 << 31),
            choice: 0,
            log: if goal == Goal::Verdict { Log::default() } else { Log::for_input(request.input) },
            open: Open::NEW,
            scope: Scope::default(),
            lead: NO_LEAD,
            symbols: Symbols::default(),
            failure: Failure::NONE,
            lists: Lists::new(program),
            errors: Vec::new(),
            kept_errors: Vec::new(),
            table: Table::default(),
            fuel: crate::engine::fuel(request.input),
        }
    }

    /// Turns to full memoisation, with fuel for a few runs of each rule at each position.
    /// Only symbols in ever new states, or a recursive rule that folds, can spend that too.
    pub(super) fn keep_everything(&mut self) {
        let rules = self.program.code.iter().filter(|inst| matches!(inst, Inst::Guard(_))).count();
        self.fuel = (self.input.len() + 1).saturating_mul(4 * rules).saturating_add(1 << 20);
        self.table.keep_everything();
    }

    #[inline(always)]
    pub(super) fn push<const N: usize>(&mut self, words: [u32; N]) {
        self.stack.extend_from_slice(&words);
    }

    #[inline(always)]
    pub(super) fn pop<const N: usize>(&mut self) -> [u32; N] {
        let words = *self.stack.last_chunk().expect("nez: the machine's stack is unbalanced");
        self.stack.truncate(self.stack.len() - N);
        words
    }

    #[inline(always)]
    pub(super) fn pop_index(&mut self) -> usize {
        self.pop::<1>()[0] as usize
    }

    #[inline(always)]
    pub(super) fn nodes(&self) -> u32 {
        self.log.stack.len() as u32
    }

    /// Saves the failure so far, and starts afresh.
    #[inline(always)]
    pub(super) fn push_failure(&mut self) {
        self.push([self.failure.pos, self.failure.list.0]);
        self.failure = Failure::NONE;
    }

    #[inline(always)]
    pub(super) fn pop_failure(&mut self) -> Failure {
        let [pos, list] = self.pop();
        Failure { pos, list: ListId(list) }
    }

    #[inline(always)]
    pub(super) fn push_choice(&mut self, otherwise: Address, saves: Saves, pos: usize) {
        if saves.has(Saves::TREE) {
            let (arena, Scope { base, origin }) = (self.log.arena.len(), self.scope);
            self.push([self.nodes(), arena as u32, pack(self.open), base as u32, origin as u32]);
        }
        if saves.0 > Saves::TREE.0 {
            self.push_rare(saves);
        }
        self.push([pos as u32, otherwise.0 << SAVES_BITS | u32::from(saves.0), self.choice as u32]);
        self.choice = self.stack.len();
    }

    #[inline(never)]
    fn push_rare(&mut self, saves: Saves) {
        if saves.has(Saves::TOP) {
            self.push(self.log.top().to_words());
        }
        if saves.has(Saves::SYMBOLS) {
            self.push([self.symbols.len() as u32]);
        }
        if saves.has(Saves::ERRORS) {
            self.push([self.errors.len() as u32]);
        }
        if saves.has(Saves::FAILURE) {
            self.push_failure();
        }
        if saves.has(Saves::LAYOUT) {
            self.push([self.log.trivia.newest.0, self.lead]);
        }
    }

    /// Where the latest choice point, which is on top of the stack, was pushed.
    #[inline(always)]
    pub(super) fn choice_position(&self) -> usize {
        self.stack[self.choice - 3] as usize
    }

    /// Pops the choice point on top of the stack, and restores nothing. Gives its position.
    #[inline(always)]
    pub(super) fn commit(&mut self) -> usize {
        /// How many words each combination of `Saves` takes.
        const WORDS: [u8; 1 << SAVES_BITS] = {
            let mut words = [0; 1 << SAVES_BITS];
            let mut saves = 0u8;
            while saves < 1 << SAVES_BITS {
                words[saves as usize] = (saves & 1) * 5
                    + (saves >> 1 & 1) * 4
                    + (saves >> 2 & 1)
                    + (saves >> 3 & 1)
                    + (saves >> 4 & 1) * 2
                    + (saves >> 5) * 2;
                saves += 1;
            }
            words
        };
        let [pos, target, previous] = self.pop();
        self.choice = previous as usize;
        self.stack.truncate(self.stack.len() - usize::from(WORDS[(target & SAVES_MASK) as usize]));
        pos as usize
    }

    /// Unwinds to the latest choice point. Gives its address and position.
    #[inline(always)]
    pub(super) fn backtrack(&mut self) -> (usize, usize) {
        self.stack.truncate(self.choice);
        let [pos, target, previous] = self.pop();
        self.choice = previous as usize;
        let saves = Saves((target & SAVES_MASK) as u8);
        if saves.has(Saves::LAYOUT) {
            let [trivia, lead] = self.pop();
            (self.log.trivia.newest, self.lead) = (TriviaMark(trivia), lead);
        }
        if saves.has(Saves::FAILURE) {
            self.failure = self.pop_failure();
        }
        if saves.has(Saves::ERRORS) {
            let len = self.pop_index();
            self.errors.truncate(len);
        }
        if saves.has(Saves::SYMBOLS) {
            let len = self.pop_index();
            self.symbols.truncate(len);
        }
        let top = saves.has(Saves::TOP).then(|| Record::from_words(self.pop()));
        if saves.has(Saves::TREE) {
            let [stack, arena, open, base, origin] = self.pop();
            self.log.reset(Mark { stack: stack as usize, arena: arena as usize });
            self.open = unpack(open);
            self.scope = Scope { base: base as usize, origin: origin as usize };
        }
        if let Some(top) = top {
            self.log.set_top(top);
        }
        (target as usize >> SAVES_BITS, pos as usize)
    }
}

#[inline(always)]
pub(super) fn pack(open: Open) -> u32 {
    u32::from(open.text) << 16 | u32::from(open.tag)
}

#[inline(always)]
pub(super) fn unpack(word: u32) -> Open {
    Open { tag: word as u16, text: (word >> 16) as u16 }
}
