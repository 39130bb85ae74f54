//! The symbol table: one stack of (kind, text) pairs. No look-up scans it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// The rule that a symbol is named after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolKind(pub u32);

/// Names the table's whole content: equal tables have equal states within one parse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct State(pub(crate) u32);

/// A symbol, or with no text, the barrier behind which `<local>` hides earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Symbol<'i> {
    pub(crate) kind: SymbolKind,
    pub(crate) text: Option<&'i [u8]>,
    /// It has no text either, and undoes the latest symbol of its kind.
    pub(crate) pops: bool,
}

/// Positions in the stack count from 1, so that 0 is "none".
#[derive(Clone, Copy, Debug, Default)]
struct Visible {
    latest: usize,
    barrier: usize,
}

#[derive(Debug)]
struct Entry<'i> {
    symbol: Symbol<'i>,
    previous: Visible,
}

#[derive(Debug, Default)]
pub(crate) struct Symbols<'i> {
    entries: Vec<Entry<'i>>,
    visible: Vec<Visible>,
    /// The latest position of each symbol among the first `shadowed.len()` entries.
    /// It catches up only when a look-up needs it.
    index: BTreeMap<(SymbolKind, &'i [u8]), usize>,
    shadowed: Vec<Option<usize>>,
    /// The state after each of the first entries; it too catches up on demand.
    states: Vec<State>,
    successors: BTreeMap<(State, Symbol<'i>), State>,
    predecessors: Vec<(State, Symbol<'i>)>,
    /// The states up to this one were another table's.
    taken: State,
}

impl<'i> Symbols<'i> {
    /// An empty table, whose states differ from those of a table with this [last state](Self::last_state).
    pub(crate) fn after(taken: State) -> Self {
        Self { taken, ..Self::default() }
    }

    pub(crate) fn last_state(&self) -> State {
        State(self.taken.0 + self.predecessors.len() as u32)
    }

    /// Whether it is still as a default one.
    #[inline]
    pub(crate) fn is_unused(&self) -> bool {
        self.visible.is_empty() && self.taken == State::default()
    }

    /// Makes room for half as many symbols again. `false` means that there is none.
    pub(crate) fn try_grow(&mut self) -> bool {
        self.entries.try_reserve(self.entries.len() / 2).is_ok()
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, kind: SymbolKind, text: Option<&'i [u8]>) {
        self.add(Symbol { kind, text, pops: false });
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, symbol: Symbol<'i>) {
        let index = symbol.kind.0 as usize;
        if index >= self.visible.len() {
            self.add_kind(index);
        }
        let previous = self.visible[index];
        self.entries.push(Entry { symbol, previous });
        let latest = self.entries.len();
        let barrier = if symbol.text.is_some() { previous.barrier } else { latest };
        self.visible[index] =
            if symbol.pops { self.entries[previous.latest - 1].previous } else { Visible { latest, barrier } };
    }

    #[cold]
    fn add_kind(&mut self, index: usize) {
        self.visible.resize(index + 1, Visible::default());
    }

    #[inline(always)]
    pub(crate) fn truncate(&mut self, len: usize) {
        if self.entries.len() <= len {
            return;
        }
        if self.shadowed.len() > len || self.states.len() > len {
            self.forget(len);
        }
        while self.entries.len() > len
            && let Some(entry) = self.entries.pop()
        {
            self.visible[entry.symbol.kind.0 as usize] = entry.previous;
        }
    }

    #[inline(never)]
    fn forget(&mut self, len: usize) {
        self.states.truncate(len);
        while self.shadowed.len() > len
            && let Some(shadowed) = self.shadowed.pop()
        {
            if let Symbol { kind, text: Some(text), .. } = self.entries[self.shadowed.len()].symbol {
                match shadowed {
                    Some(position) => self.index.insert((kind, text), position),
                    None => self.index.remove(&(kind, text)),
                };
            }
        }
    }

    #[inline(always)]
    pub(crate) fn latest(&self, kind: SymbolKind) -> Option<&'i [u8]> {
        let position = self.visible.get(kind.0 as usize)?.latest;
        self.entries.get(position.wrapping_sub(1))?.symbol.text
    }

    /// The symbols of `kind`, from the latest back.
    pub(super) fn downwards(&self, kind: SymbolKind) -> impl Iterator<Item = &'i [u8]> {
        let mut position = self.visible.get(kind.0 as usize).map_or(0, |visible| visible.latest);
        core::iter::from_fn(move || {
            let entry = self.entries.get(position.wrapping_sub(1))?;
            position = entry.previous.latest;
            entry.symbol.text
        })
    }

    /// What was added after the first `len` entries.
    pub(crate) fn since(&self, len: usize) -> impl Iterator<Item = Symbol<'i>> {
        self.entries[len..].iter().map(|entry| entry.symbol)
    }

    pub(crate) fn contains(&mut self, kind: SymbolKind, text: &[u8]) -> bool {
        for at in self.shadowed.len()..self.entries.len() {
            let Symbol { kind, text, .. } = self.entries[at].symbol;
            self.shadowed.push(text.and_then(|text| self.index.insert((kind, text), at + 1)));
        }
        let index: &BTreeMap<(SymbolKind, &[u8]), usize> = &self.index;
        index.get(&(kind, text)).is_some_and(|&position| position > self.visible[kind.0 as usize].barrier)
    }

    #[inline(always)]
    pub(crate) fn state(&mut self) -> State {
        if self.states.len() == self.entries.len() {
            self.states.last().copied().unwrap_or_default()
        } else {
            self.intern_states()
        }
    }

    fn intern_states(&mut self) -> State {
        let mut state = self.states.last().copied().unwrap_or_default();
        for entry in &self.entries[self.states.len()..] {
            let step = (state, entry.symbol);
            // A state's first successor is mostly the next that was made, and is then found without a search.
            state = if self.predecessors.get(state.0.wrapping_sub(self.taken.0) as usize) == Some(&step) {
                State(state.0 + 1)
            } else {
                *self.successors.entry(step).or_insert_with(|| {
                    self.predecessors.push(step);
                    State(self.taken.0 + self.predecessors.len() as u32)
                })
            };
            self.states.push(state);
        }
        state
    }

    /// Pushes the symbols that lead from the present state to `goal`, which extends it.
    pub(crate) fn advance_to(&mut self, mut goal: State) {
        let present = self.state();
        let mut missing = Vec::new();
        while goal != present {
            let (before, symbol) = self.predecessors[(goal.0 - self.taken.0) as usize - 1];
            missing.push(symbol);
            goal = before;
        }
        missing.into_iter().rev().for_each(|symbol| self.add(symbol));
    }
}

/// Whether two texts are equal. Most symbols are short, and two overlapping words compare them without a call.
#[inline(always)]
pub(super) fn is_same(a: &[u8], b: &[u8]) -> bool {
    #[inline(always)]
    fn same_ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
    }
    a.len() == b.len()
        && match a.len() {
            4..=8 => same_ends::<4>(a, b),
            9..=16 => same_ends::<8>(a, b),
            _ => a == b,
        }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_of_any_length_differ_by_any_byte() {
        for len in 0..20 {
            let text = alloc::vec![b'a'; len];
            assert!(is_same(&text, &text.clone()) && !is_same(&text, &alloc::vec![b'a'; len + 1]));
            for at in 0..len {
                let mut other = text.clone();
                other[at] = b'b';
                assert!(!is_same(&text, &other), "{at} of {len}");
            }
        }
    }
}
