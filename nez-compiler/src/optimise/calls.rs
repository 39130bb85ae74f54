//! Decides which rules check the stack and the fuel, and which remember their results.
//!
//! ```text
//! Sum  = Atom '+' Sum / Atom
//! Atom = '(' Sum ')' / [0-9]
//! ```
//!
//! Every cycle of calls needs a guard, and here `Sum` gets it. Both of its alternatives start with
//! `Atom`, so `Atom` keeps its last result. As both can go on to nested text, `Sum` is memoised too.

use nez_runtime::__private::machine::ByteSet;

use super::{Memoise, Retries};
use crate::collect::CollectVec;
use crate::graph::Graph;
use crate::ir::{ExprId, Ir, RuleRef};
use crate::sort::sort_by;

/// Between two guards, at most this many calls can follow from one, and this deep.
const MAX_UNGUARDED_CALLS: usize = 1000;
const MAX_UNGUARDED_DEPTH: usize = 32;

/// A token with fewer operators is matched again faster than it is looked up.
const MIN_TOKEN_COST: usize = 12;

/// What a call of a rule does besides running its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Call {
    /// Nothing.
    Plain,
    /// It is a token or layout that is often tried again at once. Generated code keeps its last result.
    RepeatedToken,
    /// Likewise, but it can match nested text, so the machine memoises it too.
    Repeated,
    /// It spends fuel, and is memoised once the fuel is spent. Every cycle has such a rule.
    Guarded,
    /// It is guarded, and a retry may reach it after some text. Generated code remembers its costly calls.
    Ambiguous,
    /// It is guarded, and memoised from the start.
    Memoised,
}

/// How each rule is called.
#[derive(Debug)]
pub struct CallPolicy {
    /// For each rule; `None` if no entry point reaches it.
    pub calls: Vec<Option<Call>>,
    /// Which rule calls which.
    pub graph: Graph,
}

impl CallPolicy {
    /// Decides for each rule of `ir`.
    pub fn new(ir: &Ir, memoise: Memoise) -> Self {
        let graph = ir.call_graph();
        let reached = graph.reachable(ir.entries.iter().map(|entry| entry.0));
        let retries = Retries::new(ir);
        let mut calls = guards(ir, &graph, &reached, &retries);
        match memoise {
            Memoise::Off => {}
            Memoise::Everything => calls.fill(Call::Memoised),
            Memoise::Selective => memoise_retries(ir, &graph, &reached, &retries, &mut calls),
        }
        Self {
            calls: calls.into_iter().zip(reached).map(|(call, reached)| reached.then_some(call)).collect_vec(),
            graph,
        }
    }
}

/// Guards a rule on each cycle, and each rule below which too many calls would go unguarded.
fn guards(ir: &Ir, graph: &Graph, reached: &[bool], retries: &Retries<'_>) -> Vec<Call> {
    let mut calls = cycle_guards(ir, graph, reached, retries);
    let unguarded = |rule| graph.callees(rule).iter().copied().filter(|&it| calls[it] == Call::Plain).collect_vec();
    let acyclic =
        Graph::new((0..calls.len()).map(|rule| if reached[rule] { unguarded(rule) } else { Vec::new() }).collect_vec());
    // For each rule: how many unguarded calls one call of it makes, and how deep they go.
    let mut costs = vec![(1, 1); reached.len()];
    for rule in acyclic.callees_first().filter(|&rule| reached[rule]) {
        let (mut count, mut depth) = (1, 1);
        for &callee in graph.callees(rule) {
            (count, depth) = (count + costs[callee].0, usize::max(depth, costs[callee].1 + 1));
        }
        if count > MAX_UNGUARDED_CALLS || depth > MAX_UNGUARDED_DEPTH {
            calls[rule] = Call::Guarded;
        } else if calls[rule] == Call::Plain {
            costs[rule] = (count, depth);
        }
    }
    calls
}

/// Guards every recursive rule, and then frees each that closes no cycle of free rules. First go those whose results
/// are dear to remember. Then go those that are called most often, to judge by how many rules can start with them, and
/// by how many bytes they can start with: `Atom = Name / Negated` before `Sum`, and both before `Negated = '-' Atom`.
fn cycle_guards(ir: &Ir, graph: &Graph, reached: &[bool], retries: &Retries<'_>) -> Vec<Call> {
    let mut order = (0..reached.len()).filter(|&rule| reached[rule] && graph.is_recursive(rule)).collect_vec();
    let (mut calls, mut starters) = (vec![Call::Plain; reached.len()], vec![0; reached.len()]);
    for &rule in &order {
        calls[rule] = Call::Guarded;
        retries.leading(RuleRef(rule)).iter().for_each(|first| starters[first] += 1);
    }
    sort_by(&mut order, &|&rule| {
        let facts = ir.facts(ir.rules[rule].body);
        [facts.is_replayable().into(), usize::MAX - starters[rule] * facts.viable().len() as usize, rule]
    });
    let mut seen_from = vec![usize::MAX; reached.len()];
    for &rule in &order {
        let mut pending = graph.callees(rule).to_vec();
        calls[rule] = loop {
            match pending.pop() {
                None => break Call::Plain,
                Some(callee) if callee == rule => break Call::Guarded,
                Some(callee) => {
                    let is_free = calls[callee] == Call::Plain && graph.same_component(rule, callee);
                    if is_free && std::mem::replace(&mut seen_from[callee], rule) != rule {
                        pending.extend(graph.callees(callee));
                    }
                }
            }
        };
    }
    calls
}

/// Gives a memo to the rules that are retried, if they cost enough.
fn memoise_retries(ir: &Ir, graph: &Graph, reached: &[bool], retries: &Retries<'_>, calls: &mut [Call]) {
    // A rule that reaches a guard can match any amount of nested text.
    let nests = graph.reaching(|rule| calls[rule] != Call::Plain);
    let costs = costs(ir, graph);
    let mut ambiguous = false;
    for rivals in (0..calls.len()).filter(|&rule| reached[rule]).flat_map(|rule| retries.rivals(RuleRef(rule))) {
        for (_, RuleRef(rule)) in retries.retried(&rivals) {
            calls[rule] = match calls[rule] {
                Call::Guarded | Call::Ambiguous | Call::Memoised => Call::Memoised,
                _ if nests[rule] => Call::Repeated,
                _ if costs[rule] >= MIN_TOKEN_COST => Call::RepeatedToken,
                plain => plain,
            };
        }
        ambiguous = ambiguous || nest_alike(ir, &rivals, &nests);
    }
    // Layout is scanned once, however many tokens are tried after it.
    for layout in &ir.layouts {
        calls[layout.0] = if calls[layout.0] >= Call::Guarded { Call::Memoised } else { Call::Repeated };
    }
    // A retry may also reach a rule after some text. The guards then keep its cost from multiplying.
    for call in calls.iter_mut().filter(|call| ambiguous && **call == Call::Guarded) {
        *call = Call::Ambiguous;
    }
}

/// The size of each rule with all that it calls.
fn costs(ir: &Ir, graph: &Graph) -> Vec<usize> {
    let mut costs = vec![0; ir.rules.len()];
    for rule in graph.callees_first() {
        let own = ir.facts(ir.rules[rule].body).size;
        costs[rule] = graph.callees(rule).iter().fold(own, |cost, &callee| cost.saturating_add(costs[callee]));
    }
    costs
}

/// Whether two rivals can start with the same byte, and both go on to nested text.
fn nest_alike(ir: &Ir, rivals: &[&[ExprId]], nests: &[bool]) -> bool {
    let mut earlier = ByteSet::NONE;
    for items in rivals.iter().filter(|items| items.iter().flat_map(|&item| ir.calls(item)).any(|rule| nests[rule.0])) {
        let first = ir.first_bytes(items, ByteSet::NONE);
        if first.overlaps(earlier) {
            return true;
        }
        earlier |= first;
    }
    false
}
