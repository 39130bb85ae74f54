//! Sets of characters.

use crate::collect::CollectVec;
use crate::sort::sort_by;
use nez_runtime::__private::machine::{ByteSet, Class};

const MAX: u32 = char::MAX as u32;
const SURROGATES: (u32, u32) = (0xD800, 0xDFFF);

/// A set of Unicode scalar values, as sorted ranges that neither touch nor hold a surrogate.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet(Vec<(u32, u32)>);

impl CharSet {
    /// The characters of these inclusive ranges. A reversed range adds none.
    pub fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        Self::normal(ranges.into_iter().map(|(low, high)| (low.into(), high.into())).collect_vec())
    }

    /// The set of one character.
    pub fn of(c: char) -> Self {
        Self(vec![(c.into(), c.into())])
    }

    /// Every character.
    pub fn any() -> Self {
        Self::default().complement()
    }

    fn normal(ranges: Vec<(u32, u32)>) -> Self {
        let mut merged: Vec<(u32, u32)> = Vec::new();
        for (low, high) in ranges {
            let parts = [(low, high.min(SURROGATES.0 - 1)), (low.max(SURROGATES.1 + 1), high)];
            merged.extend(parts.into_iter().filter(|(low, high)| low <= high));
        }
        sort_by(&mut merged, &|&(low, _)| [low as usize, 0, 0]);
        merged.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(merged)
    }

    /// The inclusive ranges, in order.
    pub fn ranges(&self) -> impl Iterator<Item = (char, char)> + '_ {
        self.0.iter().filter_map(|&(low, high)| char::from_u32(low).zip(char::from_u32(high)))
    }

    /// Whether the set has no character.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The set's character, if it has exactly one.
    pub fn single(&self) -> Option<char> {
        match self.0[..] {
            [(low, high)] if low == high => char::from_u32(low),
            _ => None,
        }
    }

    /// Whether `c` is in the set.
    pub fn contains(&self, c: char) -> bool {
        self.range_from(c.into()).is_some_and(|(low, _)| low <= c.into())
    }

    /// The first range that ends at or after `code`.
    fn range_from(&self, code: u32) -> Option<(u32, u32)> {
        self.0.get(self.0.partition_point(|&(_, high)| high < code)).copied()
    }

    /// The characters of either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self::normal([&self.0[..], &other.0[..]].concat())
    }

    /// Every other character.
    #[must_use]
    pub fn complement(&self) -> Self {
        let starts = std::iter::once(0).chain(self.0.iter().map(|&(_, high)| high + 1));
        let ends = self.0.iter().map(|&(low, _)| low).chain([MAX + 1]);
        Self::normal(
            starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| (start, end - 1)).collect_vec(),
        )
    }

    /// The characters of this set that are not in `other`.
    #[must_use]
    pub fn minus(&self, other: &Self) -> Self {
        self.intersection(&other.complement())
    }

    /// The characters of both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let mut shared = Vec::new();
        for &(low, high) in &self.0 {
            let from = &other.0[other.0.partition_point(|&(_, end)| end < low)..];
            let overlapping = from.iter().take_while(|&&(start, _)| start <= high);
            shared.extend(overlapping.map(|&(start, end)| (start.max(low), end.min(high))));
        }
        Self(shared)
    }

    /// The first bytes of some character in the set, and those of no character outside it.
    pub fn leads(&self) -> (ByteSet, ByteSet) {
        let (mut some, mut whole) = (ByteSet::NONE, ByteSet::NONE);
        for &(low, high) in self.0.iter().take_while(|&&(low, _)| low < 0x80) {
            some |= ByteSet::range(low as u8, high.min(0x7F) as u8);
        }
        whole |= some;
        if self.0.last().is_some_and(|&(_, high)| high >= 0x80) {
            for lead in 0xC2..=0xF4 {
                let (first, last) = chars_with_lead(lead);
                if let Some((low, high)) = self.range_from(first).filter(|&(low, _)| low <= last) {
                    some |= ByteSet::of(lead);
                    if low <= first && last <= high {
                        whole |= ByteSet::of(lead);
                    }
                }
            }
        }
        (some, whole)
    }

    /// The set as the engines test it.
    pub(crate) fn to_class(&self) -> Class {
        let (some, whole) = self.leads();
        Class { whole: whole.into(), ranges: if some == whole { Vec::new() } else { self.wide_ranges() } }
    }

    /// The ranges that reach beyond ASCII.
    pub fn wide_ranges(&self) -> Vec<(u32, u32)> {
        self.0.iter().copied().filter(|&(_, high)| high >= 0x80).collect_vec()
    }
}

/// The first and last character whose UTF-8 starts with `lead`.
fn chars_with_lead(lead: u8) -> (u32, u32) {
    let (bits, shift, least) = match lead {
        ..0xE0 => (lead & 0x1F, 6, 0x80),
        0xE0..0xF0 => (lead & 0x0F, 12, 0x800),
        _ => (lead & 0x07, 18, 0x1_0000),
    };
    let first = u32::from(bits) << shift;
    let last = if lead == 0xED { SURROGATES.0 - 1 } else { (first + (1 << shift) - 1).min(MAX) };
    (first.max(least), last)
}
