//! How much of an arena a tree takes, as a sum over its records in any order.
//!
//! Too much wastes the difference, but too little adds a chunk of twice the size. So every node counts as an item of
//! the widest list that it can be in, and a parent takes that back for the children that it is sure to hold itself.

use crate::engine::record::Record;

/// What one node of some kind adds to the sum.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    /// Its place in a list.
    item: usize,
    /// All else, which can be less than nothing.
    rest: isize,
}

/// Most boxes and lists are aligned to this, and need no padding.
const WORD: usize = align_of::<u64>();

impl Footprint {
    /// Nothing.
    pub const NONE: Self = Self { item: 0, rest: 0 };

    const fn plus(self, bytes: isize) -> Self {
        Self { rest: self.rest + bytes, ..self }
    }

    /// The node is also a `V` in a box.
    pub const fn boxed<V>(self) -> Self {
        self.plus(size_of::<V>() as isize).padded::<V>()
    }

    /// It also has a box or a list of `V`, after which the next may need padding.
    pub const fn padded<V>(self) -> Self {
        self.plus(
            if size_of::<V>().is_multiple_of(WORD) { align_of::<V>().saturating_sub(WORD) } else { WORD - 1 } as isize
        )
    }

    /// It can also be in a list of `V`.
    pub const fn listed<V>(self) -> Self {
        Self { item: if size_of::<V>() > self.item { size_of::<V>() } else { self.item }, ..self }
    }

    /// It also has a child in no list, which counts as an item of a list of `V`.
    pub const fn holding<V>(self) -> Self {
        self.plus(-(size_of::<V>() as isize))
    }

    /// The term of the sum.
    pub const fn bytes(self) -> isize {
        self.item as isize + self.rest
    }
}

/// The term for `node`. `terms` has that of each kind, and its length is 0 or a power of two.
#[inline(always)]
pub(crate) fn term(node: &Record, terms: &[isize]) -> isize {
    terms.get(usize::from(node.kind().0) & terms.len().wrapping_sub(1)).copied().unwrap_or(0)
}

/// The bytes to reserve for a tree whose terms have this sum. A root around the nodes has no kind to count its padding.
pub(crate) fn total(sum: isize) -> usize {
    if sum > 0 { sum as usize + 8 * WORD } else { 0 }
}
