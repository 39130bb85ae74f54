//! Marks the expressions at which a fold's span can start, and the folds that are sure of an operand.
//!
//! ```text
//! Call = ('@' Name) {$ '()' }*      becomes      Call = Operand('@' Name) {$ '()' }*
//! ```
//!
//! The node of `@f()` thus starts at the `@`, and not at the `f`. Only the written brackets say so,
//! which is why this runs before sequences are flattened. If `Name` always leaves a node, the fold
//! is also marked [`Operand::Certain`]: it replaces a node, and never adds one. So is a fold in a rule of its
//! own, if each call of that rule has an operand.

use super::{Effects, Expr, ExprId, Fold, Ir, Operand, RuleRef, Wrapper};
use crate::collect::CollectVec;

impl Ir {
    /// The same rules with their operands marked, and every expression tidied and analysed.
    pub fn with_operands(mut self) -> Self {
        self.analyse();
        for (rule, operand) in self.operands_of_callers().into_iter().enumerate() {
            self.rules[rule].body = self.place(self.rules[rule].body, operand);
        }
        self.analyse();
        // Only now is it known which calls add no node, and so are no operands.
        let mut ir = self.rewrite(|ir, id| match ir[id] {
            Expr::Wrap(Wrapper::Operand, body) => ir.wrap(Wrapper::Operand, body),
            _ => id,
        });
        ir.analyse();
        ir
    }

    /// For each rule, whether the scope holds a node whenever it is called.
    fn operands_of_callers(&self) -> Vec<Operand> {
        let mut operands = vec![Operand::Certain; self.rules.len()];
        let mut lacking = self.entries.iter().chain(self.found.iter().map(|found| &found.0)).copied().collect_vec();
        for rule in &self.rules {
            self.add_calls_without_operand(rule.body, Operand::Certain, &mut lacking);
        }
        while let Some(rule) = lacking.pop() {
            if std::mem::replace(&mut operands[rule.0], Operand::Possible) == Operand::Certain {
                self.add_calls_without_operand(self.body(rule), Operand::Possible, &mut lacking);
            }
        }
        operands
    }

    fn add_calls_without_operand(&self, id: ExprId, mut operand: Operand, calls: &mut Vec<RuleRef>) {
        match &self[id] {
            Expr::Call(rule) if operand == Operand::Possible => calls.push(*rule),
            Expr::Wrap(Wrapper::Scope, body) => self.add_calls_without_operand(*body, Operand::Possible, calls),
            expr => {
                for &child in expr.children() {
                    self.add_calls_without_operand(child, operand, calls);
                    if let Expr::Sequence(_) = expr {
                        operand = self.operand_after(child, operand);
                    }
                }
            }
        }
    }

    fn operand_after(&self, item: ExprId, before: Operand) -> Operand {
        if self.facts(item).nodes.can_be_zero() { before } else { Operand::Certain }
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
                    operand = self.operand_after(item, operand);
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
