//! Handles to the nodes of a tree.

use core::iter::FusedIterator;
use core::{fmt, slice};

use super::Tree;
use super::names::List;
use crate::Span;
use crate::engine::record::{Record, SlotClass};

/// A node of a [`Tree`]. It displays in printed form.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree<'t>,
    record: &'t Record,
}

impl<'t> Node<'t> {
    pub(super) fn new(tree: &'t Tree<'t>, record: &'t Record) -> Self {
        Self { tree, record }
    }

    /// The tag, without its `#`. It is empty if the node has none.
    pub fn tag(self) -> &'t str {
        self.tree.names.get(List::Tags, self.record.kind().0.into())
    }

    /// The label that the node has in its parent, without its `$`.
    pub fn label(self) -> Option<&'t str> {
        let slot = self.record.slot();
        (slot.class() == SlotClass::Labelled).then(|| self.tree.names.get(List::Labels, slot.name().into()))
    }

    /// The text of the node's span, or the text that the grammar put in its place.
    pub fn text(self) -> &'t str {
        self.replacement().unwrap_or_else(|| &self.tree.input[self.span()])
    }

    fn replacement(self) -> Option<&'t str> {
        self.record.replacement(&self.tree.arena).map(|index| self.tree.names.get(List::Texts, index))
    }

    /// Where the node stands in the input.
    pub fn span(self) -> Span {
        self.record.span()
    }

    /// The children, in order.
    pub fn children(self) -> Children<'t> {
        Children::new(self.tree, self.record.children(&self.tree.arena))
    }

    /// The first child with this label.
    pub fn child(self, label: &str) -> Option<Node<'t>> {
        self.children().find(|child| child.label() == Some(label))
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        // Comparing the text of every level would take quadratic time on a deep tree.
        let same_input = self.tree.input.get(self.span().range()) == other.tree.input.get(other.span().range());
        let covered = |span: Span| same_input && self.span().start <= span.start && span.end <= self.span().end;
        self.walk().zip(other.walk()).all(|(a, b)| {
            let unreplaced = a.replacement().is_none() && b.replacement().is_none();
            (a.tag(), a.label(), a.span(), a.children().len()) == (b.tag(), b.label(), b.span(), b.children().len())
                && (unreplaced && covered(a.span()) || a.text() == b.text())
        })
    }
}

impl Eq for Node<'_> {}

/// The children of a [`Node`], or the trivia of a [`Tree`].
#[derive(Clone)]
pub struct Children<'t> {
    tree: &'t Tree<'t>,
    records: slice::Iter<'t, Record>,
}

impl<'t> Children<'t> {
    pub(super) fn new(tree: &'t Tree<'t>, records: &'t [Record]) -> Self {
        Self { tree, records: records.iter() }
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    fn next(&mut self) -> Option<Node<'t>> {
        self.nth(0)
    }

    fn nth(&mut self, n: usize) -> Option<Node<'t>> {
        self.records.nth(n).map(|record| Node::new(self.tree, record))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.records.size_hint()
    }
}

impl DoubleEndedIterator for Children<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.records.next_back().map(|record| Node::new(self.tree, record))
    }
}

impl ExactSizeIterator for Children<'_> {}

impl FusedIterator for Children<'_> {}

impl fmt::Debug for Children<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
