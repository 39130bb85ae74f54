//! The flags that are tested as the parse runs, since a copy of the rules for each of their settings would be too many.

/// A set of flags, with one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Flags(pub u32);

impl Flags {
    /// No flag.
    pub const NONE: Self = Self(0);
    /// How many flags a set can tell apart.
    pub const LIMIT: usize = u32::BITS as usize;

    /// The flag at `index` alone, which must be below [`Self::LIMIT`].
    pub const fn of(index: usize) -> Self {
        Self(1 << index)
    }

    /// Whether any of `other` is among these.
    #[inline(always)]
    pub const fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// These, with or without those of `other`.
    #[inline(always)]
    #[must_use]
    pub const fn with(self, other: Self, is_set: bool) -> Self {
        Self(if is_set { self.0 | other.0 } else { self.0 & !other.0 })
    }

    /// Those of these that are among `others`.
    #[inline(always)]
    #[must_use]
    pub const fn among(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }
}
