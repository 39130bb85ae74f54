//! How much of an arena a tree takes, from its records alone.
//!
//! Too much wastes the difference, but too little adds a chunk of twice the size. So each figure is an upper bound.

use crate::engine::record::{Record, Slot, SlotClass};

/// What one node of some kind takes.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    /// Its box, and the padding of its lists.
    own: u32,
    /// Its place in a list.
    item: u32,
    /// The slots in which it can be in a list. See [`Footprint::bit`].
    slots: u64,
}

/// Most boxes and lists are aligned to this, and need no padding.
const WORD: usize = align_of::<u64>();

impl Footprint {
    /// Nothing.
    pub const NONE: Self = Self { own: 0, item: 0, slots: 0 };
    /// The bits of all slots that are no labels.
    pub const UNLABELLED: u64 = u32::MAX as u64;

    /// The bit of a slot. Slots can share one.
    #[inline(always)]
    pub const fn bit(slot: Slot) -> u64 {
        const LABELLED: u16 = Slot::new(SlotClass::Labelled, 0).0;
        1 << ((slot.0 / LABELLED * 32) | (slot.0 % 32))
    }

    /// The node is also a `V` in a box.
    pub const fn boxed<V>(self) -> Self {
        Self { own: self.own + size_of::<V>() as u32, ..self }.padded::<V>()
    }

    /// It also has a box or a list of `V`, after which the next may need padding.
    pub const fn padded<V>(self) -> Self {
        let padding = if size_of::<V>() % WORD == 0 { align_of::<V>().saturating_sub(WORD) } else { WORD - 1 };
        Self { own: self.own + padding as u32, ..self }
    }

    /// In these `slots`, it can also be in a list of `V`.
    pub const fn listed<V>(self, slots: u64) -> Self {
        let item = size_of::<V>() as u32;
        Self { item: if item > self.item { item } else { self.item }, slots: self.slots | slots, ..self }
    }

    /// The bytes of `node`. `all` has the footprint of each kind, and a power of two as its length.
    #[inline(always)]
    pub(crate) fn of(node: &Record, all: &[Self]) -> usize {
        let Some(it) = all.get(usize::from(node.kind().0) & all.len().wrapping_sub(1)) else { return 0 };
        (it.own + it.item * u32::from(it.slots & Self::bit(node.slot()) != 0)) as usize
    }
}
