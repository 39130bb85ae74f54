//! The farthest failure, as a value of two words.
//!
//! Regions and memo entries each hold the failure of their own part of the parse, and merge it
//! into their caller's. So an error is the same whether a result was computed or remembered.
//!
//! A list is a tree of unions, so that merging takes constant time. Only that of an error is ever flattened.

use alloc::vec::Vec;

use super::program::{BracketId, ExpectedId, LiteralId, Program, ShortcutId};
use crate::Span;

/// A list of items: two flags, which of three tables it is from, and its place there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ListId(pub(super) u32);

impl ListId {
    /// No failure. One more than an [`ExpectedId`] is the list of that alone.
    const NONE: Self = Self(0);
    /// All its items are soft.
    const SOFT: u32 = 1 << 31;
    /// It has a [`What::Refused`] that is not soft.
    const REFUSES: u32 = 1 << 30;
    const SHORTCUT: u32 = 1 << 29;
    const CELL: u32 = 1 << 28;
    const INDEX: u32 = Self::CELL - 1;
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Failure {
    pub(super) pos: u32,
    pub(super) list: ListId,
}

impl Failure {
    pub(super) const NONE: Self = Self { pos: 0, list: ListId::NONE };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(pos: usize, expected: ExpectedId) -> Self {
        Self { pos: pos as u32, list: ListId(expected.0 + 1) }
    }

    /// A failure that expects nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn at(pos: usize) -> Self {
        Self::new(pos, ExpectedId::default())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of_shortcut(pos: usize, shortcut: ShortcutId) -> Self {
        Self { pos: pos as u32, list: ListId(ListId::SHORTCUT | shortcut.0) }
    }

    /// The same, to be listed only if nothing else is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn softened(self) -> Self {
        if self.list == ListId::NONE {
            return self;
        }
        Self { list: ListId(self.list.0 & !ListId::REFUSES | ListId::SOFT), ..self }
    }
}

/// Where a symbol's text is, in a form that outlives the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Input(Span),
    Literal(LiteralId),
}

impl Source {
    pub(super) fn of(text: &[u8], input: &str, program: &Program) -> Self {
        let start = (text.as_ptr() as usize).wrapping_sub(input.as_ptr() as usize);
        if start <= input.len() && text.len() <= input.len() - start {
            return Self::Input(Span::new(start as u32, (start + text.len()) as u32));
        }
        let literal = program.literals.iter().position(|literal| literal.as_bytes() == text);
        literal.map_or(Self::Input(Span::default()), |index| Self::Literal(LiteralId(index as u32)))
    }

    pub(super) fn text<'a>(self, input: &'a str, program: &'a Program) -> &'a str {
        match self {
            Self::Input(span) => input.get(span.range()).unwrap_or_default(),
            Self::Literal(literal) => &program.literals[literal.0 as usize],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum What {
    Fixed(ExpectedId),
    EndOfInput,
    /// A symbol, and the length of the text that was matched in its place.
    Symbol(Source, u32),
    /// A `!e` has found a text of this length.
    Refused(u32),
    /// The bracket that starts here is not closed.
    Open(u32, BracketId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Item {
    pub(super) what: What,
    pub(super) soft: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cell {
    Single(What),
    Union(ListId, ListId),
    /// A name, and of the list that it stands for, only what was refused.
    Named(ListId, ListId),
}

impl Cell {
    fn hash(self) -> usize {
        let (a, b) = match self {
            Self::Union(a, b) | Self::Named(a, b) => (a.0, b.0),
            Self::Single(What::Refused(a) | What::Open(a, _)) => (a, 0),
            Self::Single(What::Symbol(Source::Input(span), b)) => (span.start, b),
            Self::Single(_) => (0, 0),
        };
        ((u64::from(a) << 32 | u64::from(b ^ a.rotate_left(9))).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize
    }
}

/// How a part of a list counts for the whole. A bit for each says that a cell was visited in that way.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Hard = 1,
    Soft = 2,
    Refusals = 4,
}

/// A short parse makes fewer cells than this, and does not look for equal ones.
const FEW_CELLS: usize = 512;

#[derive(Debug, Default)]
pub(super) struct Lists {
    /// Each with its marks for [`Self::items`].
    cells: Vec<(Cell, u8)>,
    /// A hash table of places in `cells`, with 0 for none. A long parse meets few distinct lists.
    index: Vec<u32>,
}

impl Lists {
    pub(super) fn single(&mut self, pos: usize, what: What) -> Failure {
        let refuses = if matches!(what, What::Refused(1..)) { ListId::REFUSES } else { 0 };
        Failure { pos: pos as u32, list: self.add(Cell::Single(what), refuses) }
    }

    /// The farther of two failures, or their union, with the items of `earlier` first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn merge(&mut self, earlier: Failure, later: Failure) -> Failure {
        if later.pos > earlier.pos || earlier.list == ListId::NONE {
            later
        } else if later.pos < earlier.pos || later.list == ListId::NONE {
            earlier
        } else {
            let refuses = (earlier.list.0 | later.list.0) & ListId::REFUSES;
            Failure { list: self.add(Cell::Union(earlier.list, later.list), refuses), ..earlier }
        }
    }

    /// `name`, in place of the failures at its place. What they have refused is still told.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn name(&mut self, name: Failure, inner: Failure) -> Failure {
        if inner.list.0 & ListId::REFUSES == 0 || inner.pos != name.pos {
            return name;
        }
        Failure { list: self.add(Cell::Named(name.list, inner.list), ListId::REFUSES), ..name }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, cell: Cell, flags: u32) -> ListId {
        let index = self.cells.len();
        let index = if index < self.cells.capacity().min(FEW_CELLS) {
            self.cells.push((cell, 0));
            index
        } else {
            self.intern(cell)
        };
        ListId(flags | ListId::CELL | index as u32)
    }

    #[inline(never)]
    fn intern(&mut self, cell: Cell) -> usize {
        let len = self.cells.len();
        if len >= FEW_CELLS {
            if len * 2 > self.index.len() {
                self.index = alloc::vec![0; (len * 4).next_power_of_two()];
                for known in FEW_CELLS..len {
                    let slot = self.slot(self.cells[known].0);
                    self.index[slot] = known as u32;
                }
            }
            let slot = self.slot(cell);
            // With no number left, an error's list is wrong rather than its place.
            if self.index[slot] != 0 || len > ListId::INDEX as usize {
                return self.index[slot] as usize;
            }
            self.index[slot] = len as u32;
        }
        self.cells.reserve(40);
        self.cells.push((cell, 0));
        len
    }

    fn slot(&self, cell: Cell) -> usize {
        let mask = self.index.len() - 1;
        let mut slot = cell.hash() & mask;
        while self.index[slot] != 0 && self.cells[self.index[slot] as usize].0 != cell {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// The items of a list in order. One of the program's stands once, and is soft only if it is so everywhere.
    pub(super) fn items(&mut self, program: &Program, list: ListId) -> Vec<Item> {
        let (mut items, mut places) = (Vec::<Item>::with_capacity(16), alloc::vec![0u32; program.expected.len() + 1]);
        let mut add = |Item { what, soft }, part| {
            let soft = soft || part == Part::Soft;
            match what {
                What::Refused(_) => items.push(Item { what, soft }),
                _ if part == Part::Refusals => {}
                What::Fixed(id) if places[id.0 as usize] != 0 => items[places[id.0 as usize] as usize - 1].soft &= soft,
                What::Fixed(id) => {
                    items.push(Item { what, soft });
                    places[id.0 as usize] = items.len() as u32;
                }
                _ => items.push(Item { what, soft }),
            }
        };
        let (mut pending, mut visited) = (Vec::with_capacity(32), Vec::with_capacity(32));
        pending.push((list, Part::Hard));
        while let Some((ListId(id), part)) = pending.pop() {
            let part = match (part, id & ListId::SOFT != 0) {
                (Part::Refusals, true) => continue,
                (_, true) => Part::Soft,
                (_, false) => part,
            };
            let index = id & ListId::INDEX;
            if id & ListId::SHORTCUT != 0 {
                program.listed_by(ShortcutId(index)).iter().for_each(|&item| add(item, part));
            } else if id & ListId::CELL == 0 {
                if index > 1 {
                    add(Item { what: What::Fixed(ExpectedId(index - 1)), soft: false }, part);
                }
            } else if let (cell, marks) = &mut self.cells[index as usize]
                && *marks & part as u8 == 0
            {
                *marks |= part as u8;
                visited.push(index);
                match *cell {
                    Cell::Single(what) => add(Item { what, soft: false }, part),
                    Cell::Union(earlier, later) => pending.extend([(later, part), (earlier, part)]),
                    Cell::Named(name, _) if part == Part::Soft => pending.push((name, part)),
                    Cell::Named(name, inner) => pending.extend([(inner, Part::Refusals), (name, part)]),
                }
            }
        }
        visited.into_iter().for_each(|index| self.cells[index as usize].1 = 0);
        items
    }
}
