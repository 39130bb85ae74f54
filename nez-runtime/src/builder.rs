//! What generated code calls to turn a record into one of its own structs.
//!
//! Type inference guarantees that each child which is asked for is there.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::slice;

use crate::Tree;
use crate::engine::batches::Batches;
use crate::engine::record::{Record, Slot, SlotClass};
use crate::generated::{Place, Types};
use crate::parts::{Depth, Waiting};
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

/// The test lets the optimiser drop the code that grows. As a call, it keeps `value` out of a debug build's recursion.
#[cfg_attr(not(debug_assertions), inline(always))]
fn push_within_capacity<V>(values: &mut Vec<V>, value: V) {
    assert!(values.len() < values.capacity());
    values.push(value);
}

/// The state of the building of one tree.
pub struct Builder<'t, 'i, T: Types> {
    input: &'i str,
    pub(crate) arena: &'t [Record],
    converted: Converted<T::Values<'i>>,
    #[cfg_attr(not(feature = "arena"), allow(dead_code))]
    pub(crate) place: Place<'i, T>,
    pub(crate) waiting: Waiting<T::Part<'i>>,
    pub(crate) depth: Depth<'t>,
    batches: Batches,
}

impl<'t, 'i, T: Types> Builder<'t, 'i, T> {
    pub(crate) fn new(
        tree: &'t Tree<'i>,
        converted: Converted<T::Values<'i>>,
        place: Place<'i, T>,
        max_depth: usize,
    ) -> Self {
        let (depth, batches) = (Depth::Open(&tree.root, max_depth), Batches::for_tree(tree.arena.len()));
        Self { input: tree.input, arena: &tree.arena, converted, place, waiting: Waiting::new(), depth, batches }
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
        results(&mut self.converted.values).take(node, self.converted.is_shared)
    }

    /// Builds the selected children into a vector of exactly their number.
    #[inline(always)]
    pub fn many<V>(&mut self, children: &[Record], select: Select, build: impl Fn(&mut Self, &Record) -> V) -> Vec<V> {
        let (count, mut rest) = (select.count(children), children.iter());
        if count == 0 {
            return Vec::new();
        }
        // With no way to grow it and none to drop it, the vector stays in registers.
        let mut values = ManuallyDrop::new(self.batches.list(count));
        for _ in 0..count {
            push_within_capacity(&mut values, build(self, select.next(&mut rest)));
        }
        ManuallyDrop::into_inner(values)
    }

    /// Builds a value in a box. The box is allocated before those in it, so dropping the tree goes straight through memory.
    #[inline(always)]
    pub fn boxed<V>(&mut self, build: impl FnOnce(&mut Self) -> V) -> Box<V> {
        Box::write(self.batches.one(), build(self))
    }
}
