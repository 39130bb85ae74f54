//! Puts the nodes of `<aside e>` into the untyped tree.
//!
//! While the parse runs they wait among the trivia, where no fold, link or struct sees them. Then
//! they become children of the innermost node whose span holds the match of `e`:
//!
//! ```text
//! a #c a      [#two [#a] [#a]] and [#COMMENT]   →   [#two [#a] [#COMMENT] [#a]]
//! ```
//!
//! The newest comes first, which is the order of a walk from right to left with parents first.

use alloc::vec::Vec;

use super::log::Log;
use super::record::Record;

/// An aside, or a node that holds one and so is built again.
struct Visit {
    /// `None` stands for the nodes that the entry rule left.
    node: Option<Record>,
    /// How many of its children are still to be passed.
    left: usize,
    /// Where its new children start on the stack. An aside hands its own to the node around it.
    from: Option<usize>,
}

fn holds(node: &Record, aside: &Record) -> bool {
    node.span().start <= aside.span().start && aside.span().end <= node.span().end
}

impl Log {
    /// Nodes are copied and never changed, since the memo may have put one in two places.
    #[inline(never)]
    pub(crate) fn place_asides(&mut self) {
        let asides = self.trivia.asides();
        let mut asides = asides.as_slice();
        let roots = core::mem::take(&mut self.stack);
        let mut path: Vec<Visit> = alloc::vec![Visit { node: None, left: roots.len(), from: Some(0) }];
        while let Some(visit) = path.last_mut() {
            let children = visit.node.map_or(&roots[..], |node| node.children(&self.arena));
            let aside = asides.first().filter(|aside| visit.node.is_none_or(|node| holds(&node, aside)));
            match (children[..visit.left].last(), aside) {
                (Some(&child), _) if aside.is_none_or(|aside| aside.span().end <= child.span().end) => {
                    visit.left -= 1;
                    if asides.first().is_some_and(|aside| holds(&child, aside)) {
                        path.push(self.visit(child, Some(self.stack.len())));
                    } else {
                        self.stack.push(child);
                    }
                }
                (_, Some(&aside)) => {
                    asides = &asides[1..];
                    path.push(self.visit(aside, None));
                }
                _ => {
                    if let Some(from) = visit.from {
                        self.stack[from..].reverse();
                        visit.node.into_iter().for_each(|node| self.close_again(node, from));
                    }
                    path.pop();
                }
            }
        }
    }

    fn visit(&self, node: Record, from: Option<usize>) -> Visit {
        Visit { node: Some(node), left: node.children(&self.arena).len(), from }
    }

    /// Closes a copy of `node` whose children are the stack from `from` up.
    fn close_again(&mut self, node: Record, from: usize) {
        match node.replacement(&self.arena) {
            Some(text) => self.close_with_text(node.kind(), node.slot(), node.span(), from, text as u16 + 1),
            None => self.close(node.kind(), node.slot(), node.span(), from),
        }
    }
}
