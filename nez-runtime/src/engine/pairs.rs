//! Sets of two bytes in a row, which are tested without a branch.

use crate::machine::byte_set::ByteSet;

/// A table for the first byte and one for the second, with a bit for each *group*. A pair is in the set if its bytes
/// share a group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pairs(pub [u8; 256], pub [u8; 256]);

impl Pairs {
    /// No pair.
    pub const NONE: Self = Self([0; 256], [0; 256]);
    /// How many groups there are.
    pub const GROUPS: usize = u8::BITS as usize;

    /// Puts these first and second bytes in a group.
    pub fn add(&mut self, group: usize, firsts: ByteSet, seconds: ByteSet) {
        firsts.bytes().for_each(|byte| self.0[usize::from(byte)] |= 1 << group);
        seconds.bytes().for_each(|byte| self.1[usize::from(byte)] |= 1 << group);
    }

    #[inline(always)]
    pub(super) fn contains(&self, [first, second]: [u8; 2]) -> bool {
        self.0[usize::from(first)] & self.1[usize::from(second)] != 0
    }
}
