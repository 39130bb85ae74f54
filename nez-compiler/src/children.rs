//! The iterator over the parts of an expression, in the syntax tree and in the grammar.

/// Some items and then perhaps one more. It is much less code to compile than a `Chain`.
pub(crate) struct Children<'a, T> {
    pub(crate) most: &'a [T],
    pub(crate) last: Option<&'a T>,
}

impl<'a, T> Iterator for Children<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.most.split_off_first().or_else(|| self.last.take())
    }
}

impl<T> DoubleEndedIterator for Children<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.last.take().or_else(|| self.most.split_off_last())
    }
}
