//! The untyped tree. Nothing here recurses, so a tree may be of any depth.

pub(crate) mod names;
mod node;
mod print;
mod walk;

use alloc::vec::Vec;

pub use node::{Children, Node};
pub use walk::Walk;

use crate::engine::record::Record;
use names::Names;

/// An untyped tree that borrows the input. It displays in printed form:
/// `[#Add $left=[#Int '1'] $right=[#Int '2']]`.
///
/// Printing, comparing, cloning and dropping work at any depth. Two trees are equal if their
/// nodes have the same tags, labels, texts and spans.
#[derive(Clone)]
pub struct Tree<'i> {
    pub(crate) input: &'i str,
    pub(crate) names: Names,
    pub(crate) arena: Vec<Record>,
    pub(crate) root: Record,
    pub(crate) consumed: usize,
}

impl<'i> Tree<'i> {
    /// The root node.
    pub fn root(&self) -> Node<'_> {
        Node::new(self, &self.root)
    }

    /// The text that was parsed. Spans index it.
    pub fn input(&self) -> &'i str {
        self.input
    }

    /// The offset at which the parse stopped: the input's length, unless it was a prefix parse.
    pub fn consumed(&self) -> usize {
        self.consumed
    }

    /// Every node, parents before children. See [`Node::walk`].
    pub fn walk(&self) -> Walk<'_> {
        self.root().walk()
    }

    /// Computes a value from the leaves up. See [`Node::reduce`].
    pub fn reduce<'t, T>(&'t self, combine: impl FnMut(Node<'t>, Vec<T>) -> T) -> T {
        self.root().reduce(combine)
    }
}

impl PartialEq for Tree<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.root() == other.root()
    }
}

impl Eq for Tree<'_> {}
