//! A summary of a type: how many nodes there are with each label or name, of which kinds, and what can follow them.

use nez_compiler::bit_set::BitSet;
use nez_compiler::count::Count;
use nez_compiler::regular::Link;
use nez_compiler::syntax::Repetition;
use nez_runtime::__private::SlotClass;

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
    pub(super) link: Link,
    /// The link's number, which is the same in every bag.
    pub(super) number: usize,
    pub(super) count: Count,
    pub(super) holds: Holds,
    /// It is unlabelled, and repeats together with another name.
    pub(super) mingles: bool,
    /// The numbers of the links whose nodes can stand anywhere after one of these.
    pub(super) later: BitSet,
}

/// Nodes, by their links.
#[derive(Clone, Debug)]
pub(super) struct Bag {
    /// In the order in which the links first appear.
    pub(super) entries: Vec<Entry>,
    /// For each set of classes of link, as a bit mask, how many nodes have one of them. Summing
    /// the entries would forget that `$a(A) / $b(B)` leaves exactly one.
    totals: [Count; 8],
}

const UNLABELLED: usize = 0b011;
const ALL: usize = 0b111;

fn bit(class: SlotClass) -> usize {
    1 << class as usize
}

impl Default for Bag {
    fn default() -> Self {
        Self { entries: Vec::new(), totals: [Count::ZERO; 8] }
    }
}

impl PartialEq for Bag {
    fn eq(&self, other: &Self) -> bool {
        self.totals == other.totals
            && self.entries.len() == other.entries.len()
            && self.entries.iter().all(|entry| other.get(&entry.link) == Some(entry))
    }
}

impl Bag {
    pub(super) fn one(link: Link, number: usize, holds: Holds) -> Self {
        let totals = std::array::from_fn(|mask| if mask & bit(link.class) == 0 { Count::ZERO } else { Count::ONE });
        let entry = Entry { link, number, count: Count::ONE, holds, mingles: false, later: BitSet::EMPTY };
        Self { entries: vec![entry], totals }
    }

    pub(super) fn total(&self) -> Count {
        self.totals[ALL]
    }

    pub(super) fn unlabelled(&self) -> Count {
        self.totals[UNLABELLED]
    }

    fn get(&self, link: &Link) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.link == *link)
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        match (&self.entries[..], &other.entries[..]) {
            (_, []) => self.clone(),
            ([], _) => other.clone(),
            _ => self.combine(other, Count::plus).with_later(self.entries.len(), &other.links(SlotClass::Labelled)),
        }
    }

    /// The numbers of the links of this class and the lower ones.
    fn links(&self, class: SlotClass) -> BitSet {
        self.entries.iter().filter(|entry| entry.link.class <= class).map(|entry| entry.number).collect()
    }

    /// Notes that `links` can follow the nodes of the first `count` entries.
    fn with_later(mut self, count: usize, links: &BitSet) -> Self {
        self.entries[..count].iter_mut().for_each(|entry| entry.later.add(links));
        self
    }

    pub(super) fn or(&self, other: &Self) -> Self {
        let mut bag = self.combine(other, Count::or);
        // A link that only `other` has goes before those that follow it there: `B / A B` gives `A`, `B`.
        for (index, new) in other.entries.iter().enumerate().filter(|(_, it)| self.get(&it.link).is_none()) {
            let place = |link: &Link| bag.entries.iter().position(|entry| entry.link == *link);
            let next = other.entries[index..].iter().find(|it| self.get(&it.link).is_some());
            if let (Some(to), Some(from)) = (next.and_then(|it| place(&it.link)), place(&new.link)) {
                bag.entries[to..=from].rotate_right(1);
            }
        }
        bag
    }

    fn combine(&self, other: &Self, count: fn(Count, Count) -> Count) -> Self {
        let mut bag = self.clone();
        for entry in &mut bag.entries {
            let theirs = other.get(&entry.link);
            entry.count = count(entry.count, theirs.map_or(Count::ZERO, |theirs| theirs.count));
            if let Some(theirs) = theirs {
                entry.holds.add(&theirs.holds);
                entry.mingles |= theirs.mingles;
                entry.later.add(&theirs.later);
            }
        }
        for theirs in other.entries.iter().filter(|theirs| self.get(&theirs.link).is_none()) {
            bag.entries.push(Entry { count: count(Count::ZERO, theirs.count), ..theirs.clone() });
        }
        for mask in 1..=ALL {
            bag.totals[mask] = count(self.totals[mask], other.totals[mask]);
        }
        bag
    }

    pub(super) fn star(mut self) -> Self {
        let counts = self.entries.iter_mut().map(|entry| &mut entry.count).chain(&mut self.totals);
        for count in counts {
            *count = count.times(Repetition::STAR);
        }
        let (count, links) = (self.entries.len(), self.links(SlotClass::Labelled));
        self.with_later(count, &links)
    }

    /// After `link` is offered to every node. Those with a link of a higher class keep theirs.
    pub(super) fn linked_by(self, link: &Link, number: usize) -> Self {
        // Its own class and the lower ones.
        let (taken, replaced) = (bit(link.class) * 2 - 1, self.links(link.class));
        let mut entries: Vec<Entry> = Vec::new();
        for mut entry in self.entries {
            entry.later = entry.later.iter().map(|it| if replaced.contains(it) { number } else { it }).collect();
            if entry.link.class > link.class {
                entries.push(entry);
            } else if let Some(merged) = entries.iter_mut().find(|merged| merged.link == *link) {
                merged.holds.add(&entry.holds);
                merged.later.add(&entry.later);
            } else {
                entries.push(Entry { link: link.clone(), number, count: self.totals[taken], mingles: false, ..entry });
            }
        }
        // A set with the link's class now has all that was taken, and any other set has none of it.
        let before = |mask: usize| if mask & bit(link.class) == 0 { mask & !taken } else { mask | taken };
        Self { entries, totals: std::array::from_fn(|mask| self.totals[before(mask)]) }
    }

    /// Notes that the unlabelled names of which there can be more than `few` repeat together.
    pub(super) fn mingle(&mut self, few: u8) {
        let repeats = |entry: &Entry| entry.link.class != SlotClass::Labelled && entry.count.max > few;
        let mut names = self.entries.iter().filter(|entry| repeats(entry)).map(|entry| &entry.link.name);
        if names.next().is_some_and(|first| names.any(|name| name != first)) {
            for entry in &mut self.entries {
                entry.mingles |= repeats(entry);
            }
        }
    }
}
