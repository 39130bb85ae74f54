//! Sets of bytes.

use core::fmt;
use core::ops::{BitAnd, BitOr, BitOrAssign, Not, Sub};

/// A set of bytes. [`END`](crate::engine::scan::END) stands for the end of the input.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ByteSet(pub(super) u128, pub(super) u128);

impl ByteSet {
    /// No byte.
    pub const NONE: Self = Self(0, 0);
    /// Every byte.
    pub const ALL: Self = Self(u128::MAX, u128::MAX);
    /// The ASCII bytes.
    pub const ASCII: Self = Self(u128::MAX, 0);

    /// The set of one byte.
    pub const fn of(byte: u8) -> Self {
        Self::range(byte, byte)
    }

    /// The bytes from `low` to `high`, both included.
    pub const fn range(low: u8, high: u8) -> Self {
        const fn below(limit: u32) -> (u128, u128) {
            match limit {
                0..128 => ((1 << limit) - 1, 0),
                128..256 => (u128::MAX, (1 << (limit - 128)) - 1),
                _ => (u128::MAX, u128::MAX),
            }
        }
        let (outer, inner) = (below(high as u32 + 1), below(low as u32));
        Self(outer.0 & !inner.0, outer.1 & !inner.1)
    }

    /// Whether `byte` is in the set.
    #[inline]
    pub const fn contains(&self, byte: u8) -> bool {
        (if byte < 128 { self.0 } else { self.1 }) >> (byte & 127) & 1 != 0
    }

    /// Whether the set has no byte.
    pub const fn is_empty(self) -> bool {
        self.0 | self.1 == 0
    }

    /// How many bytes the set has.
    pub const fn len(self) -> u32 {
        self.0.count_ones() + self.1.count_ones()
    }

    /// Whether the sets share a byte.
    pub const fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 | self.1 & other.1 != 0
    }

    /// Whether every byte of this set is in `other`.
    pub const fn within(self, other: Self) -> bool {
        self.0 & !other.0 | self.1 & !other.1 == 0
    }

    /// The lowest byte.
    pub const fn first(self) -> Option<u8> {
        match self {
            Self(0, 0) => None,
            Self(0, high) => Some(128 + high.trailing_zeros() as u8),
            Self(low, _) => Some(low.trailing_zeros() as u8),
        }
    }

    /// The longest runs of consecutive bytes, in order, with both ends included.
    pub fn ranges(mut self) -> impl Iterator<Item = (u8, u8)> {
        core::iter::from_fn(move || {
            let low = self.first()?;
            let high = (Self::range(low, u8::MAX) - self).first().map_or(u8::MAX, |gap| gap - 1);
            self = self - Self::range(low, high);
            Some((low, high))
        })
    }

    /// The bytes, in order.
    pub fn bytes(self) -> impl Iterator<Item = u8> {
        self.ranges().flat_map(|(low, high)| low..=high)
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0, self.1 | other.1)
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0, self.1 & other.1)
    }
}

impl Sub for ByteSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0, self.1 & !other.1)
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0, !self.1)
    }
}

impl fmt::Debug for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.ranges().map(|(low, high)| low..=high)).finish()
    }
}

/// A [`ByteSet`] as the machine tests it: one load for each byte.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ByteTable([bool; 256]);

impl ByteTable {
    #[inline(always)]
    pub(super) fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }

    pub(super) fn to_set(&self) -> ByteSet {
        (0..=u8::MAX).filter(|&byte| self.contains(byte)).fold(ByteSet::NONE, |set, byte| set | ByteSet::of(byte))
    }
}

impl From<ByteSet> for ByteTable {
    fn from(set: ByteSet) -> Self {
        let mut table = [false; 256];
        set.ranges().for_each(|(low, high)| table[usize::from(low)..=usize::from(high)].fill(true));
        Self(table)
    }
}
