//! Rewrites left recursion to loops and folds.
//!
//! One rule of each cycle is its *head*. Its alternatives are split into *seeds*, which do not
//! start with the head, and *tails*, which are what follows the head in the others:
//!
//! ```text
//! E = { $l(E) '+' $r(N) #Add } / N        becomes        E = N {$l '+' $r(N) #Add }*
//! ```

mod join;
mod lean;
mod report;
mod split;

use std::collections::HashMap;

use self::report::Refusal;
use self::split::Splitter;
use super::budget::Budget;
use super::{ExprKind, Grammar, RuleId};
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::sort::sort_by;

/// How many rules of a cycle are tried as its head.
const MOST_HEADS: usize = 32;

/// The grammar before any cycle was rewritten.
struct Written<'g> {
    grammar: &'g Grammar,
    first_calls: Graph,
    /// Whether stand-ins hide what some rules build.
    has_errors: bool,
}

pub(super) fn rewrite(grammar: &mut Grammar, errors: &mut Vec<Diagnostic>) {
    let first_calls = first_call_graph(grammar);
    if !(0..grammar.rules.len()).any(|rule| first_calls.is_recursive(rule)) {
        return;
    }
    let written = Written { grammar: &grammar.clone(), first_calls, has_errors: !errors.is_empty() };
    let mut budget = Budget::default();
    for cycle in written.first_calls.components().iter().filter(|cycle| written.first_calls.is_recursive(cycle[0])) {
        let mut first_refusal = None;
        let found = heads(&written, cycle).into_iter().take(MOST_HEADS).find_map(|head| {
            let splits =
                order(&written, cycle, head).and_then(|order| Splitter::run(&written, head, &order, &mut budget));
            let joined = splits.and_then(|splits| join::rules(&written, head, splits, grammar, &mut budget));
            joined.map_err(|refusal| first_refusal.get_or_insert((head, refusal))).ok()
        });
        if let (None, Some((head, refusal))) = (found, first_refusal) {
            errors.push(report::cycle(&written, head, refusal));
        }
    }
    grammar.analyse();
}

/// The cycle's rules, the likeliest head first: a choice that many of the others start with.
fn heads(written: &Written<'_>, cycle: &[usize]) -> Vec<RuleId> {
    let mut callers = HashMap::<usize, usize>::new();
    for &callee in cycle.iter().flat_map(|&rule| written.first_calls.callees(rule)) {
        *callers.entry(callee).or_default() += 1;
    }
    let mut heads = cycle.iter().copied().map(RuleId).collect_vec();
    let is_choice = |rule: RuleId| matches!(written.grammar[rule].body.kind, ExprKind::Choice(_));
    sort_by(&mut heads, &|&rule| [usize::MAX - callers.get(&rule.0).unwrap_or(&0), (!is_choice(rule)).into(), rule.0]);
    heads
}

/// The cycle's rules, each after those that it starts with, calls of the head aside.
fn order(written: &Written<'_>, cycle: &[usize], head: RuleId) -> Result<Vec<RuleId>, Refusal> {
    let mut index = HashMap::new();
    for (member, &rule) in cycle.iter().enumerate() {
        if rule != head.0 {
            index.insert(rule, member);
        }
    }
    let callees =
        |&rule| written.first_calls.callees(rule).iter().filter_map(|callee| index.get(callee).copied()).collect_vec();
    let graph = Graph::new(cycle.iter().map(callees).collect_vec());
    match (0..cycle.len()).find(|&member| graph.is_recursive(member)) {
        Some(member) => Err(Refusal::SecondCycle(written.grammar.rules[cycle[member]].name.span)),
        None => Ok(graph.callees_first().map(|member| RuleId(cycle[member])).collect_vec()),
    }
}

/// Which rule may call which before it has consumed anything.
pub(super) fn first_call_graph(grammar: &Grammar) -> Graph {
    Graph::new(
        grammar
            .rules
            .iter()
            .map(|rule| rule.body.first_calls().iter().map(|(rule, _)| rule.0).collect_vec())
            .collect_vec(),
    )
}
