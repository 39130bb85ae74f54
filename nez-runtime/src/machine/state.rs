//! The machine's registers and its stack.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::checkpoint::Checkpoints;
use super::failure::{Failure, ListId, Lists};
use super::hand_back::Helper;
use super::program::{Address, Inst, Program, Saves};
use super::recovery::{Known, Watch};
use super::table::Table;
use super::thorough::Thorough;
use super::{Goal, Options};
use crate::engine::flags::Flags;
use crate::engine::log::{Log, Mark};
use crate::engine::memo::NO_LEAD;
use crate::engine::parser::{LONG, Open, Scope};
use crate::engine::record::Record;
use crate::engine::symbols::Symbols;
use crate::engine::trivia::TriviaMark;
use crate::{ErrorKind, Span};

/// A run may pass over each byte this often before it turns [thorough](Thorough).
const MAX_PASSES: usize = 64;
/// A stack of fewer words is not worth a test for memory.
const SMALL_STACK: usize = 1 << 14;
/// How many bits `Saves` take, below a choice point's address.
const SAVES_BITS: u32 = 6;
const SAVES_MASK: u32 = (1 << SAVES_BITS) - 1;

/// An error that a recovering parse got past.
#[derive(Clone, Copy, Debug)]
pub(super) struct Skipped {
    pub(super) failure: Failure,
    pub(super) span: Span,
}

/// Why the machine has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    Matched,
    Failed,
    Limit(ErrorKind),
    /// It has passed one of its [`Fences`], and can be resumed.
    Interrupted,
}

/// Where a run is interrupted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fences {
    /// When it gets this far.
    pub(super) ceiling: usize,
    /// When it has got to the end of this span, and goes back before its start.
    pub(super) floor: Span,
    /// When it has [travelled](Machine::travelled) farther.
    pub(super) travel: usize,
}

impl Fences {
    pub(super) const NONE: Self = Self { ceiling: usize::MAX, floor: Span::new(0, 0), travel: usize::MAX };
}

/// What refers to no text, and so can serve one run after another.
#[derive(Debug, Default)]
pub(super) struct Kept {
    pub(super) lists: Lists,
    pub(super) table: Table,
    pub(super) checkpoints: Checkpoints,
    pub(super) known: Known,
    pub(super) watch: Watch,
}

#[derive(Debug)]
pub(super) struct Machine<'a> {
    pub(super) program: &'a Program,
    pub(super) input: &'a str,
    pub(super) goal: Goal,
    /// These two are up to date only while the machine is stopped.
    pub(super) pc: usize,
    pub(super) pos: usize,
    pub(super) stack: Vec<u32>,
    /// The limit on `stack`, in words.
    pub(super) max_stack: usize,
    /// Past this length, `stack` must [grow](Self::grow).
    pub(super) room: usize,
    /// The length of `stack` up to the end of the latest choice point.
    pub(super) choice: usize,
    pub(super) log: Log,
    pub(super) open: Open,
    pub(super) scope: Scope,
    /// Where the text of the innermost trimmed span starts.
    pub(super) lead: u32,
    /// Their texts are the input's or the program's.
    pub(super) symbols: Symbols<'a>,
    pub(super) flags: Flags,
    pub(super) failure: Failure,
    pub(super) errors: Vec<Skipped>,
    /// The errors that memo entries replay.
    pub(super) kept_errors: Vec<Skipped>,
    pub(super) fuel: usize,
    /// The farthest place that it has backed up from, and how many bytes it has backed up in all.
    pub(super) far: usize,
    pub(super) backed: usize,
    pub(super) fences: Fences,
    pub(super) thorough: Option<Box<Thorough>>,
    pub(super) helper: Helper<'a>,
    pub(super) kept: Kept,
}

impl<'a> Machine<'a> {
    #[inline]
    pub(super) fn new(program: &'a Program, input: &'a str, options: Options, goal: Goal) -> Self {
        // Choice points hold stack lengths in one word, with room for one rule's frames.
        let max_stack = (options.max_stack / size_of::<u32>()).min(1 << 31);
        Self {
            program,
            input,
            goal,
            pc: 0,
            pos: 0,
            stack: Vec::with_capacity(256),
            max_stack,
            room: max_stack.min(SMALL_STACK),
            choice: 0,
            log: if goal == Goal::Verdict { Log::default() } else { Log::for_input(input) },
            open: Open::NEW,
            scope: Scope::default(),
            lead: NO_LEAD,
            symbols: Symbols::default(),
            flags: Flags::NONE,
            failure: Failure::NONE,
            errors: Vec::new(),
            kept_errors: Vec::new(),
            fuel: 0,
            far: 0,
            backed: 0,
            fences: Fences::NONE,
            thorough: None,
            helper: Helper::default(),
            kept: Kept::default(),
        }
    }

    /// Makes ready to run the code at `entry` from `pos`.
    pub(super) fn begin(&mut self, entry: Address, pos: usize) {
        self.stack.clear();
        self.symbols.truncate(0);
        self.flags = Flags::NONE;
        (self.pc, self.pos, self.choice, self.far) = (entry.0 as usize, pos, 0, 0);
        (self.open, self.scope, self.lead, self.failure) = (Open::NEW, Scope::default(), NO_LEAD, Failure::at(pos));
        self.push_choice(Program::REJECT, Saves::default(), pos);
        self.push([Program::ACCEPT.0]);
        self.refuel();
    }

    /// Gives a run its memo, and its allowance of calls and of bytes.
    pub(super) fn refuel(&mut self) {
        (self.fuel, self.backed) = (crate::engine::fuel(self.input.len()), 0);
        self.kept.table.renew();
        self.fences.travel = self.input.len().saturating_mul(MAX_PASSES).saturating_add(1 << 16);
        if self.thorough.is_some() {
            self.fences.travel = usize::MAX;
            self.keep_everything();
        }
    }

    /// Turns to full memoisation, with fuel for a few runs of each rule at each position, under each setting of its flags.
    /// Only symbols in ever new states, or a recursive rule that folds, can spend that too.
    pub(super) fn keep_everything(&mut self) {
        let settings = |inst: &Inst| match inst {
            Inst::Guard(memo) | Inst::Lap(memo) => 1 << memo.flags.0.count_ones(),
            _ => 0,
        };
        let runs: usize = self.program.code.iter().map(settings).sum();
        self.fuel = (self.input.len() + 1).saturating_mul(runs.saturating_mul(4)).saturating_add(1 << 20);
        self.kept.table.keep_everything();
    }

    /// How many bytes it has passed over, had it started at 0.
    pub(super) fn travelled(&self) -> usize {
        self.backed.saturating_add(self.pos)
    }

    /// Notes that the run goes back, and says if it has passed a fence.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn back_up(&mut self, from: usize, to: usize) -> bool {
        self.far = self.far.max(from);
        self.backed = self.backed.saturating_add(from - to);
        let Fences { ceiling, floor, travel } = self.fences;
        from >= ceiling || self.backed > travel || to < floor.start as usize && self.far >= floor.end as usize
    }

    /// Counts text that was passed without a scan as not travelled.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn refund(&mut self, bytes: usize) {
        if bytes >= LONG {
            self.fences.travel = self.fences.travel.saturating_add(bytes);
        }
    }

    /// Makes room for deeper nesting, so that no push is the one that runs out of memory.
    #[cold]
    pub(super) fn grow(&mut self) -> Result<(), ErrorKind> {
        let (len, nodes) = (self.stack.len(), self.log.stack.len());
        let grows = len <= self.max_stack
            && (self.stack.try_reserve(len / 2).is_ok() || self.stack.try_reserve_exact(len / 4).is_ok())
            && self.log.stack.try_reserve(nodes / 2).is_ok()
            && self.symbols.try_grow();
        self.room = self.max_stack.min(len + len / 8);
        if grows { Ok(()) } else { Err(ErrorKind::StackLimit) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push<const N: usize>(&mut self, words: [u32; N]) {
        self.stack.extend_from_slice(&words);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pop<const N: usize>(&mut self) -> [u32; N] {
        let words = *self.stack.last_chunk().expect("nez: the machine's stack is unbalanced");
        self.stack.truncate(self.stack.len() - N);
        words
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pop_index(&mut self) -> usize {
        self.pop::<1>()[0] as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn nodes(&self) -> u32 {
        self.log.stack.len() as u32
    }

    /// Saves the failure so far, and starts afresh.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_failure(&mut self) {
        self.push([self.failure.pos, self.failure.list.0]);
        self.failure = Failure::NONE;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pop_failure(&mut self) -> Failure {
        let [pos, list] = self.pop();
        Failure { pos, list: ListId(list) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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

    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn choice_position(&self) -> usize {
        self.stack[self.choice - 3] as usize
    }

    /// Where each choice point leads and where it was pushed, from the latest back.
    pub(super) fn choices(&self) -> impl Iterator<Item = (usize, usize)> {
        let ends =
            core::iter::successors(Some(self.choice), |&end| Some(*self.stack.get(end.checked_sub(1)?)? as usize));
        ends.filter(|&end| end > 0)
            .map(|end| (self.stack[end - 2] as usize >> SAVES_BITS, self.stack[end - 3] as usize))
    }

    /// Pops the choice point on top of the stack, and restores nothing. Gives its position.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[cfg_attr(not(debug_assertions), inline(always))]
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

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn pack(open: Open) -> u32 {
    u32::from(open.text) << 16 | u32::from(open.tag)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn unpack(word: u32) -> Open {
    Open { tag: word as u16, text: (word >> 16) as u16 }
}
