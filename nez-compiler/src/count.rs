//! How many nodes there can be. The grammar's analysis, the types and the optimiser all count with this.

use crate::syntax::Repetition;

/// The fewest and the most nodes of a set of matches. Both stop at 9, which stands for many.
///
/// `A B?` counts 1 to 2, `A / B` counts 1 to 1, and `A*` counts 0 to many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count {
    /// The fewest.
    pub min: u8,
    /// The most.
    pub max: u8,
}

impl Count {
    /// More than an array in the typed tree holds.
    pub const MANY: u8 = 9;
    /// There is no match to count. The range is empty, so [`Count::or`] needs no case for it.
    pub(crate) const NEVER: Self = Self { min: u8::MAX, max: 0 };
    /// Never a node.
    pub const ZERO: Self = Self { min: 0, max: 0 };
    /// Always exactly one node.
    pub const ONE: Self = Self { min: 1, max: 1 };
    pub(crate) const OPTIONAL: Self = Self { min: 0, max: 1 };

    /// Whether there is no match at all.
    pub fn is_never(self) -> bool {
        self.min > self.max
    }

    /// Whether some match has no node.
    pub fn can_be_zero(self) -> bool {
        self.min == 0
    }

    /// Whether some match has a node.
    pub fn can_be_some(self) -> bool {
        self.max > 0
    }

    /// Whether some match has two nodes or more.
    pub fn can_be_several(self) -> bool {
        self.max > 1
    }

    /// The count of `a / b`.
    pub fn or(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The count of `a b`.
    pub fn plus(self, other: Self) -> Self {
        if self.is_never() || other.is_never() {
            return Self::NEVER;
        }
        Self { min: (self.min + other.min).min(Self::MANY), max: (self.max + other.max).min(Self::MANY) }
    }

    /// With any number of further nodes.
    pub(crate) fn or_more(self) -> Self {
        Self { max: Self::MANY, ..self }
    }

    /// What is left of the matches that have a node, once a fold has taken their last.
    pub(crate) fn without_last(self) -> Self {
        match self.max {
            0 => Self::NEVER,
            Self::MANY => Self { min: self.min.saturating_sub(1), ..self },
            max => Self { min: self.min.saturating_sub(1), max: max - 1 },
        }
    }

    /// The count of `a{min,max}`.
    pub fn times(self, Repetition { min, max }: Repetition) -> Self {
        let product = |nodes: u8, rounds: u32| rounds.saturating_mul(nodes.into()).min(Self::MANY.into()) as u8;
        match min {
            0 if self.is_never() => Self::ZERO,
            _ if self.is_never() => self,
            _ => Self { min: product(self.min, min), max: product(self.max, max.unwrap_or(u32::MAX)) },
        }
    }
}
