//! The stack's operators, as operators on the symbols of its kind.

use nez_runtime::__private::machine::{OnFailure, OnMatch};
use nez_runtime::__private::{Slice, SymbolKind};
use nez_runtime::Expected;

use super::Lowering;
use crate::ir::{Expr, ExprId, Stack, Wrapper};
use crate::syntax::{Repetition, StackOperator};

impl Lowering<'_> {
    pub(super) fn stack(&mut self, kind: SymbolKind, operator: &StackOperator) -> ExprId {
        let steps = match operator {
            StackOperator::Put(text) => return self.ir.add(Expr::Stack(kind, Stack::Put(text.clone()))),
            StackOperator::Drop => return self.ir.add(Expr::Stack(kind, Stack::Drop)),
            StackOperator::PeekAll => return self.slice(kind, Slice::Downwards),
            StackOperator::PeekSlice(start, end) => return self.slice(kind, Slice::Upwards(*start, *end)),
            StackOperator::Peek => vec![self.ir.add(Expr::Exists(kind, None)), self.ir.add(Expr::Match(kind))],
            StackOperator::Pop => vec![self.ir.add(Expr::Match(kind)), self.stack(kind, &StackOperator::Drop)],
            StackOperator::PopAll => {
                let drop = self.stack(kind, &StackOperator::Drop);
                vec![self.slice(kind, Slice::Downwards), self.wrap([Wrapper::Repeat(Repetition::STAR)], drop)]
            }
        };
        self.ir.add(Expr::Sequence(steps))
    }

    fn slice(&mut self, kind: SymbolKind, slice: Slice) -> ExprId {
        let body = self.ir.add(Expr::Stack(kind, Stack::Match(slice)));
        let name = self.vocabulary.expect(Expected::Description("the text on the stack".to_owned()));
        self.region(OnMatch::Keep, OnFailure::Replace(name), body)
    }
}
