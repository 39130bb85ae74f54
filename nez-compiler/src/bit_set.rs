//! Sets of small numbers, cheap to clone.

use std::sync::Arc;

/// A set of indices. Its last word is never 0, so equal sets have equal words.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet(Option<Arc<[u64]>>);

impl BitSet {
    /// The set of no index.
    pub const EMPTY: Self = Self(None);

    /// The set of `index` alone.
    pub fn of(index: usize) -> Self {
        [index].into_iter().collect()
    }

    fn from_words(mut words: Vec<u64>) -> Self {
        words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1));
        Self((!words.is_empty()).then(|| words.into()))
    }

    fn words(&self) -> &[u64] {
        self.0.as_deref().unwrap_or_default()
    }

    /// Whether `index` is in it.
    pub fn contains(&self, index: usize) -> bool {
        self.words().get(index / 64).is_some_and(|word| word >> (index % 64) & 1 != 0)
    }

    /// How many indices it has.
    pub fn len(&self) -> usize {
        self.words().iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Whether `other` has all its indices.
    pub fn within(&self, other: &Self) -> bool {
        let (mine, theirs) = (self.words(), other.words());
        mine.len() <= theirs.len() && (mine == theirs || mine.iter().zip(theirs).all(|(a, b)| a & !b == 0))
    }

    /// Whether `other` has any of its indices.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.words().iter().zip(other.words()).any(|(a, b)| a & b != 0)
    }

    /// Adds the indices of `other`.
    pub fn add(&mut self, other: &Self) {
        if self.0.is_none() {
            self.clone_from(other);
        } else if !other.within(self) {
            let mut words = self.words().to_vec();
            words.resize(words.len().max(other.words().len()), 0);
            for (a, b) in words.iter_mut().zip(other.words()) {
                *a |= b;
            }
            *self = Self::from_words(words);
        }
    }

    /// Its indices, from the least up.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        Indices { words: self.words(), next: 0 }
    }
}

fn insert(words: &mut Vec<u64>, index: usize) {
    words.resize(words.len().max(index / 64 + 1), 0);
    words[index / 64] |= 1 << (index % 64);
}

struct Indices<'a> {
    words: &'a [u64],
    next: usize,
}

impl Iterator for Indices<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        loop {
            let rest = self.words.get(self.next / 64)? >> (self.next % 64);
            if rest != 0 {
                let index = self.next + rest.trailing_zeros() as usize;
                self.next = index + 1;
                return Some(index);
            }
            self.next = (self.next / 64 + 1) * 64;
        }
    }
}

impl FromIterator<usize> for BitSet {
    fn from_iter<I: IntoIterator<Item = usize>>(indices: I) -> Self {
        let mut words = Vec::new();
        for index in indices {
            insert(&mut words, index);
        }
        Self::from_words(words)
    }
}
