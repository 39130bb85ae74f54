//! Makes trees lean left.
//!
//! In `E = E '-' E / N` the last `E` would take all later operators, so it becomes a call of the
//! seeds alone. Where that call stands in another rule, the alternative gets a copy of the rule:
//!
//! ```text
//! E   = { E '-' Rhs } / N         E    = seed {$ '-' Rhs' }*
//! Rhs = E _                  →    Rhs' = seed _                 seed = N
//! ```

use std::collections::{HashMap, HashSet};

use super::Written;
use crate::collect::CollectVec;
use crate::grammar::analysis::Start;
use crate::grammar::{Expr, ExprKind, Origin, RightLeaning, Rule, RuleId};
use crate::graph::Graph;
use crate::syntax::Repetition;

/// Which calls count as the end of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    /// In a recursive alternative itself: those after which only predicates and what builds no node
    /// and can match nothing follow. They lean left.
    OfTail,
    /// Likewise, where such a thing does follow. Only a call of the head itself leans there.
    OfHead,
    /// In a helper or a wrapper: those after which only white space can follow. They lean left too.
    /// Anything more may close the operand, as `(']' / !.)` does.
    Certain,
    /// All after which nothing need follow.
    Possible,
}

pub(super) struct Lean<'a> {
    written: &'a Written<'a>,
    head: RuleId,
    /// The head, and the rules that mean the same.
    aliases: &'a HashSet<RuleId>,
    /// The rules off the cycle that an operand can start with. A call of the head in one of these
    /// belongs to a prefix form, such as `'if' E 'then' E`, and takes all that it can.
    is_operand: Vec<bool>,
    /// The id of the first new rule, which holds the seeds. The copies follow it.
    seed: RuleId,
    /// The rule that each copy is made of.
    copied: Vec<RuleId>,
    pub(super) uses_seed: bool,
}

impl<'a> Lean<'a> {
    pub(super) fn new(written: &'a Written<'a>, head: RuleId, aliases: &'a HashSet<RuleId>, seed: RuleId) -> Self {
        let mut is_operand = written.first_calls.reachable([head.0]);
        for (rule, is_operand) in is_operand.iter_mut().enumerate() {
            *is_operand &= !written.first_calls.same_component(rule, head.0);
        }
        Self { written, head, aliases, is_operand, seed, copied: Vec::new(), uses_seed: false }
    }

    /// Replaces the calls of the head that end the tails. Returns the copies of rules that this takes.
    pub(super) fn left<'t>(&mut self, tails: impl Iterator<Item = &'t mut Expr>) -> Vec<Rule> {
        let needs_copy = self.rules_to_copy();
        let mut ids = HashMap::new();
        for tail in tails {
            self.redirect(tail, Ending::OfTail, &needs_copy, &mut ids);
        }
        let mut copies = Vec::new();
        while let Some(&original) = self.copied.get(copies.len()) {
            let mut copy = self.written.grammar[original].clone();
            if !matches!(copy.origin, Origin::Instance(_)) {
                (copy.origin, copy.modifier) = (Origin::Seed(original), None);
            }
            self.redirect(&mut copy.body, Ending::Certain, &needs_copy, &mut ids);
            copies.push(copy);
        }
        copies
    }

    /// The calls in `tails` that may still take the later operators.
    pub(super) fn right(&self, tails: &[Expr], copies: &[Rule]) -> Vec<RightLeaning> {
        let rules = &self.written.grammar.rules;
        let mut seen = HashSet::from([self.seed]);
        let (mut found, mut pending) = (Vec::new(), tails.iter().map(|tail| (tail.span, tail)).collect_vec());
        while let Some((alternative, expr)) = pending.pop() {
            for (rule, call) in self.last_calls(expr, Ending::Possible) {
                if rule < self.seed && self.is_on_cycle(rule) {
                    found.push(RightLeaning { rule: self.head, alternative, call: call.span });
                } else if self.is_operand.get(rule.0) != Some(&true) && seen.insert(rule) {
                    let callee = rules.get(rule.0).unwrap_or_else(|| &copies[rule.0 - self.seed.0 - 1]);
                    pending.push((alternative, &callee.body));
                }
            }
        }
        found
    }

    fn is_on_cycle(&self, rule: RuleId) -> bool {
        self.written.first_calls.same_component(rule.0, self.head.0)
    }

    /// For each rule, whether it ends with the head, and a copy of it can end with the seeds instead.
    fn rules_to_copy(&self) -> Vec<bool> {
        let Written { grammar, first_calls, .. } = self.written;
        let ends = grammar.rules.iter().map(|rule| self.last_calls(&rule.body, Ending::Certain)).collect_vec();
        let graph =
            Graph::new(ends.iter().map(|calls| calls.iter().map(|(rule, _)| rule.0).collect_vec()).collect_vec());
        graph.solve(false, |rule, known| {
            let leans = |callee: RuleId| self.aliases.contains(&callee) || known[callee.0];
            if self.aliases.contains(&RuleId(rule)) || self.is_operand[rule] || grammar.rules[rule].origin.is_hidden() {
                false
            } else if self.is_on_cycle(RuleId(rule)) {
                // As in `Expr = Sum _`, it must start with the head only where it also ends with it.
                let is_last = |call| ends[rule].iter().any(|&(_, last)| std::ptr::eq(call, last));
                let mut entries = grammar.rules[rule].body.first_calls().into_iter();
                entries.all(|(callee, call)| !self.is_on_cycle(callee) || leans(callee) && is_last(call))
            } else {
                !first_calls.is_recursive(rule) && ends[rule].iter().any(|&(callee, _)| leans(callee))
            }
        })
    }

    /// Points the calls that end `expr` to the seeds, or to a copy. `ids` has the copies so far.
    fn redirect(&mut self, expr: &mut Expr, ending: Ending, needs_copy: &[bool], ids: &mut HashMap<RuleId, RuleId>) {
        let calls = self.last_calls(expr, ending);
        let last: HashSet<_> = calls.into_iter().map(|(_, call)| std::ptr::from_ref(call)).collect();
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            let is_last = last.contains(&std::ptr::from_ref(expr));
            match &mut expr.kind {
                ExprKind::Call(rule) if is_last => {
                    if self.aliases.contains(rule) {
                        (*rule, self.uses_seed) = (self.seed, true);
                    } else if needs_copy[rule.0] {
                        *rule = *ids.entry(*rule).or_insert_with(|| {
                            self.copied.push(*rule);
                            RuleId(self.seed.0 + self.copied.len())
                        });
                    }
                }
                kind => pending.extend(kind.children_mut()),
            }
        }
    }

    fn last_calls<'e>(&self, expr: &'e Expr, ending: Ending) -> Vec<(RuleId, &'e Expr)> {
        use ExprKind as K;
        let (mut calls, mut pending) = (Vec::new(), vec![(expr, ending)]);
        while let Some((expr, ending)) = pending.pop() {
            match (&expr.kind, ending) {
                (K::Call(rule), Ending::OfHead) if !self.aliases.contains(rule) => {}
                (K::Call(rule), _) => calls.push((*rule, expr)),
                (K::Sequence(items), Ending::Possible) => {
                    let is_needed = |item: &Expr| !item.properties.start.infallible && !matches!(item.kind, K::Not(_));
                    pending
                        .extend(items[items.iter().rposition(is_needed).unwrap_or(0)..].iter().map(|it| (it, ending)));
                }
                (K::Sequence(items), _) => {
                    let last = items
                        .iter()
                        .rposition(|item| !self.is_layout(item) || ending == Ending::Certain && !is_space(item));
                    let is_closed = |last: usize| !items[last + 1..].iter().all(is_space);
                    pending.extend(last.map(|at| (&items[at], if is_closed(at) { Ending::OfHead } else { ending })));
                }
                (K::And(_) | K::Not(_), _) => {}
                (K::Recover(body, _), _) => pending.push((body, ending)),
                (_, Ending::Possible) => pending.extend(expr.children().map(|child| (child, ending))),
                // A loop may go on after the call, and a symbol is all the text that the call matches.
                (K::Repeat(_, times), _) if times.max != Some(1) => {}
                (K::Symbol(..), _) => {}
                (K::On(..) | K::Block(_) | K::Local(..), Ending::OfHead) => {}
                (K::On(_, _, body) | K::Block(body) | K::Local(_, body), _) => pending.push((body, Ending::Certain)),
                _ => pending.extend(expr.children().map(|child| (child, ending))),
            }
        }
        calls
    }

    /// Whether `item` is a tag, a predicate or optional layout, which do not delimit an operand.
    fn is_layout(&self, item: &Expr) -> bool {
        match &item.kind {
            ExprKind::And(_) | ExprKind::Not(_) => true,
            // An optional closing bracket still delimits.
            ExprKind::Repeat(body, Repetition::OPTIONAL) if matches!(&body.kind, ExprKind::Literal(text) if text.trim() != "") => {
                false
            }
            _ => {
                item.is_nullable()
                    && !item.properties.effect.nodes().can_be_some()
                    && !item.calls().any(|rule| self.aliases.contains(&rule))
            }
        }
    }
}

/// Whether `item` cannot fail, and matches nothing or what can start with white space.
fn is_space(item: &Expr) -> bool {
    let Start { first, infallible, .. } = item.properties.start;
    infallible && (first == 0 || first & (1 << b' ' | 1 << b'\t' | 1 << b'\n') != 0)
}
