//! Numbers values in the order that they are first seen.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Deref;

/// A list without duplicates.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    values: Vec<T>,
    indices: HashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// The index of `value`, which is added if it is new.
    pub(crate) fn intern(&mut self, value: T) -> usize {
        *self.indices.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }

    pub(crate) fn index_of(&self, value: &T) -> Option<usize> {
        self.indices.get(value).copied()
    }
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
