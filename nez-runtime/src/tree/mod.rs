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
/// nodes and their trivia have the same tags, labels, texts and spans.
#[derive(Clone)]
pub struct Tree<'i> {
    pub(crate) input: &'i str,
    pub(crate) names: Names,
    pub(crate) arena: Vec<Record>,
    pub(crate) root: Record,
    pub(crate) consumed: usize,
    pub(crate) trivia: Vec<Record>,
    /// For each of the trivia, where the token after it starts.
    pub(crate) trivia_ends: Vec<u32>,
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

    /// The nodes that the grammar's `layout` rule has built, such as comments: each once, in order.
    /// They are no node's children.
    pub fn trivia(&self) -> Children<'_> {
        Children::new(self, &self.trivia)
    }

    /// The [trivia](Self::trivia) between the token that starts at `offset` and the token before it.
    /// The start of a node's span is such an offset, and so is the end of the input.
    pub fn trivia_before(&self, offset: usize) -> Children<'_> {
        let first = self.trivia_ends.partition_point(|&end| (end as usize) < offset);
        let len = self.trivia_ends[first..].partition_point(|&end| end as usize == offset);
        Children::new(self, &self.trivia[first..][..len])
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
        self.root() == other.root() && self.trivia().eq(other.trivia())
    }
}

impl Eq for Tree<'_> {}
