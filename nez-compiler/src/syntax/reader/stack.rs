//! What follows the names of the stack's operators.

use super::{Read, Reader, scan};
use crate::diagnostic::Diagnostic;
use crate::syntax::StackOperator;

impl Reader<'_> {
    /// The rest of `<peek>`, `<peek all>` or `<peek 1..-1>`.
    pub(super) fn peek_operator(&mut self) -> Read<StackOperator> {
        if self.eat_word("all").is_some() {
            return Ok(StackOperator::PeekAll);
        }
        let start = self.index()?;
        match (self.eat(".."), start) {
            (Some(_), _) => Ok(StackOperator::PeekSlice(start.unwrap_or(0), self.index()?)),
            (None, None) => Ok(StackOperator::Peek),
            (None, Some(_)) => self.stop(self.expected("`..`").with_help("a slice is written `<peek 1..2>`")),
        }
    }

    fn index(&mut self) -> Read<Option<i32>> {
        let sign = usize::from(self.peek() == Some('-'));
        let digits = scan::run(&self.rest()[sign..], |c| c.is_ascii_digit()).len();
        if digits == 0 {
            return Ok(None);
        }
        let span = self.token(sign + digits);
        match self.text[span.range()].parse() {
            Ok(index) => Ok(Some(index)),
            Err(_) => self.stop(Diagnostic::error(span, "this index does not fit in 32 bits")),
        }
    }
}
