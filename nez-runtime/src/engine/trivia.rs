//! The nodes that layout builds and, in the grammars that need to know, where layout was taken.
//!
//! They form a list that is only ever added to, and is named by its newest cell. So backtracking
//! restores one number, and a remembered rule replays all its trivia by adding one cell.

use alloc::vec::Vec;

use super::record::Record;
use crate::Span;

/// Names all the trivia up to some moment of a parse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TriviaMark(pub(crate) u32);

/// The trivia after one mark, up to another.
pub(crate) type Stretch = (TriviaMark, TriviaMark);

/// Text that the layout rule has taken.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Gap {
    /// Before a token.
    Skipped(Span),
    /// By a direct call.
    Called(Span),
}

#[derive(Clone, Copy, Debug)]
enum Cell {
    /// A node, and where the layout that built it ends.
    Node(Record, u32),
    /// It comes after its nodes.
    Gap(Gap),
    Replay(Stretch),
}

#[derive(Debug, Default)]
pub(crate) struct Trivia {
    /// Each with what comes before it.
    cells: Vec<(TriviaMark, Cell)>,
    pub(crate) newest: TriviaMark,
    /// What each result in the memo of generated code has added.
    remembered: Vec<Stretch>,
}

impl Trivia {
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    fn push(&mut self, cell: Cell) {
        self.cells.push((self.newest, cell));
        self.newest = TriviaMark(self.cells.len() as u32);
    }

    pub(crate) fn add(&mut self, node: Record, layout_end: usize) {
        self.push(Cell::Node(node.without_slot(), layout_end as u32));
    }

    #[inline]
    pub(crate) fn add_gap(&mut self, gap: Gap) {
        let (Gap::Skipped(span) | Gap::Called(span)) = gap;
        if span.start < span.end {
            self.push(Cell::Gap(gap));
        }
    }

    #[inline]
    pub(crate) fn replay(&mut self, (before, after): Stretch) {
        if self.newest == before {
            self.newest = after;
        } else if before != after {
            self.push(Cell::Replay((before, after)));
        }
    }

    /// Notes that the result at `place` in the memo has added all that came after `before`.
    #[inline]
    pub(crate) fn remember(&mut self, place: usize, before: TriviaMark) {
        if place >= self.remembered.len() {
            self.remembered.resize(place + 1, Stretch::default());
        }
        self.remembered[place] = (before, self.newest);
    }

    #[inline]
    pub(crate) fn recall(&mut self, place: usize) {
        self.replay(self.remembered[place]);
    }

    /// The nodes and gaps, newest first.
    fn backwards(&self) -> impl Iterator<Item = Cell> {
        let (mut next, mut pending) = ((TriviaMark::default(), self.newest), Vec::new());
        core::iter::from_fn(move || {
            loop {
                let (oldest, newest) = next;
                if oldest == newest {
                    next = pending.pop()?;
                    continue;
                }
                let (earlier, cell) = self.cells[newest.0 as usize - 1];
                next = (oldest, earlier);
                match cell {
                    Cell::Replay(stretch) => pending.push(core::mem::replace(&mut next, stretch)),
                    _ => return Some(cell),
                }
            }
        })
    }

    /// Where the text starts that follows `offset`, past any layout that was skipped there.
    #[inline(never)]
    pub(crate) fn past_layout(&self, offset: u32) -> u32 {
        let mut run = Span::new(offset, offset);
        for cell in self.backwards() {
            match cell {
                Cell::Gap(Gap::Skipped(gap)) if gap.start < offset => break,
                Cell::Gap(Gap::Skipped(gap)) if gap.end == run.start => run.start = gap.start,
                Cell::Gap(Gap::Skipped(gap)) => run = gap,
                _ => {}
            }
        }
        if run.start == offset { run.end } else { offset }
    }

    /// The nodes in order, and for each where the token after it starts.
    pub(crate) fn finish(&self) -> (Vec<Record>, Vec<u32>) {
        let (mut nodes, mut ends) = (Vec::new(), Vec::new());
        // The layout before one token: any direct calls, and then what is skipped.
        let mut run = Span::default();
        for cell in self.backwards() {
            match cell {
                Cell::Gap(Gap::Called(gap)) if (run.start..=run.end).contains(&gap.end) => {
                    run.start = run.start.min(gap.start);
                }
                Cell::Gap(Gap::Called(gap) | Gap::Skipped(gap)) => run = gap,
                Cell::Node(node, end) => {
                    nodes.push(node);
                    ends.push(if (run.start..run.end).contains(&end) { run.end } else { end });
                }
                Cell::Replay(_) => {}
            }
        }
        nodes.reverse();
        ends.reverse();
        (nodes, ends)
    }
}
