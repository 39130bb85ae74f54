//! Makes the parse note where it has taken layout, in the few grammars that need to know.
//!
//! ```text
//! S = { "c"? } {$ "-" }      the operand may have no text, and the fold starts after the layout that follows
//! S = "a" _ "b"              a comment that `_` takes belongs to "b", though more layout may follow it
//! ```

use super::{Expr, ExprId, Fold, FoldStart, Gap, Ir, RuleRef, Wrapper};

impl Ir {
    /// The same grammar, with a [`Wrapper::Gap`] around its layout if it needs one. It follows [`Ir::with_layout`].
    pub fn with_gaps(mut self) -> Self {
        if self.layouts.is_empty() {
            return self;
        }
        let (mut calls, mut has_empty_operand) = (Vec::new(), false);
        for rule in (0..self.rules.len()).map(RuleRef).filter(|rule| !self.layouts.contains(rule)) {
            for id in self.parts(self.body(rule)) {
                match self[id] {
                    Expr::Wrap(Wrapper::Trivia, _) => calls.push(id),
                    Expr::Wrap(Wrapper::Operand, body) => has_empty_operand |= self.facts(body).empty_node,
                    _ => {}
                }
            }
        }
        if calls.is_empty() && !has_empty_operand {
            return self;
        }
        for rule in 0..self.rules.len() {
            if self.layouts.contains(&RuleRef(rule)) {
                self.rules[rule].body = self.add(Expr::Wrap(Wrapper::Gap(Gap::Skipped), self.rules[rule].body));
            }
        }
        self.analyse();
        let start = if has_empty_operand { FoldStart::Text } else { FoldStart::Operand };
        let mut ir = self.rewrite(|ir, id| noting_gaps(ir, id, &calls, start));
        ir.analyse();
        ir
    }
}

/// `calls` are the direct calls of a layout rule.
fn noting_gaps(ir: &mut Ir, id: ExprId, calls: &[ExprId], start: FoldStart) -> ExprId {
    match &*ir.get(id) {
        Expr::Wrap(Wrapper::Fold(fold), body) => ir.wrap(Wrapper::Fold(Fold { start, ..fold.clone() }), *body),
        // Lookahead gives its gaps back.
        Expr::Wrap(Wrapper::Ahead, _) => ir.wrap(Wrapper::DropTrivia, id),
        _ if calls.contains(&id) => ir.wrap(Wrapper::Gap(Gap::Called), id),
        _ => id,
    }
}
