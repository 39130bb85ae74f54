//! The 16-byte form in which nodes are logged and kept.

use alloc::vec::Vec;
use core::ops::Range;

use super::hint;
use crate::Span;

/// A tag together with the rule that built the node: it decides the node's struct.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(pub u16);

impl Kind {
    /// How many kinds a record can tell apart.
    pub const LIMIT: usize = 1 << KIND_BITS;
}

/// How a node came to be a child. A later slot replaces one of the same or a lower class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SlotClass {
    /// Left by a call or a node, with no link.
    Unlinked,
    /// Linked without a label.
    Linked,
    /// Linked with a label.
    Labelled,
}

/// A class and a name: it decides the node's label, and its field in the parent's struct.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u16);

impl Slot {
    /// How many names a slot can tell apart.
    pub const LIMIT: usize = 1 << NAME_BITS;

    /// The slot of `class` with the name at index `name`.
    pub const fn new(class: SlotClass, name: u16) -> Self {
        Self((class as u16) << NAME_BITS | name)
    }

    /// The slot's class.
    #[inline]
    pub const fn class(self) -> SlotClass {
        match self.0 >> NAME_BITS {
            0 => SlotClass::Unlinked,
            1 => SlotClass::Linked,
            _ => SlotClass::Labelled,
        }
    }

    /// The index of the slot's name.
    #[inline]
    pub const fn name(self) -> u16 {
        self.0 & ((1 << NAME_BITS) - 1)
    }
}

const COUNT_BITS: u32 = 4;
const KIND_BITS: u32 = 14;
const NAME_BITS: u32 = 12;
const SLOT_SHIFT: u32 = COUNT_BITS + KIND_BITS;

/// The count that says: a header before the children holds their number and the text.
pub(crate) const EXTENDED: usize = (1 << COUNT_BITS) - 1;

/// How many records ahead of a walk are prefetched.
const AHEAD: usize = 128;

/// One node. Its children stand side by side in the arena.
#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    span: Span,
    first: u32,
    /// From the lowest bit: the count of children, the kind, the slot.
    meta: u32,
}

impl Record {
    #[inline(always)]
    pub(crate) fn new(kind: Kind, slot: Slot, span: Span, first: usize, count: usize) -> Self {
        let meta = u32::from(slot.0) << SLOT_SHIFT | u32::from(kind.0) << COUNT_BITS | count as u32;
        Self { span, first: first as u32, meta }
    }

    #[inline]
    pub(crate) fn with_span(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub(crate) fn header(count: usize, text: u16) -> Self {
        Self { span: Span::default(), first: count as u32, meta: text.into() }
    }

    /// The text that the node covers.
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }

    /// The node's kind.
    #[inline]
    pub fn kind(&self) -> Kind {
        Kind((self.meta >> COUNT_BITS) as u16 & ((1 << KIND_BITS) - 1))
    }

    #[inline]
    pub(crate) fn slot(&self) -> Slot {
        Slot((self.meta >> SLOT_SHIFT) as u16)
    }

    #[inline(always)]
    pub(crate) fn assign(&mut self, slot: Slot) {
        if slot.class() == SlotClass::Labelled || self.slot().class() <= slot.class() {
            self.meta = self.without_slot().meta | u32::from(slot.0) << SLOT_SHIFT;
        }
    }

    #[inline(always)]
    pub(crate) fn without_slot(self) -> Self {
        Self { meta: self.meta & ((1 << SLOT_SHIFT) - 1), ..self }
    }

    /// Whether the node has neither children nor a replaced text.
    #[inline]
    pub(crate) fn is_plain_leaf(&self) -> bool {
        self.meta as usize & EXTENDED == 0
    }

    #[inline]
    pub(crate) fn children<'a>(&self, arena: &'a [Record]) -> &'a [Record] {
        &arena[self.child_places(arena)]
    }

    /// The children of a node that is known to have `count`.
    #[inline(always)]
    pub(crate) fn counted_children<'a>(&self, arena: &'a [Record], count: usize) -> &'a [Record] {
        let first = self.first as usize + usize::from(self.meta as usize & EXTENDED == EXTENDED);
        &arena[first..first + count]
    }

    /// Asks for the records that a walk in the input's order reaches some time after this node's children.
    ///
    /// Children lie before their parents, so such a walk jumps to and fro, and the processor does not see it advance.
    #[inline(always)]
    pub(crate) fn prefetch(&self, arena: &[Record]) {
        hint::prefetch(arena.as_ptr().wrapping_add(self.first as usize).wrapping_add(AHEAD));
    }

    /// The places of the children in the arena.
    #[inline]
    pub(crate) fn child_places(&self, arena: &[Record]) -> Range<usize> {
        // Two numbers of 32 bits cannot overflow, so one comparison checks the range.
        let (mut first, mut count) = (self.first, self.meta & EXTENDED as u32);
        if count == EXTENDED as u32 {
            (first, count) = (first + 1, arena[first as usize].first);
        }
        first as usize..first as usize + count as usize
    }

    /// Makes the node a leaf, whose converted value has this place in its list.
    #[inline]
    pub(crate) fn set_value(&mut self, place: u32) {
        (self.first, self.meta) = (place + 1, self.meta & !(EXTENDED as u32));
    }

    #[inline]
    pub(crate) fn has_value(&self) -> bool {
        self.is_plain_leaf() && self.first > 0
    }

    #[inline]
    pub(crate) fn value_place(&self) -> usize {
        self.first as usize - 1
    }

    /// The same node at `start`, if it is empty and stands before that. The memo may share its
    /// children, so it gets copies of them, whose places in the arena are added to `copies`.
    pub(crate) fn gathered(self, start: u32, arena: &mut Vec<Record>, copies: &mut Vec<usize>) -> Self {
        if self.span.start != self.span.end || self.span.start >= start {
            return self;
        }
        let (old, first, count) = (self.first as usize, arena.len(), self.children(arena).len());
        let header = usize::from(self.meta as usize & EXTENDED == EXTENDED);
        arena.extend_from_within(old..old + header + count);
        copies.extend(first + header..arena.len());
        Self { span: Span::new(start, start), first: if self.is_plain_leaf() { 0 } else { first as u32 }, ..self }
    }

    /// The index of the text that replaces the node's own.
    #[inline]
    pub(crate) fn replacement(&self, arena: &[Record]) -> Option<usize> {
        if self.meta as usize & EXTENDED != EXTENDED {
            return None;
        }
        (arena[self.first as usize].meta as usize).checked_sub(1)
    }

    /// The text of its span.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(crate) fn own_text<'i>(&self, input: &'i str) -> &'i str {
        let Some(bytes) = input.as_bytes().get(self.span.range()) else { no_text() };
        debug_assert!(input.get(self.span.range()).is_some(), "a span has cut a character");
        // SAFETY: a span's ends are places at which a parser of `input` has been, and it moves by whole characters.
        unsafe { core::str::from_utf8_unchecked(bytes) }
    }

    /// The text of its span, or the one of `texts` that replaces it.
    #[inline]
    pub(crate) fn text<'i>(&self, input: &'i str, arena: &[Record], texts: &[&'i str]) -> &'i str {
        let replacement = if texts.is_empty() { None } else { self.replacement(arena) };
        replacement.map_or_else(|| self.own_text(input), |index| texts[index])
    }

    pub(crate) fn to_words(self) -> [u32; 4] {
        [self.span.start, self.span.end, self.first, self.meta]
    }

    pub(crate) fn from_words([start, end, first, meta]: [u32; 4]) -> Self {
        Self { span: Span { start, end }, first, meta }
    }
}

#[cold]
fn no_text() -> ! {
    panic!("nez: a node's span is no text of the input")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_span_of_whole_characters_has_its_text() {
        let input = "aé€😀z😀";
        let places = || (0..=input.len()).filter(|&at| input.is_char_boundary(at));
        for (start, end) in places().flat_map(|end| places().map(move |start| (start.min(end), end))) {
            let leaf = Record::new(Kind(0), Slot(0), Span::new(start as u32, end as u32), 0, 0);
            assert_eq!(leaf.own_text(input), &input[start..end]);
        }
    }
}
