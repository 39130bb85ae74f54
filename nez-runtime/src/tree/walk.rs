//! Visits every node, with the path kept on the heap.

use alloc::vec::Vec;
use core::iter::FusedIterator;

use super::{Children, Node};

/// A pre-order walk over a node and everything below it.
#[derive(Clone, Debug)]
pub struct Walk<'t> {
    first: Option<Node<'t>>,
    /// The unvisited children of the last node and of each of its ancestors.
    path: Vec<Children<'t>>,
}

impl Walk<'_> {
    /// How far the node that `next` last returned is below the first, which has depth 0.
    pub fn depth(&self) -> usize {
        self.path.len().saturating_sub(1)
    }
}

impl<'t> Iterator for Walk<'t> {
    type Item = Node<'t>;

    fn next(&mut self) -> Option<Node<'t>> {
        let mut next = self.first.take();
        loop {
            if let Some(node) = next {
                self.path.push(node.children());
                return Some(node);
            }
            next = self.path.last_mut()?.next();
            if next.is_none() {
                self.path.pop();
            }
        }
    }
}

impl FusedIterator for Walk<'_> {}

impl<'t> Node<'t> {
    /// This node and every node below it, parents before children. It works at any depth.
    pub fn walk(self) -> Walk<'t> {
        Walk { first: Some(self), path: Vec::new() }
    }

    /// Computes a value from the leaves up: `combine` gets each node with the values of its
    /// children, in order. It works at any depth.
    pub fn reduce<T>(self, mut combine: impl FnMut(Node<'t>, Vec<T>) -> T) -> T {
        let enter = |node: Self| (node, node.children(), Vec::with_capacity(node.children().len()));
        let mut ancestors = Vec::new();
        let mut current = enter(self);
        loop {
            if let Some(child) = current.1.next() {
                ancestors.push(core::mem::replace(&mut current, enter(child)));
                continue;
            }
            let value = combine(current.0, current.2);
            let Some(parent) = ancestors.pop() else { return value };
            current = parent;
            current.2.push(value);
        }
    }
}
