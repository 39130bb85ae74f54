//! The nodes that layout builds.
//!
//! They form a list that is only ever added to, and is named by its newest cell. So backtracking
//! restores one number, and a remembered rule replays all its trivia by adding one cell.

use alloc::vec::Vec;

use super::record::Record;

/// Names all the trivia up to some moment of a parse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TriviaMark(pub(crate) u32);

/// The trivia after one mark, up to another.
pub(crate) type Stretch = (TriviaMark, TriviaMark);

#[derive(Clone, Copy, Debug)]
enum Cell {
    /// A node, and where the layout that built it ends.
    Node(Record, u32),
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

    /// The nodes in order, and for each where its layout ends.
    pub(crate) fn finish(&self) -> (Vec<Record>, Vec<u32>) {
        let (mut nodes, mut ends, mut pending) = (Vec::new(), Vec::new(), Vec::new());
        let mut next = Some((TriviaMark::default(), self.newest));
        while let Some((oldest, newest)) = next.take().or_else(|| pending.pop()) {
            if oldest == newest {
                continue;
            }
            let (earlier, cell) = self.cells[newest.0 as usize - 1];
            pending.push((oldest, earlier));
            match cell {
                Cell::Replay(stretch) => next = Some(stretch),
                Cell::Node(node, end) => {
                    nodes.push(node);
                    ends.push(end);
                }
            }
        }
        nodes.reverse();
        ends.reverse();
        (nodes, ends)
    }
}
