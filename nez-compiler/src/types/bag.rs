//! How many nodes of which kinds an expression leaves in each slot.

use nez_runtime::__private::{Slot, SlotClass};

use crate::bit_set::BitSet;

/// The fewest and the most there can be. Both stop at [`Count::MANY`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Count {
    pub(super) min: u8,
    pub(super) max: u8,
}

impl Count {
    /// More than an array holds.
    pub(super) const MANY: u8 = 9;
    pub(super) const ONE: Self = Self { min: 1, max: 1 };

    pub(super) fn plus(self, other: Self) -> Self {
        Self { min: (self.min + other.min).min(Self::MANY), max: (self.max + other.max).min(Self::MANY) }
    }

    fn or(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }
}

/// What a node can be.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Holds {
    pub(super) kinds: BitSet,
    /// The rules that can have handed it up.
    pub(super) rules: BitSet,
}

impl Holds {
    pub(super) fn add(&mut self, other: &Self) {
        self.kinds.add(&other.kinds);
        self.rules.add(&other.rules);
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub(super) slot: Slot,
    pub(super) count: Count,
    pub(super) holds: Holds,
    /// It is unlabelled, and repeats together with another name.
    pub(super) mingles: bool,
}

/// Nodes without their order.
#[derive(Clone, Debug, Default)]
pub(super) struct Bag {
    /// In the order in which the slots first appear.
    pub(super) entries: Vec<Entry>,
    /// For each set of slot classes, as a bit mask, how many nodes have one of them. Summing
    /// the entries would forget that `$a(A) / $b(B)` leaves exactly one.
    totals: [Count; 8],
}

const UNLABELLED: usize = 0b011;
const LINKED: usize = 0b110;
const ALL: usize = 0b111;

fn bit(class: SlotClass) -> usize {
    1 << class as usize
}

impl PartialEq for Bag {
    fn eq(&self, other: &Self) -> bool {
        self.totals == other.totals
            && self.entries.len() == other.entries.len()
            && self.entries.iter().all(|entry| other.get(entry.slot) == Some(entry))
    }
}

impl Bag {
    pub(super) fn one(slot: Slot, holds: Holds) -> Self {
        let totals =
            std::array::from_fn(|mask| if mask & bit(slot.class()) == 0 { Count::default() } else { Count::ONE });
        Self { entries: vec![Entry { slot, count: Count::ONE, holds, mingles: false }], totals }
    }

    pub(super) fn total(&self) -> Count {
        self.totals[ALL]
    }

    pub(super) fn unlabelled(&self) -> Count {
        self.totals[UNLABELLED]
    }

    fn get(&self, slot: Slot) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.slot == slot)
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        match (&self.entries[..], &other.entries[..]) {
            (_, []) => self.clone(),
            ([], _) => other.clone(),
            _ => self.combine(other, Count::plus),
        }
    }

    pub(super) fn or(&self, other: &Self) -> Self {
        let mut bag = self.combine(other, Count::or);
        // A slot that only `other` has goes before those that follow it there: `B / A B` gives `A`, `B`.
        for (index, new) in other.entries.iter().enumerate().filter(|(_, it)| self.get(it.slot).is_none()) {
            let place = |slot| bag.entries.iter().position(|entry| entry.slot == slot);
            let next = other.entries[index..].iter().find(|it| self.get(it.slot).is_some());
            if let (Some(to), Some(from)) = (next.and_then(|it| place(it.slot)), place(new.slot)) {
                bag.entries[to..=from].rotate_right(1);
            }
        }
        bag
    }

    fn combine(&self, other: &Self, count: fn(Count, Count) -> Count) -> Self {
        let mut bag = self.clone();
        for entry in &mut bag.entries {
            let theirs = other.get(entry.slot);
            entry.count = count(entry.count, theirs.map(|theirs| theirs.count).unwrap_or_default());
            if let Some(theirs) = theirs {
                entry.holds.add(&theirs.holds);
                entry.mingles |= theirs.mingles;
            }
        }
        for theirs in other.entries.iter().filter(|theirs| self.get(theirs.slot).is_none()) {
            bag.entries.push(Entry { count: count(Count::default(), theirs.count), ..theirs.clone() });
        }
        for mask in 1..=ALL {
            bag.totals[mask] = count(self.totals[mask], other.totals[mask]);
        }
        bag
    }

    /// After `slot` is offered to every node.
    pub(super) fn assign(&self, slot: Slot) -> Self {
        let taken = bit(slot.class()) * 2 - 1;
        let mut entries: Vec<Entry> = Vec::new();
        for entry in &self.entries {
            if entry.slot.class() > slot.class() {
                entries.push(entry.clone());
            } else if let Some(merged) = entries.iter_mut().find(|merged| merged.slot == slot) {
                merged.holds.add(&entry.holds);
            } else {
                entries.push(Entry { slot, count: self.totals[taken], holds: entry.holds.clone(), mingles: false });
            }
        }
        let before = |mask: usize| if mask & bit(slot.class()) == 0 { mask & !taken } else { mask | taken };
        Self { entries, totals: std::array::from_fn(|mask| self.totals[before(mask)]) }
    }

    pub(super) fn linked(&self) -> Self {
        let entries = self.entries.iter().filter(|entry| entry.slot.class() != SlotClass::Unlinked).cloned().collect();
        Self { entries, totals: std::array::from_fn(|mask| self.totals[mask & LINKED]) }
    }

    /// Any one of the nodes, and what can be left without it. `None` if there is no node.
    pub(super) fn split(&self) -> Option<(Self, Self)> {
        let one = self.entries.iter().map(|it| Self::one(it.slot, it.holds.clone())).reduce(|a, b| a.or(&b))?;
        let mut rest = if self.total().max == 1 { Self::default() } else { self.clone() };
        let counts = rest.entries.iter_mut().map(|entry| &mut entry.count).chain(&mut rest.totals);
        counts.for_each(|count| count.min = count.min.saturating_sub(1));
        Some((one, rest))
    }

    /// Notes that the unlabelled names of which there can be more than `few` repeat together.
    pub(super) fn mingle(&mut self, few: u8) {
        let repeats = |entry: &Entry| entry.slot.class() != SlotClass::Labelled && entry.count.max > few;
        let mut names = self.entries.iter().filter(|entry| repeats(entry)).map(|entry| entry.slot.name());
        if names.next().is_some_and(|first| names.any(|name| name != first)) {
            self.entries.iter_mut().for_each(|entry| entry.mingles |= repeats(entry));
        }
    }
}
