//! Copies small rules, and rules with one caller, into their callers.
//!
//! With `Digit = [0-9]`, `Int = Digit+` becomes `Int = [0-9]+`, which later passes can run as a scan.

use std::collections::HashMap;

use crate::collect::CollectVec;
use crate::graph::Graph;
use crate::ir::{Expr, Ir, Rule, RuleRef};

/// A rule of at most this many operators is copied into any number of callers.
const SMALL: usize = 8;
/// The most for a recursive rule with one caller. It limits the stack frames of a recursion.
const LONE_RECURSIVE: usize = 48;
/// The most for another rule with one caller. With `MAX_DEPTH`, it limits the size of a function.
const LONE: usize = 400;
const MAX_DEPTH: usize = 24;

/// A choice among rules is copied if its alternatives, times its calls, are at most this many.
const DISPATCH: usize = 40;

pub(super) fn run(ir: Ir) -> Ir {
    small_and_lone(dispatchers(ir))
}

/// How often each rule is called from the rules that are in use, or is an entry point.
pub fn uses(ir: &Ir, graph: &Graph) -> Vec<usize> {
    let entries = || ir.entries.iter().map(|entry| entry.0);
    let reached = graph.reachable(entries());
    let mut uses = vec![0; ir.rules.len()];
    for rule in (0..ir.rules.len()).filter(|&rule| reached[rule]) {
        for &callee in graph.callees(rule) {
            uses[callee] += 1;
        }
    }
    for rule in entries() {
        uses[rule] += 1;
    }
    uses
}

/// Copies each recursive choice among rules that the next byte decides.
///
/// With `Value = Array / Number`, an array then calls `Number` itself, and a number does not
/// pay for a guard and a large frame.
fn dispatchers(ir: Ir) -> Ir {
    let graph = ir.call_graph();
    let uses = uses(&ir, &graph);
    let dispatcher = |(index, rule): (usize, &Rule)| {
        let Expr::Choice(items) = &ir[rule.body] else { return None };
        let firsts = items.iter().map(|&item| matches!(ir[item], Expr::Call(_)).then(|| ir.facts(item).viable().len()));
        let decided = firsts.sum::<Option<u32>>()? == ir.facts(rule.body).viable().len();
        (decided && graph.is_recursive(index) && items.len() * uses[index] <= DISPATCH).then_some(rule.body)
    };
    let bodies = ir.rules.iter().enumerate().map(dispatcher).collect_vec();
    ir.rewrite(|ir, id| match ir[id] {
        Expr::Call(callee) => bodies[callee.0].unwrap_or(id),
        _ => id,
    })
}

fn small_and_lone(mut ir: Ir) -> Ir {
    let graph = ir.call_graph();
    let uses = uses(&ir, &graph);

    // A rule is copied only once it is finished, so no cycle is followed.
    let mut bodies = vec![None; ir.rules.len()];
    for rule in graph.callees_first() {
        let body = ir.rewrite_expr(ir.rules[rule].body, &mut HashMap::new(), &mut |ir, id| match ir[id] {
            Expr::Call(callee) => bodies[callee.0].unwrap_or(id),
            _ => id,
        });
        ir.rules[rule].body = body;
        // In `Atom = Name / Negated`, a copy of `Negated = '-' Atom` would put a guard on every name.
        let is_called_back = |callee: &RuleRef| graph.callees(callee.0).contains(&rule) && uses[callee.0] > 2;
        let limit = match (uses[rule], graph.is_recursive(rule)) {
            (1, true) if ir.calls(body).iter().any(is_called_back) => 1,
            (1, true) => LONE_RECURSIVE,
            (1, false) => LONE,
            (_, true) => 1,
            (_, false) => SMALL,
        };
        // Layout stays a rule, to keep its last result.
        let is_layout = ir.layouts.contains(&RuleRef(rule));
        bodies[rule] = (!is_layout && ir.facts(body).size <= limit && ir.depth(body) <= MAX_DEPTH).then_some(body);
    }
    ir
}
