//! Numbers values in the order that they are first seen.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::ops::Deref;

/// A list without duplicates.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: Vec<T>,
    /// The indices of the values with each hash. One type of table thus serves every `T`.
    indices: HashMap<u64, Vec<usize>>,
}

impl<T: Eq + Hash> Interner<T> {
    /// The index of `value`, which is added if it is new.
    pub fn intern(&mut self, value: T) -> usize {
        let hash = self.indices.hasher().hash_one(&value);
        if let Some(index) = self.find(hash, &value) {
            return index;
        }
        self.indices.entry(hash).or_default().push(self.values.len());
        self.values.push(value);
        self.values.len() - 1
    }

    pub(crate) fn index_of(&self, value: &T) -> Option<usize> {
        self.find(self.indices.hasher().hash_one(value), value)
    }

    fn find(&self, hash: u64, value: &T) -> Option<usize> {
        first(self.indices.get(&hash)?, &|index| self.values[index] == *value)
    }
}

fn first(indices: &[usize], test: &dyn Fn(usize) -> bool) -> Option<usize> {
    indices.iter().copied().find(|&index| test(index))
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { values: Vec::new(), indices: HashMap::new() }
    }
}

impl<T> Deref for Interner<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}
