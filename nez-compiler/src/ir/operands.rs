//! Marks the expressions at which a fold's span can start, and the folds that are sure of an operand.
//!
//! In `A {$ … }*`, `A` becomes `Operand(A)`. This runs before sequences are flattened, since a
//! fold after `('(' A)` starts at the bracket.

use super::{Effects, Expr, ExprId, Fold, Ir, Operand, Wrapper};

impl Ir {
    /// Also tidies every expression. The result is analysed.
    pub(crate) fn with_operands(mut self) -> Self {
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
                        body = self.wrap(Wrapper::Operand, body);
                    }
                    _ => {}
                }
                self.wrap(wrapper, body)
            }
            _ if expr.children().is_empty() => id,
            _ => {
                let children = expr.children().iter().map(|&child| self.place(child, operand)).collect();
                self.tidy(expr.with_children(children))
            }
        }
    }
}
