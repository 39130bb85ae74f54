//! The tree log. Finished nodes wait on a stack; closing a node moves its children, side by
//! side, into the arena; backtracking truncates both.

use alloc::vec::Vec;

use super::record::{EXTENDED, Kind, Record, Slot, SlotClass};
use super::trivia::Trivia;
use crate::Span;

/// A state of the log to go back to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    pub(crate) stack: usize,
    pub(crate) arena: usize,
}

/// How many bytes of input there are for each record: in most trees, and in dense ones.
const TYPICAL_BYTES: usize = 12;
const DENSE_BYTES: usize = 6;

/// A large input starts with this share of its typical room, which shows how much it will need.
const SAMPLE: usize = 8;

/// The fewest records that a sample, and any arena, has room for.
const MIN_SAMPLE: usize = 4096;
const MIN_ROOM: usize = 32;

/// Most nodes have at most so many children. To copy that many, whatever their number, needs no branch and no call.
pub const FEW: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct Log {
    pub(crate) stack: Vec<Record>,
    pub(crate) arena: Vec<Record>,
    /// Memo entries refer to the arena below this length, so backtracking keeps it.
    pub(crate) pinned: usize,
    pub(crate) trivia: Trivia,
    /// The span of a root that is made around the nodes, in a grammar with layout.
    pub(crate) root: Option<Span>,
    /// The input's length, or 0 if it is not known.
    input_len: usize,
}

impl Log {
    /// A log with room for a typical tree of `input`, or for the start of a large one.
    #[inline]
    pub(crate) fn for_input(input: &str) -> Self {
        let typical = input.len() / TYPICAL_BYTES;
        let arena = Vec::with_capacity(typical.clamp(MIN_ROOM, MIN_SAMPLE).max(typical / SAMPLE).min(1 << 22));
        Self { stack: Vec::with_capacity(32), arena, input_len: input.len(), ..Self::default() }
    }

    /// Makes room for `count` more records, and for those of the input after `pos` if it goes on as it began.
    ///
    /// Doubling would copy a large arena when it is nearly complete, and leave up to half of it unused.
    #[cold]
    fn grow(&mut self, count: usize, pos: u32) {
        let (len, whole) = (self.arena.len() + count, self.input_len);
        let expected = (len as u64).saturating_mul(whole as u64) / u64::from(pos.max(1));
        let most = (2 * len).max(whole / DENSE_BYTES);
        let room = (expected.saturating_add(expected / 4).min(most as u64) as usize).max(len + len / 2).max(MIN_ROOM);
        if self.arena.try_reserve_exact(room - self.arena.len()).is_err() {
            self.arena.reserve(count);
        }
    }

    #[inline(always)]
    pub(crate) fn mark(&self) -> Mark {
        Mark { stack: self.stack.len(), arena: self.arena.len() }
    }

    #[inline(always)]
    pub(crate) fn reset(&mut self, mark: Mark) {
        self.stack.truncate(mark.stack);
        self.arena.truncate(mark.arena.max(self.pinned));
    }

    /// Drops everything, and keeps the memory.
    pub(crate) fn clear(&mut self) {
        (self.pinned, self.trivia) = (0, Trivia::default());
        self.reset(Mark::default());
    }

    #[inline(always)]
    pub(crate) fn pin(&mut self) {
        self.pinned = self.arena.len();
    }

    #[inline(always)]
    pub(crate) fn top(&self) -> Record {
        self.stack.last().copied().unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn set_top(&mut self, record: Record) {
        if let Some(top) = self.stack.last_mut() {
            *top = record;
        }
    }

    #[inline(always)]
    pub(crate) fn leaf(&mut self, kind: Kind, slot: Slot, span: Span) {
        self.stack.push(Record::new(kind, slot, span, 0, 0));
    }

    /// Closes a node whose children are the stack from `from` up.
    #[inline(always)]
    pub(crate) fn close(&mut self, kind: Kind, slot: Slot, span: Span, from: usize) {
        self.close_few::<FEW>(kind, slot, span, from);
    }

    /// The same, and quickest for up to `N` children.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn close_few<const N: usize>(&mut self, kind: Kind, slot: Slot, span: Span, from: usize) {
        const { assert!(N < EXTENDED) };
        let (first, count) = (self.arena.len(), self.stack.len().saturating_sub(from));
        if count.wrapping_sub(1) >= N || self.stack.capacity() < from + N || self.arena.capacity() < first + N {
            return self.close_any(kind, slot, span, from);
        }
        // SAFETY: both vectors have room for `N` records at these places, and a copy may read what is not initialised.
        // The first `count` of those records are, and there is at least one.
        unsafe {
            let children = self.stack.as_mut_ptr().add(from);
            children.copy_to_nonoverlapping(self.arena.as_mut_ptr().add(first), N);
            children.write(Record::new(kind, slot, span, first, count));
            self.arena.set_len(first + count);
            self.stack.set_len(from + 1);
        }
    }

    #[inline(never)]
    fn close_any(&mut self, kind: Kind, slot: Slot, span: Span, from: usize) {
        let (first, count) = (self.arena.len(), self.stack[from..].len());
        if count == 0 {
            return self.leaf(kind, slot, span);
        }
        if self.arena.capacity() - first <= count {
            self.grow(count + 1, span.end);
        }
        if count >= EXTENDED {
            return self.close_with_text(kind, slot, span, from, 0);
        }
        self.arena.extend_from_slice(&self.stack[from..]);
        self.stack[from] = Record::new(kind, slot, span, first, count);
        self.stack.truncate(from + 1);
    }

    /// As [`Self::close`]. `text` is 0, or one more than the index of a replacement.
    #[inline(never)]
    pub(crate) fn close_with_text(&mut self, kind: Kind, slot: Slot, span: Span, from: usize, text: u16) {
        let first = self.arena.len();
        self.arena.push(Record::header(self.stack.len() - from, text));
        self.arena.extend_from_slice(&self.stack[from..]);
        self.stack.truncate(from);
        self.stack.push(Record::new(kind, slot, span, first, EXTENDED));
    }

    #[inline]
    pub(crate) fn assign_from(&mut self, from: usize, slot: Slot) {
        self.stack[from..].iter_mut().for_each(|record| record.assign(slot));
    }

    #[inline(always)]
    pub(crate) fn assign_top(&mut self, slot: Slot) {
        if let Some(top) = self.stack.last_mut() {
            top.assign(slot);
        }
    }

    /// Moves the waiting nodes from `from` up to the trivia. Their layout ends at `end`.
    #[inline(never)]
    pub(crate) fn make_trivia(&mut self, from: usize, end: usize) {
        self.stack.drain(from..).for_each(|node| self.trivia.add(node, end));
        self.pin();
    }

    /// Takes the waiting nodes from `from` up out of the tree, until [`Self::place_asides`]. They wait
    /// as the children of one record, whose `span` is the match that built them.
    #[inline(never)]
    pub(crate) fn set_aside(&mut self, from: usize, span: Span) {
        self.stack[from..].iter_mut().for_each(|node| *node = node.without_slot());
        self.close(Kind::default(), Slot::default(), span, from);
        self.stack.drain(from..).for_each(|aside| self.trivia.add_aside(aside));
        self.pin();
    }

    /// Where a fold of the last node starts, if it opens at `pos` and its scope says `origin`.
    #[inline]
    pub(crate) fn fold_start(&mut self, origin: usize, pos: usize) -> usize {
        let Span { start, end } = self.top().span();
        // A node that `&e` kept lies ahead, and its text is not consumed.
        let has_no_text = start == end && start as usize == origin || end as usize > pos;
        if has_no_text { self.trivia.past_layout(origin as u32) as usize } else { origin }
    }

    /// Moves the empty nodes before `start`, of those that wait from `from` up, to `start`, and the empty nodes in them too.
    pub(crate) fn gather(&mut self, from: usize, start: u32) {
        let mut copies = Vec::new();
        for node in self.stack.iter_mut().skip(from) {
            *node = node.gathered(start, &mut self.arena, &mut copies);
        }
        while let Some(index) = copies.pop() {
            let copy = self.arena[index];
            self.arena[index] = copy.gathered(start, &mut self.arena, &mut copies);
        }
    }

    /// Moves every span, for a text that was parsed in place of the input.
    pub(crate) fn move_spans(&mut self, moved: &dyn Fn(Span) -> Span) {
        for record in self.arena.iter_mut().chain(&mut self.stack) {
            *record = record.with_span(moved(record.span()));
        }
        self.root = self.root.map(moved);
        self.trivia.move_spans(moved);
    }

    pub(crate) fn keep_linked(&mut self, from: usize) {
        let mut kept = from;
        for index in from..self.stack.len() {
            if self.stack[index].slot().class() != SlotClass::Unlinked {
                self.stack[kept] = self.stack[index];
                kept += 1;
            }
        }
        self.stack.truncate(kept);
    }

    /// Where a fold would start, after an expression that began at `start` with `before`
    /// nodes on the stack. `None` if it added no node.
    #[inline]
    pub(crate) fn origin(&self, before: usize, start: usize, end: usize) -> Option<usize> {
        match self.stack.len() - before {
            0 => None,
            1 => Some(start),
            // A node that `&e` kept may lie ahead, and a span must not run backwards.
            _ => Some(end.min(self.top().span().start as usize)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The capacities that the arena goes through, when a megabyte has a record at each `step`th byte up to `end`.
    fn capacities(step: usize, end: u32) -> Vec<usize> {
        let mut log = Log::for_input(&" ".repeat(1_000_000));
        let mut capacities = alloc::vec![log.arena.capacity()];
        for pos in (0..end).step_by(step) {
            let span = Span::new(pos, pos + 1);
            log.leaf(Kind(0), Slot(0), span);
            log.close(Kind(0), Slot(0), span, log.stack.len() - 1);
            capacities.push(log.arena.capacity());
        }
        capacities.dedup();
        capacities
    }

    #[test]
    fn an_even_input_grows_the_arena_once_and_to_little_more_than_it_needs() {
        for step in [7, 12, 40] {
            let (capacities, needed) = (capacities(step, 1_000_000), 1_000_000 / step);
            assert!(matches!(capacities[..], [_, last] if last < needed + needed / 3), "{capacities:?}");
        }
    }

    #[test]
    fn a_dense_start_does_not_reserve_a_record_for_each_byte() {
        assert!(capacities(1, 20_000).iter().all(|&capacity| capacity < 200_000));
    }
}
