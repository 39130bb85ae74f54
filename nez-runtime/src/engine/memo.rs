//! The small memo of generated code: direct-mapped tables, where a new result replaces an old one.

use alloc::vec::Vec;

use super::flags::Flags;
use super::log::Log;
use super::parser::Open;
use super::record::{Kind, Record, Slot};
use super::symbols::State;
use super::trivia::Stretch;
use crate::Span;

const MAX_ENTRIES: usize = 256;

/// How many rules can keep their last result outside the table.
pub const RECENT_RULES: usize = 20;

/// A rule's last result.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Recent {
    /// The symbols' state above one more than the position; 0 before the first call.
    pub(super) key: u64,
    /// Those that were set, among the flags that the rule tests.
    pub(super) flags: Flags,
    /// One more than the end; 0 for a failure.
    pub(super) end: usize,
    pub(super) node: Record,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Key {
    /// The rule's number, from 1, above the position. A vacant entry has 0.
    place: u64,
    state: State,
    flags: Flags,
}

impl Key {
    #[inline(always)]
    pub(super) fn new(rule: u32, pos: usize, state: State, flags: Flags) -> Self {
        Self { place: u64::from(rule + 1) << 32 | pos as u64, state, flags }
    }
}

/// A result that has one node at most.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub(super) end: Option<u32>,
    pub(super) node: Record,
}

/// The lead of a span that has consumed nothing so far.
pub(crate) const NO_LEAD: u32 = u32::MAX;

/// Everything that a call did, for either engine to do again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Match {
    pub(crate) end: u32,
    pub(crate) nodes: Nodes,
    pub(crate) open: Open,
    pub(crate) state: State,
    pub(crate) trivia: Stretch,
    pub(crate) lead: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Nodes {
    None,
    One(Record),
    /// The children of this record.
    Many(Record),
}

impl Log {
    /// The waiting nodes from `from` up, which backtracking will leave in the arena.
    pub(crate) fn keep(&mut self, from: usize) -> Nodes {
        let nodes = match self.stack.get(from..).unwrap_or_default() {
            [] => return Nodes::None,
            &[node] => Nodes::One(node),
            _ => {
                let end = self.stack.len();
                self.stack.extend_from_within(from..);
                self.close(Kind::default(), Slot::default(), Span::default(), end);
                Nodes::Many(self.stack.remove(end))
            }
        };
        self.pin();
        nodes
    }

    /// Adds the nodes and the trivia of a match.
    pub(crate) fn replay(&mut self, matched: &Match) {
        match matched.nodes {
            Nodes::None => {}
            Nodes::One(node) => self.stack.push(node),
            Nodes::Many(holder) => self.stack.extend_from_slice(holder.children(&self.arena)),
        }
        self.trivia.replay(matched.trivia);
    }
}

#[derive(Debug)]
pub(crate) struct Memo {
    pub(super) recent: [Recent; RECENT_RULES],
    pub(super) nodes: Table<Entry>,
    /// The calls that are there because they were costly all start before this place.
    pub(super) costly_before: usize,
    pub(super) matches: Table<Option<Match>>,
}

impl Default for Memo {
    /// A derived one would fill `recent` elsewhere and then copy it, which shows in a short parse.
    #[inline(always)]
    fn default() -> Self {
        let recent = [Recent::default(); RECENT_RULES];
        Self { recent, nodes: Table::default(), costly_before: 0, matches: Table::default() }
    }
}

#[derive(Debug, Default)]
pub(super) struct Table<T> {
    /// Empty until the first result, then a power of two.
    entries: Vec<(Key, T)>,
}

impl<T: Copy + Default> Table<T> {
    #[inline(always)]
    pub(super) fn index(&self, key: Key) -> usize {
        let (rule, pos) = ((key.place >> 32) as usize, key.place as u32 as usize);
        pos.wrapping_add(rule.wrapping_mul(157)) & self.entries.len().wrapping_sub(1)
    }

    #[inline(always)]
    pub(super) fn get(&self, key: Key) -> Option<&T> {
        self.entries.get(self.index(key)).filter(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, key: Key, result: T, input_len: usize) {
        if self.entries.is_empty() {
            self.allocate(input_len);
        }
        let index = self.index(key);
        self.entries[index] = (key, result);
    }

    #[cold]
    fn allocate(&mut self, input_len: usize) {
        let len = (input_len / 2).clamp(64, MAX_ENTRIES).next_power_of_two();
        self.entries.resize(len, Default::default());
    }
}
