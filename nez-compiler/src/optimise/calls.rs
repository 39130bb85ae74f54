//! Decides which rules check the stack and the fuel, and which remember their results.

use nez_runtime::__private::machine::ByteSet;

use super::Memoise;
use crate::bit_set::BitSet;
use crate::graph::Graph;
use crate::ir::{Expr, ExprId, Ir, Wrapper};

/// Between two guards, at most this many calls can follow from one, and this deep.
const MAX_UNGUARDED_CALLS: usize = 1000;
const MAX_UNGUARDED_DEPTH: usize = 32;

/// A token with fewer operators is matched again faster than it is looked up.
const MIN_TOKEN_COST: usize = 12;

/// What a call of a rule does besides running its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Call {
    Plain,
    /// It is a token or layout that is often tried again at once. Generated code keeps its last result.
    RepeatedToken,
    /// Likewise, but it can match nested text, so the machine memoises it too.
    Repeated,
    /// It spends fuel, and is memoised once the fuel is spent. Every cycle has such a rule.
    Guarded,
    /// It is guarded, and memoised from the start.
    Memoised,
}

#[derive(Debug)]
pub(crate) struct Plan {
    /// For each rule; `None` if no entry point reaches it.
    pub(crate) calls: Vec<Option<Call>>,
    pub(crate) graph: Graph,
}

impl Plan {
    pub(crate) fn new(ir: &Ir, memoise: Memoise) -> Self {
        let graph = ir.call_graph();
        let reached = graph.reachable(ir.entries.iter().map(|entry| entry.0));
        let mut calls = guards(&graph, &reached);
        match memoise {
            Memoise::Off => {}
            Memoise::Everything => calls.fill(Call::Memoised),
            Memoise::Selective => Retries::new(ir, &graph, &mut calls).find(&reached),
        }
        Self { calls: calls.into_iter().zip(reached).map(|(call, reached)| reached.then_some(call)).collect(), graph }
    }
}

fn guards(graph: &Graph, reached: &[bool]) -> Vec<Call> {
    let mut calls = vec![Call::Plain; reached.len()];
    let mut costs = vec![None; reached.len()];
    for rule in graph.callees_first().filter(|&rule| reached[rule]) {
        let (mut count, mut depth) = (1, 1);
        for &callee in graph.callees(rule) {
            match costs[callee] {
                None => calls[callee] = Call::Guarded,
                Some((its_count, its_depth)) => (count, depth) = (count + its_count, usize::max(depth, its_depth + 1)),
            }
        }
        if count > MAX_UNGUARDED_CALLS || depth > MAX_UNGUARDED_DEPTH {
            calls[rule] = Call::Guarded;
        }
        costs[rule] = Some(if calls[rule] == Call::Plain { (count, depth) } else { (1, 1) });
    }
    calls
}

/// Looks for the places where a parse can go back and call a rule again.
struct Retries<'a> {
    ir: &'a Ir,
    calls: &'a mut [Call],
    /// For each rule, the rules that it calls before consuming anything: directly, and at all.
    leading: Graph,
    all_leading: Vec<BitSet>,
    /// The rules that reach a guard, and so can match any amount of nested text.
    nests: Vec<bool>,
    /// The size of each rule with all that it calls.
    costs: Vec<usize>,
    ambiguous: bool,
}

impl<'a> Retries<'a> {
    fn new(ir: &'a Ir, graph: &Graph, calls: &'a mut [Call]) -> Self {
        let leading = Graph::new(ir.rules.iter().map(|rule| leading_calls(ir, &[rule.body])).collect());
        let all_leading = leading.solve(BitSet::default(), |rule, sets| closure(leading.callees(rule), sets));
        let nests = graph.reaching(|rule| calls[rule] != Call::Plain);
        let mut costs = vec![0; calls.len()];
        for rule in graph.callees_first() {
            let own = ir.facts(ir.rules[rule].body).size;
            costs[rule] = graph.callees(rule).iter().fold(own, |cost, &callee| cost.saturating_add(costs[callee]));
        }
        Self { ir, calls, leading, all_leading, nests, costs, ambiguous: false }
    }

    fn find(mut self, reached: &[bool]) {
        let ir = self.ir;
        for (rule, _) in ir.rules.iter().zip(reached).filter(|(_, reached)| **reached) {
            for id in ir.parts(rule.body) {
                match &ir[id] {
                    Expr::Choice(items) => self.compete(items.iter().map(std::slice::from_ref)),
                    Expr::Sequence(items) => {
                        for (at, item) in items.iter().enumerate() {
                            if let Expr::Wrap(Wrapper::Repeat(_) | Wrapper::Ahead | Wrapper::Not(_), body) = &ir[*item]
                            {
                                self.compete([std::slice::from_ref(body), &items[at + 1..]].into_iter());
                            }
                        }
                    }
                    _ => {}
                }
            }
        }
        // A retry may also reach a rule after some text. The guards then keep its cost from multiplying.
        for call in self.calls.iter_mut().filter(|call| self.ambiguous && **call == Call::Guarded) {
            *call = Call::Memoised;
        }
    }

    fn repeated(&mut self, rule: usize) {
        self.calls[rule] = match self.calls[rule] {
            Call::Guarded | Call::Memoised => Call::Memoised,
            _ if self.nests[rule] => Call::Repeated,
            _ if self.costs[rule] >= MIN_TOKEN_COST => Call::RepeatedToken,
            plain => plain,
        };
    }

    /// Takes sequences that may be tried one after the other at one position.
    fn compete<'e>(&mut self, attempts: impl Iterator<Item = &'e [ExprId]>) {
        let ir = self.ir;
        let (mut tried, mut nesting) = (BitSet::default(), ByteSet::NONE);
        for items in attempts {
            let mut pending = leading_calls(ir, items);
            let own = closure(&pending, &self.all_leading);
            let mut seen = BitSet::default();
            while let Some(rule) = pending.pop() {
                if tried.contains(rule) {
                    self.repeated(rule);
                } else if !seen.contains(rule) && self.all_leading[rule].overlaps(&tried) {
                    seen.add(&BitSet::of(rule));
                    pending.extend(self.leading.callees(rule));
                }
            }
            tried.add(&own);
            if !self.ambiguous && items.iter().flat_map(|&item| ir.calls(item)).any(|rule| self.nests[rule.0]) {
                let first = ir.first_bytes(items, ByteSet::NONE);
                self.ambiguous = first.overlaps(nesting);
                nesting |= first;
            }
        }
    }
}

/// The rules that a sequence can call before it has consumed anything.
fn leading_calls(ir: &Ir, sequence: &[ExprId]) -> Vec<usize> {
    let end = sequence.iter().position(|&item| ir.facts(item).empty.is_empty()).map_or(sequence.len(), |last| last + 1);
    let calls = |&item: &ExprId| match &ir[item] {
        Expr::Call(rule) => vec![rule.0],
        Expr::Sequence(items) => leading_calls(ir, items),
        expr => expr.children().iter().flat_map(|&child| leading_calls(ir, &[child])).collect(),
    };
    sequence[..end].iter().flat_map(calls).collect()
}

fn closure(rules: &[usize], sets: &[BitSet]) -> BitSet {
    let mut all: BitSet = rules.iter().copied().collect();
    rules.iter().for_each(|&rule| all.add(&sets[rule]));
    all
}
