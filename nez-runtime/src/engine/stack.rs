//! The stack of texts: the symbols of one kind, which can also be popped.
//!
//! The table only ever grows, so that backtracking stays a truncation. A pop is one more entry,
//! which makes visible again what was so before the push that it undoes.

use super::symbols::{Symbol, SymbolKind, Symbols};

/// Which texts of the stack are matched, and in which order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slice {
    /// All, from the top down.
    Downwards,
    /// From one index up to another, or to the top. 0 is the bottom, and -1 the top.
    Upwards(i32, Option<i32>),
}

impl<'i> Symbols<'i> {
    /// Removes the top text, if there is one.
    #[inline]
    pub(crate) fn pop(&mut self, kind: SymbolKind) -> bool {
        let has_top = self.latest(kind).is_some();
        if has_top {
            self.add(Symbol { kind, text: None, pops: true });
        }
        has_top
    }

    /// Whether the stack is lower than it was when the table had `len` entries.
    pub(crate) fn has_shrunk(&self, len: usize) -> bool {
        let Some(pop) = self.since(len).find(|symbol| symbol.pops) else { return false };
        let step = |symbol: Symbol<'_>| if symbol.pops { -1 } else { isize::from(symbol.kind == pop.kind) };
        self.since(len).map(step).sum::<isize>() < 0
    }

    /// The end of a slice's texts at `pos`. An index outside the stack is a failure.
    pub(crate) fn match_slice(&self, kind: SymbolKind, slice: Slice, input: &[u8], pos: usize) -> Option<usize> {
        let rest = input.get(pos..)?;
        let Slice::Upwards(start, end) = slice else {
            let rest = self.downwards(kind).try_fold(rest, |rest, text| rest.strip_prefix(text))?;
            return Some(input.len() - rest.len());
        };
        // How many texts stand at or above an index.
        let above = |index: i32| {
            let count = index.unsigned_abs() as usize;
            match index {
                ..0 => self.downwards(kind).nth(count - 1).map(|_| count),
                _ => self.downwards(kind).count().checked_sub(count),
            }
        };
        let (from, to) = (above(start)?, end.map_or(Some(0), above)?);
        // Texts are linked from the top, so they are compared from the last.
        let texts = || self.downwards(kind).take(from).skip(to);
        let len = texts().map(<[u8]>::len).sum();
        texts().try_fold(rest.get(..len)?, |rest, text| rest.strip_suffix(text))?;
        Some(pos + len)
    }
}
