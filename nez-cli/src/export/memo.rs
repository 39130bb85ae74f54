//! Finds where an export, which has no memo, takes exponential time.
//!
//! ```text
//! Sum  = Atom '+' Sum / Atom
//! Atom = '(' Sum ')' / [0-9]
//! ```
//!
//! `Sum` matches `Atom` twice at one position, and `Atom` leads back to `Sum`, so each bracket
//! doubles the time. A retry of a rule that does not lead back costs only a constant factor.

use std::collections::BTreeMap;

use nez_compiler::graph::Graph;
use nez_compiler::ir::{Expr, ExprId, Ir, RuleRef};
use nez_compiler::optimise::Retries;
use nez_runtime::__private::machine::ByteSet;

/// How many items two rivals may share before the retry, for it to be found.
const MAX_SHARED: usize = 32;

/// The rule `within` can match `retried` twice at one position, and `retried` can call `within`.
pub(super) struct Runaway {
    pub(super) within: RuleRef,
    pub(super) retried: RuleRef,
}

/// The first in the grammar's order that a parse can reach. `ir` has no trees.
pub(super) fn first_runaway(ir: &Ir) -> Option<Runaway> {
    let (retries, graph) = (Retries::new(ir), ir.call_graph());
    let reached = graph.reachable(ir.entries.iter().map(|entry| entry.0));
    let mut rules: Vec<_> = (0..ir.rules.len()).filter(|&rule| reached[rule] && graph.is_recursive(rule)).collect();
    rules.sort_by_key(|&rule| ir.rules[rule].written);
    rules.into_iter().map(RuleRef).find_map(|within| {
        let search = Search { ir, retries: &retries, graph: &graph, within };
        let retried = retries.rivals(within).iter().find_map(|rivals| search.among(rivals, MAX_SHARED))?;
        Some(Runaway { within, retried })
    })
}

struct Search<'a> {
    ir: &'a Ir,
    retries: &'a Retries<'a>,
    graph: &'a Graph,
    within: RuleRef,
}

impl Search<'_> {
    fn leads_back(&self, rule: RuleRef) -> bool {
        self.graph.same_component(rule.0, self.within.0)
    }

    /// A rule that leads back, which two rivals call at their start, or after up to `shared` equal
    /// items, as in `'if' Test Stmt 'else' Stmt / 'if' Test Stmt`.
    fn among(&self, rivals: &[&[ExprId]], shared: usize) -> Option<RuleRef> {
        self.at_start(rivals).or_else(|| {
            let shared = shared.checked_sub(1)?;
            let mut by_head = BTreeMap::<ExprId, Vec<Vec<ExprId>>>::new();
            for mut items in rivals.iter().map(|items| self.opened(items)).filter(|items| !items.is_empty()) {
                by_head.entry(items.remove(0)).or_default().push(items);
            }
            by_head.iter().filter(|(_, rests)| rests.len() > 1).find_map(|(&head, rests)| {
                let in_head = self.ir.calls(head).into_iter().find(|&rule| self.leads_back(rule));
                in_head.or_else(|| self.among(&rests.iter().map(Vec::as_slice).collect::<Vec<_>>(), shared))
            })
        })
    }

    /// Leaves out a retry that a lookahead prevents, as in `&'(' Atom ';' / !'(' Atom`.
    fn at_start(&self, rivals: &[&[ExprId]]) -> Option<RuleRef> {
        let first = |items| self.ir.first_bytes(items, ByteSet::NONE);
        let is_real = |&(index, rule): &(usize, RuleRef)| {
            let bytes = first(rivals[index]) & self.ir.facts(self.ir.body(rule)).consuming;
            self.leads_back(rule) && rivals[..index].iter().any(|earlier| first(earlier).overlaps(bytes))
        };
        self.retries.retried(rivals).into_iter().find(is_real).map(|(_, rule)| rule)
    }

    /// The same sequence, with the calls at its start that lead back replaced by their rules' items.
    fn opened(&self, items: &[ExprId]) -> Vec<ExprId> {
        let mut items: Vec<_> = items.iter().flat_map(|&item| self.ir.items(item)).collect();
        while let Some(&Expr::Call(rule)) = items.first().map(|&head| &self.ir[head])
            && self.leads_back(rule)
        {
            items.splice(..1, self.ir.items(self.ir.body(rule)));
        }
        items
    }
}
