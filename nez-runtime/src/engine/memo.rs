//! The small memo of generated code: a direct-mapped table, where a new result replaces an old one.

use alloc::vec::Vec;

use super::record::Record;
use super::symbols::State;

const MAX_ENTRIES: usize = 256;

/// How many rules can keep their last result outside the table.
pub const RECENT_RULES: usize = 20;

/// A rule's last result.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Recent {
    /// The symbols' state above one more than the position; 0 before the first call.
    pub(super) key: u64,
    /// One more than the end; 0 for a failure.
    pub(super) end: usize,
    pub(super) node: Record,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Key {
    /// The rule's number, from 1, above the position. A vacant entry has 0.
    place: u64,
    state: State,
}

impl Key {
    #[inline(always)]
    pub(super) fn new(rule: u32, pos: usize, state: State) -> Self {
        Self { place: u64::from(rule + 1) << 32 | pos as u64, state }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub(super) key: Key,
    pub(super) end: Option<u32>,
    pub(super) node: Record,
}

#[derive(Debug, Default)]
pub(super) struct Memo {
    /// Empty until the first result, then a power of two.
    entries: Vec<Entry>,
}

impl Memo {
    #[inline(always)]
    pub(super) fn index(&self, key: Key) -> usize {
        let (rule, pos) = ((key.place >> 32) as usize, key.place as u32 as usize);
        pos.wrapping_add(rule.wrapping_mul(157)) & self.entries.len().wrapping_sub(1)
    }

    #[inline(always)]
    pub(super) fn get(&self, key: Key) -> Option<&Entry> {
        self.entries.get(self.index(key)).filter(|entry| entry.key == key)
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, entry: Entry, input_len: usize) {
        if self.entries.is_empty() {
            self.allocate(input_len);
        }
        let index = self.index(entry.key);
        self.entries[index] = entry;
    }

    #[cold]
    fn allocate(&mut self, input_len: usize) {
        let len = (input_len / 2).clamp(64, MAX_ENTRIES).next_power_of_two();
        self.entries.resize(len, Entry::default());
    }
}
