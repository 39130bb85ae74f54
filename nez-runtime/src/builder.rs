//! What generated code calls to turn a record into one of its own structs.
//!
//! Type inference guarantees that each child which is asked for is there.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::slice;

use crate::engine::record::{Record, Slot, SlotClass};
use crate::generated::{Place, Types};
use crate::values::{Converted, Results};

const LACKING: &str = "nez: a node lacks a child that its type has";

/// Which children of a node belong to a field.
///
/// What a debug build inlines adds to the frame of a struct's function, once for each field.
#[derive(Clone, Copy, Debug)]
pub enum Select {
    /// Every child.
    All,
    /// The children with this slot, which is a label.
    Label(u16),
    /// The children without a label.
    Unlabelled,
    /// The children without a label that have one of these names.
    Named(&'static [u16]),
}

impl Select {
    #[inline(always)]
    fn takes(self, record: &Record) -> bool {
        let slot = record.slot();
        match self {
            Self::All => true,
            Self::Label(label) => slot == Slot(label),
            Self::Unlabelled => slot.class() != SlotClass::Labelled,
            Self::Named(names) => slot.class() != SlotClass::Labelled && names.contains(&slot.name()),
        }
    }

    /// The child at `index` among those selected, if there is one.
    #[inline]
    pub fn get(self, children: &[Record], index: usize) -> Option<&Record> {
        match self {
            Self::All => children.get(index),
            _ => children.iter().filter(|child| self.takes(child)).nth(index),
        }
    }

    /// The child at `index` among those selected, which the grammar guarantees.
    #[inline]
    pub fn at(self, children: &[Record], index: usize) -> &Record {
        self.get(children, index).expect(LACKING)
    }

    /// Takes the first `count` of the `rest`, which the grammar guarantees.
    #[inline]
    pub fn take<'t>(rest: &mut &'t [Record], count: u8) -> &'t [Record] {
        rest.split_off(..usize::from(count)).expect(LACKING)
    }

    /// Takes the selected children that stand first in the `rest`, up to `limit`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_run<'t>(self, rest: &mut &'t [Record], limit: usize) -> &'t [Record] {
        let mut count = if let Self::All = self { rest.len() } else { 0 };
        while count < rest.len().min(limit) && self.takes(&rest[count]) {
            count += 1;
        }
        let run;
        (run, *rest) = rest.split_at(count);
        run
    }

    /// How many children are selected.
    #[inline(always)]
    pub fn count(self, children: &[Record]) -> usize {
        match self {
            Self::All => children.len(),
            _ => children.iter().filter(|child| self.takes(child)).count(),
        }
    }

    /// Takes from `rest` the next child that was [counted](Self::count).
    #[inline(always)]
    pub(crate) fn next<'t>(self, rest: &mut slice::Iter<'t, Record>) -> &'t Record {
        rest.find(|child| self.takes(child)).expect(LACKING)
    }
}

/// The state of the building of one tree.
pub struct Builder<'t, 'i, T: Types> {
    input: &'i str,
    arena: &'t [Record],
    converted: Converted<T::Values<'i>>,
    #[cfg_attr(not(feature = "arena"), allow(dead_code))]
    pub(crate) place: Place<'i, T>,
    /// By the address of their record. Memoisation can put one record in two places.
    parts: BTreeMap<*const Record, Vec<T::Part<'i>>>,
    /// A bit for each record of the arena that has been built ahead. It is empty if none has.
    ahead: Vec<u64>,
}

impl<'t, 'i, T: Types> Builder<'t, 'i, T> {
    pub(crate) fn new(
        input: &'i str,
        arena: &'t [Record],
        converted: Converted<T::Values<'i>>,
        place: Place<'i, T>,
    ) -> Self {
        Self { input, arena, converted, place, parts: BTreeMap::new(), ahead: Vec::new() }
    }

    /// Builds `node` ahead of its parent, which gets it from [`Self::take_part`].
    pub(crate) fn build_ahead(&mut self, node: &Record) {
        let key = core::ptr::from_ref(node);
        // An earlier copy must not be taken for this one.
        let mut values = self.parts.remove(&key).unwrap_or_default();
        values.push(T::build_part(self, node));
        self.parts.insert(key, values);
        let (word, bit) = self.bit_of(node);
        self.ahead.resize(self.arena.len().div_ceil(64), 0);
        self.ahead[word] |= bit;
    }

    /// The place of `node` in `ahead`. That of the root, which is not in the arena, is outside or unset.
    #[inline(always)]
    fn bit_of(&self, node: &Record) -> (usize, u64) {
        let index = core::ptr::from_ref(node).addr().wrapping_sub(self.arena.as_ptr().addr()) / size_of::<Record>();
        (index / 64, 1 << (index % 64))
    }

    /// The node's children.
    #[inline(always)]
    pub fn children(&self, node: &Record) -> &'t [Record] {
        node.prefetch(self.arena);
        node.children(self.arena)
    }

    /// The children of a node whose type says that it has `count`.
    #[inline(always)]
    pub fn counted_children(&self, node: &Record, count: usize) -> &'t [Record] {
        node.prefetch(self.arena);
        node.counted_children(self.arena, count)
    }

    /// The text of the node's span.
    #[inline(always)]
    pub fn text(&self, node: &Record) -> &'i str {
        node.own_text(self.input)
    }

    /// The text of a node whose text can be replaced.
    #[inline]
    pub fn replaced_text(&self, node: &Record) -> &'i str {
        node.text(self.input, self.arena, T::TEXTS)
    }

    /// What the node's text was converted to, from the `results` of its struct.
    #[inline(always)]
    pub fn value<V: Clone>(
        &mut self,
        node: &Record,
        results: for<'v> fn(&'v mut T::Values<'i>) -> &'v mut Results<V>,
    ) -> V {
        let slot = results(&mut self.converted.values).slot(node);
        // A value with nothing to drop, such as a number, is copied faster than it is taken.
        let stays = !core::mem::needs_drop::<V>() || self.converted.is_shared;
        if stays { slot.clone() } else { slot.take() }.expect("nez: a value was taken twice")
    }

    /// Builds the selected children into a vector of exactly their number.
    #[inline(always)]
    pub fn many<V>(&mut self, children: &[Record], select: Select, build: impl Fn(&mut Self, &Record) -> V) -> Vec<V> {
        let (count, mut rest) = (select.count(children), children.iter());
        let mut values = Vec::with_capacity(count);
        for _ in 0..count {
            values.push(build(self, select.next(&mut rest)));
        }
        values
    }

    /// Whether `node` may have been built ahead of its parent.
    #[inline(always)]
    pub fn is_ahead(&self, node: &Record) -> bool {
        !self.ahead.is_empty() && {
            let (word, bit) = self.bit_of(node);
            self.ahead.get(word).is_some_and(|bits| bits & bit != 0)
        }
    }

    /// Takes the value of `node`, if it was built ahead.
    #[inline(never)]
    pub fn take_part(&mut self, node: &Record) -> Option<T::Part<'i>> {
        let key = core::ptr::from_ref(node);
        let values = self.parts.get_mut(&key)?;
        let value = values.pop();
        if values.is_empty() {
            self.parts.remove(&key);
        }
        value
    }
}
