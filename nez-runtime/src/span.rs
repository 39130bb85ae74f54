//! Byte ranges of the input.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::ops::{Index, Range};

/// A range of byte offsets in the input. It indexes a `str`: `&input[span]`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset just past the last byte.
    pub end: u32,
}

impl Span {
    /// The span from `start` up to, and not including, `end`.
    #[inline]
    pub const fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// The same offsets as a `usize` range.
    #[inline]
    pub const fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The length in bytes.
    #[inline]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start) as usize
    }

    /// Whether the span covers no text.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.len() == 0
    }
}

/// What stands at a place in the input: an untyped [`Node`](crate::Node), and each struct and enum of a
/// typed tree that has spans. Plain enums have none.
pub trait Spanned {
    /// Where it stands in the input.
    fn span(&self) -> Span;
}

impl Spanned for Span {
    #[inline]
    fn span(&self) -> Span {
        *self
    }
}

impl Spanned for crate::Node<'_> {
    #[inline]
    fn span(&self) -> Span {
        Self::span(*self)
    }
}

impl<T: Spanned + ?Sized> Spanned for &T {
    #[inline]
    fn span(&self) -> Span {
        T::span(self)
    }
}

impl<T: Spanned + ?Sized> Spanned for Box<T> {
    #[inline]
    fn span(&self) -> Span {
        T::span(self)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl Index<Span> for str {
    type Output = str;

    #[inline]
    fn index(&self, span: Span) -> &str {
        &self[span.range()]
    }
}

impl Index<Span> for String {
    type Output = str;

    #[inline]
    fn index(&self, span: Span) -> &str {
        &self[span.range()]
    }
}
