//! Copies of the machine's state, from which recovery runs again on a text that differs only further on.

use alloc::vec::Vec;

use super::failure::{Failure, Source};
use super::state::Machine;
use crate::engine::flags::Flags;
use crate::engine::parser::{Open, Scope};
use crate::engine::symbols::{State, Symbol, SymbolKind, Symbols};

/// A run that builds no tree, at one moment.
#[derive(Debug)]
pub(super) struct Checkpoint {
    /// It has not looked at the text from here on.
    pub(super) unseen: usize,
    pub(super) is_thorough: bool,
    pc: usize,
    pos: usize,
    far: usize,
    hidden: usize,
    stack: Vec<u32>,
    choice: usize,
    registers: (Open, Scope, u32, Failure, Flags),
    symbols: Vec<(SymbolKind, Option<Source>, bool)>,
    last_state: State,
}

/// How far apart checkpoints are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Spacing {
    /// There are none.
    #[default]
    Never,
    /// In proportion to the way from where the run began, and so that all take a few bytes for each of the input.
    Sparse,
    /// At nearly each token from this place on.
    Dense(usize),
}

#[derive(Debug)]
pub(super) struct Checkpoints {
    /// In the text's order.
    pub(super) all: Vec<Checkpoint>,
    spacing: Spacing,
    /// Where the run began, and where its next checkpoint is due.
    start: usize,
    pub(super) due: usize,
}

impl Default for Checkpoints {
    fn default() -> Self {
        Self { all: Vec::new(), spacing: Spacing::Never, start: 0, due: usize::MAX }
    }
}

impl Checkpoints {
    /// How many of them hold for a text that differs from `offset` on.
    pub(super) fn before(&self, offset: usize) -> usize {
        self.all.partition_point(|checkpoint| checkpoint.unseen <= offset)
    }

    pub(super) fn forget_from(&mut self, offset: usize) {
        self.all.truncate(self.before(offset));
    }
}

impl Machine<'_> {
    /// Makes the run that is about to start take checkpoints.
    pub(super) fn plan_checkpoints(&mut self, spacing: Spacing) {
        (self.kept.checkpoints.spacing, self.kept.checkpoints.start) = (spacing, self.pos.max(self.far));
        self.plan_next(self.pos.max(self.far));
    }

    /// What a checkpoint costs, in words.
    pub(super) fn size(&self) -> usize {
        self.stack.len() + 16 * self.symbols.len() + 32
    }

    fn plan_next(&mut self, seen: usize) {
        let (size, checkpoints) = (self.size(), &mut self.kept.checkpoints);
        checkpoints.due = match checkpoints.spacing {
            Spacing::Never => usize::MAX,
            Spacing::Sparse => seen + (size / 4).max((seen - checkpoints.start) / 8),
            Spacing::Dense(from) => (seen + 1 + size / 64).max(from),
        };
    }

    /// Saves the state before the instruction at `pc`.
    #[cold]
    pub(super) fn take_checkpoint(&mut self, pc: usize, pos: usize) {
        let (seen, source) = (pos.max(self.far), |text| Source::of(text, self.input, self.program));
        let checkpoint = Checkpoint {
            unseen: seen + self.program.reach as usize,
            is_thorough: self.thorough.is_some(),
            pc,
            pos,
            far: self.far,
            hidden: self.helper.hidden,
            stack: self.stack.clone(),
            choice: self.choice,
            registers: (self.open, self.scope, self.lead, self.failure, self.flags),
            symbols: self.symbols.since(0).map(|it| (it.kind, it.text.map(source), it.pops)).collect(),
            last_state: self.symbols.last_state(),
        };
        self.kept.checkpoints.all.push(checkpoint);
        self.plan_next(seen);
    }

    /// Makes ready to go on from the checkpoint at `index`.
    pub(super) fn restore(&mut self, index: usize) {
        let from = &self.kept.checkpoints.all[index];
        (self.pc, self.pos, self.far, self.choice) = (from.pc, from.pos, from.far, from.choice);
        (self.open, self.scope, self.lead, self.failure, self.flags) = from.registers;
        self.helper.hidden = from.hidden;
        self.stack.clone_from(&from.stack);
        // The stack has states of symbols, as keys for the memo. They must not be taken for new ones.
        self.symbols = Symbols::after(from.last_state);
        for &(kind, source, pops) in &from.symbols {
            self.symbols.add(Symbol {
                kind,
                text: source.map(|it| it.text(self.input, self.program).as_bytes()),
                pops,
            });
        }
        self.refuel();
    }
}
