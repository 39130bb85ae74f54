//! What is known of an expression as it is written, where any `<if>` may pass or fail.
//!
//! This is the one analysis of a grammar. Each expression keeps its [`Properties`], which follow
//! from those of its operands, and a call has those of its rule. Left recursion, the lints, the
//! types and the lowering all read them.
//!
//! ```text
//! Sum = Int {$ '+' Int #Add }*     starts with a digit; leaves exactly one node; starts a scope
//! Int = { [0-9]+ #Int } _          the same, and is a leaf
//! _   = ' '*                       cannot fail; is white space; leaves no node
//! ```

mod child_names;
mod text;
mod tree;

pub use child_names::{ChildName, FOLD_OPERAND, UNNAMED};
pub use text::{Start, first_bits};
pub(crate) use tree::{Builds, Effect};

use self::text::Look;
use self::tree::Leaves;
use super::{Expr, ExprKind, Grammar, Origin, Rule, RuleId};
use crate::bit_set::BitSet;
use crate::collect::CollectVec;

/// The default is that of a rule of which no match has been found yet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Properties {
    /// How its matches start.
    pub start: Start,
    /// What a person would take it for.
    pub look: Look,
    /// Which sorts of node it is written to leave.
    pub leaves: Leaves,
    /// How many nodes a match leaves.
    pub effect: Effect,
    pub(crate) builds: Builds,
    /// The [`TagId`](super::TagId)s that a match can set last.
    pub tags: BitSet,
}

impl Properties {
    /// A call has none until [`Grammar::analyse`] gives it those of its rule.
    pub(super) fn of(kind: &ExprKind) -> Self {
        if let ExprKind::Call(_) = kind {
            return Self::default();
        }
        Self {
            start: Start::of(kind),
            look: Look::of(kind),
            leaves: Leaves::of(kind),
            effect: Effect::of(kind),
            builds: Builds::of(kind),
            tags: tree::last_tags(kind),
        }
    }
}

impl Grammar {
    /// Gives every expression and every rule its properties. The grammar may be left-recursive.
    pub(super) fn analyse(&mut self) {
        let calls = self.call_graph();
        // What a link and a call do depends on what can be left, so the first round settles that.
        let mut leaves = vec![Leaves::default(); self.rules.len()];
        for _ in 0..2 {
            let rules = calls.solve(Properties::default(), |index, known| {
                let callee =
                    |id: RuleId| Properties { leaves: known[id.0].leaves.or(leaves[id.0]), ..known[id.0].clone() };
                let rule = &mut self.rules[index];
                rule.body.analyse(&callee);
                let inside = rule.body.properties.clone();
                let effect = if rule.starts_scope() { inside.effect.scoped() } else { inside.effect };
                // Joining ends the first round, in which an effect may also shrink.
                Properties { effect: effect.or(known[index].effect), ..inside }
            });
            leaves = rules.iter().map(|rule| rule.leaves).collect_vec();
        }
        child_names::name_rules(self, &calls);
    }
}

impl Rule {
    /// Whether the rule's folds cannot see its caller's nodes. It then also names the nodes that it leaves.
    pub(crate) fn starts_scope(&self) -> bool {
        self.body.properties.leaves.own && !matches!(self.origin, Origin::Instance(_))
    }
}

impl Expr {
    fn analyse(&mut self, callee: &dyn Fn(RuleId) -> Properties) {
        for child in self.kind.children_mut() {
            child.analyse(callee);
        }
        self.properties = match self.kind {
            ExprKind::Call(rule) => callee(rule),
            _ => Properties::of(&self.kind),
        };
    }

    /// Whether it may match without consuming. It errs towards yes.
    pub fn is_nullable(&self) -> bool {
        self.properties.start.nullable
    }

    /// Whether it is written so that it can leave a node. If not, `$(e)` stands for `$({ e })`.
    pub fn leaves_nodes(&self) -> bool {
        self.properties.leaves != Leaves::default()
    }

    /// The calls that it may make before it has consumed anything.
    pub(crate) fn first_calls(&self) -> Vec<(RuleId, &Expr)> {
        let (mut calls, mut pending) = (Vec::new(), vec![self]);
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::Call(rule) => calls.push((*rule, expr)),
                ExprKind::Sequence(items) => {
                    let empty = items.iter().take_while(|item| item.is_nullable()).count();
                    pending.extend(items.iter().take(empty + 1).rev());
                }
                _ => pending.extend(expr.children().rev()),
            }
        }
        calls
    }
}
