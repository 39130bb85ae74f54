//! What generated code calls to turn a record into one of its own structs.
//!
//! Type inference guarantees that each child which is asked for is there.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::engine::record::{Record, Slot, SlotClass};

/// Which children of a node belong to a field.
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
        self.get(children, index).expect("nez: a node lacks a child that its type has")
    }
}

/// The state of one conversion. `P` is the generated enum of parts.
#[derive(Debug)]
pub struct Builder<'t, 'i, P> {
    input: &'i str,
    arena: &'t [Record],
    texts: &'static [&'static str],
    /// By the address of their record. Memoisation can put one record in two places.
    parts: BTreeMap<*const Record, Vec<P>>,
}

impl<'t, 'i, P> Builder<'t, 'i, P> {
    pub(crate) fn new(input: &'i str, arena: &'t [Record], texts: &'static [&'static str]) -> Self {
        Self { input, arena, texts, parts: BTreeMap::new() }
    }

    /// Builds `node` ahead of its parent, which gets it from [`Self::take_part`].
    pub(crate) fn build_ahead(&mut self, node: &Record, build: fn(&mut Self, &Record) -> P) {
        let key = core::ptr::from_ref(node);
        // An earlier copy must not be taken for this one.
        let mut values = self.parts.remove(&key).unwrap_or_default();
        values.push(build(self, node));
        self.parts.insert(key, values);
    }

    /// The node's children.
    #[inline(always)]
    pub fn children(&self, node: &Record) -> &'t [Record] {
        node.children(self.arena)
    }

    /// The text of the node's span.
    #[inline(always)]
    pub fn text(&self, node: &Record) -> &'i str {
        &self.input[node.span()]
    }

    /// The text of a node whose text can be replaced.
    #[inline]
    pub fn replaced_text(&self, node: &Record) -> &'i str {
        node.replacement(self.arena).map_or_else(|| self.text(node), |index| self.texts[index])
    }

    /// Builds the selected children into a vector of exactly their number.
    #[inline(always)]
    pub fn many<T>(&mut self, children: &[Record], select: Select, build: impl Fn(&mut Self, &Record) -> T) -> Vec<T> {
        let selected = || children.iter().filter(|child| select.takes(child));
        let mut values =
            Vec::with_capacity(if matches!(select, Select::All) { children.len() } else { selected().count() });
        for child in selected() {
            values.push(build(self, child));
        }
        values
    }

    /// Builds a node in a box. A call of its own keeps the value out of the caller's frame.
    #[inline]
    pub fn boxed<T>(&mut self, node: &Record, build: fn(&mut Self, &Record) -> T) -> Box<T> {
        Box::new(build(self, node))
    }

    /// Whether any node has been built ahead of its parent.
    #[inline(always)]
    pub fn has_parts(&self) -> bool {
        !self.parts.is_empty()
    }

    /// Takes the value of `node`, if it was built ahead.
    #[inline(never)]
    pub fn take_part(&mut self, node: &Record) -> Option<P> {
        let key = core::ptr::from_ref(node);
        let values = self.parts.get_mut(&key)?;
        let value = values.pop();
        if values.is_empty() {
            self.parts.remove(&key);
        }
        value
    }
}
