//! The input with the repairs so far, and the way from its offsets back to the input's.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::Span;
use crate::lines::char_start;

/// One repair.
#[derive(Clone, Debug)]
pub(super) struct Patch {
    /// The text of the input that it leaves out, which may be none.
    pub(super) skipped: Range<usize>,
    /// The tokens that it puts there.
    pub(super) inserted: String,
}

impl Patch {
    /// The span of what it leaves out.
    pub(super) fn span(&self) -> Span {
        Span::new(self.skipped.start as u32, self.skipped.end as u32)
    }
}

#[derive(Debug)]
struct Edit {
    patch: Patch,
    /// What stands for it in the draft.
    place: Range<usize>,
    /// Where the input goes on after it.
    resumed: usize,
}

/// Only as much of the draft is spelled out as is asked for, so an edit takes no time for the text after it.
#[derive(Debug)]
pub(super) struct Draft<'i> {
    pub(super) input: &'i str,
    /// What keeps two tokens apart: a space, if that is layout.
    pub(super) gap: &'static str,
    pub(super) text: String,
    edits: Vec<Edit>,
}

impl<'i> Draft<'i> {
    pub(super) fn new(input: &'i str, gap: &'static str) -> Self {
        Self { input, gap, text: String::with_capacity(input.len() + 64), edits: Vec::new() }
    }

    /// The end of the last edit, in the draft and in the input.
    pub(super) fn settled(&self) -> (usize, usize) {
        self.edits.last().map_or((0, 0), |edit| (edit.place.end, edit.resumed))
    }

    /// What stands for the last patch.
    pub(super) fn last_place(&self) -> Range<usize> {
        self.edits.last().map_or(0..0, |edit| edit.place.clone())
    }

    /// Where an offset of the input that is after the last edit stands in the draft.
    pub(super) fn place_of(&self, offset: usize) -> usize {
        let (place, resumed) = self.settled();
        place + offset.saturating_sub(resumed)
    }

    /// Makes the text about `len` bytes long, and says if it is then whole.
    pub(super) fn spell(&mut self, len: usize) -> bool {
        let (place, resumed) = self.settled();
        let end = char_start(self.input, resumed.saturating_add(len.saturating_sub(place)));
        match self.input.get(resumed + self.text.len() - place..end) {
            Some(more) => self.text.push_str(more),
            None => self.text.truncate(self.place_of(end)),
        }
        end == self.input.len()
    }

    /// Adds a patch, and gives the earlier ones that it covers, from the last back.
    pub(super) fn apply(&mut self, mut patch: Patch) -> Vec<Patch> {
        let mut covered = Vec::new();
        while let Some(edit) = self.edits.pop_if(|edit| edit.patch.skipped.end > patch.skipped.start) {
            let Range { start, end } = edit.patch.skipped;
            patch.skipped = patch.skipped.start.min(start)..patch.skipped.end.max(end);
            self.text.truncate(edit.place.start);
            covered.push(edit.patch);
        }
        self.spell(self.place_of(patch.skipped.start));
        let (start, rest) = (self.text.len(), &self.input[patch.skipped.end.max(self.settled().1)..]);
        let touches_before = self.text.ends_with(|c: char| !c.is_whitespace());
        let touches_after = rest.starts_with(|c: char| !c.is_whitespace());
        let gap = |is_needed| if is_needed { self.gap } else { "" };
        let mut resumed = self.input.len() - rest.len();
        if !patch.inserted.is_empty() {
            self.text.extend([gap(touches_before), &patch.inserted, gap(touches_after)]);
        } else if touches_before {
            self.text.push_str(gap(touches_after));
        } else if !self.gap.is_empty() {
            // The next token takes the place of the skipped ones, which may be the start of an indented line.
            resumed = self.input.len() - rest.trim_start_matches([' ', '\t']).len();
        }
        self.edits.push(Edit { patch, place: start..self.text.len(), resumed });
        covered
    }

    /// Takes back the last patch, which has `covered` these.
    pub(super) fn undo(&mut self, covered: Vec<Patch>) {
        self.text.truncate(self.last_place().start);
        self.edits.pop();
        covered.into_iter().rev().for_each(|patch| drop(self.apply(patch)));
    }

    /// The offset in the input of a text that starts at `place`.
    pub(super) fn start_of(&self, place: usize) -> usize {
        match self.edits[..self.edits.partition_point(|edit| edit.place.start <= place)].last() {
            None => place,
            Some(edit) if place < edit.place.end => edit.patch.skipped.start,
            Some(edit) => edit.resumed + (place - edit.place.end),
        }
    }

    /// The same for a text that ends there.
    pub(super) fn end_of(&self, place: usize) -> usize {
        match self.edits[..self.edits.partition_point(|edit| edit.place.start < place)].last() {
            None => place,
            Some(edit) if place <= edit.place.end => edit.patch.skipped.end,
            Some(edit) => edit.resumed + (place - edit.place.end),
        }
    }

    pub(super) fn span_of(&self, span: Span) -> Span {
        let start = self.start_of(span.start as usize);
        Span::new(start as u32, if span.is_empty() { start } else { self.end_of(span.end as usize).max(start) } as u32)
    }
}
