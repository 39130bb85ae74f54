//! Marks the expressions at which a fold's span can start, and the folds that are sure of an operand.
//!
//! ```text
//! Call = ('@' Name) {$ '()' }*      becomes      Call = Operand('@' Name) {$ '()' }*
//! ```
//!
//! The node of `@f()` thus starts at the `@`, and not at the `f`. Only the written brackets say so,
//! which is why this runs before sequences are flattened. If `Name` always leaves a node, the fold
//! is also marked [`Operand::Certain`]: it replaces a node, and never adds one.

use super::{Effects, Expr, ExprId, Fold, Ir, Operand, Wrapper};
use crate::collect::CollectVec;

impl Ir {
    /// The same rules with their operands marked, and every expression tidied and analysed.
    pub fn with_operands(mut self) -> Self {
        self.analyse();
        for rule in 0..self.rules.len() {
            self.rules[rule].body = self.place(self.rules[rule].body, Operand::Possible);
        }
        self.analyse();
        self
    }

    fn folds(&self, id: ExprId) -> bool {
        self.facts(id).effects.has(Effects::FOLD)
    }

    /// Marks the operands in `id`. `operand` says whether its scope holds a node when it starts.
    fn place(&mut self, id: ExprId, mut operand: Operand) -> ExprId {
        let expr = self.get(id);
        match &*expr {
            Expr::Sequence(items) => {
                let last_fold = items.iter().rposition(|&item| self.folds(item)).unwrap_or(0);
                let mut placed = Vec::new();
                for (index, &item) in items.iter().enumerate() {
                    let item = self.place(item, operand);
                    if !self.facts(item).nodes.can_be_zero() {
                        operand = Operand::Certain;
                    }
                    placed.push(if index < last_fold { self.wrap(Wrapper::Operand, item) } else { item });
                }
                self.sequence(&placed)
            }
            Expr::Wrap(wrapper, body) => {
                let fresh = matches!(wrapper, Wrapper::Scope);
                let mut body = self.place(*body, if fresh { Operand::Possible } else { operand });
                let mut wrapper = wrapper.clone();
                match &mut wrapper {
                    Wrapper::Fold(Fold { operand: known, .. }) => *known = operand,
                    Wrapper::Repeat(repetition) if repetition.max != Some(1) && self.folds(body) => {
                        // The next round can fold a node that this one added.
                        body = self.wrap(Wrapper::Operand, body);
                    }
                    _ => {}
                }
                self.wrap(wrapper, body)
            }
            _ if expr.children().is_empty() => id,
            _ => {
                let children = expr.children().iter().map(|&child| self.place(child, operand)).collect_vec();
                self.tidy(expr.with_children(children))
            }
        }
    }
}
