//! Finds the rules that a parse can call twice at one position.
//!
//! ```text
//! Sum  = Product '+' Sum / Product
//! List = (Item ',')* Item
//! ```
//!
//! The alternatives of `Sum` are *rivals*: when one fails, the next starts at the same position.
//! So are the body of the loop in `List` and what follows the loop. Both rivals in `Sum` start by
//! calling `Product`, so `Product` is *retried*, as `Item` is.

use crate::bit_set::BitSet;
use crate::collect::CollectVec;
use crate::graph::Graph;
use crate::ir::{Expr, ExprId, Ir, RuleRef, Wrapper};

/// What each rule of an analysed IR can call before it has consumed anything.
#[derive(Debug)]
pub struct Retries<'a> {
    ir: &'a Ir,
    /// The calls that it makes itself.
    leading: Graph,
    /// Those, and the ones that they make.
    all_leading: Vec<BitSet>,
}

impl<'a> Retries<'a> {
    /// Analyses every rule.
    pub fn new(ir: &'a Ir) -> Self {
        let leading = Graph::new(ir.rules.iter().map(|rule| leading_calls(ir, &[rule.body])).collect_vec());
        let all_leading = leading.solve(BitSet::default(), |rule, sets| closure(leading.callees(rule), sets));
        Self { ir, leading, all_leading }
    }

    /// The rules that `rule` can call before it has consumed anything, directly or not.
    pub(super) fn leading(&self, rule: RuleRef) -> &BitSet {
        &self.all_leading[rule.0]
    }

    /// Each group of rivals in `rule`. A rival is a sequence.
    pub fn rivals(&self, rule: RuleRef) -> Vec<Vec<&'a [ExprId]>> {
        let ir = self.ir;
        let mut groups = Vec::new();
        for id in ir.parts(ir.body(rule)) {
            match &ir[id] {
                Expr::Choice(items) => groups.push(items.iter().map(std::slice::from_ref).collect_vec()),
                Expr::Sequence(items) => {
                    for (at, item) in items.iter().enumerate() {
                        let first = match &ir[*item] {
                            Expr::Wrap(Wrapper::Repeat(_) | Wrapper::Not(_), body) => body,
                            // It goes back after a match too, so all of its body counts.
                            Expr::Wrap(Wrapper::Ahead, _) => item,
                            _ => continue,
                        };
                        groups.push(vec![std::slice::from_ref(first), &items[at + 1..]]);
                    }
                }
                _ => {}
            }
        }
        groups
    }

    /// The outermost rules that a rival starts with after an earlier one did, each with that rival's index.
    pub fn retried(&self, rivals: &[&[ExprId]]) -> Vec<(usize, RuleRef)> {
        let (mut tried, mut retried) = (BitSet::default(), Vec::new());
        for (index, items) in rivals.iter().enumerate() {
            let mut pending = leading_calls(self.ir, items);
            let own = closure(&leading_calls(self.ir, undoable(self.ir, items)), &self.all_leading);
            let mut seen = BitSet::default();
            while let Some(rule) = pending.pop() {
                if tried.contains(rule) {
                    retried.push((index, RuleRef(rule)));
                } else if !seen.contains(rule) && self.all_leading[rule].overlaps(&tried) {
                    seen.add(&BitSet::of(rule));
                    pending.extend(self.leading.callees(rule));
                }
            }
            tried.add(&own);
        }
        retried
    }
}

/// The part of a rival after which the next can be tried: not an end that cannot fail.
fn undoable<'a>(ir: &'a Ir, rival: &'a [ExprId]) -> &'a [ExprId] {
    match rival.first().map(|&only| &ir[only]) {
        Some(Expr::Sequence(items)) if rival.len() == 1 => {
            &items[..items.iter().rposition(|&item| !ir.facts(item).infallible).map_or(0, |last| last + 1)]
        }
        _ => rival,
    }
}

/// The rules that a sequence can call before it has consumed anything.
fn leading_calls(ir: &Ir, sequence: &[ExprId]) -> Vec<usize> {
    let end = sequence.iter().position(|&item| ir.facts(item).empty.is_empty()).map_or(sequence.len(), |last| last + 1);
    let calls = |&item: &ExprId| match &ir[item] {
        Expr::Call(rule) => vec![rule.0],
        Expr::Sequence(items) => leading_calls(ir, items),
        expr => expr.children().iter().flat_map(|&child| leading_calls(ir, &[child])).collect_vec(),
    };
    sequence[..end].iter().flat_map(calls).collect_vec()
}

fn closure(rules: &[usize], sets: &[BitSet]) -> BitSet {
    let mut all: BitSet = rules.iter().copied().collect();
    for &rule in rules {
        all.add(&sets[rule]);
    }
    all
}
