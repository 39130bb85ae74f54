//! The machine's memo: small and forgetful at first, complete once the fuel is spent.

use alloc::vec::Vec;

use super::failure::Failure;
use crate::engine::flags::Flags;
use crate::engine::memo::Match;
use crate::engine::symbols::State;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Key {
    /// The address of the rule's guard, which is never 0.
    pub(super) rule: u32,
    pub(super) pos: u32,
    pub(super) state: State,
    pub(super) flags: Flags,
}

/// Everything that a call did.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub(super) key: Key,
    pub(super) failure: Failure,
    pub(super) matched: Option<Match>,
    /// A range of the machine's `kept_errors`.
    pub(super) errors: (u32, u32),
    /// The run that it is from.
    pub(super) run: u32,
}

#[derive(Debug, Default)]
pub(super) struct Table {
    /// Empty, or a power of two.
    entries: Vec<Entry>,
    /// How many entries were added since the table became complete.
    complete: Option<usize>,
    pub(super) run: u32,
}

impl Table {
    pub(super) fn is_complete(&self) -> bool {
        self.complete.is_some()
    }

    /// From now on, no entry is replaced.
    pub(super) fn keep_everything(&mut self) {
        *self = Self { complete: Some(0), ..Self::default() };
    }

    /// Forgets everything, for another run.
    pub(super) fn renew(&mut self) {
        match self.run.checked_add(1).filter(|_| !self.is_complete()) {
            Some(run) => self.run = run,
            None => *self = Self::default(),
        }
    }

    fn index(&self, key: Key) -> usize {
        let mask = self.entries.len().wrapping_sub(1);
        let context = key.rule ^ key.state.0.rotate_left(16) ^ key.flags.0.reverse_bits();
        let word = (u64::from(context) << 32 | u64::from(key.pos)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut index = ((word ^ word >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize & mask;
        if self.is_complete() {
            while self.entries.get(index).is_some_and(|entry| entry.key != key && entry.key.rule != 0) {
                index = (index + 1) & mask;
            }
        }
        index
    }

    pub(super) fn get(&self, key: Key) -> Option<&Entry> {
        self.entries.get(self.index(key)).filter(|entry| entry.key == key && entry.run == self.run)
    }

    pub(super) fn insert(&mut self, entry: Entry, input_len: usize) {
        if self.entries.is_empty() {
            self.entries.resize((input_len / 4).clamp(8, 4096).next_power_of_two(), Entry::default());
        }
        if let Some(count) = &mut self.complete {
            *count += 1;
            if *count > self.entries.len() / 4 * 3 {
                let mut larger = Vec::new();
                // Without memory for it, the parse runs out of fuel.
                if larger.try_reserve_exact(self.entries.len() * 2).is_err() {
                    return;
                }
                larger.resize(self.entries.len() * 2, Entry::default());
                let old = core::mem::replace(&mut self.entries, larger);
                old.into_iter().filter(|entry| entry.key.rule != 0).for_each(|entry| self.place(entry));
            }
        }
        self.place(entry);
    }

    fn place(&mut self, entry: Entry) {
        let index = self.index(entry.key);
        self.entries[index] = entry;
    }
}
