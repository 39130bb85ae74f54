//! The nodes that layout builds and, in the grammars that need to know, where layout was taken.
//!
//! They form a list that is only ever added to, and is named by its newest cell. So backtracking
//! restores one number, and a remembered rule replays all its trivia by adding one cell.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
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
    /// A match of `<aside e>`, whose children are its nodes.
    Aside(Record),
    /// It comes after its nodes.
    Gap(Gap),
    Replay(Stretch),
}

#[derive(Debug, Default)]
pub(crate) struct Trivia {
    /// Each with what comes before it.
    cells: Vec<(TriviaMark, Cell)>,
    pub(crate) newest: TriviaMark,
    /// Whether any cell is an aside, even one that backtracking has left behind.
    pub(crate) has_asides: bool,
    /// What each result in the memo of generated code has added.
    remembered: Vec<Stretch>,
    /// For the cells that [`Self::past_layout`] has passed: an older cell in which a run of layout
    /// ends, and a place in that run. A search for an offset up to that place can go on from there.
    #[expect(clippy::box_collection, reason = "it is seldom used, and a short parse shows each word that it moves")]
    shortcuts: Option<Box<BTreeMap<u32, (TriviaMark, u32)>>>,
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

    pub(crate) fn add_aside(&mut self, aside: Record) {
        self.has_asides = true;
        self.push(Cell::Aside(aside));
    }

    /// The matches of `<aside e>`, newest first.
    pub(crate) fn asides(&self) -> Vec<Record> {
        let mut asides = Vec::new();
        for cell in self.backwards((TriviaMark::default(), self.newest)) {
            if let Cell::Aside(node) = cell {
                asides.push(node);
            }
        }
        asides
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

    pub(crate) fn move_spans(&mut self, moved: &dyn Fn(Span) -> Span) {
        for (_, cell) in &mut self.cells {
            match cell {
                Cell::Node(node, end) => {
                    (*node, *end) = (node.with_span(moved(node.span())), moved(Span::new(*end, *end)).start);
                }
                Cell::Aside(node) => *node = node.with_span(moved(node.span())),
                Cell::Gap(Gap::Skipped(gap) | Gap::Called(gap)) => *gap = moved(*gap),
                Cell::Replay(_) => {}
            }
        }
    }

    /// The nodes and gaps of a stretch, newest first.
    fn backwards(&self, mut next: Stretch) -> impl Iterator<Item = Cell> {
        let mut pending = Vec::new();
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
    pub(crate) fn past_layout(&mut self, offset: u32) -> u32 {
        let (mut mark, mut run) = (self.newest, Span::new(offset, offset));
        let (mut passed, mut last_run) = (Vec::new(), (mark, offset));
        'cells: while mark != TriviaMark::default() {
            passed.push(mark.0);
            if let Some(&(older, _)) =
                self.shortcuts.as_ref().and_then(|it| it.get(&mark.0)).filter(|shortcut| shortcut.1 >= offset)
            {
                (mark, run) = (older, Span::new(offset, offset));
                continue;
            }
            let earlier = self.cells[mark.0 as usize - 1].0;
            for cell in self.backwards((earlier, mark)) {
                match cell {
                    Cell::Gap(Gap::Skipped(gap) | Gap::Called(gap)) if gap.start < offset => break 'cells,
                    Cell::Node(_, end) if end <= offset => break 'cells,
                    Cell::Gap(Gap::Skipped(gap)) if gap.end == run.start => run.start = gap.start,
                    Cell::Gap(Gap::Skipped(gap)) => (run, last_run) = (gap, (mark, gap.start)),
                    Cell::Gap(Gap::Called(gap)) => (run, last_run) = (Span::new(offset, offset), (mark, gap.start)),
                    Cell::Node(..) | Cell::Aside(_) | Cell::Replay(_) => {}
                }
            }
            mark = earlier;
        }
        for newer in passed.into_iter().take_while(|&cell| cell > last_run.0.0) {
            self.shortcuts.get_or_insert_default().insert(newer, last_run);
        }
        if run.start == offset { run.end } else { offset }
    }

    /// The nodes in order, and for each where the token after it starts.
    pub(crate) fn finish(&self) -> (Vec<Record>, Vec<u32>) {
        let (mut nodes, mut ends) = (Vec::new(), Vec::new());
        // The layout before one token: any direct calls, and then what is skipped.
        let mut run = Span::default();
        for cell in self.backwards((TriviaMark::default(), self.newest)) {
            match cell {
                Cell::Gap(Gap::Called(gap)) if (run.start..=run.end).contains(&gap.end) => {
                    run.start = run.start.min(gap.start);
                }
                Cell::Gap(Gap::Called(gap) | Gap::Skipped(gap)) => run = gap,
                Cell::Node(node, end) => {
                    nodes.push(node);
                    ends.push(if (run.start..run.end).contains(&end) { run.end } else { end });
                }
                Cell::Aside(_) | Cell::Replay(_) => {}
            }
        }
        nodes.reverse();
        ends.reverse();
        (nodes, ends)
    }
}
