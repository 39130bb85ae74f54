//! What generated code does to the tree log.

use super::{Parser, Scope};
use crate::Span;
use crate::engine::log::Mark;
use crate::engine::record::{Kind, Record, Slot};
use crate::engine::trivia::{Gap, TriviaMark};

#[inline(always)]
fn span(start: usize, end: usize) -> Span {
    Span::new(start as u32, end as u32)
}

impl<const BUILD: bool> Parser<'_, BUILD> {
    /// How many nodes wait for a parent.
    #[inline(always)]
    pub fn nodes(&self) -> usize {
        if BUILD { self.log.stack.len() } else { 0 }
    }

    /// The log's state, for [`Self::reset`].
    #[inline(always)]
    pub fn mark(&self) -> Mark {
        if BUILD { self.log.mark() } else { Mark::default() }
    }

    /// Drops the nodes built since `mark`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reset(&mut self, mark: Mark) {
        if BUILD {
            self.log.reset(mark);
        }
    }

    /// Drops all but the first `len` waiting nodes, where those dropped have no children.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        if BUILD {
            self.log.stack.truncate(len);
        }
    }

    /// The last node, which a fold would replace.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> Record {
        if BUILD { self.log.top() } else { Record::default() }
    }

    /// Undoes a fold.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_top(&mut self, record: Record) {
        if BUILD {
            self.log.set_top(record);
        }
    }

    /// Adds a node without children.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leaf(&mut self, kind: u16, slot: u16, start: usize, end: usize) {
        if BUILD {
            self.log.leaf(Kind(kind), Slot(slot), span(start, end));
        }
    }

    /// Adds a node whose children are the waiting nodes from `from` up. Mostly they are at most `N`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close<const N: usize>(&mut self, kind: u16, slot: u16, start: usize, end: usize, from: usize) {
        if BUILD {
            self.log.close_few::<N>(Kind(kind), Slot(slot), span(start, end), from);
        }
    }

    /// As [`Self::close`], with the text of [`Open::text`].
    #[inline(always)]
    pub fn close_with_text(&mut self, kind: u16, slot: u16, start: usize, end: usize, from: usize, text: u16) {
        if BUILD {
            self.log.close_with_text(Kind(kind), Slot(slot), span(start, end), from, text);
        }
    }

    /// Offers `slot` to the waiting nodes from `from` up.
    #[inline(always)]
    pub fn assign_from(&mut self, from: usize, slot: u16) {
        if BUILD {
            self.log.assign_from(from, Slot(slot));
        }
    }

    /// Offers `slot` to the waiting node at `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn assign_at(&mut self, index: usize, slot: u16) {
        if BUILD && let Some(record) = self.log.stack.get_mut(index) {
            record.assign(Slot(slot));
        }
    }

    /// Offers `slot` to the last node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn assign_top(&mut self, slot: u16) {
        if BUILD {
            self.log.assign_top(Slot(slot));
        }
    }

    /// Drops the unlinked nodes from `from` up.
    #[inline(always)]
    pub fn keep_linked(&mut self, from: usize) {
        if BUILD {
            self.log.keep_linked(from);
        }
    }

    /// Makes trivia of the waiting nodes from `from` up. Their layout ends at `end`.
    #[inline(always)]
    pub fn make_trivia(&mut self, from: usize, end: usize) {
        if BUILD && self.log.stack.len() > from {
            self.log.make_trivia(from, end);
        }
    }

    /// Sets the waiting nodes from `from` up aside, for the untyped tree alone. Their match is `start..end`.
    #[inline(always)]
    pub fn set_aside(&mut self, from: usize, start: usize, end: usize) {
        if BUILD && self.log.stack.len() > from {
            self.log.set_aside(from, span(start, end));
        }
    }

    /// Notes the layout before a token.
    #[inline(always)]
    pub fn skipped_layout(&mut self, start: usize, end: usize) {
        if BUILD {
            self.log.trivia.add_gap(Gap::Skipped(span(start, end)));
        }
    }

    /// Notes what a direct call of the layout rule has taken.
    #[inline(always)]
    pub fn called_layout(&mut self, start: usize, end: usize) {
        if BUILD {
            self.log.trivia.add_gap(Gap::Called(span(start, end)));
        }
    }

    /// Where a fold starts that opens at `pos`: at `origin`, or past the layout there if its operand has no text.
    #[inline(always)]
    pub fn fold_start(&mut self, origin: usize, pos: usize) -> usize {
        if BUILD { self.log.fold_start(origin, pos) } else { origin }
    }

    /// Moves the empty nodes before `start`, of those that wait from `from` up, to `start`.
    #[inline(always)]
    pub fn gather(&mut self, from: usize, start: usize) {
        if BUILD {
            self.log.gather(from, start as u32);
        }
    }

    /// The trivia so far, for [`Self::drop_trivia`].
    #[inline(always)]
    pub fn trivia(&self) -> TriviaMark {
        if BUILD { self.log.trivia.newest } else { TriviaMark::default() }
    }

    /// Drops the trivia since `mark`.
    #[inline(always)]
    pub fn drop_trivia(&mut self, mark: TriviaMark) {
        if BUILD {
            self.log.trivia.newest = mark;
        }
    }

    /// Gives its span to a root that is made around the nodes.
    #[inline(always)]
    pub fn root(&mut self, start: usize, end: usize) {
        self.log.root = Some(span(start, end));
    }

    /// Notes an expression that began at `start`, with `before` nodes waiting, as an operand.
    #[inline(always)]
    pub fn operand(&self, scope: &mut Scope, before: usize, start: usize, end: usize) {
        if BUILD && let Some(origin) = self.log.origin(before, start, end) {
            scope.origin = origin;
        }
    }
}
