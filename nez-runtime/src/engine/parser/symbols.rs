//! What generated code does to the symbols and to the stack.

use super::Parser;
use crate::engine::stack::Slice;
use crate::engine::symbols::{SymbolKind, is_same};

impl<'i, const BUILD: bool> Parser<'i, BUILD> {
    /// How many symbols there are, for [`Self::drop_symbols`].
    #[inline(always)]
    pub fn symbols(&self) -> usize {
        self.symbols.len()
    }

    /// Drops all but the first `len` symbols.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn drop_symbols(&mut self, len: usize) {
        self.symbols.truncate(len);
    }

    /// Pushes the text from `start` to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn define(&mut self, kind: u32, start: usize, end: usize) {
        match self.bytes.get(start..end) {
            Some(text) => self.symbols.push(SymbolKind(kind), Some(text)),
            // The parse has given up.
            None => self.hide(kind),
        }
    }

    /// Hides the symbols of `kind` that are there now.
    #[inline]
    pub fn hide(&mut self, kind: u32) {
        self.symbols.push(SymbolKind(kind), None);
    }

    /// The latest symbol of `kind`.
    #[inline(always)]
    pub fn latest(&self, kind: u32) -> Option<&'i [u8]> {
        self.symbols.latest(SymbolKind(kind))
    }

    /// Whether the text from `start` to `end` is `symbol`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is(&self, symbol: Option<&[u8]>, start: usize, end: usize) -> bool {
        matches!((symbol, self.bytes.get(start..end)), (Some(a), Some(b)) if is_same(a, b))
    }

    /// Whether the text from `start` to `end` is any symbol of `kind`.
    #[inline]
    pub fn isa(&mut self, kind: u32, start: usize, end: usize) -> bool {
        self.bytes.get(start..end).is_some_and(|text| self.contains(kind, text))
    }

    /// Whether `text` is a symbol of `kind`.
    #[inline]
    pub fn contains(&mut self, kind: u32, text: &[u8]) -> bool {
        self.symbols.contains(SymbolKind(kind), text)
    }

    /// Matches `symbol`, or the empty text, at `pos`.
    #[inline]
    pub fn match_symbol(&self, symbol: Option<&[u8]>, pos: usize) -> Option<usize> {
        let text = symbol.unwrap_or_default();
        self.text.as_bytes().get(pos..)?.starts_with(text).then(|| pos + text.len())
    }
}

/// The stack, whose texts are the symbols of `kind`.
impl<const BUILD: bool> Parser<'_, BUILD> {
    /// Pushes `text`.
    #[inline]
    pub fn put(&mut self, kind: u32, text: &'static str) {
        self.symbols.push(SymbolKind(kind), Some(text.as_bytes()));
    }

    /// Removes the top text, if there is one.
    #[inline]
    pub fn pop(&mut self, kind: u32) -> bool {
        self.symbols.pop(SymbolKind(kind))
    }

    /// Matches the texts of a slice at `pos`.
    #[inline]
    pub fn match_slice(&self, kind: u32, slice: Slice, pos: usize) -> Option<usize> {
        self.symbols.match_slice(SymbolKind(kind), slice, self.text.as_bytes(), pos)
    }

    /// Whether the stack is lower than when [`Self::symbols`] gave `len`.
    #[inline]
    pub fn has_shrunk(&self, len: usize) -> bool {
        self.symbols.has_shrunk(len)
    }
}
