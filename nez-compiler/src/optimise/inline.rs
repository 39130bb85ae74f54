//! Copies small rules, and rules with one caller, into their callers.

use std::collections::HashMap;

use crate::ir::{Expr, Ir};

const SMALL: usize = 8;
/// Limits the stack frames of a recursion.
const LONE_RECURSIVE: usize = 48;
/// Limits the size and the nesting of a function.
const LONE: usize = 400;
const MAX_DEPTH: usize = 24;

pub(super) fn run(mut ir: Ir) -> Ir {
    let graph = ir.call_graph();
    let mut uses = vec![0usize; ir.rules.len()];
    let callees = (0..ir.rules.len()).flat_map(|rule| graph.callees(rule).iter().copied());
    callees.chain(ir.entries.iter().map(|entry| entry.0)).for_each(|rule| uses[rule] += 1);

    // A rule is copied only once it is finished, so no cycle is followed.
    let mut bodies = vec![None; ir.rules.len()];
    for rule in graph.callees_first() {
        let body = ir.rewrite_expr(ir.rules[rule].body, &mut HashMap::new(), &mut |ir, id| match ir[id] {
            Expr::Call(callee) => bodies[callee.0].unwrap_or(id),
            _ => id,
        });
        ir.rules[rule].body = body;
        let limit = match (uses[rule], graph.is_recursive(rule)) {
            (1, true) => LONE_RECURSIVE,
            (1, false) => LONE,
            (_, true) => 1,
            (_, false) => SMALL,
        };
        bodies[rule] = (ir.facts(body).size <= limit && ir.depth(body) <= MAX_DEPTH).then_some(body);
    }
    ir
}
